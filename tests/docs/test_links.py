"""Every link in the manual leads somewhere, and every page can be reached from the README."""

import re
from collections import Counter
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

from support import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("editors/*/*.md")])


def blocks(page):
    return MarkdownIt().enable("table").parse(page.read_text("utf-8"))


def links(page):
    """Yield the file and the anchor of each relative link or picture."""
    for block in blocks(page):
        for token in block.children or ():
            target = token.attrs.get("href") or token.attrs.get("src")
            if target and not (url := urlsplit(target)).scheme:
                file = page.parent / unquote(url.path) if url.path else page
                yield file.resolve(), unquote(url.fragment)


def anchors(page):
    """Yield the anchor that GitHub gives each heading."""
    tokens, seen = blocks(page), Counter()
    for at, token in enumerate(tokens):
        if token.type == "heading_open":
            title = "".join(part.content for part in tokens[at + 1].children)
            name = re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")
            yield f"{name}-{seen[name]}" if seen[name] else name
            seen[name] += 1


def broken_links(page):
    return [
        f"{file.name}#{anchor}" if anchor else file.name
        for file, anchor in links(page)
        if not file.exists() or (anchor and file.suffix == ".md" and anchor not in anchors(file))
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_and_anchors_resolve(page):
    assert broken_links(page) == []


def test_a_missing_page_picture_or_heading_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# L'été, `aigu clip`\n\n# Twice\n\n# Twice\n\n"
        "[a](#lété-aigu-clip) [b](page.md#twice-1) [c](https://example.org) `[d](code.md)`\n\n"
        "| Table |\n|---|\n| [e](gone.md) ![f](gone.png) [g](page.md#twice-2) |\n",
        "utf-8",
    )
    assert broken_links(page) == ["gone.md", "gone.png", "page.md#twice-2"]


def test_the_readme_leads_to_every_page():
    manual = {page.resolve() for page in ROOT.glob("docs/**/*.md")}
    reached, waiting = set(), [(ROOT / "README.md").resolve()]
    while waiting:
        reached.add(page := waiting.pop())
        found = {file for file, _ in links(page) if file.suffix == ".md" and file.exists()}
        waiting += found - reached
    assert manual - reached == set()
