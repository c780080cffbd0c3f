"""One open document, with all that the server knows about it."""

import re
from collections import Counter
from collections.abc import Iterator

from aigu.text.letters import compose, strip
from aigu.usage import Usage
from aigu.words.entries import Entries
from aigu_server.editing.authorship import Authorship
from aigu_server.editing.changes import Change, smallest_changes
from aigu_server.editing.document import Document
from aigu_server.editing.prose_view import ProseView
from aigu_server.editing.spans import Spans
from aigu_server.markup.scanner import Scanner

_READ_AT_ONCE = 700
_READ_AT_FIRST = 4000
_MOST_READ = 1_000_000
_MOST_CORRECTIONS = 3
_WORD = re.compile(r"\w[\w'’-]*")
_MID_SENTENCE = re.compile(r"[\w,][ '’-]$")


class Buffer:
    """The text, its prose view, who wrote what, and the spellings that it uses."""

    def __init__(self, text: str, scanner: Scanner, encoding: str = "utf-32") -> None:
        self.document = Document(text, encoding)
        self.view = ProseView(self.document, scanner)
        self.authorship = Authorship(self.document)
        self.usage = Usage()
        self.commanded: set[frozenset[str]] = set()
        """Pairs of spellings that the last command on a whole passage swapped."""
        self._unread = Spans()
        self._unread.add(0, len(text))
        self._read = 0

    def replace(self, start: int, end: int, text: str, typed: bool | None = None) -> None:
        """Follow a change in the editor. `typed` is None if the client does not say."""
        changes = [Change(start, end, text)]
        if text and end > start:
            old = self.document.text(start, end)
            smallest = smallest_changes(old, text, self.authorship.cursor - start)
            changes = [Change(start + low, start + high, new) for low, high, new in smallest]
            # Text that another program rewrote comes out as many small changes.
            if typed is None and _count_new_words(old, text, changes) > 1:
                typed = False
        for change in changes:
            self.authorship.apply(change, typed)
            low, high, new = change
            self.view.changed(low, high, len(new))
            self._unread.remove(low, high, len(new) - (high - low))
            if len(new) > 8 and not self.authorship.typed.covers(low, low + len(new)):
                self._unread.add(low, low + len(new))
        self.authorship.forget_oldest()

    def read_beginning(self, entries: Entries) -> None:
        """Read as much as a key can wait for, once; `read_some` does the rest when idle."""
        while self._read < _READ_AT_FIRST and self.read_some(entries):
            pass

    def read_some(self, entries: Entries) -> bool:
        """Note the spellings in a little of the opened or pasted text; tell if any was left."""
        for start, end in self._unread:
            if self._read > _MOST_READ:
                break
            if self.view.advance(start):
                return True
            prose = self.view.prose(start, min(end, start + _READ_AT_ONCE))
            if start + len(prose) < end:
                prose = prose[: prose.rfind("\n") + 1 or prose.rfind(" ") + 1 or None]
            self.usage.observe(prose, entries)
            self._unread.remove(start, start + len(prose))
            self._read += len(prose)
            return True
        return False

    def corrections(self, *, unfinished_too: bool) -> Iterator[tuple[int, str, str]]:
        """Yield the place, former text and text of the words that the user has just corrected."""
        taken = list(self.authorship.take_corrections(unfinished_too=unfinished_too))
        # Many at once are the work of a command or of another program.
        for start, old, new in taken if len(taken) <= _MOST_CORRECTIONS else ():
            is_prose = self.view.prose(start, start + 100)[:1].isalpha()
            if is_prose and compose(new).isalpha() and frozenset((old, new)) not in self.commanded:
                yield start, old, new

    def opens_sentence(self, start: int) -> bool:
        """Tell whether a capital at `start` may be there only because a sentence starts."""
        return not _MID_SENTENCE.search(self.document.text(start - 2, start))


def _count_new_words(old: str, new: str, changes: list[Change]) -> int:
    if len(changes) < 2:
        return len(changes)
    before, after = (Counter(_WORD.findall(strip(text))) for text in (old, new))
    return (after - before).total()
