"""Counting the words beside each ambiguous one, and keeping what says most."""

from collections.abc import Iterator
from functools import reduce
from pathlib import Path

import numpy as np
from tqdm import tqdm

from aigu.selectors.collocations import FILE_NAME, NEARBY, PATTERNS, REACH, STEP, mix
from aigu.store import Array, number_of, write_arrays
from aigu.text.letters import strip
from aigu.text.tokens import END, key_of
from aigu_train.corpus.encoding import Corpus
from aigu_train.corpus.repair import Repairs, sum_by

# What each pattern is roughly worth, to choose the entries; the close calls fit the rest.
_WEIGHTS = (0.27, 0.1, 0.21, 0.24, 0.2, 0.15, 0.14, 0.15)
_SMOOTHING = 2.0
_ENTRIES = 900_000
_RAREST_SHARE = 1 / 5000
_FUNCTION_WORDS = 200


def write_collocations(folder: Path, corpus: Corpus, repairs: Repairs) -> None:
    """Write, for a spelling in a context, how much likelier it is than the word's usual one."""
    counter = _Counter(corpus, repairs)
    patterns = tqdm(range(NEARBY + 1), "Collocations", unit="pattern", disable=None)
    found = [part for pattern in patterns for part in counter.pushes(pattern)]
    index, pushes, worth = (np.concatenate(column) for column in zip(*found, strict=True))
    kept = np.argsort(-worth, kind="stable")[:_ENTRIES]
    kept = kept[np.argsort(index[kept], kind="stable")]
    write_arrays(
        folder / FILE_NAME,
        # The closing row keeps even an empty table searchable.
        {
            "index": np.append(index[kept], 0xFFFFFFFF).astype("<u4"),
            "pushes": np.append(np.rint(pushes[kept] / STEP).clip(-127, 127), 0).astype(np.int8),
        },
    )


class _Counter:
    """Each use of an ambiguous word in careful French, and the tables to count them with."""

    def __init__(self, corpus: Corpus, repairs: Repairs) -> None:
        self._tokens = corpus.tokens
        usable = repairs.trusted & corpus.by_token(
            repairs.careful & corpus.is_read() & ~corpus.is_foreign()
        )
        uses = np.bincount(corpus.tokens[usable], minlength=len(corpus.types))
        keys = [key_of(token) for token in corpus.types]
        key_uses, form_uses = sum_by(keys, uses), sum_by(repairs.forms, uses)
        rivals: dict[str, list[str]] = {}
        for form, count in form_uses.most_common():
            if count > key_uses[strip(form)] * _RAREST_SHARE:
                rivals.setdefault(strip(form), []).append(form)
        # A word's forms are numbered in a row, its usual one first.
        groups = [forms for forms in rivals.values() if len(forms) > 1]
        forms = [form for group in groups for form in group]
        self._sizes = np.array([len(group) for group in groups for _ in group], np.int32)
        self._ranks = np.array([rank for group in groups for rank in range(len(group))], np.int32)
        self._shares = np.array([form_uses[form] / max(key_uses[strip(form)], 1) for form in forms])
        self._key_uses = np.array([key_uses[strip(form)] for form in forms])
        self._form_numbers = np.array([number_of(form) for form in forms], np.uint64)
        self._key_numbers = np.array([number_of(key) for key in keys], np.uint64)
        frequent = dict(key_uses.most_common(_FUNCTION_WORDS))
        self._has_meaning = np.array([key not in frequent for key in keys])

        numbers = {form: number for number, form in enumerate(forms)}
        form_of_type = np.array([numbers.get(form, -1) for form in repairs.forms], np.int32)
        self._places = np.flatnonzero(usable & (form_of_type >= 0)[corpus.tokens])
        self._forms = form_of_type[corpus.tokens[self._places]]
        sentences = np.searchsorted(corpus.starts, self._places, "right") - 1
        self._before = self._places - corpus.starts[sentences]
        self._after = corpus.starts[sentences + 1] - self._places - 1
        self._documents = corpus.documents[sentences]

    def _neighbours(self, offset: int) -> Array:
        numbers: Array = self._key_numbers[self._tokens.take(self._places + offset, mode="clip")]
        numbers[self._before < -offset] = number_of("")
        numbers[self._after < offset] = number_of(key_of(END))
        return numbers

    def _sightings(self, pattern: int) -> tuple[Array, Array]:
        """Return which uses were seen in which context."""
        if pattern < NEARBY:
            neighbours = map(self._neighbours, PATTERNS[pattern])
            start: Array = np.array([pattern], np.uint64)
            return np.arange(len(self._places)), reduce(mix, neighbours, start)
        meaningful = np.flatnonzero(self._has_meaning[self._tokens[self._places]])
        uses, types = [], []
        for offset in (*range(-REACH, 0), *range(1, REACH + 1)):
            inside = meaningful[
                (self._before if offset < 0 else self._after)[meaningful] >= abs(offset)
            ]
            near = self._tokens[self._places[inside] + offset]
            uses.append(inside[self._has_meaning[near]])
            types.append(near[self._has_meaning[near]])
        return np.concatenate(uses), mix(
            np.uint64(NEARBY), self._key_numbers[np.concatenate(types)]
        )

    def pushes(self, pattern: int) -> Iterator[tuple[Array, Array, Array]]:
        """Yield hashes of a form in a context, their pushes, and how much each is worth keeping."""
        uses, contexts = self._sightings(pattern)
        # Context, form and document in one number: a document counts once, however it repeats.
        packed = contexts << 32 | self._forms[uses].astype(np.uint64) << 15
        packed = np.sort(packed | (self._documents[uses] % (1 << 15)).astype(np.uint64))
        distinct = packed[np.diff(packed, prepend=np.uint64(1)) != 0]
        pairs, counts = np.unique(distinct >> 15, return_counts=True)

        def count(wanted: Array) -> Array:
            rows = pairs.searchsorted(wanted)
            seen: Array = counts.take(rows, mode="clip") * (pairs.take(rows, mode="clip") == wanted)
            return seen

        usual = np.unique(pairs - self._ranks[pairs & 0x1FFFF].astype(np.uint64))
        for rank in range(1, max(self._sizes, default=2)):
            usual = usual[self._sizes[usual & 0x1FFFF] > rank]
            first = (usual & 0x1FFFF).astype(np.int64)
            ours, theirs, share = count(usual + rank), count(usual), self._shares[first + rank]
            push = np.log1p(ours / (_SMOOTHING * share))
            push -= np.log1p(theirs / (_SMOOTHING * self._shares[first]))
            push *= _WEIGHTS[pattern]
            # How often the entry will meet a close call: the network knows common words best.
            odds = (ours + _SMOOTHING * share) / (ours + theirs + _SMOOTHING)
            worth = (
                push**2
                * np.sqrt(np.maximum(ours + theirs - 0.5, 0) * odds)
                / (300 + self._key_uses[first]) ** 0.25
            )
            best = np.argsort(-worth, kind="stable")[:_ENTRIES]
            yield (
                mix(self._form_numbers[first[best] + rank], usual[best] >> 17),
                push[best],
                worth[best],
            )
