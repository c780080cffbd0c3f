"""Finding a late place to scan from in a long text, by searches that run at the speed of C.

Only constructs that outlast a blank line matter. The full scan, later, has the last word.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

RUN_UP = 2000
"""Scanning this much lets lists and the like show themselves before the place that matters."""
_STEP = 1 << 16
_DEEPEST = 8
_PARAGRAPH = re.compile(r"\n[ \t\r]*\n(?=\S)")
_FENCE = re.compile(r"\n[ \t>]*(?:[-*+] |\d+[.)] )?(```+|~~~+)([^\r\n]*)")
# It names a language, or it is the first of two that hug their code and have blank lines outside.
_PLAINLY_OPENER = re.compile(r"\n *```[\w{]|\n\n```(?=(?:\n[^`\n]+)+\n```\n\n)")


class Stretch(NamedTuple):
    """A construct of any length."""

    mark: str
    """Any text that has an opener has this."""
    opener: str
    closer: Callable[[re.Match[str]], str]


def restart(text: str, stretches: Sequence[Stretch], *, fences: bool = False) -> int:
    """Return the start of a line, near the end of `text`, that is in none of the stretches."""
    end = max(len(text) - RUN_UP, 0)
    paragraph = _last(_PARAGRAPH, text, end, max(end - _STEP, 0))
    place = paragraph.end() if paragraph else _line_start(text, end)
    # The opener of one stretch may be mere text inside another.
    for _ in range(_DEEPEST):
        outer = min((_outside(stretch, text, place) for stretch in stretches), default=place)
        if outer == place:
            return _outside_fences(text, place) if fences else place
        place = outer
    return 0


def _outside(stretch: Stretch, text: str, place: int) -> int:
    """Return `place`, or the line that opens the stretch that it is in."""
    opening = _last(re.compile(stretch.opener), text, place) if _has(text, stretch.mark) else None
    if opening and not re.compile(stretch.closer(opening)).search(text, opening.end(), place):
        return _line_start(text, opening.start())
    return place


def _line_start(text: str, place: int) -> int:
    return text.rfind("\n", 0, place) + 1


def _last(pattern: re.Pattern[str], text: str, end: int, start: int = 0) -> re.Match[str] | None:
    for low in range(end - _STEP, start - _STEP, -_STEP):
        if found := list(pattern.finditer(text, max(low, start), min(low + _STEP + 200, end))):
            return found[-1]
    return None


def _has(text: str, mark: str) -> bool:
    # A search for one character is several times quicker.
    return mark[-1] in text and mark in text


def _outside_fences(text: str, place: int) -> int:
    start, opener = _last_known_place(text, place), ""
    for fence, info in _FENCE.findall("\n" + text[start:place]):
        if not opener:
            opener = "" if "`" in info and fence[0] == "`" else fence
        elif fence.startswith(opener) and not info.strip():
            opener = ""
    return _line_start(text, text.rfind(opener, 0, place)) if opener else place


def _last_known_place(text: str, place: int) -> int:
    """Return the start of a late line that is outside every fence, so that few are left to pair."""
    start = 0
    for outer in ("~~~", "````"):
        if outer[0] in text and (last := text.rfind(outer, 0, place)) >= 0:
            if _count_lines(text, outer, 0, place) % 2 or text[last - 1] != "\n":
                return 0
            start = max(start, text.find("\n", last, place) + 1)
    if "`" not in text or (last := text.rfind("```", start, place)) < 0:
        return place
    if opener := _last(_PLAINLY_OPENER, text, last + len("```\n\n"), max(start, last - _STEP)):
        return _line_start(text, opener.end() - 1)
    fences = _count_lines(text, "```", start, last - 1)
    is_simple = fences == text.count("```", start, last) and text[last - 1] == "\n"
    if not is_simple:
        return start
    return _line_start(text, text.rfind("```", start, last)) if fences % 2 else last


def _count_lines(text: str, opening: str, start: int, end: int) -> int:
    return text.count("\n" + opening, start, end) + text.startswith(opening, start, end)
