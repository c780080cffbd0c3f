"""Kinds of French that the corpus is short of, made from the sentences that it has.

Each rewrite returns a new example, or None if the sentence does not lend itself to it.
"""

import random
from collections.abc import Callable, Iterator

import numpy as np

from aigu.selectors.features import LOWER, TITLE
from aigu.store import Array, Arrays
from aigu.text.tokens import OPAQUE
from aigu_train.corpus.encoding import MARKS, Corpus
from aigu_train.examples.example import (
    SHAPE,
    TRUST,
    TRUSTED,
    TYPE,
    Role,
    Source,
    unpunctuated,
    with_first,
)

# Plain numbers: the operators of an enumeration are slow.
DETERMINER, PRONOUN, SUBJECT, THIRD_PERSON, AUXILIARY, COPULA, FUNCTION = map(int, [*Role][:7])
NOMINAL, PARTICIPLE, PRESENT, VERB, COMMA, THAT, PUNCTUATION = map(int, [*Role][7:14])
CONJUNCTION, INTRANSITIVE = map(int, [*Role][14:])
_LONGEST_PHRASE = 8
_TRIES = 40
_SYMBOLS = "bfgkpqruvwxzBFGKPQRUWXZ"
_QUOTES = (("«", "»"), ('"', '"'))


