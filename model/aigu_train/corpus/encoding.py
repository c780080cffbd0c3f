"""Reading text files into one array of token numbers."""

import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np
from tqdm import tqdm

from aigu.store import Array, Arrays, pack_strings, unpack_strings, write_arrays
from aigu.text.addresses import mask_addresses
from aigu.text.tokens import END, OPAQUE, TOKEN, pieces, sentence_spans
from aigu_train.sources import TrainingError, read_lines

ENGLISH = "english"
# Short documents are merged and long ones cut, so that counts of documents are comparable.
_DOCUMENT_TOKENS = range(1500, 20000)
MARKS = (END, "«", "»", '"', "(", ")", ",", ".", "-", "–", OPAQUE, "et", ":", "?")
"""The first types of every corpus, which distortions may add to a sentence."""

_UNEDITED_GENRES = ("notes", "talks", "technical")
_SMALL_GENRES = ("notes", "office", "fragments")
_HELD_OUT_SHARE, _MOST_HELD_OUT, _SMALLEST_SHARED_GENRE = 0.06, 300_000, 100_000


def is_foreign(genre: str) -> bool:
    """Tell whether a genre is text to leave alone: english, or foreign-de and the like."""
    return genre == ENGLISH or genre.startswith("foreign")


@dataclass
class Corpus:
    """Distinct sentences, in file order."""

    types: list[str]
    """Each distinct token as written."""
    tokens: Array
    """Indices in `types`."""
    starts: Array
    """Where each sentence starts in `tokens`, and then the end of the last."""
    documents: Array
    """The document of each sentence."""
    genres: list[str]
    """The genre of each document."""
    held_out: Array
    """For each document, whether it is kept from the counts and the network."""
    weights: Array
    """For each document, how often it is read, relative to the others."""

    @classmethod
    def load(cls, path: Path) -> "Corpus":
        """Map a corpus that `encode_corpus` wrote."""
        arrays = Arrays(path)
        numbers = arrays["tokens"], arrays["starts"], arrays["documents"]
        return cls(
            unpack_strings(arrays["types"]),
            *numbers,
            unpack_strings(arrays["genres"]),
            arrays["held_out"],
            arrays["weights"],
        )

    def by_token(self, by_sentence: Array) -> Array:
        """Repeat each sentence's value for its tokens."""
        return np.repeat(by_sentence, np.diff(self.starts))

    def by_sentence(self, by_token: Array) -> Array:
        """Sum the values of each sentence's tokens."""
        return np.add.reduceat(by_token, self.starts[:-1], dtype=np.float32)

    def is_foreign(self) -> Array:
        """Tell, for each sentence, whether it comes from text in another language."""
        return self._by_genre(is_foreign)

    def is_unedited(self) -> Array:
        """Tell, for each sentence, whether its genre has accent mistakes that look like words."""
        return self._by_genre(_UNEDITED_GENRES.__contains__)

    def is_of_a_small_genre(self) -> Array:
        """Tell, for each sentence, whether its genre is one that training reads over and over."""
        return self._by_genre(_SMALL_GENRES.__contains__)

    def genre_weights(self, others: Mapping[str, float] | None = None) -> Array:
        """Return the weight of each sentence's genre: the corpus's own, or one of `others`."""
        weights = self.weights if others is None else _weigh(self.genres, others)
        by_sentence: Array = weights[self.documents]
        return by_sentence

    def is_read(self) -> Array:
        """Tell, for each sentence, whether the counts and the network may learn from it."""
        read: Array = ~self.held_out[self.documents]
        return read

    def _by_genre(self, value: Callable[[str], float]) -> Array:
        values: Array = np.array(list(map(value, self.genres)))[self.documents]
        return values


def encode_corpus(files: Sequence[Path], weights: Mapping[str, float], target: Path) -> None:
    """Tokenise `files`, each of the genre that its name starts with, and write the corpus."""
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    numbers.update({token: numbers[token] for token in MARKS})
    tokens, starts, documents = array("i"), array("q"), array("i")
    genres: list[str] = []
    seen: set[int] = set()
    for path in tqdm(files, "Reading", unit="file", disable=None):
        size = _DOCUMENT_TOKENS.stop
        for line in read_lines(path):
            if size >= (_DOCUMENT_TOKENS.stop if line else _DOCUMENT_TOKENS.start):
                genres.append(path.name.split(".")[0])
                size = 0
            prose = mask_addresses(unicodedata.normalize("NFC", line))
            for start, end in sentence_spans(prose):
                sentence = TOKEN.findall(prose, start, end)
                for first, last in pieces(sentence):
                    piece = tuple(map(numbers.__getitem__, sentence[first:last]))
                    if (digest := hash(piece)) not in seen:
                        seen.add(digest)
                        starts.append(len(tokens))
                        documents.append(len(genres) - 1)
                        tokens.extend(piece)
                        size += len(piece)
    if not tokens:
        raise TrainingError("the training files hold no text")
    starts.append(len(tokens))
    write_arrays(
        target,
        {
            "types": pack_strings(numbers),
            "tokens": np.asarray(tokens),
            "starts": np.asarray(starts),
            "documents": np.asarray(documents),
            "genres": pack_strings(genres),
            "held_out": _hold_out(genres, np.bincount(documents, np.diff(starts), len(genres))),
            "weights": _weigh(genres, weights),
        },
    )


def _weigh(genres: list[str], weights: Mapping[str, float]) -> Array:
    names = ("foreign" if genre.startswith("foreign") else genre for genre in genres)
    return np.array([weights.get(name, 1.0) for name in names])


def _hold_out(genres: list[str], sizes: Array) -> Array:
    """Set a few documents of each large genre aside, the same ones at every stage."""
    held_out = np.zeros(len(genres), bool)
    for genre in set(genres):
        documents = np.random.default_rng(0).permutation(np.flatnonzero(np.array(genres) == genre))
        running = sizes[documents].cumsum()
        if running[-1] >= _SMALLEST_SHARED_GENRE:
            held_out[documents] = running <= min(_HELD_OUT_SHARE * running[-1], _MOST_HELD_OUT)
    return held_out
