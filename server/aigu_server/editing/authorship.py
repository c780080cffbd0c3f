"""Who wrote what: the record that decides which words Aigu may rewrite."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from aigu.text.letters import strip
from aigu.text.tokens import MAX_WORD_LENGTH, matched_length
from aigu_server.editing.changes import Change
from aigu_server.editing.document import Document
from aigu_server.editing.spans import Spans

WORD = re.compile(r"[\w\u0300-\u036f]*")
_SEVERAL_WORDS = re.compile(r"[^\W\d]\S*\s\W*[^\W\d]")
_LONGEST_KEYS = 300
_MOST_MARKS = 120


@dataclass(slots=True)
class Mark:
    """The history of a word that Aigu or the user has respelled."""

    start: int
    shown: str
    """Its text when last seen whole."""
    own: bool
    """Whether all its accents are Aigu's."""
    offers: set[str] = field(default_factory=set)
    """Spellings sent to the editor. One counts only when it comes back as a change."""
    unanswered: int = 0
    """How many rounds in a row have offered it another spelling."""
    settled: bool = False
    locked: bool = False
    corrected_from: str | None = None
    """What it read before the user's correction, until that has been learned."""
    doubtful: bool = False
    cycle: list[str] = field(default_factory=list)
    """The order in which the cycling command goes through its spellings."""

    def offer(self, word: str) -> None:
        """Record that a round wants `word` here."""
        self.unanswered = 0 if word == self.shown else self.unanswered + 1
        if self.unanswered:
            self.offers.add(word)

    def may_be_answered_by(self, removed: str, inserted: str) -> bool:
        """Tell whether a change inside the word may be an offer coming back, whole or in part."""
        return (removed + inserted).isalpha() and any(inserted in offer for offer in self.offers)

    def lock(self, word: str) -> None:
        """Record that the user chose `word`."""
        self.corrected_from = self.corrected_from or self.shown
        self.shown, self.locked, self.doubtful, self.unanswered = word, True, False, 0
        self.offers.clear()


class Authorship:
    """Follows a document's changes."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.typed = Spans()
        """What was typed, not opened or pasted."""
        self.live = Spans()
        """What is new since the last round, or still in its window."""
        self.marks: dict[int, Mark] = {}
        """By start, oldest first."""
        self.cursor = 0
        """The end of the last change that was not Aigu's."""
        self._last_deleted = Change(0, 0, "")

    def word_at(self, start: int) -> str:
        """Return the letters from `start` to the end of their word."""
        return _leading_word(self._document.text(start, start + MAX_WORD_LENGTH + 1))

    def word_start(self, offset: int) -> int:
        """Return the start of the word that `offset` is in or just after."""
        return offset - len(
            _leading_word(self._document.text(offset - MAX_WORD_LENGTH, offset)[::-1])
        )

    def mark(self, start: int) -> Mark:
        """Return the mark of the word at `start`, making one if need be."""
        if start not in self.marks:
            word = self.word_at(start)
            self.marks[start] = Mark(start, word, own=word.isascii())
        return self.marks[start]

    def apply(self, change: Change, typed: bool | None) -> None:
        """Make a change to the document. `typed` is None if the client does not say."""
        start, end, text = change
        removed = self._document.text(start, min(end, start + _LONGEST_KEYS))
        word_start = self.word_start(start)
        mark = self.marks.get(word_start)
        if _SEVERAL_WORDS.search(removed):
            mark = None
        elif _leading_word(removed):
            mark = self.mark(word_start)
        if mark and start == end == mark.start and text.isascii() and self._is_whole(mark):
            mark = None  # Something is being typed in front of it.
        answers_offer = mark is not None and mark.may_be_answered_by(removed, text)
        if answers_offer:
            typed = True
        elif typed is None:
            typed = self._looks_typed(change)
        if removed and not text:
            was_typed = self.typed.covers(start, end)
            self._last_deleted = Change(start, start, "" if was_typed else removed)

        self._document.replace(start, end, text)
        shift = len(text) - (end - start)
        for spans in (self.typed, self.live):
            spans.remove(start, end, shift)
            if typed:
                spans.add(start, start + len(text))
        self._move_marks(change, shift, mark)
        if not answers_offer:
            self.cursor = start + len(text)
        elif self.cursor >= end:
            self.cursor += shift
        if mark:
            if removed and not text and self.typed.overlaps(word_start, start + 1):
                self.live.add(word_start, max(start, word_start + 1))
            self._review(mark, by_hand=not answers_offer and not text.isascii())

    def _is_whole(self, mark: Mark) -> bool:
        return self.word_at(mark.start) == mark.shown

    def _looks_typed(self, change: Change) -> bool:
        """Guess: a client may batch the keys of one word, but more than that is a paste."""
        text = change.text
        if len(text) > 1 and change == self._last_deleted:
            return False
        return len(text) <= _LONGEST_KEYS and not _SEVERAL_WORDS.search(text)

    def _move_marks(self, change: Change, shift: int, edited: Mark | None) -> None:
        start, end, text = change
        if max(self.marks, default=-1) < start:
            return
        moved = {}
        for mark in self.marks.values():
            if mark.start >= start and mark is not edited:
                if mark.start < end:
                    continue
                mark.start += shift
                # Deleting on past where a word stood is rephrasing, not correcting it.
                if mark.start == start and not text and not self.word_at(start):
                    continue
            moved[mark.start] = mark
        self.marks = moved

    def _review(self, mark: Mark, *, by_hand: bool) -> None:
        word = self.word_at(mark.start)
        if word in mark.offers:
            mark.shown, mark.unanswered = word, 0
            mark.offers.clear()
            return
        mark.own = mark.own and not by_hand
        # While an offer is out, a half-respelled word may be the editor applying it.
        if not mark.offers and word != mark.shown and strip(word) == strip(mark.shown):
            mark.lock(word)

    def is_ours_to_write(self, start: int, word: str) -> bool:
        """Tell whether Aigu may choose the spelling of the finished `word` at `start`."""
        if not self.typed.covers(start, start + len(word)):
            return False
        mark = self.marks.get(start)
        if mark is None:
            return word.isascii()
        bare, before = strip(word), strip(mark.shown)
        if bare == before:
            if word != mark.shown:
                mark.lock(word)
            if mark.locked or (mark.settled and not mark.unanswered):
                return False
        elif mark.locked and len(before) > 2 and bare.removeprefix(before) in ("s", "e", "es", "x"):
            return False
        else:
            mark = self.marks[start] = Mark(start, word, own=mark.own or word.isascii())
        return mark.own or word.isascii()

    def take_corrections(self, *, unfinished_too: bool) -> Iterator[tuple[int, str, str]]:
        """Yield the place, former text and text of each word corrected since the last call."""
        for mark in self.marks.values():
            if mark.corrected_from is None:
                continue
            end = mark.start + len(mark.shown)
            if (
                not unfinished_too
                and end == self.cursor
                and not self._document.text(end, end + 1).strip("\r\n")
            ):
                continue
            former, mark.corrected_from = mark.corrected_from, None
            if former != mark.shown and self._is_whole(mark):
                yield mark.start, former, mark.shown

    def forget_oldest(self) -> None:
        """Bound the record. A word without its history is never rewritten again."""
        for mark in list(self.marks.values())[: max(len(self.marks) - _MOST_MARKS, 0)]:
            if not mark.unanswered:
                del self.marks[mark.start]
                if mark.locked:
                    self.typed.remove(mark.start, mark.start + len(mark.shown))


def _leading_word(text: str) -> str:
    return text[: matched_length(WORD, text)]
