"""A model folder, whose parts are opened when first needed."""

import os
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from aigu.formats import format_of
from aigu.selectors import network
from aigu.store import ModelError
from aigu.text import tokens
from aigu.text.sentences import Setting
from aigu.words.entries import Entries, Entry, Selector
from aigu.words.lexicon import Lexicon

if TYPE_CHECKING:
    from aigu.selectors.hmm.tagger import Tagger

SHIPPED = Path(__file__).parent / "data"
ENGINES = ("network", "hmm", "frequency")
_FEW_LINES = 2000


class Model:
    """The lexicon, the tagger and, unless it was trained without, the network."""

    def __init__(self, folder: Path) -> None:
        if not folder.is_dir():
            raise ModelError(f"there is no model folder at {folder}")
        self.folder = folder
        lexicon = Lexicon(folder)
        self._has_network = folder == SHIPPED or (folder / network.FILE_NAME).exists()
        self.format = format_of(lexicon)
        self.languages = guesser = None
        if self._has_network:
            guesser, self.languages = self.format.open_guesser(folder, lexicon)
        self.entries = Entries(lexicon, guesser, keeps_letters_bare=self.format.keeps_letters_bare)
        self._is_name = lru_cache(256)(self.entries.is_name)
        # While the user types, one round asks three times about the same few lines.
        self._recent_spans = lru_cache(2)(lambda prose: tuple(self._spans(prose)))

    def sentence_spans(self, prose: str) -> Iterator[tuple[int, int]]:
        """See `tokens.sentence_spans`."""
        return iter(self._recent_spans(prose)) if len(prose) < _FEW_LINES else self._spans(prose)

    def _spans(self, prose: str) -> Iterator[tuple[int, int]]:
        return tokens.sentence_spans(prose, self._is_name, lists=self.format.splits_lists)

    def selector(self, engine: str | None) -> Selector:
        """Return the selector of that name, or for None the best that the folder has."""
        if engine == "network" or (engine is None and self._has_network):
            return self._network
        if engine in ("hmm", None):
            return self.tagger
        if engine == "frequency":
            return _MostFrequent()
        raise ValueError(f"unknown engine {engine!r}: choose from {', '.join(ENGINES)}")

    @cached_property
    def _network(self) -> Selector:
        selector = network.Network(self.folder, self.languages)
        return self.format.add_close_calls(selector, self.folder)

    @cached_property
    def tagger(self) -> "Tagger":
        """The hidden Markov model."""
        from aigu.selectors.hmm.tagger import Tagger

        return Tagger.load(self.folder, self.entries.lexicon)


class _MostFrequent:
    """The baseline: it reads no context."""

    def weigh(
        self, sentences: Sequence[Sequence[Entry]], settings: Sequence[Setting], first: int = 0
    ) -> list[list[float]]:
        return [
            [spelling.log_frequency for spelling in entry.spellings]
            for sentence in sentences
            for entry in sentence[first:]
            if entry.contested
        ]


_open = lru_cache(maxsize=2)(Model)


def load_model(folder: str | PathLike[str] | None = None) -> Model:
    """Return the model in `folder`, or else in $AIGU_MODEL, or else the shipped one."""
    if folder is None:
        folder = os.environ.get("AIGU_MODEL") or SHIPPED
    return _open(Path(folder).expanduser())
