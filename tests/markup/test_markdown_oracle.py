"""A real parser reads generated documents before and after every word of prose gets an accent."""

import random
import re

import pytest
from markdown_it import MarkdownIt

from aigu.markup import scanner_for
from aigu_server.files import streaming

PARSER = MarkdownIt("commonmark").enable("table")
INLINES = [
    *["ete deja", "une fenetre ouverte", "la fenetre", "Methode"] * 5,
    *["`ete deja`", "`` ete ` deja ``", "`ete\ndeja`", "`", "*ete*", "**le resume**", "_ete_"],
    *[
        "[ete]",
        "[Le  Resume]",
        "[ete][]",
        "[`ete` deja][]",
        "[deja][ete]",
        "![ete]",
        "[deja]",
        "[le\nresume]",
    ],
    *["[ete](deja)", "[ete](<le resume> 'ete (deja')", '[deja](ete\n"le resume")', "[ete](de ja)"],
    *["![deja](ete(1))", "[`ete`](deja)", "[![ete](deja)](ete)", "[voir](#methode)", "\\[ete]"],
    *[
        "<ete:deja>",
        "<b class='ete deja'>",
        "</b>",
        "<ete\ndeja>",
        "&eacute;",
        "\\`",
        "5 $",
        "a < b",
    ],
]
LEAVES = [
    *["{0}", "{0} {1}", "{0}\n{1}", "{0} {1} {0}", "# {0}", "{0}\n===", "***", "Methode\n---"],
    *[
        "    ete = deja",
        "\tete deja",
        "```ete\ndeja\n\n  ete\n```",
        "~~~~\n~~~\nete\n~~~~",
        "```\nete",
    ],
    *[
        "[ete]: deja",
        "[`ete` deja]: ete",
        "[le resume]:\n  ete\n  'deja\nete'",
        "[le\nresume]: <ete deja> (ete)",
    ],
    *["<pre>\nete\n\ndeja\n</pre>", "<script>\n\nete()\n</script>", "## Methode", "-"],
    "\n| ete | `deja` |\n|---|---|\n| le resume | ete |\n",
]
CONTAINERS = [("> ", "> "), ("- ", "  "), ("1. ", "   "), ("10)   ", "      "), ("*\t", "\t")]


def blocks(chance, depth=0):
    text = ""
    for _ in range(chance.randint(1, 4)):
        if depth < 3 and chance.random() < 0.35:
            first, later = chance.choice(CONTAINERS)
            inner = blocks(chance, depth + 1)
            # The parser counts a tab in a nested quotation otherwise than CommonMark does.
            inner = inner.expandtabs(4) if (depth and first == "> ") or "> " in inner else inner
            text += first + inner.replace("\n", "\n" + later)
        else:
            text += chance.choice(LEAVES).format(*chance.choices(INLINES, k=2))
        text += chance.choice(["\n", "\n\n", "\n\n"])
    return text.strip("\n")


def accented(text):
    scanner = scanner_for("markdown", "").for_finished([text])
    view = "".join(view for _, view in streaming.passages([text], scanner))
    return "".join(
        "é" if seen == "e" else written for written, seen in zip(text, view, strict=True)
    )


def tree(tokens):
    """All that the parser found, but for the accents of its text."""
    return [
        (
            token.type,
            token.info,
            token.attrs,
            tree(token.children or []),
            token.content.replace("é", "e")
            if token.type in ("text", "inline", "image", "html_block")
            else token.content,
        )
        for token in tokens
    ]


def words(tokens, kind):
    found = [word for token in tokens if token.type == kind for word in token.content.split()]
    return found + [word for token in tokens for word in words(token.children or [], kind)]


@pytest.mark.parametrize("seed", range(8))
def test_the_tree_differs_in_prose_alone(seed):
    chance, reached, missed = random.Random(seed), 0, 0
    for _ in range(250):
        text = blocks(chance) + "\n"
        before, after = PARSER.parse(text), PARSER.parse(accented(text))
        assert tree(after) == tree(before), text
        raw = [token.content for token in after if token.type == "html_block"]
        assert not any("é" in html for html in raw if re.match(r"\s*<(pre|script)", html)), text
        reached += words(after, "text").count("fénétré")
        missed += words(after, "text").count("fenetre")
    assert missed < reached / 20
