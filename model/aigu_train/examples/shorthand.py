"""Abbreviations, and the letter A where it is neither "à" nor a verb."""

from itertools import pairwise

import numpy as np

from aigu.selectors.features import LOWER, TITLE
from aigu.store import Array
from aigu_train.corpus.encoding import MARKS
from aigu_train.examples.example import SHAPE, TYPE, spliced, with_first
from aigu_train.examples.roles import DETERMINER, FUNCTION, NOMINAL, PRESENT, PRONOUN, PUNCTUATION
from aigu_train.examples.source import Source
from aigu_train.lexicon.abbreviations import ABBREVIATIONS

_SYMBOLS = "bfgkpqruvwxzBFGKPQRUWXZ"
_UNITS = {"v", "w", "kw", "volts", "watts", "g", "kg", "mm", "cm", "km", "litres", "tonnes"}
_SHORT_FORMS = sorted({short for forms in ABBREVIATIONS.values() for short in forms})
_FEWEST_LABELS = 3


def abbreviated(source: Source, example: Array) -> Array | None:
    """A word cut short: le 3 nov."""
    forms = source.forms(example)
    at = next((n for n, form in enumerate(forms) if form in ABBREVIATIONS), None)
    # After a pronoun it is a verb; "un tel" is seldom a telephone.
    if at is None or (at and (source.roles(example)[at - 1] & PRONOUN or forms[at - 1] == "un")):
        return None
    short = source.words(source.chance.choice(ABBREVIATIONS[forms[at]]))
    if short is None:
        return None
    short[SHAPE] = example[SHAPE, at]
    if source.chance.random() < 0.3:
        return spliced(example, at, at + 1, short)
    # In use, the full stop of an abbreviation ends the sentence.
    return np.hstack([example[:, :at], short, source.mark(".")])


def abbreviated_label(source: Source, example: Array) -> Array | None:
    """An abbreviation that opens a line of a form or a signature."""
    number = source.chance.choice(("1", "12", "100", "2000"))
    ending = source.chance.choice((".", ".", ":", f": {number}", number))
    return source.words(f"{source.chance.choice(_SHORT_FORMS)} {ending}")


def lettered(source: Source, example: Array) -> Array | None:
    """The letter a as a name, where the sentence has another: soit a un réel."""
    symbols, letter = source.survey(_symbols), source.words("a")
    places = [at for at, number in enumerate(example[TYPE].tolist()) if number in symbols]
    if letter is None or not places:
        return None
    at = source.chance.choice(places)
    letter[SHAPE] = example[SHAPE, at]
    return spliced(example, at, at + 1, letter)


def labelled_a(source: Source, example: Array) -> Array | None:
    """A label after a noun that takes one: la salle A ferme."""
    nouns, forms = source.survey(_labelled_nouns), source.forms(example)
    roles = source.roles(example)
    for at in range(1, len(forms) - 1):
        is_noun = forms[at] in nouns and roles[at - 1] & DETERMINER
        ends_phrase = roles[at + 1] & (FUNCTION | PUNCTUATION | PRESENT)
        if is_noun and ends_phrase and example[SHAPE, at + 1] != TITLE:
            return _with_capital_a(source, example, at + 1, at + 1)
    return None


def amperes(source: Source, example: Array) -> Array | None:
    """The unit, in the place of another: une prise de 16 A suffit."""
    for at, (number, unit) in enumerate(pairwise(source.forms(example)), 1):
        if unit in _UNITS and number.isdigit():
            return _with_capital_a(source, example, at, at + 1)
    return None


def _with_capital_a(source: Source, example: Array, start: int, end: int) -> Array | None:
    letter = source.words("a")
    return None if letter is None else spliced(example, start, end, with_first(letter, TITLE))


def _symbols(source: Source) -> set[int]:
    return set(source.numbers(_SYMBOLS))


def _labelled_nouns(source: Source) -> set[str]:
    """Find the nouns that the corpus has before a lone B."""
    tokens, tables = source.corpus.tokens, source.tables
    places = np.flatnonzero(np.isin(tokens[1:-1], source.numbers("B")))
    # "B." is someone's initial.
    places = places[tokens[places + 2] != MARKS.index(".")]
    types, uses = np.unique(tokens[places], return_counts=True)
    is_noun = (tables["type_roles"][types] & NOMINAL > 0) & (tables["type_shapes"][types] == LOWER)
    return {source.type_forms[number] for number in types[is_noun & (uses >= _FEWEST_LABELS)]}
