"""What was done and what is to do, as minutes and lists put it.

Sentences say "il faut valider le devis" far more often than "le devis est validé". Turning them
round pairs each verb with many more of the nouns that it acts on.
"""

import numpy as np

from aigu.selectors.features import LOWER, bits
from aigu.store import Array
from aigu_train.examples.example import SHAPE, TYPE
from aigu_train.examples.fragments import LONGEST_PHRASE
from aigu_train.examples.roles import (
    AUXILIARY,
    COPULA,
    DETERMINER,
    FUNCTION,
    NOMINAL,
    PARTICIPLE,
    PRONOUN,
    PUNCTUATION,
    THAT,
    VERB,
)
from aigu_train.examples.source import Source
from aigu_train.examples.states import joined

_ARTICLES = {"le", "la", "l'", "les", "un", "une", "ce", "cet", "cette", "ces", "son", "ses"}
_OF = {"de", "d'", "du", "des"}
_CIRCUMSTANCES = {"à", "au", "aux", "par", "pour", "avec", "sans", "sur", "dans", "en", "chez"}
_ENDS_A_PHRASE = PUNCTUATION | PRONOUN | THAT | AUXILIARY | COPULA
_SEPARATORS = {"": 80, ":": 8, "(": 6, ",": 3, "–": 3}


def thing_done(source: Source, example: Array) -> Array | None:
    """An object, then its verb's participle: from "poser les câbles", câbles posés."""
    found = _action(source, example)
    if found is None:
        return None
    stem, thing, circumstance = found
    codes = source.codes(thing[TYPE, 0])
    # An "e" noun, as élève, may be either, and the masculine is the one with a rival.
    ending = "e" * (not codes & bits("m", "e")) + "s" * (not codes & bits("s", "i"))
    participle = source.words(f"{stem}é{ending}")
    if participle is None:
        return None
    [separator] = source.chance.choices([*_SEPARATORS], [*_SEPARATORS.values()])
    return joined(source, thing, separator, np.hstack([participle, circumstance]))


def thing_to_do(source: Source, example: Array) -> Array | None:
    """The same with the infinitive: câbles à poser."""
    found = _action(source, example)
    verb = found and source.words(f"à {found[0]}er")
    return None if found is None or verb is None else np.hstack([found[1], verb, found[2]])


def it_is_done(source: Source, example: Array) -> Array | None:
    """The verb alone, as an answer: c'est posé."""
    found = _action(source, example)
    opening = source.chance.choice(("c' est", "c' est", "c' est bien", "c' est pas", "tout est"))
    answer = found and source.words(f"{opening} {found[0]}é")
    return None if found is None or answer is None else np.hstack([answer, found[2]])


def without_articles(source: Source, example: Array) -> Array | None:
    """The rival of `thing_done`, a sentence in a hurry: moteur chauffe trop vite."""
    forms, roles = source.forms(example), [*source.roles(example), 0]
    if not (forms[0] in _ARTICLES and roles[1] & NOMINAL) or len(forms) > 2 * LONGEST_PHRASE:
        return None
    # After a pronoun, "le" is a pronoun too.
    is_article = [
        form in _ARTICLES and roles[at + 1] & NOMINAL and not roles[at - 1] & PRONOUN
        for at, form in enumerate(forms)
    ]
    kept = [at for at in range(1, len(forms)) if not is_article[at] or source.chance.random() < 0.5]
    return example[:, kept]


def _action(source: Source, example: Array) -> tuple[str, Array, Array] | None:
    """Find a verb in -er with its object: its stem, the object less its article, and the rest."""
    forms, roles = [*source.forms(example), "", ""], [*source.roles(example), *[PUNCTUATION] * 2]
    for at in range(1, len(forms) - 4):
        if not (forms[at + 1] in _ARTICLES and roles[at] & VERB and roles[at + 2] & NOMINAL):
            continue
        is_infinitive = forms[at].endswith("er") and not roles[at] & NOMINAL
        is_past = forms[at].endswith("é") and roles[at] & PARTICIPLE and roles[at - 1] & AUXILIARY
        is_transitive = source.codes(example[TYPE, at]) & bits("Vt")
        if not ((is_infinitive or is_past) and is_transitive and forms[at] != "été"):
            continue
        end = _end_of_noun_phrase(source, example, forms, roles, at + 2)
        if end is None:
            continue
        last = end
        if forms[end] in _CIRCUMSTANCES:
            last = next(n for n in range(end, len(roles)) if roles[n] & _ENDS_A_PHRASE)
            if not roles[last] & PUNCTUATION or last - end > LONGEST_PHRASE:
                last = end
        return (
            forms[at][: -2 if is_infinitive else -1],
            example[:, at + 2 : end],
            example[:, end:last],
        )
    return None


def _end_of_noun_phrase(
    source: Source, example: Array, forms: list[str], roles: list[int], noun: int
) -> int | None:
    """Take a noun, perhaps an adjective, and perhaps "de" and another noun."""
    if not source.codes(example[TYPE, noun]) & bits("N") or example[SHAPE, noun] != LOWER:
        return None
    end = noun + 1
    if roles[end] & NOMINAL and not roles[end] & PARTICIPLE:
        end += 1
    if forms[end] in _OF:
        other = end + 1 + bool(roles[end + 1] & DETERMINER)
        if other + 1 < len(roles) and roles[other] & NOMINAL:
            end = other + 1
    is_whole = roles[end] & (PUNCTUATION | FUNCTION) and forms[end] not in _OF
    return end if is_whole else None
