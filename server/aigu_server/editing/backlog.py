"""What the next round has to read."""

from collections import deque
from collections.abc import Iterable

from aigu_server.editing.authorship import Authorship
from aigu_server.editing.document import Document
from aigu_server.editing.gestures import LONGEST_KEYS, Gesture
from aigu_server.editing.life_cycle import State
from aigu_server.editing.lives import Lives
from aigu_server.editing.spans import Anchors
from aigu_server.editing.words import word_at

_RECENT_OFFERS = 32


class Backlog:
    """Edits add to it, and a round takes out what it is done with."""

    def __init__(
        self, document: Document, anchors: Anchors, authorship: Authorship, lives: Lives
    ) -> None:
        self._document, self._authorship, self._lives = document, authorship, lives
        self.edited = anchors.spans()
        """Where the user has changed the text since the last round, which reopens words nearby."""
        self.open = anchors.spans()
        """The words that the last round left in its window, or offered to respell."""
        self.offered: deque[str] = deque(maxlen=_RECENT_OFFERS)
        """The spellings that the last rounds asked for."""

    def note_edit(self, gesture: Gesture, typed: bool) -> None:
        """Take note of a change, just made, that is more than a respelling."""
        start, _, text = gesture.change
        end = start + len(text)
        if not text:
            start = min(start, len(self._document) - 1)
            self.edited.add(max(start, 0), start + 1)
        elif typed or len(text) <= LONGEST_KEYS:
            # Filling a paragraph only trades spaces for line ends.
            if typed or not (gesture.removed.isspace() and text.isspace()):
                self.edited.add(start, end)
        else:
            # Only the words on each side of a long paste can change.
            self.edited.add(start, start + 1)
            self.edited.add(end - 1, end)

    def has(self, start: int, end: int) -> bool:
        """Tell whether the next round may still see to the word from `start` to `end`."""
        is_open = self.open.overlaps(start, end) or self.edited.overlaps(start, end)
        return is_open and self._authorship.typed.covers(start, end)

    def decide(self, start: int, word: str, wanted: str) -> None:
        """Record that a round wants `wanted` in the place of `word`."""
        if wanted != word:
            self.offered.append(wanted)
            # Words that were run together are one word now.
            self._lives.drop(start + 1, start + len(word))
        if wanted != word or self._lives.at(start):
            self._lives.of(start, word).decide(word, wanted)

    def close(self, zone: range, kept: Iterable[tuple[int, int]]) -> None:
        """End a round's work on `zone`. Only `kept`, and edits yet to come back, stay open."""
        self.edited.remove(zone.start, zone.stop)
        self.open.remove(zone.start, zone.stop)
        for start, end in kept:
            self.open.add(start, end)
        for start, life in self._lives.within(zone.start, zone.stop):
            word = life.shown
            if word_at(self._document, start) != word:
                continue
            if life.state is State.OFFERED and self._authorship.is_ours_to_write(start, word):
                self.open.add(start, start + len(word))
            elif not self.open.overlaps(start, start + 1):
                life.close()
