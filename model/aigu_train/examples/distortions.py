"""Sentences as people might type them: cut short, mistyped, recased, among other languages."""

import random
from itertools import pairwise

import numpy as np

from aigu.selectors.features import CASELESS, LOWER, TITLE, UPPER
from aigu.store import Array, Arrays
from aigu.text.tokens import END, MAX_SENTENCE_TOKENS, OPAQUE
from aigu_train.corpus.encoding import ENGLISH, MARKS, Corpus
from aigu_train.examples.example import (
    DOCUMENT,
    FOREIGN,
    PASSAGE,
    SHAPE,
    TYPE,
    Source,
    unpunctuated,
    with_first,
)
from aigu_train.examples.rewrites import DETERMINER, NOMINAL, Rewrites

_QUOTES = (("«", "»"), ("«", "»"), ('"', '"'), ('"', '"'), ("(", ")"))
_SHORT = 5
_TRIES = 20
# Slips that invite an accent are rare, and the ones worth learning from.
_INVITING_SLIPS = 4
_PLAINLY_FOREIGN = 2.0

# For French and for foreign text, long and short: the odds of a French, mixed or foreign document.
_DOCUMENTS = {
    (False, False): (92, 5, 3),
    (False, True): (97, 2.7, 0.3),
    (True, False): (22, 13, 65),
    (True, True): (1.5, 8, 90),
}
# For French and for foreign text, in each kind of document: the same odds for the passage.
_PASSAGES = {
    False: ((95, 3.5, 1.5), (60, 25, 15), (35, 25, 40)),
    True: ((45, 25, 30), (10, 25, 65), (1, 3, 96)),
}


