"""A training example: an array with a column for each token, and the rows named here."""

import numpy as np

from aigu.selectors.features import CASELESS, LOWER, TITLE, UPPER
from aigu.store import Array

TYPE, SHAPE, TRUST, FOREIGN, DOCUMENT, PASSAGE = range(6)
UNTRUSTED, TRUSTED, SHAKY = range(3)
"""How far a token's spelling is believed. A shaky one comes from text that nobody proofread."""


def with_first(example: Array, shape: int) -> Array:
    """Return the example with its first word in lower case, or capitalised."""
    example = example.copy()
    if example[SHAPE, 0] in (LOWER, TITLE):
        example[SHAPE, 0] = shape
    return example


def unpunctuated(example: Array) -> Array:
    """Return the example without its closing mark."""
    return example[:, :-1] if example.shape[1] > 1 and example[SHAPE, -1] == CASELESS else example


def spliced(example: Array, start: int, end: int, *parts: Array) -> Array:
    """Return the example with `parts` in the place of its tokens from `start` to `end`."""
    return np.hstack([example[:, :start], *parts, example[:, end:]])


def recased(token: str, shape: int) -> str:
    """Return a token in the case of an example."""
    return {LOWER: str.lower, TITLE: str.capitalize, UPPER: str.upper}.get(shape, str)(token)
