"""A slip of the fingers in one word of a sentence."""

import numpy as np

from aigu.selectors.features import LOWER
from aigu.store import Array
from aigu_train.examples.example import SHAPE, TYPE, spliced
from aigu_train.examples.source import Source

# Slips that invite an accent are rare, and the ones worth learning from.
_INVITING_SLIPS = 4


def mistyped(source: Source, example: Array) -> Array | None:
    """Put a typo in the place of a long word."""
    tables, chance = source.tables, source.chance
    words = np.flatnonzero(tables["type_is_long"][example[TYPE]] & (example[SHAPE] == LOWER))
    if not len(words) or not len(tables["unknown_types"]):
        return None
    at = chance.choice(words.tolist())
    bounds = example[TYPE, at] + np.array([0, 1], np.int32)
    slips = slice(*tables["slip_words"].searchsorted(bounds))
    row = tables["slip_shares"][slips].cumsum().searchsorted(chance.random() / _INVITING_SLIPS)
    typos = tables["slip_typos"][slips][row : row + 1]
    # To the network, any other typo is one more unknown word.
    typos = typos if len(typos) else tables["unknown_types"]
    return spliced(example, at, at + 1, source.token(typos[chance.randrange(len(typos))]))
