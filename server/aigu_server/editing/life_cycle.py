"""The life of a word: its states, and the events that move it. Nothing else changes that state.

The user types "marche" (TYPED). A round wants "marché" (OFFERED), and the editor reports that
edit (READ). The user backspaces into it (EDITED), and ends on "marche" again (REFUSED) or on
"marches" (TYPED once more). docs/dev/typing-rules.md has the whole table.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto

from aigu.text.letters import strip
from aigu_server.editing.changes import common_length
from aigu_server.editing.words import accents_of

# An editor that has ignored an edit for this many rounds is not going to make it.
_MOST_OFFERS = 40
_INFLECTIONS = ("s", "e", "es", "x")


class State(Enum):
    """Whose turn it is."""

    TYPED = auto()
    """The next round reads it."""
    OFFERED = auto()
    """Aigu's edit has not come back from the editor."""
    READ = auto()
    """It is as Aigu wants it, accented or bare."""
    EDITED = auto()
    """The user has gone back into it."""
    REFUSED = auto()
    """It is as the user wants it."""


class Event(Enum):
    """What a round, the editor or the user does to a word."""

    OFFER = auto()
    KEEP = auto()
    ANSWER = auto()
    EDIT = auto()
    RETYPE = auto()
    REFUSE = auto()


_BY_AIGU = {Event.OFFER: State.OFFERED, Event.KEEP: State.READ}
_BY_EDITOR = {Event.ANSWER: State.READ}
_BY_USER = {Event.EDIT: State.EDITED, Event.REFUSE: State.REFUSED}
MOVES: dict[State, dict[Event, State]] = {
    State.TYPED: _BY_AIGU | _BY_USER,
    State.OFFERED: _BY_AIGU | _BY_EDITOR | _BY_USER,
    State.READ: _BY_AIGU | _BY_EDITOR | _BY_USER,
    State.EDITED: {Event.RETYPE: State.TYPED} | _BY_EDITOR | _BY_USER,
    State.REFUSED: _BY_USER,
}


class Way(IntEnum):
    """How the user went into a word, from the most deliberate way to the least.

    An edit of several keys counts as the least deliberate of them.
    """

    RESPELLING = auto()
    """Its accents changed in one go: an undo, the cycle key, a code action."""
    ON_ACCENTS = auto()
    """Nothing was erased but accented letters."""
    THAT_WORD = auto()
    """Nothing was erased of another word."""
    IN_PASSING = auto()
    """It was erased along with other words, as when one starts a sentence again."""


@dataclass(slots=True)
class _Offers:
    """What rounds have wanted for a word. Any of it may still come back, in a late reply."""

    spellings: list[str] = field(default_factory=list)
    """The latest last."""
    rounds: int = 0


@dataclass(slots=True)
class _Edit:
    """The user's changes to a word so far, since they went back into it."""

    way: Way
    teaches: bool
    untouched: int
    """How many of the word's first letters have stayed throughout."""
    word: str
    """What its last change left."""


@dataclass(slots=True)
class _Refusal:
    """The user's choice of a spelling."""

    instead_of: str
    """The spelling that was there before their first choice."""
    teaches: bool = False
    cycle: Sequence[str] = ()
    """The order of the spellings, while the cycle key is going through them."""


