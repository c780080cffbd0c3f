"""List items, headings and labels, cut out of whole sentences."""

import numpy as np

from aigu.selectors.features import LOWER
from aigu.store import Array
from aigu_train.examples.example import SHAPE, TYPE
from aigu_train.examples.names import any_name
from aigu_train.examples.roles import (
    AUXILIARY,
    COPULA,
    DETERMINER,
    FUNCTION,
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

LONGEST_PHRASE = 8
_OPENS_A_PART = {",", "(", ":", ";"}


def noun_phrase(source: Source, example: Array) -> Array | None:
    """A list item or a heading: ordre du jour."""
    roles = [*source.roles(example), PUNCTUATION]
    starts = [
        at + 1
        for at in range(len(roles) - 1)
        if roles[at] & DETERMINER and roles[at + 1] & NOMINAL and not roles[at - 1] & PRONOUN
    ]
    if not starts:
        return None
    worth = source.tables["type_worth"][example[TYPE]].tolist()
    start = source.chance.choices(starts, [0.002 + sum(worth[at : at + 3]) for at in starts])[0]
    ends = [start + 1]
    for end in range(start + 2, min(start + LONGEST_PHRASE + 1, len(roles))):
        last, following = roles[end - 1], roles[end]
        if last & (PUNCTUATION | AUXILIARY | COPULA | PRONOUN | THAT) or (
            last & VERB and not last & NOMINAL
        ):
            break
        # A word that may be the sentence's verb ends no phrase, unless the phrase plainly ends.
        plainly_ends = following & (PUNCTUATION | AUXILIARY | COPULA)
        if last & NOMINAL and (plainly_ends or (following & FUNCTION and not last & PRESENT)):
            ends += [end] * 2
    return example[:, start : source.chance.choice(ends)]


def enumeration(source: Source, example: Array) -> Array | None:
    """Things listed with no article: dates, lieux et tarifs."""
    items = [noun_phrase(source, example)]
    items += [source.borrow(noun_phrase) for _ in range(source.chance.randint(1, 3))]
    found = [item if item.shape[1] < 5 else item[:, :1] for item in items if item is not None]
    if len(found) < len(items):
        return None
    parts = [part for item in found for part in (source.mark(","), item)][1:]
    if source.chance.random() < 0.5:
        parts[-2] = source.mark("et")
    return np.hstack(parts)


def without_subject(source: Source, example: Array) -> Array | None:
    """A commit message or a diary: ajoute un test, visité le musée."""
    roles = [*source.roles(example), 0, 0]
    if roles[0] & SUBJECT and roles[1] & PRESENT:
        return example[:, 1:]
    if roles[0] & SUBJECT and roles[1] & AUXILIARY and roles[2] & PARTICIPLE:
        # Of someone else, the auxiliary often stays: a bien dormi.
        keeps_auxiliary = roles[0] & THIRD_PERSON and source.chance.random() < 0.3
        return example[:, 1 if keeps_auxiliary else 2 :]
    return None


def between_marks(source: Source, example: Array) -> Array | None:
    """What stood between two commas or in brackets, as a line: professeur associé à Lyon."""
    forms, roles = source.forms(example), [*source.roles(example), PUNCTUATION]
    # Sources leave capitals bare, so this is where a line that opens on À or A is believed.
    starts = [
        at
        for at in range(1, len(forms))
        if forms[at - 1] in _OPENS_A_PART and (roles[at] & NOMINAL or forms[at] in ("à", "a"))
    ]
    if not starts:
        return None
    start = source.chance.choice(starts)
    end = next(at for at in range(start, len(roles)) if roles[at] & PUNCTUATION)
    # After a quotation, a verb comes before its subject, as it never does in a list.
    follows_speech = forms[start - 2] in ("»", '"', "!", "?") or "-" in forms[start : start + 2]
    is_usable = example[SHAPE, start] == LOWER and not follows_speech
    return example[:, start:end] if is_usable and end - start <= 2 * LONGEST_PHRASE else None


def as_label(source: Source, fragment: Array) -> Array | None:
    """A short fragment before a colon. Nouns and participles both, so that it is no sign."""
    if fragment.shape[1] > 3 or source.roles(fragment)[-1] & (PUNCTUATION | FUNCTION):
        return None
    value = source.borrow(source.chance.choice((any_name, noun_phrase)))
    label = np.hstack([fragment, source.mark(":")])
    return label if value is None or source.chance.random() < 0.3 else np.hstack([label, value])
