"""Sentences as people might type them: cut short, mistyped, recased, among other languages."""

import random
from collections.abc import Mapping

import numpy as np

from aigu.selectors.features import CASELESS, LOWER, TITLE, UPPER
from aigu.store import Array, Arrays
from aigu.text.tokens import END, MAX_SENTENCE_TOKENS, OPAQUE
from aigu_train.corpus.encoding import Corpus
from aigu_train.examples import (
    chat,
    fragments,
    minutes,
    names,
    shorthand,
    states,
    substitutes,
    verbs,
)
from aigu_train.examples.example import (
    DOCUMENT,
    PASSAGE,
    SHAPE,
    TYPE,
    spliced,
    unpunctuated,
    with_first,
)
from aigu_train.examples.source import Rewrite, Source
from aigu_train.examples.typos import mistyped

# The first of these that succeeds makes a fragment of a French sentence.
_FRAGMENTS = (
    states.without_copula,
    states.paired_states,
    states.state_alone,
    states.it_is,
    minutes.thing_done,
    minutes.thing_to_do,
    minutes.it_is_done,
    minutes.without_articles,
    fragments.without_subject,
    fragments.between_marks,
    fragments.noun_phrase,
    fragments.enumeration,
    shorthand.abbreviated_label,
)
# Each of these takes what the one before it made.
_OF_FRAGMENTS = (fragments.as_label, states.with_remark, chat.after_interjection)
_OF_SENTENCES = (
    verbs.quoted,
    verbs.interrupted,
    verbs.named,
    verbs.continued,
    verbs.ending_on_its_verb,
    verbs.second_participle,
    verbs.delayed_participle,
    states.remarked,
    chat.where_question,
    chat.alternative,
    chat.chatty,
    shorthand.lettered,
    shorthand.labelled_a,
    shorthand.amperes,
    names.first_name_and_surname,
    names.borrowed_name,
    names.borrowed_english,
    mistyped,
)
_OF_EITHER = (substitutes.english_verb, shorthand.abbreviated, chat.without_apostrophes)
_OF_SMALL_GENRES = (substitutes.reworded,)
REWRITES: dict[str, Rewrite] = {
    rewrite.__name__: rewrite
    for rewrite in (*_FRAGMENTS, *_OF_FRAGMENTS, *_OF_SENTENCES, *_OF_EITHER, *_OF_SMALL_GENRES)
}
"""By the names that a recipe gives their rates under."""

_QUOTES = (("«", "»"), ("«", "»"), ('"', '"'), ('"', '"'), ("(", ")"))
_SHORT = 5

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

    def __init__(
        self, corpus: Corpus, tables: Arrays, chance: random.Random, rates: Mapping[str, float]
    ) -> None:
        self._source, self._random = Source(corpus, tables, chance), chance
        self._rates = {rewrite: rates.get(name, 0) for name, rewrite in REWRITES.items()}

    def example(self, number: int) -> Array:
        """Return an example made from a sentence of the corpus."""
        chance, pick = self._random.random, self._random.randrange
        is_foreign = bool(self._source.is_foreign[number])
        example = self._source.sentence(number)
        if self._source.is_of_a_small_genre[number]:
            example = self._rewritten(example, _OF_SMALL_GENRES)
        fragment = self._foreign_heading(example) if is_foreign else self._fragment(example)
        if fragment is None:
            example = self._whole_sentence(example, number, is_foreign)
        else:
            example = self._as_a_line(fragment)
        if not is_foreign:
            example = self._rewritten(example, _OF_EITHER)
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

    def _rewritten(self, example: Array, rewrites: tuple[Rewrite, ...]) -> Array:
        for rewrite in rewrites:
            if (rewritten := self._try(rewrite, example)) is not None:
                example = rewritten
        return example

    def _try(self, rewrite: Rewrite, example: Array) -> Array | None:
        # An unlisted rewrite draws no number, so a new one changes no older recipe's model.
        is_due = self._rates[rewrite] and self._random.random() < self._rates[rewrite]
        return rewrite(self._source, example) if is_due else None

    def _fragment(self, example: Array) -> Array | None:
        for cut in _FRAGMENTS:
            if (fragment := self._try(cut, example)) is not None:
                return self._rewritten(fragment, _OF_FRAGMENTS)
        return None

    def _foreign_heading(self, example: Array) -> Array | None:
        terms = names.terms(self._source, example) if self._random.random() < 0.25 else None
        return None if terms is None else terms[:, : self._random.randint(1, 3)]

    def _as_a_line(self, fragment: Array) -> Array:
        """Give any kind of fragment the same odds of a capital, a full stop and a dash."""
        chance, source = self._random.random, self._source
        line = with_first(fragment, TITLE if chance() < 0.6 else LOWER)
        last = source.forms(line)[-1]
        if last == "." and line.shape[1] > 1:
            line = line[:, :-1]
        if last not in ("?", "!", ":", ";", "…") and chance() < 0.3:
            line = np.hstack([line, source.mark(".")])
        return np.hstack([source.mark("–"), line]) if chance() < 0.1 else line

    def _whole_sentence(self, example: Array, number: int, is_foreign: bool) -> Array:
        chance, source = self._random.random, self._source
        if not is_foreign:
            example = self._rewritten(example, _OF_SENTENCES)
        has_next = number + 1 < len(source.is_foreign) and source.tables["weights"][number + 1]
        if chance() < 0.02 and has_next:
            # Two lines of chat or of a list, with nothing to mark where the first ends.
            following = with_first(source.sentence(number + 1), LOWER)
            example = np.hstack([unpunctuated(example), following])
        abroad = source.english if chance() < 0.5 else source.foreign
        others = source.french if is_foreign else abroad
        if chance() < (0.05 if is_foreign else 0.02) and len(others):
            example = self._quote(example, source.any_of(others))
        if chance() < 0.06:
            example = with_first(example, LOWER)
        # Were only fragments left without a full stop, its absence would make verbs participles.
        if chance() < 0.2:
            example = unpunctuated(example)
        if chance() < 0.03:
            places = np.flatnonzero(example[SHAPE, 1:] == TITLE) + 1
            example[:, places[:1]] = source.mark(OPAQUE)
        return example

    def _quote(self, example: Array, quotation: Array) -> Array:
        pick = self._random.randrange
        quotation = unpunctuated(quotation)
        start = pick(quotation.shape[1]) if self._random.random() < 0.3 else 0
        quotation = quotation[:, start : start + pick(3, 14)]
        if self._random.random() < 0.5:
            quotation = with_first(quotation, LOWER)
        opening, closing = map(self._source.mark, self._random.choice(_QUOTES))
        at = pick(example.shape[1])
        return spliced(example, at, at, opening, quotation, closing)

    def _recase(self, example: Array) -> None:
        draw = self._random.random()
        if draw > 0.045:
            return
        shapes = example[SHAPE]
        capitals = np.where(self._source.tables["type_is_letter"][example[TYPE]], TITLE, UPPER)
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
