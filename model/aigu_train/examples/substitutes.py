"""Putting one word in the place of another with the same grammar."""

from collections import defaultdict

import numpy as np

from aigu.selectors.features import LOWER, TITLE, bits
from aigu.store import Array
from aigu_train.examples.example import SHAPE, TRUST, TYPE
from aigu_train.examples.roles import FUNCTION, NOMINAL, PARTICIPLE, VERB
from aigu_train.examples.source import Source

# The commonest words have habits of their own, which no other word shares.
_COMMONEST = 300
_SHARE_REPLACED = 0.3
_SAMPLE_STEP = 37
_FEWEST_FOREIGN_DOCUMENTS, _SHORTEST_STEM = 3, 4


def reworded(source: Source, example: Array) -> Array | None:
    """Other nouns and verbs in a sentence of a small genre, which would be learned by heart."""
    kinds, pools = source.survey(_kinds_of_words)
    example = example.copy()
    for at, number in enumerate(example[TYPE].tolist()):
        is_name = at > 0 and example[SHAPE, at] == TITLE
        pool = pools.get(int(kinds[number]))
        if pool and example[TRUST, at] and not is_name and source.chance.random() < _SHARE_REPLACED:
            example[TYPE, at] = source.chance.choice(pool)
    return example


def english_verb(source: Source, example: Array) -> Array | None:
    """An English verb, conjugated in French: il a uploadé le fichier, on uploade."""
    verbs, forms = source.survey(_english_verbs), source.forms(example)
    roles = source.roles(example)
    for at in range(1, len(forms)) if verbs else ():
        is_past = forms[at].endswith("é") and roles[at] & PARTICIPLE and forms[at] != "été"
        is_present = forms[at].endswith("e") and roles[at] & VERB and not roles[at] & NOMINAL
        if (is_past or is_present) and example[SHAPE, at] == LOWER:
            example = example.copy()
            example[TYPE, at] = source.chance.choice(verbs)[not is_past]
            return example
    return None


def _kinds_of_words(source: Source) -> tuple[Array, dict[int, list[int]]]:
    """Return each type's kind, and for each kind a sample of its uses in the corpus.

    A common word is in the sample many times, so every spelling keeps its true odds.
    """
    tables, corpus = source.tables, source.corpus
    keys, answers, roles = tables["type_keys"], tables["type_answers"], tables["type_roles"]
    masks = tables["candidate_masks"][keys, answers]
    # The first sound is part of the kind, or "l'" would come before a consonant.
    kinds = masks * 64 + tables["key_cues"][keys, 2]
    is_open = (roles & (NOMINAL | VERB) > 0) & (roles & FUNCTION == 0) & (answers >= 0)
    is_open &= (keys > _COMMONEST) & (masks & bits("Capital") == 0)
    kinds = np.where(is_open, kinds, -1)
    is_usable = corpus.by_token((tables["weights"] > 0) & ~source.is_foreign) & tables["trusted"]
    sample = corpus.tokens[::_SAMPLE_STEP][is_usable[::_SAMPLE_STEP]]
    sample = sample[(kinds[sample] >= 0) & (tables["type_shapes"][sample] == LOWER)]
    pools = defaultdict[int, list[int]](list)
    for kind, number in zip(kinds[sample].tolist(), sample.tolist(), strict=True):
        pools[kind].append(number)
    return kinds, dict(pools)


def _english_verbs(source: Source) -> list[tuple[int, int]]:
    """Find the participle and the present of verbs that French texts took from English."""
    tables = source.tables
    keys, answers = tables["type_keys"], tables["type_answers"]
    is_unlisted = (tables["candidate_masks"] == 0).all(axis=1)[keys]
    abroad = tables["candidate_facts"][:, :, 2].sum(axis=1)[keys]
    verbs = []
    for number in np.flatnonzero(is_unlisted & (answers >= 0) & (tables["type_shapes"] == LOWER)):
        form = source.type_forms[number]
        if form.endswith("é") and form[:-1].isascii() and len(form) > _SHORTEST_STEM:
            stem = form[:-1]
            present, english = source.numbers([stem + "e"]), source.numbers([stem + "ed"])
            if present and english and abroad[english[0]] >= _FEWEST_FOREIGN_DOCUMENTS:
                verbs.append((int(number), present[0]))
    return verbs
