"""The spellings of each bare word, with their grammar and how much they are used."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

import numpy as np

from aigu.store import (
    Arrays,
    fingerprint,
    fingerprints,
    pack_strings,
    rows_of,
    unpack_strings,
    write_arrays,
)
from aigu.text.letters import LIGATURES, strip

FILE_NAME = "lexicon.bin"

# A count takes one byte: exact up to 32, then in steps of 6.5%.
_COUNTS = [*range(32), *(round(32 * 1.065**step) for step in range(224))]


class Spelling(NamedTuple):
    """One way to write a bare word."""

    form: str
    """In lower case."""
    readings: tuple[str, ...] = ()
    """Dictionary readings, as codes joined by colons. Empty for a form the dictionary lacks."""
    occurrences: int = 0
    lower_documents: int = 0
    """French documents that have it in lower case."""
    capital_documents: int = 0
    foreign_documents: int = 0
    bearers: int = 0
    """About how many people have it as their name or their town's."""
    typos: int = 0
    """How often its bare letters would be a slip for another word, if every word had one."""

    @property
    def log_frequency(self) -> float:
        """The log of its occurrences; a dictionary form that was never seen is still possible."""
        return math.log(self.occurrences + (0.5 if self.readings else 0.01))


COUNTED = len(Spelling._fields) - 2


class Lexicon:
    """Spellings indexed by the fingerprint of their bare form."""

    def __init__(self, folder: Path) -> None:
        arrays = Arrays(folder / FILE_NAME)
        self.version = arrays.version
        self._index = arrays["index"]
        self._counts = arrays["counts"]
        self._reading_ids = arrays["reading_ids"]
        self._readings = unpack_strings(arrays["readings"])
        self._patterns = unpack_strings(arrays["patterns"])
        self._reformed = arrays["reformed"]
        self._variants = arrays["variants"]

    def spellings(self, key: str) -> tuple[Spelling, ...]:
        """Return the known spellings of a bare lower-case word or hyphenated compound."""
        found = []
        for row in rows_of(self._index, key):
            if form := self._form(key, int(self._index[row])):
                readings = tuple(self._readings[self._reading_ids[row]].split())
                counts = [_COUNTS[code] for code in self._counts[row].tolist()]
                found.append(Spelling(form, readings, *counts))
        return tuple(found)

    def among(self, keys: Sequence[str]) -> dict[str, tuple[Spelling, ...]]:
        """Return the spellings of those of many ASCII words that are known."""
        wanted = fingerprints(keys)
        found = self._index.take(self._index.searchsorted(wanted), mode="clip")
        hits = np.flatnonzero(found >> 16 == wanted >> 16).tolist()
        return {keys[at]: self.spellings(keys[at]) for at in hits}

    def reformed(self, form: str) -> str:
        """Return the 1990 spelling of a traditional lower-case form."""
        for row in rows_of(self._reformed, form):
            return self._form(strip(form), int(self._reformed[row])) or form
        return form

    def are_variants(self, first: str, second: str) -> bool:
        """Tell whether two lower-case forms are equally correct spellings of one word."""
        return bool(rows_of(self._variants, " ".join(sorted((first, second)))))

    def _form(self, key: str, entry: int) -> str | None:
        pattern = self._patterns[entry & 0xFFFF]
        if not pattern:
            return key
        form = "".join(
            bare if mark == "." else mark
            for bare, mark in zip_longest(key, pattern, fillvalue=".")
            if mark != "+"
        )
        # Two words may share a fingerprint; their letters must never mix.
        return form if strip(form) == key else None


def with_bare(key: str, spellings: tuple[Spelling, ...]) -> tuple[Spelling, ...]:
    """Add the word as typed, which may always be a name or a foreign word."""
    if any(spelling.form == key for spelling in spellings):
        return spellings
    return (*spellings, Spelling(key))


def write_lexicon(
    folder: Path,
    spellings: Iterable[Spelling],
    reformed: Mapping[str, str],
    variants: Iterable[Sequence[str]],
) -> None:
    """Write the file that `Lexicon` reads."""
    patterns = {"": 0}
    readings = {"": 0}

    def entry(key: str, form: str) -> int:
        marks = (c + "+" if c in LIGATURES else "." if c.isascii() else c for c in form)
        return fingerprint(key) | patterns.setdefault("".join(marks).rstrip("."), len(patterns))

    rows = sorted((entry(strip(spelling.form), spelling.form), spelling) for spelling in spellings)
    reading_ids = [readings.setdefault(" ".join(row.readings), len(readings)) for _, row in rows]
    reform_index = sorted(entry(old, new) for old, new in reformed.items())
    if max(len(patterns), len(readings)) >= 0xFFFF:
        raise ValueError("the lexicon has more than 65,534 accent patterns or sets of readings")
    counts = np.array([row[2:] for _, row in rows]).reshape(-1, COUNTED)
    write_arrays(
        folder / FILE_NAME,
        {
            "index": np.array([index for index, _ in rows], "<i8"),
            "counts": (np.searchsorted(_COUNTS, counts, "right") - 1).astype(np.uint8),
            "reading_ids": np.array(reading_ids, "<u2"),
            "readings": pack_strings(readings),
            "patterns": pack_strings(patterns),
            "variants": np.sort(
                np.array([fingerprint(" ".join(sorted(pair))) for pair in variants], "<i8")
            ),
            "reformed": np.array(reform_index, "<i8"),
        },
    )
