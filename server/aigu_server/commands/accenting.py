"""Accenting a stream of passages, in several processes if it is long.

This process reads the files and follows each one's spellings and language. Only the choice of
words goes to workers, in batches that do not depend on their number, so the result never does.
"""

import gc
import os
from argparse import Namespace
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, groupby
from typing import NamedTuple

from aigu.model import load_model
from aigu.restorer import Restorer, Word, rewrite
from aigu.usage import Usage
from aigu.words.languages import NO_WORDS, Tally
from aigu_server.cli import complain
from aigu_server.commands.inputs import Reading
from aigu_server.files.documents import Passage, Piece
from aigu_server.personal import word_file
from aigu_server.personal.learning import Memory

_LANGUAGE_SAMPLE = 2000
# In characters. A batch is about half a second's work, and a worker takes as long to start.
_BATCH, _WORTH_WORKERS = 64_000, 250_000
# What a file adds to its batch, which bounds how many are under way, and how many are open.
_WEIGHT_OF_A_FILE, _WEIGHT_OF_AN_OPEN_FILE = 200, 16_000
_MOST_PROCESSES = 8
_TOKENS_REMEMBERED = 40_000

_View = tuple[str, list[Usage], Tally]


@dataclass(frozen=True)
class _Chooser:
    """What a worker does. It holds no model, so that it can be sent to another process."""

    model: str | None
    engine: str | None
    style: tuple[str, bool, bool]

    def restorer(self) -> Restorer:
        return Restorer(load_model(self.model), self.engine, *self.style)

    def __call__(self, views: list[_View]) -> list[list[Word]]:
        return self.restorer().words_of_each(views)

    def prepare(self) -> None:
        """Trade a worker's memory for speed."""
        self.restorer().model.entries.remember_at_most(_TOKENS_REMEMBERED)
        # The work makes many small objects and no cycles, which the collector would keep seeking.
        gc.freeze()
        gc.set_threshold(100_000)


class _Waiting(NamedTuple):
    """A passage whose words are being chosen."""

    passage: Passage
    text: str
    """Its text, mended if that was asked for."""


_Steps = list[tuple[Reading, _Waiting | None]]
_Batch = tuple[_Steps, list[_View]]


class Accenter:
    """The model, and the options that say how to use it."""

    def __init__(self, arguments: Namespace) -> None:
        style = arguments.spelling, not arguments.no_capitals, not arguments.no_ligatures
        self._chooser = _Chooser(arguments.model, arguments.engine, style)
        self._restorer = self._chooser.restorer()
        self._entries = self._restorer.model.entries
        memory = Memory(None if arguments.no_personal else word_file.default_path(), complain)
        self._personal = memory.usage(self._entries)
        self._repairs: bool = arguments.repair
        self._processes: int = arguments.jobs or min(_cores(), _MOST_PROCESSES)
        self.cut_sentences = self._restorer.model.sentence_spans

    def convert(
        self, steps: Iterable[tuple[Reading, Passage | None]]
    ) -> Iterator[tuple[Reading, Piece | None]]:
        """Yield each step again, with its text before and after in place of its passage."""
        for batch, chosen in self._chosen(self._batches(steps)):
            words = iter(chosen)
            for file, waiting in batch:
                if waiting is None:
                    yield file, None
                else:
                    passage, text = waiting
                    yield file, (passage.text, rewrite(text, next(words), passage.in_its_form))

    def _batches(self, steps: Iterable[tuple[Reading, Passage | None]]) -> Iterator[_Batch]:
        batch: _Batch = [], []
        weight = 0
        for file, own in groupby(steps, lambda step: step[0]):
            usage, earlier, last = Usage(observed=True), NO_WORDS, ""
            for _, passage in own:
                if passage is None:
                    batch[0].append((file, None))
                    weight += _WEIGHT_OF_AN_OPEN_FILE if file.stays_open else _WEIGHT_OF_A_FILE
                else:
                    text, prose = self._mended(passage)
                    usage = self._with_spellings_of(prose, usage)
                    if last:
                        earlier = earlier.plus(self._restorer.tally(last[-_LANGUAGE_SAMPLE:]))
                    batch[0].append((file, _Waiting(passage, text)))
                    batch[1].append((prose, [usage, self._personal], earlier))
                    weight, last = weight + len(prose), prose
                if weight >= _BATCH:
                    yield batch
                    batch, weight = ([], []), 0
        yield batch

    def _mended(self, passage: Passage) -> tuple[str, str]:
        if not self._repairs:
            return passage.text, passage.prose
        from aigu_server.files.damage import mend

        return mend(passage.text, passage.prose, self._entries.lexicon, passage.in_its_form)

    def _with_spellings_of(self, prose: str, usage: Usage) -> Usage:
        """Return a new usage, since earlier passages may still be waiting with the old one."""
        if not prose.isascii():
            usage = replace(usage, counts={word: dict(uses) for word, uses in usage.counts.items()})
            usage.observe(prose, self._entries)
        return usage

    def _chosen(self, batches: Iterator[_Batch]) -> Iterator[tuple[_Steps, list[list[Word]]]]:
        """Choose here, until a few batches in a row hold enough text to be worth workers."""
        ahead: list[_Batch] = []
        for batch in batches:
            ahead.append(batch)
            length = sum(len(view[0]) for _, views in ahead for view in views)
            if self._processes > 1 and length >= _WORTH_WORKERS:
                from aigu_server.files.workers import in_order

                jobs = chain(ahead, batches)
                yield from in_order(self._chooser, jobs, self._processes, self._chooser.prepare)
                return
            if self._processes == 1 or len(ahead) > 2 * _WORTH_WORKERS // _BATCH:
                waiting, views = ahead.pop(0)
                yield waiting, self._chooser(views)
        yield from ((waiting, self._chooser(views)) for waiting, views in ahead)


def _cores() -> int:
    """Return how many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