class Distorter:
    """Makes an example of a sentence, a different one each time."""

    def __init__(self, corpus: Corpus, tables: Arrays, seed: int) -> None:
        self._tables, self._random = tables, random.Random(seed)
        self._source = source = Source(corpus, tables)
        rewrites = Rewrites(source, corpus, tables, self._random)
        self._fragments = (
            (rewrites.without_copula, 0.2),
            (rewrites.without_subject, 0.2),
            (rewrites.noun_phrase, 0.12),
            (rewrites.enumeration, 0.02),
        )
        self._rewrites = (
            (rewrites.quoted, 0.012),
            (rewrites.interrupted, 0.1),
            (rewrites.named, 0.3),
            (rewrites.continued, 0.04),
            (rewrites.ending_on_its_verb, 0.3),
            (rewrites.subordinated, 0.08),
            (rewrites.lettered, 0.4),
            (rewrites.repeated, 0.008),
            (rewrites.alternative, 0.002),
            (self._borrow_a_name, 0.06),
            (self._borrow_english, 0.035),
            (self._coin_a_product, 0.012),
            (self._capitalise_a_noun, 0.015),
            (self._mistype, 0.1),
        )
        read = tables["weights"] > 0
        is_english = (np.array(corpus.genres) == ENGLISH)[corpus.documents]
        self._english = np.flatnonzero(read & is_english)
        self._foreign = np.flatnonzero(read & source.is_foreign)
        self._french = np.flatnonzero(read & ~source.is_foreign)

    def example(self, number: int) -> Array:
        """Return an example made from a sentence of the corpus."""
        chance, pick = self._random.random, self._random.randrange
        is_foreign = bool(self._source.is_foreign[number])
        example = self._source.sentence(number)
        fragment = self._foreign_heading(example) if is_foreign else self._fragment(example)
        if fragment is None:
            example = self._whole_sentence(example, number, is_foreign)
        else:
            example = with_first(fragment, TITLE if chance() < 0.6 else LOWER)
            example = unpunctuated(example) if chance() < 0.7 else example
            if chance() < 0.1:
                example = np.hstack([self._source.mark("–"), example])
        self._recase(example)
        example = example[:, :MAX_SENTENCE_TOKENS]
        odds = _DOCUMENTS[is_foreign, example.shape[1] <= _SHORT]
        if chance() < 0.3:
            example = example[:, : max(pick(example.shape[1]), pick(example.shape[1])) + 1]
        else:
            example = np.hstack([example, self._source.mark(END)])
        example[DOCUMENT] = document = self._random.choices(range(3), odds)[0]
        example[PASSAGE] = self._random.choices(range(3), _PASSAGES[is_foreign][document])[0]
        return example

    def _fragment(self, example: Array) -> Array | None:
        for cut, rate in self._fragments:
            if self._random.random() < rate and (fragment := cut(example)) is not None:
                return fragment
        return None

    def _whole_sentence(self, example: Array, number: int, is_foreign: bool) -> Array:
        chance, source = self._random.random, self._source
        for rewrite, rate in () if is_foreign else self._rewrites:
            if chance() < rate and (rewritten := rewrite(example)) is not None:
                example = rewritten
        if (
            chance() < 0.02
            and number + 1 < len(source.is_foreign)
            and self._tables["weights"][number + 1]
        ):
            # Two lines of chat or of a list, with nothing to mark where the first ends.
            example = np.hstack(
                [unpunctuated(example), with_first(source.sentence(number + 1), LOWER)]
            )
        others = self._french if is_foreign else self._english if chance() < 0.5 else self._foreign
        if chance() < (0.05 if is_foreign else 0.02) and len(others):
            example = self._quote(example, self._any_of(others))
        if chance() < 0.06:
            example = with_first(example, LOWER)
        # Were only fragments left without a full stop, its absence would make verbs participles.
        if chance() < 0.2:
            example = unpunctuated(example)
        if chance() < 0.03:
            names = np.flatnonzero(example[SHAPE, 1:] == TITLE) + 1
            example[:, names[:1]] = source.mark(OPAQUE)
        return example

    def _any_of(self, numbers: Array) -> Array:
        return self._source.sentence(numbers[self._random.randrange(len(numbers))])

    def _quote(self, example: Array, quotation: Array) -> Array:
        pick = self._random.randrange
        quotation = unpunctuated(quotation)
        start = pick(quotation.shape[1]) if self._random.random() < 0.3 else 0
        quotation = quotation[:, start : start + pick(3, 14)]
        if self._random.random() < 0.5:
            quotation = with_first(quotation, LOWER)
        opening, closing = map(self._source.mark, self._random.choice(_QUOTES))
        at = pick(example.shape[1])
        return np.hstack([example[:, :at], opening, quotation, closing, example[:, at:]])

    def _terms(self, example: Array) -> Array | None:
        """Return up to three words in a row of a foreign sentence, none of them a small word."""
        is_term = self._tables["type_is_long"][example[TYPE]]
        places = np.flatnonzero(is_term).tolist()
        if not places:
            return None
        start = end = self._random.choice(places)
        while end < min(start + 3, len(is_term)) and is_term[end]:
            end += 1
        return example[:, start:end].copy()

    def _foreign_heading(self, example: Array) -> Array | None:
        terms = self._terms(example) if self._random.random() < 0.25 else None
        return None if terms is None else terms[:, : self._random.randint(1, 3)]

    def _nouns(self, example: Array) -> list[int]:
        roles = pairwise(self._source.roles(example))
        return [at for at, (a, b) in enumerate(roles, 1) if a & DETERMINER and b & NOMINAL]

    def _borrow_english(self, example: Array) -> Array | None:
        """Put jargon or a product's name in a sentence: docker-compose, GitHub Pages."""
        slots = np.flatnonzero(example[TYPE] == MARKS.index(OPAQUE)).tolist()
        slots = (
            slots
            or (np.flatnonzero(example[SHAPE, 1:] == TITLE) + 1).tolist()
            or self._nouns(example)
        )
        terms = self._terms(self._any_of(self._english)) if slots and len(self._english) else None
        if terms is None:
            return None
        draw = self._random.random()
        if draw < 0.2:
            terms = np.hstack([self._source.mark(OPAQUE), terms[:, :1]])
        # Without a plainly foreign word among them, nothing would tell them from French.
        elif self._tables["type_leans"][terms[TYPE]].max() < _PLAINLY_FOREIGN:
            return None
        terms[SHAPE, terms[FOREIGN] > 0] = TITLE if draw < 0.6 else LOWER
        if draw > 0.65 and terms.shape[1] > 1:
            terms = np.hstack([terms[:, :1], self._source.mark("-"), terms[:, 1:2]])
        at = self._random.choice(slots)
        return np.hstack([example[:, :at], terms, example[:, at + 1 :]])

    def _coin_a_product(self, example: Array) -> Array | None:
        """Tie an English word to a noun: the hyphen alone tells that it is no participle."""
        nouns, tables = self._nouns(example), self._tables
        for _ in range(_TRIES if nouns and len(self._english) else 0):
            donor = self._any_of(self._english)
            types, keys = donor[TYPE], tables["type_keys"][donor[TYPE]]
            is_french_too = tables["candidate_masks"][keys, tables["key_bare"][keys]] > 0
            is_term = tables["type_is_long"][types] & (donor[SHAPE] == LOWER)
            for at in np.flatnonzero(is_term & is_french_too & (tables["key_sizes"][keys] > 1))[:1]:
                end, ending = self._random.choice(nouns) + 1, donor[:, at : at + 1]
                return np.hstack(
                    [example[:, :end], self._source.mark("-"), ending, example[:, end:]]
                )
        return None

    def _names(self, example: Array) -> tuple[int, int] | None:
        """Return the first two or more capitalised words in a row, but for the opening one."""
        is_name = [False, *(example[SHAPE, 1:] == TITLE).tolist(), False]
        start = next((at for at, pair in enumerate(pairwise(is_name)) if all(pair)), None)
        return None if start is None else (start, is_name.index(False, start))

    def _borrow_a_name(self, example: Array) -> Array | None:
        """Put a foreign name in the place of a French one: each word tells of its neighbour."""
        slot = self._names(example)
        for _ in range(_TRIES if slot and len(self._english) else 0):
            donor = self._any_of(self._english)
            if slot and (span := self._names(donor)):
                name = donor[:, slice(*span)][:, :3]
                if self._tables["type_leans"][name[TYPE]].max() >= _PLAINLY_FOREIGN:
                    return np.hstack([example[:, : slot[0]], name, example[:, slot[1] :]])
        return None

    def _capitalise_a_noun(self, example: Array) -> Array | None:
        """A label, an institution or a title keeps its accents: le menu Visibilité."""
        if nouns := self._nouns(example):
            at = self._random.choice(nouns)
            example[:, at:] = with_first(example[:, at:], TITLE)
        return example

    def _mistype(self, example: Array) -> Array | None:
        tables = self._tables
        words = np.flatnonzero(tables["type_is_long"][example[TYPE]] & (example[SHAPE] == LOWER))
        if not len(words) or not len(tables["unknown_types"]):
            return None
        at = self._random.choice(words.tolist())
        slips = slice(
            *tables["slip_words"].searchsorted(example[TYPE, at] + np.array([0, 1], np.int32))
        )
        row = (
            tables["slip_shares"][slips]
            .cumsum()
            .searchsorted(self._random.random() / _INVITING_SLIPS)
        )
        typos = tables["slip_typos"][slips][row : row + 1]
        # To the network, any other typo is one more unknown word.
        typos = typos if len(typos) else tables["unknown_types"]
        example[:, at : at + 1] = self._source.token(typos[self._random.randrange(len(typos))])
        return example

    def _recase(self, example: Array) -> None:
        draw = self._random.random()
        if draw > 0.045:
            return
        shapes = example[SHAPE]
        capitals = np.where(self._tables["type_is_letter"][example[TYPE]], TITLE, UPPER)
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