class Rewrites:
    """Fragments, verbs after a quotation, and verbs far from their subject."""

    def __init__(
        self, source: Source, corpus: Corpus, tables: Arrays, chance: random.Random
    ) -> None:
        self._source, self._tables, self._chance = source, tables, chance
        self._donors = np.flatnonzero((tables["weights"] > 0) & ~source.is_foreign)
        self._speech_verbs = _speech_verbs(corpus, tables)
        self._or = [source.token(corpus.types.index("ou"))] if "ou" in corpus.types else []
        self._letters = {n for n, t in enumerate(corpus.types) if len(t) == 1 and t in _SYMBOLS}
        self._a = [source.token(corpus.types.index("a"))] if "a" in corpus.types else []
        self._questions = _yes_no_questions(corpus, self._donors)

    def noun_phrase(self, example: Array) -> Array | None:
        """A list item or a heading: zestes de citron."""
        roles = [*self._source.roles(example), PUNCTUATION]
        starts = [
            at + 1
            for at in range(len(roles) - 1)
            if roles[at] & DETERMINER and roles[at + 1] & NOMINAL and not roles[at - 1] & PRONOUN
        ]
        if not starts:
            return None
        worth = self._tables["type_worth"][example[TYPE]].tolist()
        start = self._chance.choices(starts, [0.002 + sum(worth[at : at + 3]) for at in starts])[0]
        ends = [start + 1]
        for end in range(start + 2, min(start + _LONGEST_PHRASE + 1, len(roles))):
            last, following = roles[end - 1], roles[end]
            if last & (PUNCTUATION | AUXILIARY | COPULA | PRONOUN | THAT) or (
                last & VERB and not last & NOMINAL
            ):
                break
            # A word that may be the sentence's verb ends no phrase, unless the phrase plainly ends.
            plainly_ends = following & (PUNCTUATION | AUXILIARY | COPULA)
            if last & NOMINAL and (plainly_ends or (following & FUNCTION and not last & PRESENT)):
                ends += [end] * 2
        return example[:, start : self._chance.choice(ends)]

    def enumeration(self, example: Array) -> Array | None:
        """Things listed with no article: vis, colle et bois."""
        items = [self.noun_phrase(example)]
        items += [self._borrow(self.noun_phrase) for _ in range(self._chance.randint(1, 3))]
        found = [item if item.shape[1] < 5 else item[:, :1] for item in items if item is not None]
        if len(found) < len(items):
            return None
        parts = [part for item in found for part in (self._source.mark(","), item)][1:]
        if self._chance.random() < 0.5:
            parts[-2] = self._source.mark("et")
        return np.hstack(parts)

    def without_subject(self, example: Array) -> Array | None:
        """A commit message or a diary: supprime le mode, commencé le livre."""
        roles = [*self._source.roles(example), 0, 0]
        if roles[0] & SUBJECT and roles[1] & PRESENT:
            return example[:, 1:]
        if roles[0] & SUBJECT and roles[1] & AUXILIARY and roles[2] & PARTICIPLE:
            return example[:, 2:]
        return None

    def without_copula(self, example: Array) -> Array | None:
        """A state, as minutes and labels give it: fichier supprimé."""
        roles = [*self._source.roles(example), 0]
        if roles[0] & DETERMINER and roles[1] & NOMINAL:
            for at, role in enumerate(roles[:_LONGEST_PHRASE]):
                if role & COPULA and roles[at + 1] & NOMINAL:
                    return np.delete(example, [0, at], axis=1)
                if role & (PUNCTUATION | PRONOUN | THAT):
                    break
        return None

    def quoted(self, example: Array) -> Array | None:
        """The news: « … », explique Marie."""
        speaker = self._borrow(self._speaker)
        if speaker is None or not self._speech_verbs or example.shape[1] < 4:
            return None
        mark, draw = self._source.mark, self._chance.random()
        opening, closing = map(mark, self._chance.choice(_QUOTES))
        said = unpunctuated(example)[:, :40]
        # A quotation of several sentences opens in an earlier one, and some have no marks.
        parts = (
            [opening, said, closing] if draw < 0.5 else [said, closing] if draw < 0.8 else [said]
        )
        verb = self._source.token(self._chance.choice(self._speech_verbs))
        return np.hstack([*parts, mark(","), verb, speaker, mark(".")])

    def interrupted(self, example: Array) -> Array | None:
        """An aside between the subject and its verb."""
        verb, aside = self._verb_after_subject(example), self._borrow(self._aside)
        if verb is None or aside is None:
            return None
        return np.hstack([example[:, :verb], aside, example[:, verb:]])

    def named(self, example: Array) -> Array | None:
        """A person or a product as the subject, as in minutes: Camille présente le budget."""
        roles = [*self._source.roles(example), 0]
        if not (roles[0] & THIRD_PERSON and roles[1] & PRESENT):
            return None
        is_product = self._chance.random() < 0.25
        name = self._source.mark(OPAQUE) if is_product else self._borrow(self._name)
        return None if name is None else np.hstack([name, example[:, 1:]])

    def continued(self, example: Array) -> Array | None:
        """A second verb for the same subject: … et adopte le texte."""
        roles = self._source.roles(example)
        has_subject = roles[0] & THIRD_PERSON or self._verb_after_subject(example)
        rest = self._borrow(self._predicate) if has_subject and len(roles) > 5 else None
        if rest is None:
            return None
        return np.hstack([unpunctuated(example), self._source.mark("et"), rest])

    def ending_on_its_verb(self, example: Array) -> Array | None:
        """A clause with no object, whose verb could pass for an adjective: que le lait déborde."""
        roles = self._source.roles(example)
        for at, role in enumerate(roles[:-3]):
            verb = self._verb_after_subject(example[:, at + 1 :]) if role & CONJUNCTION else None
            if verb and roles[at + 1 + verb] & INTRANSITIVE:
                return np.hstack([example[:, : at + 2 + verb], self._source.mark(".")])
        return None

    def subordinated(self, example: Array) -> Array | None:
        """The same, with the subject and the verb of a main clause."""
        verb = self._verb_after_subject(example)
        if verb is None or not self._source.roles(example)[verb] & INTRANSITIVE:
            return None
        opening = self._borrow(self._up_to_conjunction)
        clause = with_first(example[:, : verb + 1], LOWER)
        return None if opening is None else np.hstack([opening, clause, self._source.mark(".")])

    def lettered(self, example: Array) -> Array | None:
        """The letter a as a name, where the sentence has another: soit a un réel, le plan A."""
        places = [at for at, number in enumerate(example[TYPE].tolist()) if number in self._letters]
        if not (places and self._a):
            return None
        at, example = self._chance.choice(places), example.copy()
        example[TYPE, at], example[TRUST, at] = self._a[0][TYPE, 0], TRUSTED
        return example

    def alternative(self, example: Array) -> Array | None:
        """A choice put as a question: tu restes ou tu pars ?"""
        if not (self._or and self._questions):
            return None
        first, second = map(self._source.sentence, self._chance.choices(self._questions, k=2))
        second = np.hstack([*self._or, with_first(second, LOWER)])
        if self._chance.random() < 0.3:
            return with_first(second, TITLE)
        return np.hstack([unpunctuated(first), second])

    def repeated(self, example: Array) -> Array | None:
        """A prefix with a hyphen: re-créé and re-lecture, but ré-écrit."""
        roles = self._source.roles(example)
        words = [at for at, role in enumerate(roles) if role & (VERB | NOMINAL)]
        if not words or example[SHAPE, at := self._chance.choice(words)] != LOWER:
            return None
        takes_accent = self._tables["type_opens_with_vowel"][example[TYPE, at]]
        prefix = self._source.mark("ré" if takes_accent else "re")
        return np.hstack([example[:, :at], prefix, self._source.mark("-"), example[:, at:]])

    def _borrow(self, find: Callable[[Array], Array | None]) -> Array | None:
        found = (part for donor in self._draw_donors() if (part := find(donor)) is not None)
        return next(found, None)

    def _draw_donors(self) -> Iterator[Array]:
        for _ in range(_TRIES):
            yield self._source.sentence(self._donors[self._chance.randrange(len(self._donors))])

    def _verb_after_subject(self, example: Array) -> int | None:
        roles = self._source.roles(example)
        for at in range(2, min(len(roles) - 1, _LONGEST_PHRASE)) if roles[0] & DETERMINER else ():
            if roles[at] & (PUNCTUATION | PRONOUN | THAT | AUXILIARY | COPULA):
                break
            follows_noun = roles[at - 1] & NOMINAL and not roles[at - 1] & PRESENT
            is_plain = roles[at + 1] & (DETERMINER | THAT) or not roles[at] & NOMINAL
            if roles[at] & PRESENT and follows_noun and is_plain:
                return at
        return None

    def _speaker(self, donor: Array) -> Array | None:
        if self._chance.random() < 0.4:
            verb = self._verb_after_subject(donor)
            return None if verb is None else with_first(donor[:, :verb], LOWER)
        return self._name(donor)

    def _name(self, donor: Array) -> Array | None:
        is_common = self._tables["type_roles"][donor[TYPE, 1:]] > 0
        is_name = [False, *((donor[SHAPE, 1:] == TITLE) & ~is_common).tolist(), False]
        start = is_name.index(True) if any(is_name) else None
        return None if start is None else donor[:, start : is_name.index(False, start)]

    def _up_to_conjunction(self, donor: Array) -> Array | None:
        roles = self._source.roles(donor)
        for at in range(1, min(len(roles) - 1, 2 * _LONGEST_PHRASE)):
            # After a noun, "que" is a pronoun; after "plus", it compares.
            follows_verb = roles[at - 1] & VERB and not roles[at - 1] & NOMINAL
            is_clause = follows_verb or not roles[at] & THAT
            if roles[at] & CONJUNCTION and roles[at + 1] & DETERMINER and is_clause:
                return donor[:, : at + 1]
        return None

    def _aside(self, donor: Array) -> Array | None:
        roles = self._source.roles(donor)
        commas = [at for at, role in enumerate(roles) if role & COMMA]
        if len(commas) > 1 and commas[1] - commas[0] < 20:
            opening = roles[commas[0] + 1]
            is_aside = opening & PARTICIPLE or (opening & FUNCTION and not opening & SUBJECT)
            return donor[:, commas[0] : commas[1] + 1] if is_aside else None
        return None

    def _predicate(self, donor: Array) -> Array | None:
        roles = [*self._source.roles(donor), 0]
        return donor[:, 1:] if roles[0] & THIRD_PERSON and roles[1] & PRESENT else None


