"""Accents for words that the lexicon lacks, guessed letter by letter."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np

from aigu.store import Array, Arrays
from aigu.text.letters import strip
from aigu.words.lexicon import Lexicon, Spelling

FILE_NAME = "guesser.bin"

MARKS = {"a": "aâà", "c": "cç", "e": "eéèêë", "i": "iîï", "o": "oô", "u": "uû"}
"""The letters that a guess may accent; a letter's class is its place in its string."""
CLASSES = max(map(len, MARKS.values()))
SYMBOLS = " abcdefghijklmnopqrstuvwxyzé"
REACH = 7
"""Letters seen on each side."""
WIDTH = 2 * REACH + 1
INPUT_ROWS = WIDTH * len(SYMBOLS) + 2
FINAL_E = re.compile(r"e(?=s?$)")

_SHORTEST = 4
_SHORTEST_TAIL = 5
_NAME_SURENESS = 0.45
_HOPELESS = 0.04
_ALLOWED = {letter: np.arange(CLASSES) < len(marks) for letter, marks in MARKS.items()}
_OFFSETS = np.arange(WIDTH)

Judge = Callable[[str, dict[str, float], bool], float]
"""Given a word, its guesses and whether it is a name: how likely a guess is to be right."""


def windows(key: str, final_accent: bool, capital: bool) -> tuple[list[int], Array]:
    """Return the places in `key` that may take an accent, and the input rows for each.

    A final é changes the letters before it (achète, acheté), so they are told of it.
    """
    places = [at for at, letter in enumerate(key) if letter in MARKS]
    seen = " " * REACH + (FINAL_E.sub("é", key) if final_accent else key) + " " * REACH
    symbols = np.array([SYMBOLS.index(letter) for letter in seen])
    rows = np.empty((len(places), WIDTH + 1), np.int32)
    rows[:, :WIDTH] = symbols[np.array(places, int)[:, None] + _OFFSETS]
    rows[:, REACH] = [SYMBOLS.index(key[at]) for at in places]
    rows[:, :WIDTH] += _OFFSETS * len(SYMBOLS)
    rows[:, WIDTH] = INPUT_ROWS - 1 - capital
    return places, rows


def _by_letters_alone(word: str, guesses: dict[str, float], name: bool) -> float:
    return min(sum(guesses.values()), _NAME_SURENESS if name else 1.0)


class Guesser:
    """A small network over the letters around each vowel."""

    def __init__(self, folder: Path, lexicon: Lexicon, judge: Judge = _by_letters_alone) -> None:
        self._lexicon, self._judge = lexicon, judge
        self._arrays = arrays = Arrays(folder / FILE_NAME)
        self._letters, self._hidden, self._output = map(
            arrays.weights, ("letters", "hidden", "output")
        )

    def guess(self, word: str) -> tuple[tuple[Spelling, ...], float]:
        """Return likely accented spellings of a bare word, and how sure they are."""
        key = word.lower()
        if len(key) < _SHORTEST or not MARKS.keys() & set(key):
            return (), 1.0
        # A capital makes it a name, unless it is plainly built on a common word.
        name = word != key and not (len(key) > 8 and self._tail(key, 7))
        finals = (False, True) if FINAL_E.search(key) and not name else (False,)
        guesses = dict(self._spell(key, final_accent, name) for final_accent in finals)
        guesses.pop(key, None)
        by_letters = _by_letters_alone(word, guesses, name)
        if by_letters < _HOPELESS or (sureness := self._judge(word, guesses, name)) < _HOPELESS:
            return (), 1.0
        likely = [form for form in guesses if guesses[form] > _HOPELESS * by_letters]
        return tuple(Spelling(form, self._readings(form, name)) for form in likely), sureness

    def _spell(self, key: str, final_accent: bool, name: bool) -> tuple[str, float]:
        """Return the likeliest spelling with an accent and its probability."""
        places, rows = windows(key, final_accent, name)
        hidden = np.maximum(self._letters[rows].sum(axis=1), 0)
        hidden = np.maximum(hidden @ self._hidden.T + self._arrays["hidden.bias"], 0)
        scores = hidden @ self._output.T + self._arrays["output.bias"]
        odds = np.exp(scores - scores.max(axis=1, keepdims=True)) + 1e-12
        odds *= np.array([_ALLOWED[key[at]] for at in places])
        odds /= odds.sum(axis=1, keepdims=True)
        if not name and FINAL_E.search(key):
            odds[-1, np.arange(CLASSES) != final_accent] = 0
        classes = odds.argmax(axis=1)
        if not classes.any():
            row, column = divmod(int(odds[:, 1:].argmax()), CLASSES - 1)
            classes[row] = column + 1
        letters = list(key)
        for at, chosen in zip(places, classes.tolist(), strict=True):
            letters[at] = MARKS[key[at]][chosen]
        form = "".join(letters)
        return form, float(odds[np.arange(len(places)), classes].prod())

    def _tail(self, key: str, shortest: int) -> list[Spelling]:
        """Return the spellings of the longest common word that ends `key`."""
        for start in range(1, len(key) - shortest + 1):
            spellings = self._lexicon.spellings(key[start:])
            if found := [s for s in spellings if s.readings and "Capital" not in s.readings[0]]:
                return found
        return []

    def _readings(self, form: str, name: bool) -> tuple[str, ...]:
        if name:
            return ("MP:e:i:Capital",)
        for spelling in self._tail(strip(form), _SHORTEST_TAIL):
            if form.endswith(spelling.form[1:]):
                return spelling.readings
        number = "p" if form.endswith(("s", "x")) else "s"
        return (f"V:Vt:Q:A:m:{number}" if form.rstrip("s").endswith("é") else f"N:A:e:{number}",)
