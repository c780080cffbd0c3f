"""Counting how much each word belongs to French, and to the other languages."""

from pathlib import Path

import numpy as np

from aigu.store import Array, number_of, write_arrays
from aigu.text.tokens import key_of
from aigu.words.languages import FILE_NAME, STEP
from aigu_train.corpus.encoding import Corpus, is_foreign

# Between the mean of the languages, which slights each one's own words, and their sum.
_LANGUAGE_SHARE = 1 / 3
_UNSEEN = 3e-7
_WEAKEST, _STRONGEST = 0.5, 4.0


def write_languages(folder: Path, corpus: Corpus) -> None:
    """Write the lean of each word that has one."""
    numbers: dict[str, int] = {}
    keys = (key_of(token).rstrip("'") for token in corpus.types)
    words = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int32)
    is_word = np.array([key.isalpha() for key in numbers])

    def shares(weights: Array) -> Array:
        uses = np.bincount(corpus.tokens, corpus.by_token(weights * corpus.is_read()), len(words))
        counts = np.bincount(words, uses, len(numbers)) * is_word
        result: Array = counts / max(counts.sum(), 1)
        return result

    genres = np.array(corpus.genres)[corpus.documents]
    french = shares(corpus.genre_weights() * ~corpus.is_foreign())
    foreign = np.zeros_like(french)
    for language in sorted(filter(is_foreign, set(corpus.genres))):
        foreign += _LANGUAGE_SHARE * shares(genres == language)
    leans = np.log((foreign + _UNSEEN) / (french + _UNSEEN)).clip(-_STRONGEST, _STRONGEST)
    kept = {
        number_of(key): lean
        for key, lean in zip(numbers, leans, strict=True)
        if abs(lean) > _WEAKEST
    }
    # The closing row keeps even an empty table searchable.
    index = sorted({*kept, 0xFFFFFFFF})
    steps = np.rint(np.array([kept.get(number, 0) for number in index]) / STEP)
    write_arrays(
        folder / FILE_NAME, {"index": np.array(index, "<u4"), "leans": steps.astype(np.int8)}
    )
