"""What a rewrite works with: the corpus's sentences and words, and a seeded source of chance."""

import random
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from aigu.store import Array, Arrays, unpack_strings
from aigu_train.corpus.encoding import ENGLISH, MARKS, Corpus
from aigu_train.examples.example import FOREIGN, PASSAGE, SHAKY, SHAPE, TRUST, TRUSTED, TYPE

_Found = TypeVar("_Found")
_TRIES = 40


class Source:
    """Makes examples of a corpus's sentences, and of single words."""

    def __init__(self, corpus: Corpus, tables: Arrays, chance: random.Random) -> None:
        self.corpus, self.tables, self.chance = corpus, tables, chance
        self.is_foreign = corpus.is_foreign()
        self.is_of_a_small_genre = corpus.is_of_a_small_genre()
        self.type_forms = unpack_strings(tables["type_forms"])
        # Backwards, so that a word of the corpus outranks a typo with the same letters.
        self._numbers = {t: n for n, t in reversed([*enumerate(unpack_strings(tables["types"]))])}
        self._trust = np.where(corpus.is_unedited(), SHAKY, TRUSTED)
        self._surveys: dict[object, Any] = {}
        is_read = tables["weights"] > 0
        is_english = (np.array(corpus.genres) == ENGLISH)[corpus.documents]
        self.french = np.flatnonzero(is_read & ~self.is_foreign)
        self.foreign = np.flatnonzero(is_read & self.is_foreign)
        self.english = np.flatnonzero(is_read & is_english)

    def sentence(self, number: int) -> Array:
        """Return a sentence as it was written."""
        span = slice(*self.corpus.starts[number : number + 2])
        types = self.corpus.tokens[span]
        example = np.zeros((PASSAGE + 1, len(types)), np.int32)
        example[TYPE] = types
        example[SHAPE] = self.tables["type_shapes"][types]
        example[TRUST] = self.tables["trusted"][span] * self._trust[number]
        example[FOREIGN] = self.is_foreign[number]
        return example

    def any_of(self, sentences: Array) -> Array:
        """Return one of some numbered sentences."""
        return self.sentence(sentences[self.chance.randrange(len(sentences))])

    def borrow(
        self, find: Callable[["Source", Array], Array | None], among: Array | None = None
    ) -> Array | None:
        """Return what `find` makes of some other sentence, by default a French one."""
        donors = self.french if among is None else among
        for _ in range(_TRIES if len(donors) else 0):
            if (found := find(self, self.any_of(donors))) is not None:
                return found
        return None

    def survey(self, search: Callable[["Source"], _Found]) -> _Found:
        """Return what a search of the whole corpus finds. It is run once."""
        if search not in self._surveys:
            self._surveys[search] = search(self)
        found: _Found = self._surveys[search]
        return found

    def token(self, number: int) -> Array:
        """Return one type."""
        shape = self.tables["type_shapes"][number]
        return np.array([[number], [shape], [TRUSTED], [0], [0], [0]], np.int32)

    def mark(self, token: str) -> Array:
        """Return one of the types that every corpus has."""
        return self.token(MARKS.index(token))

    def words(self, text: str) -> Array | None:
        """Return tokens that are given with spaces between them, if the corpus has them all."""
        tokens = text.split()
        numbers = self.numbers(tokens)
        return np.hstack(list(map(self.token, numbers))) if len(numbers) == len(tokens) else None

    def numbers(self, tokens: Sequence[str]) -> list[int]:
        """Return the types of those tokens that the corpus has."""
        return [self._numbers[token] for token in tokens if token in self._numbers]

    def forms(self, example: Array) -> list[str]:
        """Return the correct lower-case form of each token."""
        return [self.type_forms[number] for number in example[TYPE].tolist()]

    def roles(self, example: Array) -> list[int]:
        """Return the bits of `roles` for each token."""
        roles: list[int] = self.tables["type_roles"][example[TYPE]].tolist()
        return roles

    def codes(self, number: int) -> int:
        """Return the mask of a type's dictionary codes."""
        key, answer = self.tables["type_keys"][number], self.tables["type_answers"][number]
        return int(self.tables["candidate_masks"][key, answer])


Rewrite = Callable[[Source, Array], Array | None]
"""Returns a new example, or None if the sentence does not lend itself to it."""
