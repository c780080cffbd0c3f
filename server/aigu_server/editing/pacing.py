"""When a round is due: once the user has left a word, in whatever way."""

from enum import IntEnum, auto

from aigu_server.editing.document import Document
from aigu_server.editing.gestures import Gesture
from aigu_server.editing.words import leading_word

_LONGEST_WORD = 64


class Due(IntEnum):
    """What is to be done next. Each takes in the one before."""

    NOTHING = auto()
    ROUND = auto()
    """Accent the finished words."""
    PAUSE = auto()
    """Accent the last word too, unless the user is mending it."""
    SETTLE = auto()
    """Accent the last word too."""


class Pace:
    """Watches one buffer's changes and cursor."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.due = Due.NOTHING
        self.is_unsettled = False
        """Whether settling could still change a word."""
        self._last_edit: int | None = None
        """Where the user last changed the text, until the cursor leaves that word."""
        self._has_changed = False
        # An edit just after an undo would end a run of undos, and throw away the redo.
        self._is_after_undo = False

    def changed(self, gesture: Gesture) -> None:
        """Take note of a change that the document has just had."""
        start, _, text = change = gesture.change
        if gesture.is_undo:
            self._is_after_undo, self.due = True, Due.NOTHING
        if gesture.respells:
            self._last_edit = self._last_edit and change.moved(self._last_edit)
            return
        # A change elsewhere, such as a snippet's mirror, may take the cursor with it.
        last, end = self._last_edit, start + len(text)
        has_left = last is not None and not self._is_one_word(change.moved(last), end)
        self._last_edit = end
        self._is_after_undo, self._has_changed, self.is_unsettled = gesture.is_undo, True, True
        if gesture.typed or self.due is Due.PAUSE:
            # The user has gone on since they paused or left.
            self.due = min(self.due, Due.ROUND)
        # Just after a stop, a letter turns the word before into an address: resume.pdf
        follows_stop = text and self._document.text(start - 1, start) in (".", ":")
        if has_left or follows_stop or leading_word(text) != text:
            self.ask(Due.ROUND)

    def cursor_is_at(self, cursor: int) -> None:
        """Take note of where a message's changes, if any, have left the cursor."""
        if self._last_edit is not None and not self._is_one_word(self._last_edit, cursor):
            self.ask(Due.ROUND)
            # A change elsewhere, such as a snippet's mirror, may have come with a key here.
            self._last_edit = cursor if self._has_changed else None
        self._has_changed = False

    def _is_one_word(self, one: int, other: int) -> bool:
        start, end = min(one, other), max(one, other)
        if end - start > _LONGEST_WORD:
            return False
        return start == end or len(leading_word(self._document.text(start, end))) == end - start

    def ask(self, due: Due, *, even_after_undo: bool = False) -> None:
        """Have at least that much done next."""
        if even_after_undo or not self._is_after_undo:
            self.due = max(self.due, due)

    def has_settled(self) -> None:
        """Take note that no word is left to accent."""
        self.is_unsettled, self._last_edit = False, None

    def is_mid_word(self, cursor: int) -> bool:
        """Tell whether the user is typing a word that ends at `cursor`."""
        return self._last_edit == cursor and self._document.text(cursor - 1, cursor).isalpha()
