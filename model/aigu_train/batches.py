"""A seeded, endless stream of training batches: sentences as people might type them."""

import random
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from aigu.selectors import features
from aigu.selectors.features import CASELESS, LOWER, TITLE, UPPER
from aigu.store import Array, Arrays
from aigu.text.tokens import END, MAX_SENTENCE_TOKENS, OPAQUE
from aigu_train.corpus import Corpus
from aigu_train.tables import CANDIDATES

INPUT = 96
BATCH_TOKENS = 2048
_FREQUENT_WORDS = 1000
_QUOTES = (("«", "»"), ("«", "»"), ('"', '"'), ("(", ")"))

# An example has a column for each token, and these rows.
_TYPE, _SHAPE, _TRUSTED, _ENGLISH = range(4)


class Batch(NamedTuple):
    """Inputs are (time, sentence, ...); the rest has a row for each word to decide."""

    rows: Array
    codes: Array
    dropout: Array
    next_classes: Array
    positions: Array
    forms: Array
    candidate_inputs: Array
    endings: Array
    valid: Array
    answers: Array


class Batches:
    """Draws sentences by weight, distorts some, and groups them by length."""

    def __init__(self, corpus: Corpus, tables: Arrays, seed: int) -> None:
        self._corpus, self._tables, self._seed = corpus, tables, seed
        self._random = random.Random(seed)
        self._is_english = corpus.is_english()
        self._english = np.flatnonzero(self._is_english)
        self._marks = {token: number for number, token in enumerate(corpus.types[:16])}

    def examples(self) -> Iterator[list[Array]]:
        """Yield groups of examples of one length, for `assemble`."""
        waiting: defaultdict[int, list[Array]] = defaultdict(list)
        for sentence in self._sentences():
            example = self._distort(sentence)
            length = example.shape[1]
            waiting[length].append(example)
            if len(waiting[length]) >= min(BATCH_TOKENS // length, 256):
                yield waiting.pop(length)

    def _sentences(self) -> Iterator[int]:
        # Systematic sampling: no sentence comes twice before its equals have come once.
        generator = np.random.default_rng(self._seed)
        rates = self._tables["weights"] / self._tables["weights"].max()
        phases = generator.random(len(rates))
        for lap in count():
            due = np.floor((lap + 1) * rates + phases) > np.floor(lap * rates + phases)
            yield from generator.permutation(np.flatnonzero(due)).tolist()

    def _sentence(self, number: int) -> Array:
        span = slice(*self._corpus.starts[number : number + 2])
        types = self._corpus.tokens[span]
        example = np.empty((4, len(types)), np.int32)
        example[_TYPE] = types
        example[_SHAPE] = self._tables["type_shapes"][types]
        example[_TRUSTED] = self._tables["trusted"][span]
        example[_ENGLISH] = self._is_english[number]
        return example

    def _mark(self, token: str) -> Array:
        return np.array([[self._marks[token]], [CASELESS], [0], [0]], np.int32)

    def _distort(self, number: int) -> Array:
        chance, pick = self._random.random, self._random.randrange
        example = self._sentence(number)
        if chance() < 0.03 and number + 1 < len(self._is_english):
            # Two lines of chat or of a list, with nothing to mark where the first ends.
            following = self._sentence(number + 1)
            _uncapitalise(following)
            example = np.hstack([_unpunctuated(example), following])
        if chance() < 0.015 and len(self._english):
            example = self._quote_english(example)
        if chance() < 0.02 and example.shape[1] > 6:
            # A heading, a list item or a note: it starts anywhere.
            example = example[:, pick(example.shape[1] - 4) :]
            if example[_SHAPE, 0] == LOWER and chance() < 0.7:
                example[_SHAPE, 0] = TITLE
        elif chance() < 0.06:
            _uncapitalise(example)
        if chance() < 0.06:
            example = _unpunctuated(example)
        self._recase(example)
        if chance() < 0.03:
            names = np.flatnonzero(example[_SHAPE, 1:] == TITLE) + 1
            example[:, names[:1]] = self._mark(OPAQUE)
        example = example[:, :MAX_SENTENCE_TOKENS]
        if chance() < 0.3:
            return example[:, : max(pick(example.shape[1]), pick(example.shape[1])) + 1]
        return np.hstack([example, self._mark(END)])

    def _quote_english(self, example: Array) -> Array:
        pick = self._random.randrange
        quotation = _unpunctuated(self._sentence(self._english[pick(len(self._english))]))
        start = pick(quotation.shape[1]) if self._random.random() < 0.4 else 0
        quotation = quotation[:, start : start + pick(3, 14)]
        if self._random.random() < 0.5:
            _uncapitalise(quotation)
        opening, closing = map(self._mark, self._random.choice(_QUOTES))
        at = pick(example.shape[1])
        return np.hstack([example[:, :at], opening, quotation, closing, example[:, at:]])

    def _recase(self, example: Array) -> None:
        draw = self._random.random()
        if draw > 0.045:
            return
        shapes = example[_SHAPE]
        capitals = np.where(self._tables["type_is_letter"][example[_TYPE]], TITLE, UPPER)
        cased = shapes != CASELESS
        if draw < 0.02:
            shapes[cased] = capitals[cased]
        elif draw < 0.025:
            at = self._random.randrange(len(shapes))
            shapes[at] = UPPER if cased[at] and capitals[at] == UPPER else shapes[at]
        elif draw < 0.03:
            shapes[(shapes == LOWER) & (capitals == UPPER)] = TITLE
        else:
            shapes[cased] = LOWER

    def assemble(self, examples: list[Array], number: int | None = None) -> Batch:
        """Turn the `number`th group of examples into the network's inputs and answers.

        Without a number nothing is hidden or left out, as when the model is in use.
        """
        tables = self._tables
        draw: Callable[..., Array] = np.ones
        if number is not None:
            draw = np.random.default_rng([self._seed, number]).random
        types, shapes, trusted, english = np.stack(examples, axis=-1)
        keys = tables["type_keys"][types]
        answers = np.where(english, tables["key_bare"][keys], tables["type_answers"][types])
        known = (trusted > 0) & (answers >= 0)

        key_rows = tables["key_rows"][keys]
        forgotten = (keys > _FREQUENT_WORDS) & (draw(keys.shape) < 0.15)
        key_rows[forgotten, 0] = features.WORD_ROWS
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
        column = np.where(english, 2, tables["type_shapes"][types] != LOWER)[asked]
        own = np.arange(len(facts)), answers[asked]
        facts[(*own, column)] = np.maximum(facts[(*own, column)] - (number is not None), 0)
        still_candidate = facts[own].any(axis=1)
        asked[asked] = still_candidate
        keys = keys[asked]
        inputs = features.code_flags(masks[asked]), features.evidence(facts[still_candidate])
        return Batch(
            rows=rows,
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
        )


def _uncapitalise(example: Array) -> None:
    if example[_SHAPE, 0] == TITLE:
        example[_SHAPE, 0] = LOWER


def _unpunctuated(example: Array) -> Array:
    return example[:, :-1] if example.shape[1] > 1 and example[_SHAPE, -1] == CASELESS else example
