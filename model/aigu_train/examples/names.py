"""People's names, and foreign words in French sentences."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from aigu.selectors.features import LOWER, TITLE, bits
from aigu.store import Array
from aigu.text.letters import strip
from aigu.text.tokens import OPAQUE
from aigu_train.corpus.encoding import MARKS
from aigu_train.examples.example import FOREIGN, SHAPE, TYPE, spliced
from aigu_train.examples.roles import DETERMINER, NOMINAL, PRESENT, THIRD_PERSON
from aigu_train.examples.source import Source

_IMPERSONAL = {"faut", "existe", "convient", "suffit", "importe", "semble", "pleut", "vaut"}
_PLAINLY_FOREIGN = 2.0
# Foreign documents that have a name, for each French one: about 0.3 for John, 0.1 for Paul.
_FOREIGN_NAME, _FRENCH_NAME = 0.2, 0.05
_FEWEST_BARE, _LEAST_BARE_SHARE = 2, 0.15
_LOWER, _CAPITAL, _FOREIGN = range(3)


class _People(NamedTuple):
    """Types to draw names from."""

    first_names: list[tuple[int, int]]
    """How each is spelt abroad and in France. A common one is listed several times."""
    foreign_surnames: list[int]
    french_surnames: list[int]


def any_name(source: Source, example: Array) -> Array | None:
    """Return the first run of capitalised words that are not common ones."""
    is_common = source.tables["type_roles"][example[TYPE, 1:]] > 0
    is_name = [False, *((example[SHAPE, 1:] == TITLE) & ~is_common).tolist(), False]
    start = is_name.index(True) if any(is_name) else None
    return None if start is None else example[:, start : is_name.index(False, start)]


def opens_with_a_person(source: Source, example: Array) -> bool:
    """Tell whether a sentence opens as "il marche" does, and "il faut" does not."""
    roles = [*source.roles(example), 0]
    is_present = roles[0] & THIRD_PERSON and roles[1] & PRESENT
    return bool(is_present) and source.forms(example)[1] not in _IMPERSONAL


def first_name_and_surname(source: Source, example: Array) -> Array | None:
    """A first name that only the surname decides: Gerard Butler, Gérard Dupont."""
    roles, people = source.roles(example), source.survey(_people)
    slot = (0, 1) if opens_with_a_person(source, example) else _full_name(example)
    if slot is None or not all(people):
        return None
    # A name that opens on a common word, or after an article, is seldom a person's.
    if slot[0] and (roles[slot[0]] or roles[slot[0] - 1] & DETERMINER):
        return None
    # Each name gets both kinds of surname, so that the surname is all there is to go by.
    is_french = source.chance.random() < 0.5
    first = source.chance.choice(people.first_names)[is_french]
    last = source.chance.choice(people.french_surnames if is_french else people.foreign_surnames)
    return spliced(example, *slot, source.token(first), source.token(last))


def borrowed_name(source: Source, example: Array) -> Array | None:
    """Put a foreign name in the place of a French one: each word tells of its neighbour."""
    slot = _full_name(example)
    name = source.borrow(_plainly_foreign_name, source.english) if slot else None
    return None if slot is None or name is None else spliced(example, *slot, name)


def borrowed_english(source: Source, example: Array) -> Array | None:
    """Put jargon or a product's name in a sentence."""
    roles = pairwise(source.roles(example))
    slots = (
        np.flatnonzero(example[TYPE] == MARKS.index(OPAQUE)).tolist()
        or (np.flatnonzero(example[SHAPE, 1:] == TITLE) + 1).tolist()
        or [at for at, (a, b) in enumerate(roles, 1) if a & DETERMINER and b & NOMINAL]
    )
    found = terms(source, source.any_of(source.english)) if slots and len(source.english) else None
    if found is None:
        return None
    draw = source.chance.random()
    if draw < 0.2:
        found = np.hstack([source.mark(OPAQUE), found[:, :1]])
    # Without a plainly foreign word among them, nothing would tell them from French.
    elif not _is_plainly_foreign(source, found):
        return None
    found[SHAPE, found[FOREIGN] > 0] = TITLE if draw < 0.6 else LOWER
    at = source.chance.choice(slots)
    return spliced(example, at, at + 1, found)