class Life:
    """One word's state, and what is needed to judge its next change."""

    __slots__ = (
        "__weakref__",
        "_edit",
        "_ended_on",
        "_offers",
        "_refusal",
        "_rest_size",
        "_shown",
        "_state",
    )

    def __init__(self, word: str) -> None:
        self._state, self._shown = State.TYPED, word
        self._offers: _Offers | None = None
        self._edit: _Edit | None = None
        self._refusal: _Refusal | None = None
        self._ended_on: str | None = None
        """A non-word that the user's last edit left, and Aigu accented again: twice is meant."""
        self._rest_size: int | None = None
        """The length of the document without this word, when Aigu's edit came back."""

    @property
    def state(self) -> State:
        """Where the word is in its life."""
        return self._state

    @property
    def shown(self) -> str:
        """Its text. While the user is editing it, that is the text from before they began."""
        return self._shown

    @property
    def was_refused(self) -> bool:
        """Whether it was refused, even if it is now being edited."""
        return self._refusal is not None

    @property
    def lesson(self) -> tuple[str, str] | None:
        """The spelling that the user refused and the one they chose, if that is to be learned."""
        refusal = self._refusal
        if self._state is State.REFUSED and refusal and refusal.teaches:
            return None if refusal.instead_of == self._shown else (refusal.instead_of, self._shown)
        return None

    @property
    def is_cycling(self) -> bool:
        """Whether the cycle key was the last thing to touch it."""
        return bool(self._refusal and self._refusal.cycle)

    @property
    def is_being_retyped(self) -> bool:
        """Whether the user is erasing this word alone, and so may be about to spell it anew."""
        return self._edit is not None and self._edit.way < Way.IN_PASSING

    def _move(self, event: Event) -> None:
        self._state = MOVES[self._state][event]

    def decide(self, word: str, wanted: str) -> None:
        """A round has read `word`, and wants `wanted` there."""
        self._shown = word
        offers = self._offers or _Offers()
        if wanted == word or offers.rounds >= _MOST_OFFERS:
            self._move(Event.KEEP)
        else:
            self._move(Event.OFFER)
            others = [spelling for spelling in offers.spellings if spelling != wanted]
            self._offers = _Offers([*others, wanted], offers.rounds + 1)

    def close(self) -> None:
        """It has left the window, so a late reply is no longer expected."""
        if self._state is State.READ:
            self._offers = None

    def is_answered_by(self, word: str) -> bool:
        """Tell whether a respelling to `word` is one of Aigu's edits, whole or in part.

        Edits come a letter at a time: "dejà" is on the way from "deja" to "déjà".
        """
        before, after = accents_of(self._shown), accents_of(word)
        replaced = {place for place, _ in after - before}
        lost = {place for place, _ in before - after} - replaced
        offers = map(accents_of, self._offers.spellings if self._offers else ())
        return self._state is not State.EDITED and any(
            after - before <= offer and lost.isdisjoint(place for place, _ in offer)
            for offer in offers
        )

    def answer(self, word: str, rest_size: int) -> Event:
        """Aigu's edit has come back, whole or in part. The rest of the text is `rest_size` long."""
        assert self._offers
        was_wanted = self._state is not State.READ and word == self._offers.spellings[-1]
        self._move(Event.ANSWER)
        self._shown, self._edit, self._rest_size = word, None, rest_size
        if was_wanted:
            self._offers = None
        else:
            self._move(Event.OFFER)
        return Event.ANSWER

    def edit(self, word: str, way: Way, rest_size: int, *, teaches: bool, by_key: bool) -> Event:
        """The user's change has left `word`. Return what that came to.

        An editor may send Aigu's edit, or the undo of it, as a deletion and then an insertion.
        """
        if way is Way.RESPELLING:
            return self.refuse(word, teaches=teaches)
        self._move(Event.EDIT)
        untouched = common_length(word, self._shown)
        so_far = self._edit or _Edit(way, teaches, untouched, word)
        teaches = teaches and so_far.teaches
        self._edit = _Edit(max(so_far.way, way), teaches, min(so_far.untouched, untouched), word)
        if self._offers and word in self._offers.spellings and not by_key:
            return self.answer(word, rest_size)
        # The accents went and the bare letters came back, with nothing else changed: an undo.
        is_undone = word == strip(self._shown) != self._shown and rest_size == self._rest_size
        if is_undone and self._edit.way <= Way.ON_ACCENTS:
            return self.refuse(word, teaches=self._edit.teaches)
        return Event.EDIT

    def is_same_word(self, word: str) -> bool:
        """Tell whether `word` is what its last change left: no space has since cut or joined it."""
        return word == (self._edit.word if self._edit else self._shown)

    def is_refused_as(self, word: str, is_real: Callable[[str], bool]) -> bool:
        """Tell whether an edit that ends on `word` is a refusal rather than typing."""
        assert self._edit
        bare, before = strip(word), strip(self._shown)
        if self._refusal:
            is_inflected = len(before) > 2 and bare in (before + end for end in _INFLECTIONS)
            return bare == before or is_inflected
        if bare != before or word == self._shown:
            return False
        if word == self._ended_on or accents_of(word) - accents_of(self._shown):
            return True
        return self._edit.way < Way.IN_PASSING and is_real(word)

    def finish(self, word: str, is_real: Callable[[str], bool]) -> Event:
        """The user's edit has ended on `word`. Return what that came to."""
        assert self._edit
        if self.is_refused_as(word, is_real):
            edit, refusal = self._edit, self._refusal
            if refusal and word == self._shown:
                return self.refuse(word, teaches=refusal.teaches)
            is_aimed = not (refusal and edit.way is Way.IN_PASSING) and not self._went_past_accents(
                word
            )
            is_respelled = strip(word) == strip(self._shown) and self.is_same_word(word)
            return self.refuse(word, teaches=edit.teaches and is_aimed and is_respelled)
        self._move(Event.RETYPE)
        if word != self._shown:
            self._ended_on = word if strip(word) == strip(self._shown) else None
        self._shown = word
        self._offers = self._edit = self._refusal = self._rest_size = None
        return Event.RETYPE

    def _went_past_accents(self, word: str) -> bool:
        """Tell whether an edit went back past the accents, as one does to mend a typo.

        From "signé", erasing "gné" and typing "gne" says less than erasing "é" and typing "e".
        """
        assert self._edit
        untouched = self._edit.untouched
        is_meant = word == self._ended_on or accents_of(word) - accents_of(self._shown)
        return untouched > 0 and self._shown[untouched : untouched + 1].isascii() and not is_meant

    def refuse(self, word: str, *, teaches: bool) -> Event:
        """The user has chosen `word`."""
        self._move(Event.REFUSE)
        refusal = self._refusal or _Refusal(self._shown)
        instead_of = refusal.instead_of if strip(refusal.instead_of) == strip(word) else word
        self._refusal = _Refusal(instead_of, teaches, () if self._edit else refusal.cycle)
        self._shown = word
        self._offers = self._edit = self._ended_on = self._rest_size = None
        return Event.REFUSE

    def cycle(self, word: str, spellings: Sequence[str]) -> str:
        """Return the spelling after `word`, in the order of the first press."""
        self.refuse(word, teaches=self.lesson is not None)
        assert self._refusal
        if word not in self._refusal.cycle:
            self._refusal.cycle = [word, *(other for other in spellings if other != word)]
        order = self._refusal.cycle
        return order[(order.index(word) + 1) % len(order)]
