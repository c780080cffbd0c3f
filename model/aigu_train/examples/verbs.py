"""Verbs where the corpus seldom has them: far from their subject or their auxiliary."""

import numpy as np

from aigu.selectors.features import LOWER, TITLE
from aigu.store import Array
from aigu.text.tokens import OPAQUE
from aigu_train.corpus.encoding import MARKS
from aigu_train.examples.example import (
    spliced,
    unpunctuated,
    with_first,
)
from aigu_train.examples.fragments import LONGEST_PHRASE
from aigu_train.examples.names import any_name, opens_with_a_person
from aigu_train.examples.roles import (
    AUXILIARY,
    COMMA,
    CONJUNCTION,
    COPULA,
    DETERMINER,
    FUNCTION,
    INTRANSITIVE,
    NOMINAL,
    PARTICIPLE,
    PRESENT,
    PRONOUN,
    PUNCTUATION,
    SUBJECT,
    THAT,
    THIRD_PERSON,
    VERB,
)
from aigu_train.examples.source import Source

_QUOTES = (("«", "»"), ('"', '"'))
_HAVE = {"ai", "as", "a", "avons", "avez", "ont", "avais", "avait", "avaient", "aurait"}
_ADVERBIALS = (
    "bien sûr",
    "d' ailleurs",
    "de nouveau",
    "déjà bien",
    "du coup",
    "en fait",
    "en partie",
    "entre - temps",
    "par erreur",
    "quand même",
    "sans doute",
    "tout de suite",
    "tout juste",
    "un peu trop vite",
    "une fois de plus",
)


def quoted(source: Source, example: Array) -> Array | None:
    """The news: « … », explique Marie."""
    speaker, verbs = source.borrow(_speaker), source.survey(_speech_verbs)
    if speaker is None or not verbs or example.shape[1] < 4:
        return None
    mark, draw = source.mark, source.chance.random()
    opening, closing = map(mark, source.chance.choice(_QUOTES))
    said = unpunctuated(example)[:, :40]
    # A quotation of several sentences opens in an earlier one, and some have no marks.
    parts = [opening, said, closing] if draw < 0.5 else [said, closing] if draw < 0.8 else [said]
    verb = source.token(source.chance.choice(verbs))
    return np.hstack([*parts, mark(","), verb, speaker, mark(".")])


def interrupted(source: Source, example: Array) -> Array | None:
    """An aside between the subject and its verb."""
    verb = _verb_after_subject(source, example)
    aside = source.borrow(_aside) if verb else None
    return None if verb is None or aside is None else spliced(example, verb, verb, aside)


def named(source: Source, example: Array) -> Array | None:
    """A person or a product as the subject, as in minutes: Camille présente le budget."""
    predicate = _predicate(source, example)
    if predicate is None:
        return None
    name = source.mark(OPAQUE) if source.chance.random() < 0.25 else source.borrow(any_name)
    return None if name is None else np.hstack([name, predicate])


def continued(source: Source, example: Array) -> Array | None:
    """A second verb in the present, for the same subject: … et adopte le texte."""
    is_present = _predicate(source, example) is not None or _verb_after_subject(source, example)
    rest = source.borrow(_predicate) if is_present and example.shape[1] > 5 else None
    return None if rest is None else np.hstack([unpunctuated(example), source.mark("et"), rest])


def second_participle(source: Source, example: Array) -> Array | None:
    """A second participle for the same auxiliary: il a lu le texte et signé la lettre."""
    participle = _participle_after_avoir(source, example)
    if participle is None or example.shape[1] - participle > 2 * LONGEST_PHRASE:
        return None
    # A later clause would take the second verb for its own.
    later = source.roles(unpunctuated(example))[participle:]
    if any(role & (PRONOUN | CONJUNCTION | PUNCTUATION | COPULA) for role in later):
        return None
    link = source.words(source.chance.choice(("et", "et", "et", "puis", ", puis", ",")))
    rest = source.borrow(_from_its_participle)
    return None if link is None or rest is None else np.hstack([unpunctuated(example), link, rest])


def delayed_participle(source: Source, example: Array) -> Array | None:
    """Words between the auxiliary and its participle: on a tout de suite corrigé."""
    participle = _participle_after_avoir(source, example)
    if participle is None:
        return None
    is_aside = source.chance.random() < 0.35
    words = source.borrow(_aside) if is_aside else source.words(source.chance.choice(_ADVERBIALS))
    return None if words is None else spliced(example, participle, participle, words)


def ending_on_its_verb(source: Source, example: Array) -> Array | None:
    """A clause with no object, whose verb could pass for a state: quand la séance commence."""
    roles = source.roles(example)
    for at, role in enumerate(roles[:-3]):
        verb = _verb_after_subject(source, example[:, at + 1 :]) if role & CONJUNCTION else None
        if verb and roles[at + 1 + verb] & INTRANSITIVE:
            return np.hstack([example[:, : at + 2 + verb], source.mark(".")])
    return None


def _verb_after_subject(source: Source, example: Array) -> int | None:
    roles = source.roles(example)
    for at in range(2, min(len(roles) - 1, LONGEST_PHRASE)) if roles[0] & DETERMINER else ():
        if roles[at] & (PUNCTUATION | PRONOUN | THAT | AUXILIARY | COPULA):
            break
        follows_noun = roles[at - 1] & NOMINAL and not roles[at - 1] & PRESENT
        is_plain = roles[at + 1] & (DETERMINER | THAT) or not roles[at] & NOMINAL
        if roles[at] & PRESENT and follows_noun and is_plain:
            return at
    return None


def _participle_after_avoir(source: Source, example: Array) -> int | None:
    forms, roles = source.forms(example), source.roles(example)
    for at in range(2, min(len(forms), LONGEST_PHRASE)):
        if forms[at - 1] in _HAVE and roles[at] & PARTICIPLE and forms[at] != "été":
            return at
    return None


def _from_its_participle(source: Source, donor: Array) -> Array | None:
    at = _participle_after_avoir(source, donor)
    # With a pronoun before the auxiliary, the participle would come without its object.
    return donor[:, 2:] if at == 2 else None


def _speaker(source: Source, donor: Array) -> Array | None:
    if source.chance.random() < 0.4:
        verb = _verb_after_subject(source, donor)
        return None if verb is None else with_first(donor[:, :verb], LOWER)
    return any_name(source, donor)


def _aside(source: Source, donor: Array) -> Array | None:
    roles = source.roles(donor)
    commas = [at for at, role in enumerate(roles) if role & COMMA]
    if len(commas) > 1 and commas[1] - commas[0] < 20:
        opening = roles[commas[0] + 1]
        is_aside = opening & PARTICIPLE or (opening & FUNCTION and not opening & SUBJECT)
        return donor[:, commas[0] : commas[1] + 1] if is_aside else None
    return None


def _predicate(source: Source, donor: Array) -> Array | None:
    return donor[:, 1:] if opens_with_a_person(source, donor) else None


def _speech_verbs(source: Source) -> list[int]:
    """Find the verbs of speech by their use: « …, ajoute-t-il » and « Marie estime que »."""
    tokens, tables = source.corpus.tokens, source.tables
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
