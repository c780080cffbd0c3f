"""Who wrote each character: the user by keys, Aigu, or neither (it was opened or pasted)."""

from collections import deque

from aigu.text.letters import LIGATURES, strip
from aigu_server.editing.changes import Change
from aigu_server.editing.document import Document
from aigu_server.editing.gestures import Gesture
from aigu_server.editing.lives import Lives
from aigu_server.editing.spans import Anchors
from aigu_server.editing.words import word_at, word_start

_DELETIONS_KEPT = 50
_MOST_MENDED = 2


class Authorship:
    """Only a word that was typed whole is Aigu's to accent."""

    def __init__(self, document: Document, anchors: Anchors, lives: Lives) -> None:
        self._document, self._lives = document, lives
        self.typed = anchors.spans()
        """What the user typed, with the accents that Aigu then gave it."""
        self.accents = anchors.spans()
        """The letters that Aigu accented."""
        self._undoable: deque[Change] = deque(maxlen=_DELETIONS_KEPT)
        """For each deletion of text that Aigu must not touch, the change that would undo it."""

    def is_typing(self, gesture: Gesture) -> bool:
        """Tell whether a gesture that is about to be made is typing.

        Where the editor does not say, one word looks typed. But if a pasted or refused word is
        erased and comes back whole, that is an undo, and the word must still be left alone.
        """
        start, end, text = gesture.change
        if len(gesture.removed) > 1 and not text:
            has_refusal = any(life.was_refused for _, life in self._lives.within(start, end))
            if has_refusal or not self.typed.covers(start, end):
                self._undoable.append(Change(start, start, gesture.removed))
        if gesture.typed is None and gesture.change in self._undoable:
            self._undoable.remove(gesture.change)
            return False
        return gesture.typed is not False

    def mends_a_typed_word(self, change: Change) -> bool:
        """Transposing, replacing or capitalising a letter or two leaves a word typed."""
        start, end, text = change
        if not (len(text) <= _MOST_MENDED and text.isascii() and text.isalpha()):
            return False
        first = word_start(self._document, start)
        last = end + len(word_at(self._document, end))
        return first < last and self.typed.covers(first, last)

    def as_typed(self, start: int, word: str) -> str:
        """Return the word at `start` without the accents that Aigu gave it."""
        if word.isascii() or not self.accents.overlaps(start, start + len(word)):
            return word
        return "".join(
            strip(word[at : at + 2])[: len(LIGATURES.get(letter, letter))]
            if self.accents.covers(start + at, start + at + 1)
            else letter
            for at, letter in enumerate(word)
        )

    def is_ours_to_write(self, start: int, word: str, *, once_finished: bool = False) -> bool:
        """Tell whether Aigu may choose the spelling of `word`, now or `once_finished`."""
        if self._lives.is_in_users_hands(start, word, once_finished=once_finished):
            return False
        is_accented_by_hand = not word.isascii() and self.as_typed(start, word) == word
        return not is_accented_by_hand and self.typed.covers(start, start + len(word))
