"""How much each word says that its text is French, or is not."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from aigu.store import Array, Arrays, look_up, number_of
from aigu.text.letters import strip
from aigu.text.sentences import FOREIGN, FRENCH, MIXED, Setting
from aigu.text.tokens import BREAK, whole_word

FILE_NAME = "languages.bin"
STEP = 1 / 16
"""The log odds that one unit of a stored lean is worth."""

_CLAUSE = re.compile(rf"[^\W\d_][^.!?\r\n{BREAK}«»“”\"()]*")
_WORD = re.compile(r"[^\W\d_]+")
# More than any one word can say, so that a borrowing decides nothing.
_DECISIVE = 5.0
# An empty document is French, and stays so for the first few foreign words.
_FRENCH_AT_FIRST = 4
_MIXED_FROM, _FOREIGN_FROM = 0.25, 0.6
_PASSAGE_REACH = 600
_CLAUSES_KEPT = 100


class Tally(NamedTuple):
    """Words in clauses that are plainly French, and plainly not."""

    french: float = 0
    foreign: float = 0

    def plus(self, other: "Tally", weight: float = 1) -> "Tally":
        """Return this tally with `weight` times another."""
        return Tally(self.french + weight * other.french, self.foreign + weight * other.foreign)


NO_WORDS = Tally()


class Languages:
    """The lean of each common word: the log odds that it adds against French."""

    def __init__(self, folder: Path) -> None:
        arrays = Arrays(folder / FILE_NAME)
        self._index, self._leans = arrays["index"], arrays["leans"]
        self._last_clauses: dict[str, tuple[float, int]] = {}

    def leans(self, keys: Sequence[str]) -> Array:
        """Return the lean of each bare lower-case word; 0 if it says nothing."""
        numbers = np.fromiter(map(number_of, keys), np.uint32, len(keys))
        return look_up(self._index, self._leans, numbers) * STEP

    def weigh(self, clauses: Sequence[str]) -> list[tuple[float, int]]:
        """Return each clause's lean and its number of words."""
        # While the user types, all but the last are those of the call before.
        known = self._last_clauses
        new = [clause for clause in clauses if clause not in known]
        words = [_WORD.findall(strip(whole_word(clause)).lower()) for clause in new]
        leans = iter(self.leans([word for row in words for word in row]).tolist())
        known = known | {
            clause: (sum(islice(leans, len(row))), len(row))
            for clause, row in zip(new, words, strict=True)
        }
        self._last_clauses = {clause: known[clause] for clause in clauses[-_CLAUSES_KEPT:]}
        return [known[clause] for clause in clauses]


class Surroundings:
    """Where a text is plainly French, and where it plainly is not."""

    def __init__(self, prose: str, languages: Languages, elsewhere: Tally = NO_WORDS) -> None:
        clauses = list(_CLAUSE.finditer(prose))
        self._starts, self._ends, self._verdicts = [], [], []
        words = {FRENCH: 0, FOREIGN: 0}
        weighed = languages.weigh([clause[0] for clause in clauses])
        for clause, (lean, count) in zip(clauses, weighed, strict=True):
            if abs(lean) >= _DECISIVE:
                verdict = FOREIGN if lean > 0 else FRENCH
                self._starts.append(clause.start())
                self._ends.append(clause.end())
                self._verdicts.append(verdict)
                words[verdict] += count
        self.tally = Tally(words[FRENCH], words[FOREIGN])
        french, foreign = self.tally.plus(elsewhere)
        share = foreign / (french + foreign + _FRENCH_AT_FIRST)
        self._document = (share > _MIXED_FROM) + (share >= _FOREIGN_FROM)

    def has_french(self, start: int, end: int) -> bool:
        """Tell whether a plainly French clause lies between `start` and `end`."""
        clauses = slice(bisect_right(self._ends, start), bisect_left(self._starts, end))
        return FRENCH in self._verdicts[clauses]

    def setting(self, start: int, end: int) -> Setting:
        """Return the setting of the sentence from `start` to `end`."""
        before, after = bisect_right(self._ends, start) - 1, bisect_left(self._starts, end)
        near = set()
        if before >= 0 and start - self._ends[before] < _PASSAGE_REACH:
            near.add(self._verdicts[before])
        if after < len(self._starts) and self._starts[after] - end < _PASSAGE_REACH:
            near.add(self._verdicts[after])
        passage = MIXED if len(near) > 1 else near.pop() if near else self._document
        return Setting(self._document, passage)
