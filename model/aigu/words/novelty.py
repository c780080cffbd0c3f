"""Telling a new French word from a typo, a product name or a foreign word."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from aigu.perceptron import Perceptron
from aigu.store import Array, Arrays
from aigu.words.languages import Languages
from aigu.words.lexicon import Lexicon, Spelling
from aigu.words.typos import intended_by

FILE_NAME = "novelty.bin"
SYMBOLS = 27
_FINAL_ACCENT = re.compile("ée?s?$")
_SHORTEST_PART = 4
_SUREST = 0.999


def trigrams_of(key: str) -> Array:
    """Number each three letters in a row of a bare lower-case word, its two ends included."""
    letters = np.frombuffer(f"`{key}`".encode(), np.uint8).astype(np.int64) - ord("`")
    numbers: Array = (letters[:-2] * SYMBOLS + letters[1:-1]) * SYMBOLS + letters[2:]
    return numbers


def measure(
    word: str, guesses: dict[str, float], name: bool, lexicon: Lexicon, trigrams: Array
) -> list[float]:
    """Describe an unknown word and the guessed spellings of it, each with its probability.

    `trigrams` holds the log odds that each three letters add for French.
    """
    key, guess = word.lower(), max(guesses, key=guesses.__getitem__)
    share = min(guesses[guess], _SUREST)
    french = trigrams[trigrams_of(key)]
    heads = [key[:at] for at in range(2, len(key) - 1)]
    slips = [[], []] if name else intended_by(key)
    known = lexicon.among([*heads, *(key[len(head) :] for head in heads), *slips[0], *slips[1]])

    def uses(keys: Sequence[str], *, bare: bool) -> float:
        found = (s for key in keys if key in known for s in known[key] if s.readings)
        return math.log1p(sum(s.occurrences + 1 for s in found if s.form.isascii() == bare)) / 8

    def common(part: str) -> list[Spelling]:
        return [s for s in known.get(part, ()) if s.readings and "Capital" not in s.readings[0]]

    def frequency(part: str) -> float:
        return math.log1p(sum(s.occurrences + 1 for s in common(part))) / 8

    tails = [key[len(head) :] for head in heads]
    tail = next((part for part in tails if len(part) >= _SHORTEST_PART and common(part)), "")
    head = next(
        (part for part in reversed(heads) if len(part) >= _SHORTEST_PART and common(part)), ""
    )
    prefix = key.removesuffix(tail) if tail else ""
    return [
        1,
        math.log(share / (1 - share)) / 4,
        name,
        word != key,
        len(key) / 10,
        sum(not letter.isascii() for letter in guess) / 2,
        bool(_FINAL_ACCENT.search(guess)),
        float(french.mean()),
        float(french.min()) / 2,
        float(french[-2:].sum()) / 2,
        *(uses(keys, bare=bare) for keys in slips for bare in (True, False)),
        len(tail) / 8,
        any(guess.endswith(s.form) and not s.form.isascii() for s in common(tail)),
        any(guess.endswith(s.form) for s in common(tail)),
        len(head) / 8,
        any(guess.startswith(s.form[:-1]) and not s.form[:-1].isascii() for s in common(head)),
        any(guess.startswith(s.form[:-1]) for s in common(head)),
        frequency(prefix),
        any(guess.startswith(s.form) and not s.form.isascii() for s in common(prefix)),
        # Two words that lost their space.
        max(
            (min(frequency(a), frequency(b)) for a, b in zip(heads, tails, strict=True)), default=0
        ),
    ]


class Novelty:
    """Fitted on the corpus's rarest words, and on simulated typos."""

    def __init__(self, folder: Path, lexicon: Lexicon, languages: Languages) -> None:
        self._languages = languages
        arrays = Arrays(folder / FILE_NAME)
        self._lexicon, self._trigrams = lexicon, arrays["trigrams"]
        # A small corpus may have had no rare word with an accent to learn from.
        self._perceptron = Perceptron(arrays) if "direct" in arrays else None

    def sureness(self, word: str, guesses: dict[str, float], name: bool) -> float:
        """Return how likely it is that a guess is right, rather than the word as typed."""
        if self._perceptron is None or self._languages.leans([word.lower()])[0] > 0:
            return 0
        measures = measure(word, guesses, name, self._lexicon, self._trigrams)
        # The word as typed is described by zeros.
        bare, guessed = self._perceptron.score(
            np.array([[0] * len(measures), measures], np.float32)
        )
        return min((1 + math.tanh((guessed - bare) / 2)) / 2, _SUREST)
