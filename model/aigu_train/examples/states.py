"""Participles and adjectives with no verb, as minutes, labels and chat have them.

Each is what followed être in a sentence, so participles and adjectives keep their true odds.
"""

import numpy as np

from aigu.selectors.features import LOWER, bits
from aigu.store import Array
from aigu_train.examples.example import SHAPE, TYPE, unpunctuated
from aigu_train.examples.fragments import LONGEST_PHRASE, noun_phrase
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

_BE = {"est", "sont", "était", "étaient", "sera", "seront"}
_HAVE = {"a", "ont", "avait", "avaient"}
_MODIFIERS = {"pas", "déjà", "bien", "encore", "enfin", "toujours", "très", "trop"}
# After these, "est" is a noun, or the auxiliary of a pronominal verb.
_NOT_BEFORE_A_COPULA = {"s'", "se", "l'", "d'", "-"}
_INFLECTION = bits("m", "f", "s", "p")
_FARTHEST_VERB = 12
_SEPARATORS = {"": 66, ":": 12, "(": 12, ",": 5, "–": 5}


def without_copula(source: Source, example: Array) -> Array | None:
    """A subject and its state: salle réservée, colis (livré hier), champ : vide."""
    roles = source.roles(example)
    found = _find_state(source, example) if roles[0] & DETERMINER else None
    if found is None or not roles[1] & NOMINAL:
        return None
    verb, state = found
    if verb < 2 or roles[verb - 1] & FUNCTION or any(map(_ends_a_subject, roles[1:verb])):
        return None
    [separator] = source.chance.choices([*_SEPARATORS], [*_SEPARATORS.values()])
    return joined(source, example[:, 1:verb], separator, state)


def state_alone(source: Source, example: Array) -> Array | None:
    """A state with no subject either: reporté à lundi."""
    found = _find_state(source, example)
    return found and found[1]


def paired_states(source: Source, example: Array) -> Array | None:
    """Two participles that agree: daté et signé."""

    def inflection(state: Array | None) -> int | None:
        if state is None or not source.roles(state)[0] & PARTICIPLE:
            return None
        return source.codes(state[TYPE, 0]) & _INFLECTION

    def agreeing(source: Source, donor: Array) -> Array | None:
        state = state_alone(source, donor)
        return state if inflection(state) == inflection(second) else None

    second = state_alone(source, example)
    first = None if inflection(second) is None else source.borrow(agreeing)
    if first is None or second is None:
        return None
    return np.hstack([first[:, :1], source.mark(source.chance.choice(("et", "et", ","))), second])


def it_is(source: Source, example: Array) -> Array | None:
    """A state after c'est: c'est réglé, c'est pas grave."""
    state, opening = _neuter_state(source, example), source.words("c' est")
    return None if state is None or opening is None else np.hstack([opening, state])


def with_remark(source: Source, example: Array) -> Array | None:
    """A remark that agrees with nothing: appeler le garage (fermé lundi)."""
    # Nouns too, or the bracket alone would make a participle of the word.
    remark = source.borrow(noun_phrase if source.chance.random() < 0.35 else _neuter_state)
    if remark is None:
        return None
    return joined(source, unpunctuated(example), source.chance.choice("((:–"), remark)


def remarked(source: Source, example: Array) -> Array | None:
    """The same after a whole sentence."""
    return with_remark(source, example) if example.shape[1] < 2 * LONGEST_PHRASE else None


def _find_state(source: Source, example: Array) -> tuple[int, Array] | None:
    """Return where "est" or "a été" starts, and the state that follows it."""
    forms = [*source.forms(example), ""]
    for verb in range(1, min(len(forms) - 2, _FARTHEST_VERB)):
        is_compound = forms[verb] in _HAVE and forms[verb + 1] == "été"
        if (is_compound or forms[verb] in _BE) and forms[verb - 1] not in _NOT_BEFORE_A_COPULA:
            start = head = verb + 1 + is_compound
            while forms[head] in _MODIFIERS:
                head += 1
            roles = [*source.roles(example), PUNCTUATION]
            if not roles[head] & NOMINAL or example[SHAPE, head] != LOWER or forms[head + 1] == "-":
                return None
            end = next(at for at in range(head, len(roles)) if roles[at] & PUNCTUATION)
            if end - head > LONGEST_PHRASE or source.chance.random() < 0.3:
                end = head + 1
            return verb - (forms[verb - 1] == "n'"), example[:, start:end]
    return None


def _neuter_state(source: Source, example: Array) -> Array | None:
    """Return a state in the masculine singular."""
    state = state_alone(source, example)
    if state is None:
        return None
    head = next(at for at, form in enumerate(source.forms(state)) if form not in _MODIFIERS)
    codes = source.codes(state[TYPE, head])
    agrees = codes & bits("m", "e") and codes & bits("s", "i")
    return state if agrees and codes & bits("Q", "A") else None


def _ends_a_subject(role: int) -> bool:
    is_verb = role & VERB and not role & NOMINAL
    return bool(is_verb or role & (PUNCTUATION | PRONOUN | THAT | AUXILIARY | COPULA))


def joined(source: Source, head: Array, separator: str, tail: Array) -> Array:
    """Put a mark, if any, between two parts; a bracket is closed."""
    before = [source.mark(separator)] if separator else []
    return np.hstack([head, *before, tail, *[source.mark(")")] * (separator == "(")])
