"""Reading text files into one array of token numbers."""

import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np
from tqdm import tqdm

from aigu.store import Array, Arrays, pack_strings, unpack_strings, write_arrays
from aigu.text.addresses import mask_addresses
from aigu.text.tokens import END, TOKEN, pieces, sentence_spans
from aigu_train.sources import TrainingError, read_lines

ENGLISH = "english"
# Short documents are merged and long ones cut, so that counts of documents are comparable.
_DOCUMENT_TOKENS = range(1500, 20000)
_ALWAYS_PRESENT = (END, "«", "»", '"', "(", ")", ",", "\ufffc")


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

    @classmethod
    def load(cls, path: Path) -> "Corpus":
        """Map a corpus that `encode_corpus` wrote."""
        arrays = Arrays(path)
        numbers = arrays["tokens"], arrays["starts"], arrays["documents"]
        return cls(unpack_strings(arrays["types"]), *numbers, unpack_strings(arrays["genres"]))

    def by_token(self, by_sentence: Array) -> Array:
        """Repeat each sentence's value for its tokens."""
        return np.repeat(by_sentence, np.diff(self.starts))

    def by_sentence(self, by_token: Array) -> Array:
        """Sum the values of each sentence's tokens."""
        return np.add.reduceat(by_token, self.starts[:-1], dtype=np.float32)

    def is_english(self) -> Array:
        """Tell, for each sentence, whether it comes from English text."""
        english: Array = (np.array(self.genres) == ENGLISH)[self.documents]
        return english


def encode_corpus(files: Sequence[Path], target: Path) -> None:
    """Tokenise `files`, each of the genre that its name starts with, and write the corpus."""
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    numbers.update({token: numbers[token] for token in _ALWAYS_PRESENT})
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
        },
    )
