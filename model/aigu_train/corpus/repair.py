"""Deciding what each corpus token should have been, and which tokens to believe.

Sources leave capitals bare, write oe for œ and make mistakes. None of that may be learned.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from aigu.selectors.features import LOWER, TITLE, UPPER, shape_of
from aigu.store import Array
from aigu.text.letters import strip
from aigu.text.tokens import key_of
from aigu_train.corpus.encoding import ENGLISH, Corpus
from aigu_train.lexicon.dictionary import Dictionary

_UNTIED = str.maketrans({"œ": "oe", "æ": "ae"})
# After these, an opening "A" is the verb or a letter; elsewhere it may be a bare "À".
_AFTER_TRUE_A = ("-", "et", "ou", "est", "ete", "a", ".", ",", ":", ")", "=")
_SLOPPY_DOCUMENT = 0.004


@dataclass
class Repairs:
    """What training may take from a corpus."""

    forms: list[str]
    """For each type, its correct lower-case form; for punctuation and the like, its key."""
    shapes: Array
    """For each type, its case."""
    trusted: Array
    """For each token, whether its form is to be believed."""
    careful: Array
    """For each sentence, whether its writer seems to have minded accents."""


def repair(corpus: Corpus, dictionary: Dictionary) -> Repairs:
    """Judge every token of `corpus`."""
    tokens = corpus.tokens
    foreign = corpus.by_token(corpus.is_foreign())
    english = corpus.by_token((np.array(corpus.genres) == ENGLISH)[corpus.documents])
    in_french = np.bincount(tokens[~foreign], minlength=len(corpus.types))
    in_english = np.bincount(tokens[english], minlength=len(corpus.types))
    known: defaultdict[str, list[str]] = defaultdict(list)
    for form in dictionary.readings:
        known[strip(form)].append(form)
    keys = [key_of(token) for token in corpus.types]
    forms = [
        _corrected(token, key, known.get(key, []), dictionary)
        for token, key in zip(corpus.types, keys, strict=True)
    ]
    shapes = np.array([shape_of(token) for token in corpus.types], np.int8)

    english_uses, french_uses = sum_by(keys, in_english), sum_by(keys, in_french)
    form_uses = sum_by(forms, in_french)
    for key, form in set(zip(keys, forms, strict=True)):
        # Usage outranks the dictionary where it has plainly moved on (ubérisation).
        if key in known and form != key and form_uses[form] > 10 + french_uses[key] / 2:
            known[key].append(form)
    scale = in_french.sum() / max(in_english.sum(), 1)
    leans_english = np.array([english_uses[k] * scale > 10 * french_uses[k] for k in keys])
    is_unknown_form = np.array(
        [key in known and form not in known[key] for key, form in zip(keys, forms, strict=True)]
    )
    unlisted = (shapes == LOWER) & is_unknown_form
    borrowed = np.array([english_uses[form] > 1 for form in forms])
    misspelt = (unlisted & ~borrowed)[tokens] & ~foreign
    # "reference" among French words is a typo; among English ones it is English.
    suspect = (unlisted & borrowed)[tokens] & ~_beside(leans_english[tokens])
    # So with "Reference" as a heading; in mid-sentence, a capital makes a name of it.
    common = {
        strip(f) for f, readings in dictionary.readings.items() if "Capital" not in readings[0]
    }
    heading = (shapes == TITLE) & is_unknown_form & np.array([key in common for key in keys])
    firsts = corpus.starts[:-1]
    suspect[firsts] |= (
        heading[tokens[firsts]] & ~leans_english[tokens.take(firsts + 1, mode="clip")]
    )
    suspect |= _doubtful_capitals(corpus, keys, forms, shapes, form_uses)

    mistakes = corpus.by_sentence(misspelt)
    sizes = np.bincount(corpus.documents, np.diff(corpus.starts))
    sloppy = np.bincount(corpus.documents, mistakes) > _SLOPPY_DOCUMENT * sizes
    careful = (mistakes == 0) & ~sloppy[corpus.documents]
    return Repairs(forms, shapes, foreign | ~(misspelt | suspect), careful)


def sum_by(names: list[str], counts: Array) -> Counter[str]:
    """Add up the counts that share a name."""
    totals = Counter[str]()
    for name, count in zip(names, counts.tolist(), strict=True):
        totals[name] += count
    return totals


def _corrected(token: str, key: str, known: list[str], dictionary: Dictionary) -> str:
    form = token.lower()
    if not key.isalpha() or strip(form) != key:
        return key
    form = dictionary.traditional.get(form, form)
    if form in known:
        return form
    bare_capital = token[0].isupper() and token[0].isascii()
    for other in known:
        if other.translate(_UNTIED) == form or (
            bare_capital and strip(other[0]) + other[1:] == form
        ):
            return other
    return form


def _doubtful_capitals(
    corpus: Corpus, keys: list[str], forms: list[str], shapes: Array, uses: Counter[str]
) -> Array:
    """Mark the bare capitals that the source may simply have left unaccented."""
    tokens = corpus.tokens
    bare = np.array([token[0].isascii() for token in corpus.types]) & (shapes != LOWER)
    opens_accented = np.array([form[0].isalpha() and not form[0].isascii() for form in forms])
    documents = corpus.by_token(corpus.documents)

    def count_by_document(types: Array) -> Array:
        return np.bincount(documents[types[tokens]], minlength=len(corpus.genres))

    accented = count_by_document(opens_accented & ~bare & (shapes != LOWER))
    reliable = (accented > 2 + 5 * count_by_document(opens_accented & bare))[documents]

    uses_lower = sum_by(keys, np.bincount(tokens, minlength=len(keys)) * (shapes == LOWER))
    pairs = ((form, strip(form[0]) + form[1:]) for form in forms if not form[0].isascii())
    twins = {twin for form, twin in pairs if 50 * uses[form] > uses[twin]}
    has_twin = bare & np.array([form in twins and form not in ("a", "ca") for form in forms])
    # Hiding the bare ones alone would teach that every Eric is an Éric.
    names = {keys[at] for at in np.flatnonzero(has_twin).tolist() if uses_lower[keys[at]] < 20}
    has_twin |= (shapes != LOWER) & np.array([key in names for key in keys])
    doubtful: Array = has_twin[tokens] & ~reliable

    upper = (shapes == UPPER)[tokens]
    plain = np.array([token.isascii() for token in corpus.types])[tokens]
    short = np.array([len(token) <= 4 for token in corpus.types])[tokens]
    doubtful |= upper & plain & (_beside(upper) | ~(reliable | short))

    # Soit A une matrice; but in a title such as Mise A Jour, it may be a bare À.
    lower = (shapes == LOWER)[tokens]
    after_word = np.roll(lower, 1) | (np.roll((shapes == TITLE)[tokens], 1) & np.roll(lower, -1))
    after_word[corpus.starts[:-1]] = False
    plainly_a = np.roll(np.array([key in _AFTER_TRUE_A for key in keys])[tokens], -1)
    a_or_ca = np.array([token in ("A", "Ca") for token in corpus.types])[tokens]
    doubtful |= a_or_ca & ~after_word & ~plainly_a
    return doubtful


def _beside(marked: Array) -> Array:
    beside: Array = np.roll(marked, 1) | np.roll(marked, -1)
    return beside
