"""One open document, with all that the server knows about it."""

import re
from collections.abc import Callable, Iterable
from functools import partial

from aigu.markup import scanner_for
from aigu.markup.scanner import Scanner
from aigu.markup.sniffing import OPENING
from aigu.words.entries import Entries
from aigu_server.editing.authorship import Authorship
from aigu_server.editing.backlog import Backlog
from aigu_server.editing.changes import Change
from aigu_server.editing.corrections import Corrections
from aigu_server.editing.document import Document
from aigu_server.editing.gestures import Gesture, Gestures, Report
from aigu_server.editing.habits import Habits
from aigu_server.editing.language import DocumentLanguage
from aigu_server.editing.lives import Lives
from aigu_server.editing.prose_view import ProseView
from aigu_server.editing.spans import Anchors, Places
from aigu_server.editing.storage import Storage, letters_lacking, plain_name
from aigu_server.files.declarations import declared_encoding
from aigu_server.personal import learning

_MID_SENTENCE = re.compile(r"[\w,][ '’-]$")


class Buffer:
    """It holds the parts, and keeps them in step with the text. Each part's file says its job."""

    def __init__(
        self, text: str, scanner: Scanner, encoding: str, entries: Callable[[], Entries]
    ) -> None:
        self.document = document = Document(text, encoding)
        self.storage = Storage()
        self.unwritable = ""
        """Letters that the text rules out by declaring its encoding, as in "coding: latin-1"."""
        self._language_and_path: tuple[str, str] | None = None
        self._has_opening_changed = False
        self._read_as(scanner)

        self._gestures = Gestures(document)
        self._anchors = anchors = Anchors()
        self.lives = Lives(document, anchors, partial(_is_real, document, entries))
        self.authorship = Authorship(document, anchors, self.lives)
        self.backlog = Backlog(document, anchors, self.authorship, self.lives)
        self.corrections = Corrections(document, anchors, self.authorship, self.lives, self.backlog)
        self.habits = Habits(anchors)
        self.habits.add_text(0, len(text))
        self.doubts: Places[str] = anchors.places()
        """The spellings that were close calls, at the starts of their words."""

    def identify(self, language: str, path: str) -> None:
        """Take the editor's name for the document's language, and its path."""
        if self._language_and_path != (identity := (language, plain_name(path))):
            self._language_and_path = identity
            self._read_opening()

    def _read_opening(self) -> None:
        """Choose the scanner again: the first lines may tell the language, as "#!/bin/sh" does."""
        self._has_opening_changed = False
        if self._language_and_path:
            opening = self.document.text(0, OPENING)
            self.unwritable = letters_lacking(declared_encoding(opening))
            if (scanner := scanner_for(*self._language_and_path, opening)) is not self._scanner:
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
        gestures, may_teach = self._gestures.read(reports), not self.storage.is_encrypted
        for gesture in self.corrections.follow(gestures, self._make, may_teach=may_teach):
            start, _, text = gesture.change
            if not self.authorship.typed.covers(start, start + len(text)):
                self.habits.add_text(start, start + len(text))
            if observe:
                observe(gesture)
        if self._has_opening_changed:
            self._read_opening()

    def overwrite(self, change: Change) -> None:
        """Make a change in a buffer where nobody types, such as a file that is only checked."""
        self._make(change)
        self.habits.add_text(change.start, change.start + len(change.text))
        self._read_opening()

    def _make(self, change: Change) -> None:
        """Change the text, and move all that points into it."""
        start, end, text = change
        # A word keeps its doubt when its first letter is respelled.
        doubt = self.doubts.get(start) if end > start and text else None
        self.document.replace(start, end, text)
        self._anchors.follow(change)
        if doubt:
            self.doubts.put(start, doubt)
        self.view.changed(start, end, len(text))
        self.language.changed(len(text) + end - start)
        # Reading the opening again can wait for the end of a word.
        is_one_letter = len(text) == 1 and text.isalpha()
        self._has_opening_changed |= start < OPENING and not is_one_letter

    def is_doubtful(self, start: int, word: str) -> bool:
        """Tell whether `word`, at `start`, is a close call of Aigu's that the user has left."""
        return self.doubts.get(start) == word and not self.lives.is_refused(start)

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
