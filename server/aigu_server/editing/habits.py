"""The spellings that a document already uses, which weigh on the words typed into it."""

from aigu.usage import Usage
from aigu.words.entries import Entries
from aigu_server.editing.prose_view import ProseView
from aigu_server.editing.spans import Anchors

_SHORTEST_READ = 9
_READ_AT_ONCE = 700
_READ_AT_FIRST = 4000
_MOST_READ = 1_000_000


class Habits:
    """Reads opened and pasted text a little at a time, so that no key waits for it."""

    def __init__(self, anchors: Anchors) -> None:
        self.usage = Usage()
        self._unread = anchors.spans()
        self._read = 0

    def add_text(self, start: int, end: int) -> None:
        """Have a stretch of text read, unless it is too short to be worth it."""
        if end - start >= _SHORTEST_READ:
            self._unread.add(start, end)

    def read_beginning(self, view: ProseView, entries: Entries) -> None:
        """Read as much as a key can wait for, once; `read_some` does the rest when idle."""
        while self._read < _READ_AT_FIRST and self.read_some(view, entries):
            pass

    def read_some(self, view: ProseView, entries: Entries) -> bool:
        """Read a little more, and tell whether there was any left."""
        unread = next(iter(self._unread), None)
        if unread is None or self._read > _MOST_READ:
            return False
        start, end = unread
        if view.advance(start):
            return True
        prose = view.prose(start, min(end, start + _READ_AT_ONCE))
        if start + len(prose) < end:
            prose = prose[: prose.rfind("\n") + 1 or prose.rfind(" ") + 1 or None]
        self.usage.observe(prose, entries)
        self._unread.remove(start, start + len(prose))
        self._read += len(prose)
        return True
