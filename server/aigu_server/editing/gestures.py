"""What the user did, as far as an editor's reports of changes tell."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from aigu.text.letters import strip
from aigu_server.editing.changes import Change, smallest_changes
from aigu_server.editing.document import Document
from aigu_server.editing.life_cycle import Way
from aigu_server.editing.words import leading_word, word_at, word_start

LONGEST_KEYS = 300
_SEVERAL_WORDS = re.compile(r"[^\W\d]\S*\s\W*[^\W\d]")
_TWO_RUNS_OF_LETTERS = re.compile(r"\w[^\w\u0300-\u036f]+\w")
_SPACED_WORD = re.compile(r"\w[\w'’-]*")
_LONGEST_LETTER = 2


class Report(NamedTuple):
    """A change as the editor sent it."""

    start: int
    end: int
    text: str
    typed: bool | None = None
    """None if the editor does not say."""
    is_whole_text: bool = False
    is_undo: bool = False


class Gesture(NamedTuple):
    """One of the smallest changes that a report comes to."""

    change: Change
    removed: str
    typed: bool | None
    """None if it only looks typed."""
    way: Way
    respells: bool
    """Whether it changes one word's accents and nothing else."""
    may_be_reload: bool
    is_foreign: bool
    """Whether it is surely a reload, a paste or another program's work."""
    is_undo: bool = False
    """Whether the editor says that it is an undo or a redo."""


class Gestures:
    """Reads reports. The document must take each gesture before the next is drawn."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.cursor = 0
        """The end of the last change that was more than a respelling."""
        self._erased = ""
        self._reports_keys = False

    def read(self, reports: Iterable[Report]) -> Iterator[Gesture]:
        """Yield the gestures of one message."""
        for report in self._joined(iter(reports)):
            start, end, text, typed, is_wide, is_undo = report
            changes, is_rephrased = [Change(start, end, text)], False
            if text and end > start:
                old = self._document.text(start, end)
                smallest = smallest_changes(old, text, self.cursor - start)
                changes = [Change(start + low, start + high, new) for low, high, new in smallest]
                # Text that another program rewrote comes out as many small changes.
                if typed is None and len(changes) > 1 and _count_new_words(old, text) > 1:
                    typed = False
                is_rephrased = sum(len(strip(new)) - high + low for low, high, new in changes) < 0
                is_rephrased = is_rephrased and len(changes) > 1 and strip(old) != strip(text)
                is_wide = is_wide or all(map(_SEVERAL_WORDS.search, (old, text)))
            elif start > 0 and not is_wide:
                self._reports_keys = True
            may_be_reload = is_wide and report.typed is None
            for change in changes:
                gesture = self._gesture(change, typed, may_be_reload, is_rephrased)
                yield gesture._replace(is_undo=True) if is_undo else gesture

    def _gesture(
        self, change: Change, typed: bool | None, may_be_reload: bool, is_rephrased: bool
    ) -> Gesture:
        start, end, text = change
        removed = self._document.text(start, min(end, start + LONGEST_KEYS))
        # An editor may send the keys of one word together, but more than that is a paste.
        if typed is None and (len(text) > LONGEST_KEYS or _SEVERAL_WORDS.search(text)):
            typed = False
        respells = self._respells(change)
        if respells:
            way = Way.IN_PASSING if is_rephrased else Way.RESPELLING
            self.cursor += (len(text) - len(removed)) * (self.cursor >= end)
        else:
            way = self._way(change, removed)
            self.cursor = start + len(text)
        is_pasted = not respells and not typed and len(text) > _LONGEST_LETTER
        is_foreign = (is_pasted and (typed is False or text.isalpha())) or (
            may_be_reload and self._reports_keys
        )
        return Gesture(change, removed, typed, way, respells, may_be_reload, is_foreign)

    def _respells(self, change: Change) -> bool:
        start, end, text = change
        if text.isascii() and self._document.text(start, end).isascii():
            return False
        first = word_start(self._document, start)
        old = word_at(self._document, first)
        new = old[: start - first] + text + old[end - first :]
        return end <= first + len(old) and strip(old) == strip(new) and new == leading_word(new)

    def _way(self, change: Change, removed: str) -> Way:
        """Judge by all that has been erased in one run of Backspace or Delete."""
        if removed and change.end == self.cursor:
            erased = removed + self._erased
        elif removed and change.start == self.cursor:
            erased = self._erased + removed
        else:
            erased = removed
        self._erased = "" if change.text else erased[:LONGEST_KEYS]
        if _TWO_RUNS_OF_LETTERS.search(erased):
            return Way.IN_PASSING
        return Way.THAT_WORD if any(map(str.isascii, erased)) else Way.ON_ACCENTS

    def _joined(self, reports: Iterator[Report]) -> Iterator[Report]:
        """Make one report of a letter's deletion and of its return with another accent."""
        report = next(reports, None)
        while report:
            start, end, text, typed, *_ = report
            old = self._document.text(start, min(end, start + _LONGEST_LETTER + 1))
            is_erasing = bool(old and self._erased) and end == self.cursor
            if typed or is_erasing or (old and text) or not _is_letter(old + text):
                yield report
                report = next(reports, None)
                continue
            # The next report's position is in the text as this one leaves it.
            self._document.replace(start, end, text)
            try:
                following = next(reports, None)
                erased = self._document.text(*following[:2]) if following and text else ""
            finally:
                self._document.replace(start, start + len(text), old)
            whole = following and _other_half(report, old, following, erased)
            yield whole or report
            report = next(reports, None) if whole else following


def _is_letter(text: str) -> bool:
    return text.isalpha() and len(text) <= _LONGEST_LETTER


def _other_half(first: Report, old: str, second: Report, erased: str) -> Report | None:
    before, after = old or erased, first.text or second.text
    if second.typed or before == after or strip(before).lower() != strip(after).lower():
        return None
    if old:
        return first._replace(text=after) if second.start == second.end == first.start else None
    if not second.text and second.end == first.start:
        return first._replace(start=second.start)
    if not second.text and second.start == first.start + len(after):
        return first._replace(end=first.start + len(before))
    return None


def _count_new_words(old: str, new: str) -> int:
    before, after = (Counter(_SPACED_WORD.findall(strip(text))) for text in (old, new))
    return (after - before).total()