def _yes_no_questions(corpus: Corpus, sentences: Array) -> list[int]:
    """Find the short questions that open with their subject."""
    first, last = corpus.starts[sentences], corpus.starts[sentences + 1] - 1
    is_mark = np.array([token == "?" for token in corpus.types])
    is_subject = np.array([token in ("Tu", "Vous", "Il", "Elle", "On") for token in corpus.types])
    found = is_mark[corpus.tokens[last]] & is_subject[corpus.tokens[first]]
    questions: list[int] = sentences[found & (last - first < 2 * _LONGEST_PHRASE)].tolist()
    return questions


def _speech_verbs(corpus: Corpus, tables: Arrays) -> list[int]:
    """Find the verbs of speech by their use: « …, ajoute-t-il » and « Marie estime que »."""
    tokens = corpus.tokens
    roles, shapes = tables["type_roles"][tokens], tables["type_shapes"][tokens]
    places = np.flatnonzero((roles[1:-2] & PRESENT > 0) & (shapes[1:-2] == LOWER)) + 1
    inverted = (roles[places - 1] & COMMA > 0) & (tokens[places + 1] == MARKS.index("-"))
    inverted &= roles[places + 2] & (THIRD_PERSON | NOMINAL | VERB | PRONOUN) == 0
    reporting = (
        (shapes[places - 1] == TITLE) & (roles[places - 1] == 0) & (roles[places + 1] & THAT > 0)
    )
    verbs, uses = np.unique(tokens[places[inverted | reporting]], return_counts=True)
    pool: list[int] = verbs.repeat(np.sqrt(uses - 1).astype(int)).tolist()
    return pool
