"""Who wrote what, and where: it takes each gesture to the life of the word that it touches."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from aigu.text.letters import LIGATURES, compose, strip
from aigu.text.tokens import MAX_WORD_LENGTH
from aigu_server.editing.changes import Change
from aigu_server.editing.document import Document
from aigu_server.editing.gestures import LONGEST_KEYS, Gesture
from aigu_server.editing.life_cycle import Event, Life, State
from aigu_server.editing.spans import Places, Spans
from aigu_server.editing.words import leading_word, word_at, word_start

_DELETIONS_KEPT = 50
_MOST_MENDED = 2


class Authorship:
    """Follows a document's changes. A word with no life yet is as it was typed, or opened."""

    def __init__(self, document: Document, is_real: Callable[[int, str], bool]) -> None:
        self._document, self._is_real = document, is_real
        self.typed = Spans()
        """What was typed, not opened or pasted."""
        self.edited = Spans()
        """Where the user has been since the last round. The words around are reopened."""
        self.open = Spans()
        """What the last round left in its window, or offered to respell."""
        self.accents = Spans()
        """The letters that Aigu accented."""
        self.commanded: set[str] = set()
        """What the last command on a whole passage was to write."""
        self.suggested: set[str] = set()
        """What the last code actions on a word were to write."""
        self.has_gone_on = True
        """Whether the user has typed since their last refusal."""
        self._lives: Places[Life] = Places()
        self._in_edit: Places[Life] = Places()
        self._on_trial: Places[Life] = Places()
        self._erased: Places[Life] = Places()
        self._users_deletions: deque[Change] = deque(maxlen=_DELETIONS_KEPT)

    def life_at(self, start: int) -> Life | None:
        """Return the life of the word at `start`."""
        return self._lives.get(start)

    def _life(self, start: int, word: str) -> Life:
        return self._lives.get(start) or self._lives.put(start, Life(word))

    # What the user does

    def follow(self, gestures: Iterable[Gesture], changed: Callable[[Gesture], None]) -> None:
        """Make one message's changes to the document, and tell `changed` of each."""
        refused: dict[Life, None] = {}
        is_alone = True
        for gesture in gestures:
            life, event = self._apply(gesture)
            changed(gesture)
            if life and event is Event.REFUSE:
                refused[life] = None
            is_alone = is_alone and (gesture.respells or gesture.typed is not False)
        # Several words at once are the work of a command, or of another program.
        for life in refused if len(refused) > 1 or not is_alone else ():
            if life.state is State.REFUSED:
                life.refuse(life.shown, teaches=life.is_cycling)

    def _apply(self, gesture: Gesture) -> tuple[Life | None, Event | None]:
        start, end, text = change = gesture.change
        first, life = self._life_touched(gesture)
        before = word_at(self._document, first) if life else ""
        length = len(before)
        is_unread = self.edited.covers(first, first + length)
        was_typed = self.typed.covers(first, first + length)
        is_on_trial = self._on_trial.get(first) is life
        typed = self._is_typed(gesture)
        is_mending = not typed and self._mends_a_typed_word(change)

        self._document.replace(start, end, text)
        shift = len(text) - (end - start)
        for record in (self.typed, self.edited, self.open, self.accents, self._erased):
            record.remove(start, end, shift)
        for places in (self._lives, self._in_edit, self._on_trial):
            stays = life is not None and places.get(first) is life
            places.remove(first, first + stays)
            places.remove(start, end, shift)
        if typed or is_mending or (gesture.respells and was_typed):
            self.typed.add(start, start + len(text))
        if not gesture.respells:
            self._note_edit(change, gesture.removed, typed)
        if life is None:
            return None, None

        word = word_at(self._document, first)
        text_size = len(self._document) - len(word)
        if gesture.respells and life.is_answered_by(word):
            life.answer(word, text_size)
            self.accents.add(start, start + len(text))
            event = Event.ANSWER
        else:
            is_whole = life.is_still(before)
            teaches = is_whole and self._teaches(gesture, life, word, was_typed, is_unread)
            by_key = gesture.typed is True
            event = life.edit(word, gesture.way, text_size, teaches=teaches, by_key=by_key)
            if event is Event.ANSWER:
                self.accents.add(first, first + len(word))
        if start == first and end >= first + length and not leading_word(text):
            # Undoing Aigu's edit and then the typing is erasing, not refusing.
            if life.outlives_its_letters and not is_on_trial:
                self._erased.put(first, life)
        elif self._lives.put(first, life) is life:
            self._file(first, life, event, is_on_trial=is_on_trial)
            self.has_gone_on = self.has_gone_on and event is not Event.REFUSE
        return life, event

    def _life_touched(self, gesture: Gesture) -> tuple[int, Life | None]:
        """Return the start of the word whose letters a gesture changes, and its life."""
        start, end, text = gesture.change
        erased = self._erased.get(start)
        if not gesture.respells:
            self._erased = Places()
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
        is_being_typed = self.edited.covers(first, first + len(word))
        if life is None and is_being_typed and not gesture.respells and gesture.removed.isascii():
            return start, None
        return first, life or Life(word)

    def _is_typed(self, gesture: Gesture) -> bool:
        """Settle a guess: the user's own text, erased and put back whole, is an undo or a redo."""
        start, end, text = gesture.change
        if len(gesture.removed) > 1 and not text:
            has_refusal = any(life.is_users for _, life in self._lives.within(start, end))
            if has_refusal or not self.typed.covers(start, end):
                self._users_deletions.append(Change(start, start, gesture.removed))
        if gesture.typed is None and gesture.change in self._users_deletions:
            self._users_deletions.remove(gesture.change)
            return False
        return gesture.typed is not False

    def _mends_a_typed_word(self, change: Change) -> bool:
        """Transposing, replacing or capitalising a letter or two leaves a word typed."""
        start, end, text = change
        if not (len(text) <= _MOST_MENDED and text.isascii() and text.isalpha()):
            return False
        first = word_start(self._document, start)
        last = end + len(word_at(self._document, end))
        return first < last and self.typed.covers(first, last)

    def _note_edit(self, change: Change, removed: str, typed: bool) -> None:
        start, end = change.start, change.start + len(change.text)
        if not change.text:
            start = min(start, len(self._document) - 1)
            self.edited.add(max(start, 0), start + 1)
        elif typed or end - start <= LONGEST_KEYS:
            # Filling a paragraph only trades spaces for line ends.
            if typed or not (removed.isspace() and change.text.isspace()):
                self.edited.add(start, end)
        else:
            self.edited.add(start, start + 1)
            self.edited.add(end - 1, end)
        self.has_gone_on = self.has_gone_on or (typed and bool(change.text))

    def _teaches(
        self, gesture: Gesture, life: Life, word: str, was_typed: bool, is_unread: bool
    ) -> bool:
        if gesture.respells and (life.is_cycling or word in self.suggested):
            return True
        if gesture.is_foreign or (gesture.respells and word in self.commanded):
            return False
        if gesture.respells and gesture.may_be_reload and not was_typed:
            return False
        # Before a round has read a word there is nothing to refuse.
        return not (is_unread and life.state is State.TYPED)

    def _file(self, start: int, life: Life, event: Event, *, is_on_trial: bool = False) -> None:
        end = start + len(life.shown)
        if event is Event.REFUSE:
            self.accents.remove(start, end)
        if event is Event.REFUSE or is_on_trial:
            self._on_trial.put(start, life)
        if life.state is State.EDITED:
            self._in_edit.put(start, life)
        elif life.state in (State.TYPED, State.OFFERED):
            self.open.add(start, max(end, start + 1))

    def finish_edits(self, unfinished: range = range(0), *, refusals_only: bool = False) -> None:
        """Judge the edits of all words but those that start in `unfinished`."""
        for place, life in self._in_edit.within(0, len(self._document) + 1):
            start = word_start(self._document, place)
            word, is_real = word_at(self._document, start), partial(self._is_real, start)
            if start in unfinished or (refusals_only and not life.is_refused_as(word, is_real)):
                continue
            is_on_trial = self._on_trial.get(place) is life
            for places in (self._lives, self._in_edit, self._on_trial):
                places.remove(place, place + 1)
            if word and self._lives.put(start, life) is life:
                self._file(start, life, life.finish(word, is_real), is_on_trial=is_on_trial)

    def refuse_offers(self) -> None:
        """Take it that the user undid Aigu's last edits before the editor reported them."""
        for low, high in self.open:
            for start, life in self._lives.within(low, high):
                if life.state is State.OFFERED:
                    self._file(start, life, life.refuse(life.shown, teaches=False))

    def cycle(self, start: int, word: str, spellings: Sequence[str]) -> str:
        """Give the word to the user, and return its next spelling."""
        life = self._life(start, word)
        following = life.cycle(compose(word), spellings)
        self._in_edit.remove(start, start + 1)
        self._file(start, life, Event.REFUSE)
        self.has_gone_on = False
        return following

    # What is learned

    def refusals_on_trial(self) -> list[tuple[int, Life]]:
        """Return the words refused since the user last typed on, which they may yet take back."""
        return self._on_trial.within(0, len(self._document) + 1)

    def end_trials(self) -> None:
        """Take it that the user stands by those refusals."""
        for start, life in self.refusals_on_trial():
            if life.state is not State.EDITED:
                self._on_trial.remove(start, start + 1)

    # What a round asks and tells

    def is_refused(self, start: int) -> bool:
        """Tell whether the user has chosen the spelling of the word at `start`."""
        life = self._lives.get(start)
        return life is not None and life.is_users

    def is_half_mended(self, cursor: int) -> bool:
        """Tell whether the user may be midway through respelling the word at `cursor`."""
        start = word_start(self._document, cursor)
        life, word = self._lives.get(start), word_at(self._document, start)
        if not life or life.state is not State.EDITED or life.shown.isascii():
            return False
        growth = len(strip(word)) - len(strip(life.shown))
        return growth < 0 or (growth > 0 and cursor < start + len(word))

    def is_awaiting_round(self, start: int, end: int) -> bool:
        """Tell whether the next round may still see to a word."""
        is_open = self.open.overlaps(start, end) or self.edited.overlaps(start, end)
        return is_open and self.typed.covers(start, end)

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
        life = self._lives.get(start)
        if life and life.state is State.REFUSED:
            return False
        if life and life.state is State.EDITED:
            is_real = partial(self._is_real, start)
            if not once_finished or life.is_refused_as(word, is_real):
                return False
        is_by_hand = not word.isascii() and self.as_typed(start, word) == word
        return not is_by_hand and self.typed.covers(start, start + len(word))

    def decide(self, start: int, word: str, wanted: str) -> None:
        """Record that a round wants `wanted` in the place of `word`."""
        if wanted != word:
            # Words that were run together are one word now.
            for places in (self._lives, self._in_edit, self._on_trial):
                places.remove(start + 1, start + len(word))
        if wanted != word or self._lives.get(start):
            self._life(start, word).decide(word, wanted)

    def close(self, zone: range, kept: Iterable[tuple[int, int]]) -> None:
        """End a round's work on `zone`. Only `kept`, and offers that are out, stay open."""
        self.edited.remove(zone.start, zone.stop)
        self.open.remove(zone.start, zone.stop)
        for start, end in kept:
            self.open.add(start, end)
        for start, life in self._whole_lives(zone):
            if life.state is State.OFFERED and self.is_ours_to_write(start, life.shown):
                self.open.add(start, start + len(life.shown))
            elif not self.open.overlaps(start, start + 1):
                life.close()

    def _whole_lives(self, zone: range) -> Iterator[tuple[int, Life]]:
        for start, life in self._lives.within(zone.start, zone.stop):
            if word_at(self._document, start) == life.shown:
                yield start, life
