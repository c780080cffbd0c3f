"""A paragraph as one text, whatever runs it is stored in, and the way back to their bytes."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum

from aigu.text.tokens import OPAQUE

NOWHERE = -1
"""The offset of text that cannot be rewritten, such as the tab that an element stands for."""

Splice = tuple[int, str, str]
"""The offset of a character in its part, the character, and what takes its place."""

_SOFT_HYPHEN = "\u00ad"
_MAY_BE_TIED = re.compile("[oa]e", re.IGNORECASE)
_MAY_CHANGE_LENGTH = re.compile("[oa]e|[œæ]|.[\u0300-\u036f]+", re.IGNORECASE)


class Role(Enum):
    """What a run of text is."""

    PROSE = 0
    MONOSPACE = 1
    """Code, unless the whole document looks like this."""
    FIXED = 2
    """Code, or the result of a field: it holds a place in the sentence, and never changes."""


@dataclass(slots=True)
class Paragraph:
    """A text, its prose view, and where its stretches are in a part."""

    part: str
    text: str
    view: str
    starts: Sequence[int]
    offsets: Sequence[int]
    monospace: Sequence[tuple[int, int]] = ()
    family: Hashable = None
    """The paragraphs of one family that have the same text must go on having the same text."""

    def hide(self, start: int = 0, end: int | None = None, fill: str = OPAQUE) -> None:
        """Take some of the text, or all of it, for something other than prose."""
        self.view = covered(self.view, [(start, len(self.view) if end is None else end)], fill)

    def take_for(self, role: Role) -> None:
        """Give the whole text a role."""
        if role is Role.FIXED:
            self.hide()
        elif role is Role.MONOSPACE:
            self.monospace = [(0, len(self.text))]

    def keep_length(self) -> None:
        """Hide the letters that adding or removing accents would make fewer or more."""
        self.view = covered(self.view, (at.span() for at in _MAY_CHANGE_LENGTH.finditer(self.text)))

    def splices(self, changes: Iterable[tuple[int, str]]) -> Iterator[Splice]:
        """Yield the splices that put new text in the place of some characters, given in order."""
        stretch, position, offset = -1, 0, 0
        for at, new in changes:
            if (found := bisect_right(self.starts, at) - 1) != stretch:
                stretch, position, offset = found, self.starts[found], self.offsets[found]
            assert offset != NOWHERE, "only prose may change"
            offset += len(self.text[position:at].encode())
            position = at
            yield offset, self.text[at], new


@dataclass(slots=True)
class Draft:
    """A paragraph that is being read."""

    length: int = 0
    _stretches: list[str] = field(default_factory=list)
    _starts: list[int] = field(default_factory=list)
    _offsets: list[int] = field(default_factory=list)
    _hidden: list[tuple[int, int]] = field(default_factory=list)
    _monospace: list[tuple[int, int]] = field(default_factory=list)
    _seams: list[int] = field(default_factory=list)

    def add(self, text: str, offset: int, role: Role = Role.PROSE) -> None:
        """Add text that stands at `offset` in the part."""
        if _SOFT_HYPHEN in text and offset != NOWHERE:
            for syllable in text.split(_SOFT_HYPHEN):
                self.add(syllable, offset, role)
                self._seams.append(self.length)
                offset += len((syllable + _SOFT_HYPHEN).encode())
            self._seams.pop()
        elif text:
            start = self.length
            self.length += len(text)
            self._stretches.append(text)
            self._starts.append(start)
            self._offsets.append(offset)
            if role is Role.FIXED or (offset == NOWHERE and text.strip(" \t\n-")):
                self._hidden.append((start, self.length))
            elif role is Role.MONOSPACE:
                self._monospace.append((start, self.length))

    def add_flowing(self, text: str, offset: int, role: Role) -> None:
        """Add text whose line ends and indentation are only the layout of the XML."""
        if text == "\n":
            text = " "
        if text[0] in " \t" and (not self._stretches or self._stretches[-1][-1] in " \n"):
            blanks = len(text) - len(text.lstrip(" \t"))
            text, offset = text[blanks:], offset if offset == NOWHERE else offset + blanks
        self.add(text, offset, role)

    def add_seam(self) -> None:
        """Note a place that no ligature may span, such as the edge of a tracked change."""
        self._seams.append(self.length)

    def finished(self, part: str, family: Hashable) -> Paragraph:
        """Return the paragraph."""
        text = "".join(self._stretches)
        ties = [(at - 1, at + 1) for at in self._seams if at and _MAY_BE_TIED.match(text, at - 1)]
        view = covered(text, sorted(self._hidden + ties))
        starts, offsets = array("i", self._starts), array("i", self._offsets)
        return Paragraph(part, text, view, starts, offsets, tuple(self._monospace), family)


@dataclass
class Contents:
    """What a reader found in a document."""

    paragraphs: list[Paragraph]
    notices: list[str] = field(default_factory=list)
    """What the user should know, each to follow the file's name."""


def covered(view: str, spans: Iterable[tuple[int, int]], fill: str = OPAQUE) -> str:
    """Return a view with `fill` over some spans, given in the order of their starts."""
    pieces: list[str] = []
    done = 0
    for start, end in spans:
        start, end = max(start, done), min(end, len(view))
        if start < end:
            pieces += view[done:start], fill * (end - start)
            done = end
    return "".join(pieces) + view[done:]
