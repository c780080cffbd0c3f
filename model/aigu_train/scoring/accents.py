"""Words per error.

A word is a run of non-blanks that holds a letter. It is wrong if a letter differs, except that
oe and ae equal their ligatures, a capital that the reference leaves bare may take an accent, and
the traditional and 1990 spellings equal each other.
"""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from aigu.restorer import Word, rewrite
from aigu.text.letters import LIGATURES, strip
from aigu.words.lexicon import Lexicon

CLASSES = ("final e/é", "a/à", "ou/où", "unknown word", "other")

_LETTERS = re.compile(r"[^\W\d_]+")
_LIGATURE = re.compile(f"[{''.join(LIGATURES)}][a-z]?")
_BANDS = (0, 0.7, 0.9, 0.99, 0.999, 1.001)


@dataclass
class Score:
    """Errors in a number of words."""

    words: int = 0
    classes: Counter[str] = field(default_factory=Counter)
    mistakes: Counter[tuple[str, str]] = field(default_factory=Counter)

    @property
    def errors(self) -> int:
        """Wrong words."""
        return self.classes.total()

    def __add__(self, other: "Score") -> "Score":
        return Score(
            self.words + other.words, self.classes + other.classes, self.mistakes + other.mistakes
        )

    def __str__(self) -> str:
        distance = self.words / max(self.errors, 1)
        return f"{self.words:7} words {self.errors:6} errors  1 per {distance:.0f}"


class Scorer:
    """Compares a restored text with its reference."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def agrees(self, reference: str, output: str) -> bool:
        """Tell whether a word is right."""
        return reference == output or self._first_difference(reference, output) is None

    def _first_difference(self, reference: str, output: str) -> tuple[str, str] | None:
        untied = (_LIGATURE.sub(lambda m: strip(m[0]), word) for word in (reference, output))
        for right, written in zip(*map(_LETTERS.findall, untied), strict=True):
            same = all(
                r == w or (r.isupper() and r == strip(w))
                for r, w in zip(right, written, strict=True)
            )
            if not same and not self._lexicon.are_variants(right.lower(), written.lower()):
                return right.lower(), written.lower()
        return None

    def score(self, reference: str, output: str) -> Score:
        """Count the words of a text, and class its errors."""
        score = Score()
        for right, written in zip(reference.split(), output.split(), strict=True):
            score.words += bool(_LETTERS.search(right)) and any(map(str.isalpha, right))
            if right != written and (difference := self._first_difference(right, written)):
                score.classes[self._class_of(*difference)] += 1
                score.mistakes[right, written] += 1
        return score

    def _class_of(self, right: str, written: str) -> str:
        key = strip(right)
        if key in ("a", "ou"):
            return "a/à" if key == "a" else "ou/où"
        spellings = self._lexicon.spellings(key)
        if not any(s.form == right and (s.readings or s.occurrences) for s in spellings):
            return "unknown word"
        endings = {form.rstrip("s")[-1:] for form in (right, written)}
        return "final e/é" if endings == {"e", "é"} else "other"

    def confidences(
        self, reference: str, bare: str, words: Sequence[Word]
    ) -> list[tuple[float, bool]]:
        """Return, for each word, the confidence of its least sure part and whether it is right."""
        starts = [match.start() for match in re.finditer(r"\S+", bare)]
        lowest = [1.0] * len(starts)
        for word in words:
            at = bisect_right(starts, word.start) - 1
            lowest[at] = min(lowest[at], word.confidence)
        return [
            (confidence, self.agrees(right, written))
            for confidence, right, written in zip(
                lowest, reference.split(), rewrite(bare, words).split(), strict=True
            )
            if any(map(str.isalpha, right))
        ]


def describe_confidence(results: Sequence[tuple[float, bool]], threshold: float) -> str:
    """Return a table of how often words are right by confidence, and what underlining catches."""
    lines = ["confidence        words  claimed    right"]
    for low, high in pairwise(_BANDS):
        if band := [result for result in results if low <= result[0] < high]:
            claimed, right = (sum(column) / len(band) for column in zip(*band, strict=True))
            lines.append(
                f"{low:5.3f} to {min(high, 1):5.3f} {len(band):8} {claimed:8.2%} {right:8.2%}"
            )
    underlined = [right for confidence, right in results if confidence < threshold]
    errors = sum(not right for _, right in results)
    lines.append(
        f"Underlined (below {threshold}): 1 word in {len(results) / max(len(underlined), 1):.0f}, "
        f"holding {underlined.count(False) / max(errors, 1):.0%} of the errors"
    )
    return "\n".join(lines)
