"""The last word on what is prose, once all of a document's paragraphs are known."""

import re
from collections.abc import Hashable, Iterable, Sequence

from aigu.text.tokens import OPAQUE
from aigu_server.office.paragraphs import Paragraph, covered

# A manuscript may be all in Courier, and Writer sets a whole text file in Liberation Mono.
_BODY_FONT_SHARE = 0.9
_WORTH_A_NOTICE = 0.5
_WORD = re.compile(r"[\w\u0300-\u036f]+")
_LONE_LETTER = re.compile(r"\W*[^\W\d]\W*")
# What a program fills in, by its name, to make letters from a template.
_PLACEHOLDER = re.compile(
    r"\{(?:\{[^{}\n]+\}|%[^{}\n]+%|[#/^%@]?[\w.]+)\}|\$\{[^{}\n]+\}|<<[\w.]+>>"
)
_IN_NAMES = "_/\\@"


def hide_monospace(paragraphs: Sequence[Paragraph]) -> list[str]:
    """Take text in a monospace font for code, unless nearly all is. Return notices for the user."""
    monospace = prose = 0
    for paragraph in paragraphs:
        view = paragraph.view
        prose += len(view) - view.count(OPAQUE)
        for start, end in paragraph.monospace:
            monospace += end - start - view.count(OPAQUE, start, end)
    if monospace >= _BODY_FONT_SHARE * prose:
        return []
    for paragraph in paragraphs:
        paragraph.view = covered(paragraph.view, paragraph.monospace)
    if monospace < _WORTH_A_NOTICE * prose:
        return []
    return ["most of its text is in a monospace font, and is left alone as code"]


def without_placeholders(text: str, view: str) -> str:
    """Return the view of a text with names such as `{{ prenom }}` hidden."""
    return covered(view, (name.span() for name in _PLACEHOLDER.finditer(text)))


def twins_of(paragraphs: Iterable[Paragraph]) -> list[list[Paragraph]]:
    """Group the paragraphs that must stay equal, in the order of the first of each group."""
    groups: dict[Hashable, list[Paragraph]] = {}
    for number, paragraph in enumerate(paragraphs):
        key = number if paragraph.family is None else (paragraph.family, paragraph.text)
        groups.setdefault(key, []).append(paragraph)
    return list(groups.values())


def common_view(twins: Sequence[Paragraph]) -> str:
    """Return the view of equal paragraphs: a word is prose if all of it is, in all of them."""
    text, view = twins[0].text, twins[0].view
    if _LONE_LETTER.fullmatch(text):
        # A mark, a column's name or an item of a list.
        return OPAQUE * len(text)
    for other in {twin.view for twin in twins} - {view}:
        view = "".join(a if a == b else OPAQUE for a, b in zip(view, other, strict=True))
    view = without_placeholders(text, view)
    if OPAQUE not in view:
        return view

    def goes_on_at(at: int) -> bool:
        is_hidden = 0 <= at < len(view) and view[at] == OPAQUE
        return is_hidden and (text[at].isalpha() or text[at] in _IN_NAMES)

    spans = (word.span() for word in _WORD.finditer(view))
    return covered(view, [span for span in spans if goes_on_at(span[0] - 1) or goes_on_at(span[1])])
