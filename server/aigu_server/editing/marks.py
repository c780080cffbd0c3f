"""What a plugin is to draw: a flash on a word that Aigu changed, a line under a doubtful one."""

from typing import NamedTuple

from aigu_server.editing.buffer import Buffer
from aigu_server.editing.changes import Change
from aigu_server.editing.spans import Anchors, Places
from aigu_server.editing.words import word_at, word_start


class Mark(NamedTuple):
    """How a word is to look."""

    start: int
    end: int
    doubtful: bool
    flash: bool


class Marks:
    """Knows which words may not look as they should, so that a reply need list only those."""

    def __init__(self, buffer: Buffer) -> None:
        self._buffer = buffer
        self._anchors = Anchors()
        self._underlined = self._anchors.spans()
        # The starts of words, each with whether it is to flash.
        self._outdated: Places[bool] = self._anchors.places()
        self._last_taken: Places[bool] = self._anchors.places()

    def outdate(self, start: int, *, flash: bool = False) -> None:
        """Have the word at `start` drawn again."""
        if flash:
            self._outdated.remove(start, start + 1)
        self._outdated.put(start, flash)

    def changed(self, change: Change) -> None:
        """Follow a change that the document has just had."""
        start, end, text = change
        first = word_start(self._buffer.document, start)
        flash = self._outdated.get(first)
        touches_line = self._underlined.overlaps(start - 1, end + 1)
        self._anchors.follow(change)
        if touches_line or flash is not None or self._buffer.doubts.get(first):
            self.outdate(first, flash=bool(flash))
        if touches_line:
            # A space may have cut the word in two.
            self.outdate(word_start(self._buffer.document, start + len(text)))

    def were_missed(self) -> None:
        """Take it that the last marks were not drawn."""
        for start, flash in self._last_taken.items():
            self.outdate(start, flash=flash)

    def take(self) -> list[Mark]:
        """Return the marks to send now."""
        buffer, marks = self._buffer, []
        self._last_taken.clear()
        for start, flash in self._outdated.items():
            self._last_taken.put(start, flash)
            word = word_at(buffer.document, start)
            mark = Mark(start, start + len(word), buffer.is_doubtful(start, word), flash)
            (self._underlined.add if mark.doubtful else self._underlined.remove)(*mark[:2])
            marks.append(mark)
        self._outdated.clear()
        return marks
