"""The default selector: the trained network, run in numpy."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np

from aigu.selectors import features
from aigu.store import Array, Arrays
from aigu.text.sentences import IN_FRENCH, Setting
from aigu.text.tokens import MAX_SENTENCE_TOKENS
from aigu.words.entries import Entry
from aigu.words.languages import Languages

FILE_NAME = "network.bin"
_BATCH_TOKENS = 2000
_THREADS = 2
_FEW_ROWS = 3

_Weighed = list[tuple[int, list[float]]]


def _product(rows: Array, matrix: Array) -> Array:
    # A few rows are quicker one by one than with the preparation that a matrix product takes.
    product: Array = (rows[:, None] @ matrix)[:, 0] if len(rows) <= _FEW_ROWS else rows @ matrix
    return product


class _Lstm:
    """One layer. All four gates come from one tanh, since sigmoid(x) = (1 + tanh(x/2)) / 2."""

    def __init__(self, arrays: Arrays, name: str) -> None:
        bias = arrays[f"{name}.bias_ih"] + arrays[f"{name}.bias_hh"]
        self.size = size = len(bias) // 4
        # PyTorch's order is input, forget, cell, output: bring the three sigmoids together.
        order = np.r_[: 2 * size, 3 * size : 4 * size, 2 * size : 3 * size]
        halves = np.repeat(np.array([0.5, 0.5, 0.5, 1], np.float32), size)
        self._bias = bias[order] * halves
        self._from_input, self._from_state = (
            np.ascontiguousarray(arrays.weights(f"{name}.weight_{source}")[order].T * halves)
            for source in ("ih", "hh")
        )

    def gates(self, inputs: Array) -> Array:
        """Return what each input row adds to the gates."""
        gates = _product(inputs, self._from_input)
        gates += self._bias
        return gates

    def run(
        self, all_gates: Array, steps: Sequence[slice], state: Array, cells: Array | None = None
    ) -> Array:
        """Return an output for each row of `gates(inputs)`, which is used up.

        Each step takes its rows, one for each of the first few sentences. `state` is their
        (output, cell) to start from; `cells`, if given, receives the cell of each row.
        """
        size = self.size
        outputs = np.empty((len(all_gates), size), np.float32)
        for rows in steps:
            gates = all_gates[rows]
            output, cell = state[:, : len(gates)]
            gates += output @ self._from_state
            np.tanh(gates, out=gates)
            sigmoids = gates[:, : 3 * size] * 0.5
            sigmoids += 0.5
            cell *= sigmoids[:, size : 2 * size]
            cell += sigmoids[:, :size] * gates[:, 3 * size :]
            np.multiply(np.tanh(cell), sigmoids[:, 2 * size :], out=output)
            outputs[rows] = output
            if cells is not None:
                cells[rows] = cell
        return outputs

    def at_rest(self, sentences: int) -> Array:
        """Return the state before any token."""
        return np.zeros((2, sentences, self.size), np.float32)


class Network:
    """Two LSTMs read rightwards, a third reads their states back, and a head scores candidates."""

    def __init__(self, folder: Path, languages: Languages | None) -> None:
        self._languages = languages
        self._arrays = arrays = Arrays(folder / FILE_NAME)
        self._first, self._second, self._back = (
            _Lstm(arrays, name) for name in ("first", "second", "back")
        )
        self._hidden = np.ascontiguousarray(arrays.weights("hidden").T)
        self._query = np.ascontiguousarray(arrays.weights("query").T)
        # The last lone sentence, and both rightward layers' (output, cell) before each token.
        self._read: Sequence[Entry] = ()
        self._setting = IN_FRENCH
        self._states = np.zeros((2, 2, MAX_SENTENCE_TOKENS + 2, self._first.size), np.float32)
        self._back_gates = np.zeros((MAX_SENTENCE_TOKENS + 1, 4 * self._back.size), np.float32)

    def weigh(
        self, sentences: Sequence[Sequence[Entry]], settings: Sequence[Setting], first: int = 0
    ) -> list[list[float]]:
        """See `Selector`."""
        if len(sentences) == 1:
            if settings[0] != self._setting:
                self._read, self._setting = (), settings[0]
            return self._weigh_one(sentences[0], first)
        results: list[list[list[float]]] = [[] for _ in sentences]
        waiting = [n for n, entries in enumerate(sentences) if any(e.contested for e in entries)]
        waiting.sort(key=lambda number: -len(sentences[number]))
        batches = []
        while waiting:
            size = _BATCH_TOKENS // len(sentences[waiting[0]])
            batches.append(waiting[:size])
            waiting = waiting[size:]
        groups = [[sentences[number] for number in batch] for batch in batches]
        cues = [self._cues([settings[number] for number in batch]) for batch in batches]
        for batch, weighed in zip(batches, self._weigh_batches(groups, cues), strict=True):
            for place, scores in weighed:
                results[batch[place]].append(scores)
        return [scores for sentence in results for scores in sentence]

    def _weigh_one(self, sentence: Sequence[Entry], first: int) -> list[list[float]]:
        """Read on from where the sentence stops being the previous one."""
        asked = [at for at in range(first, len(sentence)) if sentence[at].contested]
        if not asked:
            return []
        known = 0
        for entry, earlier in zip(sentence, self._read, strict=False):
            if entry is not earlier:
                break
            known += 1
        self._read = ()
        if known < len(sentence):
            self._read_on(sentence, known)
        self._read = tuple(sentence)

        start, end = asked[0], len(sentence)
        left = self._states[0, 0, start : end + 1] + self._states[1, 0, start : end + 1]
        steps = [slice(at, at + 1) for at in reversed(range(end - start))]
        right = self._back.run(self._back_gates[start:end].copy(), steps, self._back.at_rest(1))
        context = np.concatenate([left[:-1], left[1:], right], axis=1)
        return self._score(context[[at - start for at in asked]], [sentence[at] for at in asked])

    def _read_on(self, sentence: Sequence[Entry], known: int) -> None:
        """Keep all that depends only on the text to the left, for each token from `known` on."""
        rows = inputs = self._inputs(sentence[known:]) + self._cues([self._setting])
        steps = [slice(at, at + 1) for at in range(len(rows))]
        new = slice(known + 1, len(sentence) + 1)
        for layer, states in zip((self._first, self._second), self._states, strict=True):
            state = states[:, known : known + 1].copy()
            states[0, new] = rows = layer.run(layer.gates(rows), steps, state, states[1, new])
        both = np.concatenate([inputs, self._states[0, 0, new] + rows], axis=1)
        self._back_gates[known : len(sentence)] = self._back.gates(both)

    def _weigh_batches(
        self, batches: list[list[Sequence[Entry]]], cues: list[Array]
    ) -> list[_Weighed]:
        if len(batches) < 2:
            return list(map(self._weigh_batch, batches, cues))
        from concurrent.futures import ThreadPoolExecutor

        # numpy multiplies without the interpreter's lock, and these threads do not spin.
        with ThreadPoolExecutor(_THREADS) as pool:
            return list(pool.map(self._weigh_batch, batches, cues))

    def _weigh_batch(self, sentences: list[Sequence[Entry]], cues: Array) -> _Weighed:
        """Read sentences side by side, longest first; name each result's sentence."""
        columns = [[s[at] for s in sentences if at < len(s)] for at in range(len(sentences[0]))]
        entries = [entry for column in columns for entry in column]
        sizes = [len(column) for column in columns]
        starts = [0, *accumulate(sizes)]
        steps = [slice(*bounds) for bounds in pairwise(starts)]
        inputs = self._inputs(entries) + np.concatenate([cues[:size] for size in sizes])
        left = self._first.run(
            self._first.gates(inputs), steps, self._first.at_rest(len(sentences))
        )
        left += self._second.run(
            self._second.gates(left), steps, self._second.at_rest(len(sentences))
        )
        both = np.concatenate([inputs, left], axis=1)
        right = self._back.run(
            self._back.gates(both), steps[::-1], self._back.at_rest(len(sentences))
        )

        asked = np.flatnonzero([entry.contested for entry in entries])
        times = np.searchsorted(starts, asked, "right") - 1
        places = asked - np.take(starts, times)
        before = left[np.take(starts, np.maximum(times - 1, 0)) + places]
        before[times == 0] = 0
        context = np.concatenate([before, left[asked], right[asked]], axis=1)
        scores = self._score(context, [entries[row] for row in asked.tolist()])
        return list(zip(places.tolist(), scores, strict=True))

    def _score(self, context: Array, entries: list[Entry]) -> list[list[float]]:
        hidden = np.maximum(_product(context, self._hidden) + self._arrays["hidden.bias"], 0)
        queries = _product(hidden, self._query) + self._arrays["query.bias"]
        candidates = [entry.vectors[1] for entry in entries if entry.vectors]
        sizes = [len(matrix) for matrix in candidates]
        products = np.concatenate(candidates) * queries.repeat(sizes, axis=0)
        scores = products.sum(axis=1).tolist()
        return [scores[start:end] for start, end in pairwise([0, *accumulate(sizes)])]

    def _cues(self, settings: Sequence[Setting]) -> Array:
        """Return what each setting adds to the tokens of its sentence."""
        if self._languages is None:
            return np.zeros((len(settings), 1), np.float32)
        cues: Array = self._arrays["cues"][features.setting_cues(settings)].sum(axis=1)
        return cues

    def _inputs(self, entries: Sequence[Entry]) -> Array:
        if new := [entry for entry in entries if entry.vectors is None]:
            self._embed(list(dict.fromkeys(new)))
        return np.array([entry.vectors[0] for entry in entries if entry.vectors])

    def _embed(self, entries: list[Entry]) -> None:
        arrays = self._arrays
        rows = [
            [
                *features.key_rows(entry.key, entry.spellings, arrays["words"]),
                features.shape_of(entry.text),
                features.ENDING_ROWS + (features.ending_of(entry.given.form) if entry.given else 0),
            ]
            for entry in entries
        ]
        masks = [features.code_mask([e.given] if e.given else e.spellings) for e in entries]
        inputs = arrays.weights("inputs", np.array(rows)).sum(axis=1)
        inputs += features.code_flags(np.array(masks)) @ arrays["codes"].T
        if self._languages:
            leans = self._languages.leans([entry.key.rstrip("'") for entry in entries]).tolist()
            cues = [
                features.key_cues(e.key, e.spellings, lean)
                for e, lean in zip(entries, leans, strict=True)
            ]
            inputs += arrays["cues"][cues].sum(axis=1)
        candidates = iter(self._embed_candidates([entry for entry in entries if entry.contested]))
        for entry, vector in zip(entries, inputs, strict=True):
            # Copies, so that one cached entry does not keep a whole batch alive.
            own = vector.copy()
            entry.vectors = own, next(candidates).copy() if entry.contested else own

    def _embed_candidates(self, entries: list[Entry]) -> list[Array]:
        if not entries:
            return []
        arrays = self._arrays
        sizes = [len(entry.spellings) for entry in entries]
        # Form, ending, codes and then the facts; zeros pad the shorter lists.
        table = np.zeros((len(entries), max(sizes), 3 + features.FACTS), np.int64)
        for rows, entry in zip(table, entries, strict=True):
            rows[: len(entry.spellings)] = [
                (
                    features.rank_in(arrays["form_ranks"], spelling.form),
                    features.ending_of(spelling.form),
                    features.code_mask([spelling]),
                    *features.facts_of(spelling),
                )
                for spelling in entry.spellings
            ]
        evidence = features.evidence(table[..., 3:].astype(np.float32))
        traits = np.concatenate([features.code_flags(table[..., 2]), evidence], axis=-1)
        vectors = arrays.weights("forms", table[..., 0]) + arrays["endings"][table[..., 1]]
        vectors += traits[..., : arrays["traits"].shape[1]] @ arrays["traits"].T
        return [matrix[:size] for matrix, size in zip(vectors, sizes, strict=True)]
