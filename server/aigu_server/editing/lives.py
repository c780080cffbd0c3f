"""Which word of a document has which `Life`."""

from collections.abc import Callable
from functools import partial

from aigu.text.letters import strip
from aigu_server.editing.document import Document
from aigu_server.editing.life_cycle import Life, State
from aigu_server.editing.spans import Anchors, Places
from aigu_server.editing.words import word_at, word_start


class Lives:
    """By the start of each word. Most words have none: they are as they were typed, or opened.

    A refusal is *provisional* until the user types on. Until then they may undo further or choose
    again, and what was learned from it is taken back.
    """

    def __init__(
        self, document: Document, anchors: Anchors, is_real: Callable[[int, str], bool]
    ) -> None:
        self._document, self._is_real = document, is_real
        self._all: Places[Life] = anchors.places()
        # Two short lists out of the long one, so that no key has to search it.
        self._being_edited: Places[Life] = anchors.places()
        self._provisional: Places[Life] = anchors.places()

    def at(self, start: int) -> Life | None:
        """Return the life of the word at `start`."""
        return self._all.get(start)

    def of(self, start: int, word: str) -> Life:
        """Return the life of `word`, which is at `start`; a new one if it had none."""
        return self._all.get(start) or self._all.put(start, Life(word))

    def within(self, start: int, end: int) -> list[tuple[int, Life]]:
        """Return the lives of the words that start from `start` to `end`."""
        return self._all.within(start, end)

    def being_edited(self) -> list[tuple[int, Life]]:
        """Return the words that the user has gone back into, and not finished."""
        return self._being_edited.items()

    def provisional(self) -> list[tuple[int, Life]]:
        """Return the words whose refusal is provisional."""
        return self._provisional.items()

    def lift(self, start: int, life: Life) -> bool:
        """Take a life off its word, which is about to change. Tell whether it was provisional."""
        was_provisional = self._provisional.get(start) is life
        if self._all.get(start) is life:
            self.drop(start, start + 1)
        return was_provisional

    def put(self, start: int, life: Life, *, provisional: bool) -> None:
        """Give a life to the word at `start`, which has none."""
        self._all.put(start, life)
        if life.state is State.EDITED:
            self._being_edited.put(start, life)
        if provisional:
            self._provisional.put(start, life)

    def drop(self, start: int, end: int) -> None:
        """Forget the words that start from `start` to `end`."""
        for places in (self._all, self._being_edited, self._provisional):
            places.remove(start, end)

    def confirm_refusals(self) -> None:
        """Take it that the user stands by their refusals, but for those they are still editing."""
        for start, life in self.provisional():
            if life.state is not State.EDITED:
                self._provisional.remove(start, start + 1)

    def is_real_at(self, start: int) -> Callable[[str], bool]:
        """Return what tells whether a spelling would be a real word or name at `start`."""
        return partial(self._is_real, start)

    def is_refused(self, start: int) -> bool:
        """Tell whether the user has chosen the spelling of the word at `start`."""
        life = self._all.get(start)
        return life is not None and life.was_refused

    def is_in_users_hands(self, start: int, word: str, *, once_finished: bool) -> bool:
        """Tell whether `word` is refused or being edited; or `once_finished`, would be refused."""
        life = self._all.get(start)
        if life and life.state is State.EDITED:
            return not once_finished or life.is_refused_as(word, self.is_real_at(start))
        return life is not None and life.state is State.REFUSED

    def is_half_mended(self, cursor: int) -> bool:
        """Tell whether the user may be midway through respelling the word at `cursor`.

        So it is with "march" from "marché": an e may well come next.
        """
        start = word_start(self._document, cursor)
        life, word = self._all.get(start), word_at(self._document, start)
        if not life or life.state is not State.EDITED or life.shown.isascii():
            return False
        growth = len(strip(word)) - len(strip(life.shown))
        return growth < 0 or (growth > 0 and cursor < start + len(word))
