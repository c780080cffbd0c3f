"""One open document, with all that the server knows about it."""

import re
from collections.abc import Callable, Iterable
from functools import partial

from aigu.usage import Usage
from aigu.words.entries import Entries
from aigu_server.editing.authorship import Authorship
from aigu_server.editing.changes import Change
from aigu_server.editing.document import Document
from aigu_server.editing.gestures import Gesture, Gestures, Report
from aigu_server.editing.language import DocumentLanguage
from aigu_server.editing.prose_view import ProseView
from aigu_server.editing.spans import Places, Spans
from aigu_server.editing.storage import Storage, letters_lacking, plain_name
from aigu_server.files.declarations import declared_encoding
from aigu_server.markup import scanner_for
from aigu_server.markup.scanner import Scanner
from aigu_server.markup.sniffing import OPENING
from aigu_server.personal import learning

_READ_AT_ONCE = 700
_READ_AT_FIRST = 4000
_MOST_READ = 1_000_000
_MID_SENTENCE = re.compile(r"[\w,][ '’-]$")


class Buffer:
    """The text, its prose view, who wrote what, and the spellings that it uses."""

    def __init__(
        self, text: str, scanner: Scanner, encoding: str, entries: Callable[[], Entries]
    ) -> None:
        self.document = Document(text, encoding)
        self.storage = Storage()
        self._identity: tuple[str, str] | None = None
        self._is_opening_new = False
        self.unwritable = ""
        """The letters that the encoding which the text declares cannot hold."""
        self._read_as(scanner)
        self._gestures = Gestures(self.document)
        self.authorship = Authorship(self.document, partial(_is_real, self.document, entries))
        self.usage = Usage()
        self.doubts: Places[str] = Places()
        """The spellings that were close calls."""
        self._unread = Spans()
        self._unread.add(0, len(text))
        self._read = 0

    def identify(self, language: str, path: str) -> None:
        """Take what the editor says the document is. Who wrote what stays known."""
        if self._identity != (identity := (language, plain_name(path))):
            self._identity = identity
            self._read_opening()

    def _read_opening(self) -> None:
        self._is_opening_new = False
        if self._identity:
            opening = self.document.text(0, OPENING)
            self.unwritable = letters_lacking(declared_encoding(opening))
            if (scanner := scanner_for(*self._identity, opening)) is not self._scanner:
                self._read_as(scanner)

    def _read_as(self, scanner: Scanner) -> None:
        self._scanner = scanner
        self.view = ProseView(self.document, scanner)
        self.language = DocumentLanguage(self.document, self.view)

    @property
    def cursor(self) -> int:
        """Where the user last typed or erased."""
        return self._gestures.cursor

    def follow(
        self, reports: Iterable[Report], observe: Callable[[Gesture], None] | None = None
    ) -> None:
        """Make one message's changes, and show each to `observe` once it is made.

        A report is taken from `reports` only when the document has the one before it.
        """

        def changed(gesture: Gesture) -> None:
            self._changed(gesture.change)
            if observe:
                observe(gesture)

        self.authorship.follow(self._gestures.read(reports), changed)
        if self._is_opening_new:
            self._read_opening()

    def overwrite(self, change: Change) -> None:
        """Make a change that is nobody's, in a buffer where nobody types."""
        self.document.replace(*change)
        self._changed(change)
        self._read_opening()

    def _changed(self, change: Change) -> None:
        start, end, text = change
        shift = len(text) - (end - start)
        # Once a word is enough.
        self._is_opening_new |= start < OPENING and not (len(text) == 1 and text.isalpha())
        self.view.changed(start, end, len(text))
        self.language.changed(len(text) + end - start)
        doubt = self.doubts.get(start) if end > start and text else None
        self.doubts.remove(start, end, shift)
        if doubt:
            self.doubts.put(start, doubt)
        self._unread.remove(start, end, shift)
        if len(text) > 8 and not self.authorship.typed.covers(start, start + len(text)):
            self._unread.add(start, start + len(text))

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

    def is_doubtful(self, start: int, word: str) -> bool:
        """Tell whether `word`, at `start`, is a close call of Aigu's that the user has left."""
        return self.doubts.get(start) == word and not self.authorship.is_refused(start)

    def is_prose(self, start: int) -> bool:
        """Tell whether the word at `start` is prose."""
        return self.view.prose(start, start + 100)[:1].isalpha()

    def as_entry(self, start: int, word: str, entries: Entries) -> str:
        """Return a spelling of the word at `start` as the personal dictionary would list it."""
        opens_sentence = _opens_sentence(self.document, start)
        return learning.as_entry(word, entries, opens_sentence=opens_sentence)


def _opens_sentence(document: Document, start: int) -> bool:
    """Tell whether a capital at `start` may be there only because a sentence starts."""
    return not _MID_SENTENCE.search(document.text(start - 2, start))


def _is_real(document: Document, entries: Callable[[], Entries], start: int, word: str) -> bool:
    return learning.is_real(word, entries(), opens_sentence=_opens_sentence(document, start))
