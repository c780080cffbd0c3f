"""Which words each spelling was seen beside.

The network is too small to remember that *bouche bée* takes no é and *marche arrière* none
either. Counts remember it.
"""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from aigu.store import Array, Arrays, look_up, number_of
from aigu.words.entries import Entry

FILE_NAME = "collocations.bin"
PATTERNS = ((-1,), (1,), (-2, -1), (1, 2), (-1, 1), (-2,), (2,))
"""Places beside the word. One more pattern, `NEARBY`, is any single word within `REACH`."""
NEARBY = len(PATTERNS)
REACH = 8
STEP = 1 / 24
"""The log odds that one unit of a stored push is worth."""


_ABSENT = 1 << 32
_key_number = lru_cache(4096)(number_of)
_START = number_of("")
_PATTERN_NUMBERS = np.arange(NEARBY, dtype=np.uint64)
_FIRST_PLACES = np.array([REACH + offsets[0] for offsets in PATTERNS])
_LAST_PLACES = np.array([REACH + offsets[-1] for offsets in PATTERNS])
_PAIRS = np.flatnonzero(_FIRST_PLACES != _LAST_PLACES)


def mix(first: Any, second: Any) -> Any:
    """Hash two 32-bit numbers, or arrays of them held in 64 bits, into one."""
    return (first * 0x9E3779B1 + second) * 0x2545F491 >> 32 & 0xFFFFFFFF ^ first


def contexts_of(places: Sequence[tuple[Sequence[Entry], int]]) -> tuple[Array, Array]:
    """Return a row for each spelling at each place: its contexts' hashes, and which exist."""
    rows, forms, sizes = [], [], []
    for sentence, at in places:
        row = [_key_number(e.key) for e in sentence[max(at - REACH, 0) : at + REACH + 1]]
        row = [_ABSENT] * max(REACH - at, 0) + row
        rows.append(row + [_ABSENT] * (2 * REACH + 1 - len(row)))
        forms += [_key_number(spelling.form) for spelling in sentence[at].spellings]
        sizes.append(len(sentence[at].spellings))
    near = np.array(rows, np.uint64)
    near[:, REACH] = _ABSENT
    beside = near.copy()
    beside[:, :REACH][near[:, :REACH] == _ABSENT] = _START
    contexts = mix(_PATTERN_NUMBERS, beside[:, _FIRST_PLACES])
    contexts[:, _PAIRS] = mix(contexts[:, _PAIRS], beside[:, _LAST_PLACES[_PAIRS]])
    contexts = np.concatenate([contexts, mix(np.uint64(NEARBY), near)], axis=1)
    present = np.concatenate([beside[:, _LAST_PLACES], near], axis=1) != _ABSENT
    wanted = mix(np.array(forms, np.uint64)[:, None], contexts.repeat(sizes, axis=0))
    return wanted.astype(np.uint32), present.repeat(sizes, axis=0)


class Collocations:
    """The counts, by a hash of a form and its context."""

    def __init__(self, folder: Path) -> None:
        arrays = Arrays(folder / FILE_NAME)
        self._index, self._pushes = arrays["index"], arrays["pushes"]

    def pushes(self, places: Sequence[tuple[Sequence[Entry], int]]) -> Array:
        """Return a row for each spelling of the word at each place: what each pattern adds."""
        wanted, present = contexts_of(places)
        found = look_up(self._index, self._pushes, wanted) * present
        pushes: Array = np.add.reduceat(found * STEP, range(NEARBY + 1), axis=1)
        return pushes
