"""Which words each spelling was seen beside.

The network is too small to remember that *bouche bée* takes no é and *marche arrière* none
either. Counts remember it.
"""

import zlib
from collections.abc import Sequence
from functools import lru_cache, reduce
from pathlib import Path
from typing import Any

import numpy as np

from aigu.store import Arrays
from aigu.words.entries import Entry

FILE_NAME = "collocations.bin"
PATTERNS = ((-1,), (1,), (-2, -1), (1, 2), (-1, 1), (-2,), (2,))
"""Places beside the word. One more pattern, `NEARBY`, is any single word within `REACH`."""
NEARBY = len(PATTERNS)
REACH = 8
STEP = 1 / 24
"""The log odds that one unit of a stored push is worth."""


def number_of(word: str) -> int:
    """Return the number that stands for a form or a key; "" is the start of a sentence."""
    return zlib.crc32(word.encode("utf-8", "surrogatepass"))


_key_number = lru_cache(4096)(number_of)


def mix(first: Any, second: Any) -> Any:
    """Hash two 32-bit numbers, or arrays of them held in 64 bits, into one."""
    return (first * 0x9E3779B1 + second) * 0x2545F491 >> 32 & 0xFFFFFFFF ^ first


class Collocations:
    """The counts, by a hash of a form and its context."""

    def __init__(self, folder: Path) -> None:
        arrays = Arrays(folder / FILE_NAME)
        self._index, self._pushes = arrays["index"], arrays["pushes"]

    def pushes(self, sentence: Sequence[Entry], at: int) -> list[float]:
        """Return the log odds that its neighbours add to each spelling of a word."""
        near = range(max(at - REACH, 0), min(at + REACH + 1, len(sentence)))
        numbers = {place - at: _key_number(sentence[place].key) for place in near if place != at}
        contexts = [mix(NEARBY, number) for number in numbers.values()]
        numbers = dict.fromkeys((-2, -1), number_of("")) | numbers
        for pattern, offsets in enumerate(PATTERNS):
            if offsets[-1] in numbers:
                contexts.append(reduce(mix, [numbers[offset] for offset in offsets], pattern))
        forms = np.array([[number_of(s.form)] for s in sentence[at].spellings], np.uint64)
        wanted = mix(forms, np.array(contexts, np.uint64)).astype(np.uint32)
        rows = self._index.searchsorted(wanted)
        found = self._index.take(rows, mode="clip") == wanted
        pushes: list[float] = (
            (self._pushes.take(rows, mode="clip") * found).sum(1) * STEP
        ).tolist()
        return pushes