def terms(source: Source, example: Array) -> Array | None:
    """Return up to three words in a row of a foreign sentence, none of them a small word."""
    is_term = source.tables["type_is_long"][example[TYPE]]
    places = np.flatnonzero(is_term).tolist()
    if not places:
        return None
    start = end = source.chance.choice(places)
    while end < min(start + 3, len(is_term)) and is_term[end]:
        end += 1
    return example[:, start:end].copy()


def _full_name(example: Array) -> tuple[int, int] | None:
    """Return the first two or more capitalised words in a row, but for the opening one."""
    is_name = [False, *(example[SHAPE, 1:] == TITLE).tolist(), False]
    start = next((at for at, pair in enumerate(pairwise(is_name)) if all(pair)), None)
    return None if start is None else (start, is_name.index(False, start))


def _plainly_foreign_name(source: Source, donor: Array) -> Array | None:
    span = _full_name(donor)
    name = None if span is None else donor[:, slice(*span)][:, :3]
    return name if name is not None and _is_plainly_foreign(source, name) else None


def _is_plainly_foreign(source: Source, words: Array) -> bool:
    return bool(source.tables["type_leans"][words[TYPE]].max() >= _PLAINLY_FOREIGN)


def _people(source: Source) -> _People:
    """Find the first names that people bear both ways, and the surnames that tell which."""
    forms, documents = source.type_forms, source.tables["candidate_facts"].sum(axis=1)
    abroad = (documents[:, _FOREIGN] / (documents[:, _CAPITAL] + 1))[source.tables["type_keys"]]
    pairs = _first_names_and_surnames(source, documents)
    french = {last for first, last in pairs if not forms[first].isascii()}
    foreign = {last for first, last in pairs if min(abroad[first], abroad[last]) > _FOREIGN_NAME}
    people = _People(
        first_names=[],
        foreign_surnames=sorted(n for n in foreign - french if forms[n].isascii()),
        french_surnames=sorted(n for n in french if abroad[n] < _FRENCH_NAME),
    )
    uses = Counter(first for first, _ in pairs)
    bare_types = {forms[first]: first for first in uses if forms[first].isascii()}
    for accented, count in uses.items():
        bare = bare_types.get(strip(forms[accented]))
        # Eric says nothing against Éric: many sources leave capitals bare.
        if bare is None or forms[accented][1:].isascii():
            continue
        if uses[bare] >= max(_FEWEST_BARE, _LEAST_BARE_SHARE * count):
            copies = round(min(count, uses[bare]) ** 0.5)
            # Where the bare name is the usual one in France too, a French surname proves nothing.
            in_france = accented if 2 * count > uses[bare] else bare
            people.first_names.extend([(bare, in_france)] * copies)
    return people


def _first_names_and_surnames(source: Source, documents: Array) -> list[tuple[int, int]]:
    """Return the distinct people of careful French texts."""
    corpus, tables = source.corpus, source.tables
    is_name = documents[:, _CAPITAL] > 4 * documents[:, _LOWER]
    is_first = is_name & (tables["candidate_masks"] & bits("M1") > 0).any(axis=1)
    is_capitalised = (tables["type_shapes"] == TITLE) & ~tables["type_is_letter"]
    is_capitalised &= tables["type_answers"] >= 0
    may_open = is_capitalised & is_first[tables["type_keys"]]
    may_close = is_capitalised & (is_name & ~is_first)[tables["type_keys"]]
    is_careful = (tables["weights"] > 0) & ~source.is_foreign & ~corpus.is_unedited()
    usable = tables["trusted"] & corpus.by_token(is_careful)
    tokens = corpus.tokens
    places = np.flatnonzero((may_open[tokens] & usable)[:-1] & (may_close[tokens] & usable)[1:])
    return sorted(set(zip(tokens[places].tolist(), tokens[places + 1].tolist(), strict=True)))
