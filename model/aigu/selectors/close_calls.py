"""A second opinion, from plain counts, where the network is not sure.

Every weight is fitted in training, on documents that neither the network nor the counts have read.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from aigu.perceptron import Perceptron
from aigu.selectors import capitals, features
from aigu.selectors.collocations import Collocations
from aigu.store import Array, Arrays
from aigu.text.sentences import Setting
from aigu.words.entries import Call, Entry, Selector

FILE_NAME = "close_calls.bin"
READS_A = "network_reads_a"
"""A table that is there if the network was trained on A as a label and a unit: le groupe A."""
_CLOSE_CALL = 9.0
_HOPELESS = -14.0
# Bounds the arrays of one batch of calls.
_CALLS_AT_ONCE = 500


def close_calls(
    results: list[list[float]],
    sentences: Sequence[Sequence[Entry]],
    settings: Sequence[Setting],
    first: int = 0,
) -> Iterator[Call]:
    """Yield the close calls among a selector's results."""
    places = (
        (sentence, at, setting)
        for sentence, setting in zip(sentences, settings, strict=True)
        for at in range(first, len(sentence))
        if sentence[at].contested
    )
    for scores, place in zip(results, places, strict=True):
        *_, second, best = sorted(scores)
        if best - second < _CLOSE_CALL:
            yield Call(*place, scores)


def is_between_nouns(entry: Entry, scores: list[float]) -> bool:
    """Tell whether only meaning parts the two best spellings (tache, tâche), and no ending."""
    rivals = [spelling for _, spelling in sorted(zip(scores, entry.spellings, strict=True))[-2:]]
    return (
        entry.sureness == 1
        and entry.text.islower()
        and all(features.code_mask([spelling]) & features.bits("N") for spelling in rivals)
        and len({spelling.form.rstrip("s")[-1:] for spelling in rivals}) == 1
    )


def measure(calls: Sequence[Call], collocations: Collocations) -> Array:
    """Return a row of measures for each spelling of each call. The first is the network's."""
    of_spellings, of_calls, sizes = [], [], []
    for sentence, at, setting, scores in calls:
        entry, best = sentence[at], max(scores)
        shape = features.shape_of(entry.text)
        sizes.append(len(scores))
        of_calls.append(
            (
                shape == features.LOWER,
                shape == features.TITLE and at > 0,
                is_between_nouns(entry, scores),
                at + 1 == len(sentence),
                (setting.document + setting.passage) / 4,
            )
        )
        of_spellings += [
            (max(score - best, _HOPELESS), s.form == entry.key, bool(s.readings), *s[2:])
            for score, s in zip(scores, entry.spellings, strict=True)
        ]
    own, shared = np.array(of_spellings, np.float32), np.repeat(of_calls, sizes, axis=0)
    counts = own[:, 3:]
    totals = np.add.reduceat(counts, np.cumsum([0, *sizes[:-1]])).repeat(sizes, axis=0)
    shares = np.log((counts[:, :-1] + 0.3) / (totals[:, :-1] + 0.6))
    pushes = collocations.pushes([call[:2] for call in calls])
    columns = (
        own[:, :3],
        pushes,
        np.log1p(counts) / 4,
        shares / 3,
        np.log1p(totals[:, :1]) / 4,
        shared,
    )
    return np.concatenate(columns, axis=1, dtype=np.float32)


class CloseCalls:
    """A `Selector` that adjusts the close calls of another."""

    def __init__(self, selector: Selector, folder: Path) -> None:
        self._selector, self._collocations = selector, Collocations(folder)
        # A small corpus has no documents to spare for fitting: the network then decides alone.
        arrays = Arrays(folder / FILE_NAME)
        self._perceptron = Perceptron(arrays) if arrays else None
        self._network_reads_a = READS_A in arrays

    def weigh(
        self, sentences: Sequence[Sequence[Entry]], settings: Sequence[Setting], first: int = 0
    ) -> list[list[float]]:
        """See `Selector`."""
        results = self._selector.weigh(sentences, settings, first)
        if self._perceptron:
            calls = counted(close_calls(results, sentences, settings, first))
            for start in range(0, len(calls), _CALLS_AT_ONCE):
                batch = calls[start : start + _CALLS_AT_ONCE]
                scores = iter(self._perceptron.score(measure(batch, self._collocations)).tolist())
                for call in batch:
                    call.scores[:] = [next(scores) for _ in call.scores]
                    capitals.correct(call, network_reads_a=self._network_reads_a)
        return results


def counted(calls: Iterator[Call]) -> list[Call]:
    """Leave out the calls between guesses, which have no counts."""
    return [call for call in calls if call.sentence[call.at].sureness == 1]
