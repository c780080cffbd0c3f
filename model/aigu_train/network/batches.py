"""A seeded, endless stream of training batches: the network's inputs, and its answers."""

import random
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import count, islice
from typing import Any, NamedTuple

import numpy as np

from aigu.selectors import features
from aigu.selectors.features import LOWER
from aigu.store import Array, Arrays
from aigu_train.corpus.encoding import Corpus
from aigu_train.examples.distortions import Distorter
from aigu_train.examples.example import SHAKY
from aigu_train.network.tables import CANDIDATES

INPUT = 96
BATCH_TOKENS = 2048
_FREQUENT_WORDS = 1000
# The chance that a shaky answer is wrong: the network need not learn what it is sure is a mistake.
_NOISE = 0.004


class Batch(NamedTuple):
    """Inputs are (time, sentence, ...); the rest has a row for each word to decide."""

    rows: Array
    cues: Array
    codes: Array
    dropout: Array
    next_classes: Array
    positions: Array
    forms: Array
    candidate_inputs: Array
    endings: Array
    valid: Array
    answers: Array
    noise: Array


class Batches:
    """Draws sentences by weight, distorts some, and groups them by length."""

    def __init__(
        self, corpus: Corpus, tables: Arrays, seed: int, rates: Mapping[str, float]
    ) -> None:
        self._tables, self._seed = tables, seed
        self._chance = random.Random(seed)
        self._distorter = Distorter(corpus, tables, self._chance, rates)
        self._drawn = 0
        self._waiting: defaultdict[int, list[Array]] = defaultdict(list)

    def examples(self) -> Iterator[list[Array]]:
        """Yield groups of examples of one length, for `assemble`."""
        for sentence in islice(self._sentences(), self._drawn, None):
            self._drawn += 1
            example = self._distorter.example(sentence)
            length = example.shape[1]
            self._waiting[length].append(example)
            if len(self._waiting[length]) >= min(BATCH_TOKENS // length, 256):
                yield self._waiting.pop(length)

    def position(self) -> dict[str, Any]:
        """Return where `examples` has got to, in plain values that a checkpoint can hold."""
        waiting = [example.tolist() for group in self._waiting.values() for example in group]
        return {"drawn": self._drawn, "chance": self._chance.getstate(), "waiting": waiting}

    def go_to(self, position: dict[str, Any]) -> None:
        """Make `examples` start from a `position`."""
        self._drawn = position["drawn"]
        self._chance.setstate(position["chance"])
        for rows in position["waiting"]:
            self._waiting[len(rows[0])].append(np.array(rows, np.int32))

    def _sentences(self) -> Iterator[int]:
        # Systematic sampling: no sentence comes twice before its equals have come once.
        generator = np.random.default_rng(self._seed)
        rates = self._tables["weights"] / self._tables["weights"].max()
        phases = generator.random(len(rates))
        for lap in count():
            due = np.floor((lap + 1) * rates + phases) > np.floor(lap * rates + phases)
            yield from generator.permutation(np.flatnonzero(due)).tolist()

    def assemble(self, examples: list[Array], number: int | None = None) -> Batch:
        """Turn the `number`th group of examples into the network's inputs and answers.

        Without a number nothing is hidden or left out, as when the model is in use.
        """
        tables = self._tables
        draw: Callable[..., Array] = np.ones
        if number is not None:
            draw = np.random.default_rng([self._seed, number]).random
        types, shapes, trusted, foreign, *setting = np.stack(examples, axis=-1)
        keys = tables["type_keys"][types]
        answers = np.where(foreign, tables["key_bare"][keys], tables["type_answers"][types])
        known = (trusted > 0) & (answers >= 0)

        key_rows = tables["key_rows"][keys]
        forgotten = (keys > _FREQUENT_WORDS) & (draw(keys.shape) < 0.15)
        key_rows[forgotten, 0] = features.WORD_ROWS
        cues = np.dstack([tables["key_cues"][keys], features.setting_cues(np.dstack(setting))])
        # In one sentence in five, some accents are already there: typed, or settled earlier.
        endings = tables["candidate_endings"][keys, answers]
        share = np.where(draw(len(examples)) < 0.2, draw(len(examples)) * 1.3, 0)
        shown = known & (endings > 0) & (draw(keys.shape) < share)
        masks = tables["candidate_masks"][keys]
        own_masks = tables["candidate_masks"][keys, answers]
        rows = np.dstack([key_rows, shapes, features.ENDING_ROWS + endings * shown])
        codes = features.code_flags(np.where(shown, own_masks, np.bitwise_or.reduce(masks, -1)))

        asked = known & ~shown & (tables["key_sizes"][keys] > 1)
        facts = tables["candidate_facts"][keys[asked]]
        # Leave the document out of its own counts, or one sighting would look like proof.
        column = np.where(foreign, 2, tables["type_shapes"][types] != LOWER)[asked]
        own = np.arange(len(facts)), answers[asked]
        facts[(*own, column)] = np.maximum(facts[(*own, column)] - (number is not None), 0)
        still_candidate = facts[own][:, :-1].any(axis=1)
        asked[asked] = still_candidate
        keys = keys[asked]
        inputs = features.code_flags(masks[asked]), features.evidence(facts[still_candidate])
        return Batch(
            rows=rows,
            cues=cues,
            codes=codes,
            dropout=(draw((*types.shape, INPUT), np.float32) > 0.08)
            / np.float32(1 if number is None else 0.92),
            next_classes=tables["type_classes"][types[1:]].astype(np.int64),
            positions=np.flatnonzero(asked),
            forms=tables["candidate_forms"][keys] * ~forgotten[asked, None],
            candidate_inputs=np.dstack(inputs),
            endings=tables["candidate_endings"][keys],
            valid=np.arange(CANDIDATES) < tables["key_sizes"][keys, None],
            answers=answers[asked].astype(np.int64),
            noise=np.where(trusted[asked] == SHAKY, _NOISE, 1e-12).astype(np.float32),
        )
