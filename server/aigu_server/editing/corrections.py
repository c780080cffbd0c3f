"""Following the user's changes: each goes into the document, and to the life of its word."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from aigu.text.letters import compose
from aigu.text.tokens import MAX_WORD_LENGTH
from aigu_server.editing.authorship import Authorship
from aigu_server.editing.backlog import Backlog
from aigu_server.editing.changes import Change
from aigu_server.editing.document import Document
from aigu_server.editing.gestures import Gesture
from aigu_server.editing.life_cycle import Event, Life, State
from aigu_server.editing.lives import Lives
from aigu_server.editing.spans import Anchors, Places
from aigu_server.editing.words import leading_word, word_at, word_start


class _Touched(NamedTuple):
    """The word whose letters a gesture changes, as it was just before."""

    start: int
    text: str
    life: Life
    was_typed: bool
    was_unread: bool
    was_provisional: bool


class Corrections:
    """Tells Aigu's own edits, typing and refusals apart."""

    def __init__(
        self,
        document: Document,
        anchors: Anchors,
        authorship: Authorship,
        lives: Lives,
        backlog: Backlog,
    ) -> None:
        self._document, self._authorship = document, authorship
        self._lives, self._backlog = lives, backlog
        self.commanded: set[str] = set()
        """The spellings that the last command was to write. They teach nothing."""
        self.suggested: set[str] = set()
        """The spellings last listed for the user to pick from. One that is picked teaches."""
        self.has_typed_on = True
        """Whether the user has typed since their last refusal."""
        self._just_erased: Places[Life] = anchors.places()
        """A word that has lost its last letter. Letters typed on the spot are still that word."""

    def follow(
        self, gestures: Iterable[Gesture], make: Callable[[Change], None], *, may_teach: bool
    ) -> Iterator[Gesture]:
        """Have `make` put each of one message's gestures into the document, then yield it."""
        refused: dict[Life, None] = {}
        is_alone = True
        for gesture in gestures:
            touched = self._lift_word(gesture)
            self._make(gesture, make, in_typed_word=touched is not None and touched.was_typed)
            if touched and self._advance(touched, gesture, may_teach) is Event.REFUSE:
                refused[touched.life] = None
            is_alone = is_alone and (gesture.respells or gesture.typed is not False)
            yield gesture
        if len(refused) > 1 or not is_alone:
            # Several words at once are the work of a command, or of another program.
            for life in refused:
                if life.state is State.REFUSED:
                    life.refuse(life.shown, teaches=life.is_cycling)

    def _lift_word(self, gesture: Gesture) -> _Touched | None:
        """Find the word that a gesture is about to change, and keep its life out of the way."""
        start, life = self._life_touched(gesture)
        if not gesture.respells:
            self._just_erased.clear()
        if life is None:
            return None
        text = word_at(self._document, start)
        was_typed = self._authorship.typed.covers(start, start + len(text))
        was_unread = self._backlog.edited.covers(start, start + len(text))
        return _Touched(start, text, life, was_typed, was_unread, self._lives.lift(start, life))

    def _life_touched(self, gesture: Gesture) -> tuple[int, Life | None]:
        start, end, text = gesture.change
        erased = self._just_erased.get(start)
        if erased and start == end and leading_word(text):
            return start, erased
        if not leading_word(gesture.removed or text) and not leading_word(text):
            return start, None
        first = word_start(self._document, start)
        # A word that something is being typed in front of keeps its own life.
        lives = self._lives.within(first, first + 1 if gesture.respells else start + 1)
        first, life = lives[-1] if lives else (first, None)
        word = word_at(self._document, first)
        is_in_front = start == end == first and (life is None or word == life.shown)
        if is_in_front or not word or len(word) > MAX_WORD_LENGTH:
            return start, None
        is_being_typed = self._backlog.edited.covers(first, first + len(word))
        if life is None and is_being_typed and not gesture.respells and gesture.removed.isascii():
            return start, None
        return first, life or Life(word)

    def _make(
        self, gesture: Gesture, make: Callable[[Change], None], *, in_typed_word: bool
    ) -> None:
        """Change the document, and note who wrote the new text."""
        start, _, text = change = gesture.change
        typed = self._authorship.is_typing(gesture)
        counts_as_typed = (
            typed
            or (gesture.respells and in_typed_word)
            or self._authorship.mends_a_typed_word(change)
        )
        make(change)
        if counts_as_typed:
            self._authorship.typed.add(start, start + len(text))
        if not gesture.respells:
            self._backlog.note_edit(gesture, typed)
            self.has_typed_on = self.has_typed_on or (typed and bool(text))

    def _advance(self, touched: _Touched, gesture: Gesture, may_teach: bool) -> Event:
        """Tell a word's life what a gesture has made of the word, and put the life back."""
        start, end, text = gesture.change
        life, word = touched.life, word_at(self._document, touched.start)
        rest_size = len(self._document) - len(word)
        if gesture.respells and life.is_answered_by(word):
            event = life.answer(word, rest_size)
            self._authorship.accents.add(start, start + len(text))
        else:
            teaches = may_teach and self._teaches(gesture, touched, word)
            by_key = gesture.typed is True
            event = life.edit(word, gesture.way, rest_size, teaches=teaches, by_key=by_key)
            if event is Event.ANSWER:
                self._authorship.accents.add(touched.start, touched.start + len(word))

        is_all_replaced = start == touched.start and end >= start + len(touched.text)
        if is_all_replaced and not leading_word(text):
            # Undoing Aigu's edit and then the typing is erasing, not refusing.
            if life.is_being_retyped and not touched.was_provisional:
                self._just_erased.put(start, life)
        elif not self._lives.at(touched.start):
            self._put_back(touched.start, life, event, was_provisional=touched.was_provisional)
            self.has_typed_on = self.has_typed_on and event is not Event.REFUSE
        return event

    def _teaches(self, gesture: Gesture, touched: _Touched, word: str) -> bool:
        """Tell whether a change, should it turn out to be a refusal, is the user's own choice."""
        life = touched.life
        if not life.is_same_word(touched.text):
            return False
        if gesture.respells and (life.is_cycling or word in self.suggested):
            return True
        if gesture.is_foreign or (gesture.respells and word in self.commanded):
            return False
        # A snippet's mirror repeats what Aigu has just written in the field.
        may_be_copy = gesture.may_be_reload or (not gesture.typed and word in self._backlog.offered)
        if gesture.respells and may_be_copy and not touched.was_typed:
            return False
        # Before a round has read a word there is nothing to refuse.
        return not (touched.was_unread and life.state is State.TYPED)

    def _put_back(
        self, start: int, life: Life, event: Event, *, was_provisional: bool = False
    ) -> None:
        end = start + len(life.shown)
        self._lives.put(start, life, provisional=was_provisional or event is Event.REFUSE)
        if event is Event.REFUSE:
            self._authorship.accents.remove(start, end)
        if life.state in (State.TYPED, State.OFFERED):
            self._backlog.open.add(start, max(end, start + 1))

    def finish_edits(self, unfinished: range = range(0), *, refusals_only: bool = False) -> None:
        """Judge each word that the user went back into, but for those that start in `unfinished`.

        It is either refused, or typed anew for a round to read.
        """
        for place, life in self._lives.being_edited():
            start = word_start(self._document, place)
            word, is_real = word_at(self._document, start), self._lives.is_real_at(start)
            if start in unfinished or (refusals_only and not life.is_refused_as(word, is_real)):
                continue
            was_provisional = self._lives.lift(place, life)
            if word and not self._lives.at(start):
                event = life.finish(word, is_real)
                self._put_back(start, life, event, was_provisional=was_provisional)

    def refuse_offers(self) -> None:
        """Take it that the user undid Aigu's last edits before the editor reported them."""
        for low, high in self._backlog.open:
            for start, life in self._lives.within(low, high):
                if life.state is State.OFFERED:
                    self._put_back(start, life, life.refuse(life.shown, teaches=False))

    def cycle(self, start: int, word: str, spellings: Sequence[str]) -> str:
        """Give the word to the user, and return its next spelling."""
        life = self._lives.of(start, word)
        following = life.cycle(compose(word), spellings)
        self._lives.lift(start, life)
        self._put_back(start, life, Event.REFUSE)
        self.has_typed_on = False
        return following
