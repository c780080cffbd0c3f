"""How likely one tagger state is after two others, and the search over a sentence."""

from collections.abc import Sequence

import numpy as np

from aigu.store import Array

BOUNDARY = 0
"""The state before a sentence, and after a finished one."""
_BEAM = 1000

Column = tuple[Array, Array]
"""The states that a token may be in, and how likely it is in each."""


class Transitions:
    """Trigrams of states, smoothed by deleted interpolation (Brants 2000).

    Beside the unigram, bigram and trigram there is a fourth estimate, which knows the state two
    back only by its class: treebanks are small for hundreds of states.
    """

    def __init__(self, trigrams: Array, counts: Array, classes: Array) -> None:
        self._size = size = len(classes)
        self._classes = classes = classes.astype(np.int64)
        counts = counts.astype(np.float64)
        first, second, third = trigrams.astype(np.int64).T
        self.frequencies = np.bincount(third, counts, size) + 0.05
        pairs = second * size + third
        self._orders = [
            _Order(context, third, counts, size)
            for context in (second, classes[first] * size + second, first * size + second)
        ]
        bigrams = np.bincount(pairs, counts, size * size).reshape(size, size)
        self._bigrams = (bigrams / np.maximum(bigrams.sum(1, keepdims=True), 1e-9)).astype(
            np.float32
        )
        self._unigrams = self.frequencies / self.frequencies.sum()
        # Each trigram votes for the estimate that predicts it best once it is left out.
        held_out = [(self.frequencies[third] - 1) / self.frequencies.sum()]
        held_out += [order.held_out for order in self._orders]
        votes = np.bincount(np.argmax(held_out, axis=0), counts, 4) + 1
        self._weights = votes / votes.sum()

    def _between(self, first: Array, second: Array, third: Array) -> Array:
        """Return the probabilities of all combinations, as (first, second, third)."""
        unigram, bigram, by_class, trigram = self._weights
        shorter = self._bigrams[second[:, None], third]
        total = unigram * self._unigrams[third] + bigram * shorter
        for weight, order, far in (
            (by_class, self._orders[1], self._classes[first]),
            (trigram, self._orders[2], first),
        ):
            shorter = order.probabilities(far[:, None] * self._size + second, third, shorter)
            total = total + weight * shorter
        return np.asarray(total)

    def posteriors(self, columns: Sequence[Column]) -> list[Column]:
        """Return each token's states that stayed in the beam, with their probabilities."""
        return [
            (states[2], joint.sum((0, 1))) for states, joint in self.trigram_posteriors(columns)
        ]

    def trigram_posteriors(self, columns: Sequence[Column]) -> list[tuple[list[Array], Array]]:
        """Return, for each token, three lists of states and the probability of each trigram."""
        kept = [np.array([BOUNDARY])] * 2
        forward = np.ones((1, 1))
        steps = []
        for states, emissions in columns:
            step = self._between(kept[-2], kept[-1], states) * emissions
            reached = (forward[:, :, None] * step).sum(0)
            best = reached.max(0)
            alive = best * _BEAM >= best.max()
            steps.append((forward, step[:, :, alive]))
            kept.append(states[alive])
            forward = reached[:, alive] / best.max()
        backward = np.ones_like(forward)
        results = []
        for at in reversed(range(len(steps))):
            forward, step = steps[at]
            onward = step * backward
            joint = forward[:, :, None] * onward
            results.append((kept[at : at + 3], joint / joint.sum()))
            backward = onward.sum(2)
            backward /= backward.max()
        return results[::-1]


class _Order:
    """Relative frequencies of states after one kind of context."""

    def __init__(self, contexts: Array, states: Array, counts: Array, size: int) -> None:
        self._size = size
        self._contexts, context_of = np.unique(contexts, return_inverse=True)
        self._events, event_of = np.unique(contexts * size + states, return_inverse=True)
        seen, context_seen = np.bincount(event_of, counts), np.bincount(context_of, counts)
        self._shares = np.zeros(len(seen))
        self._shares[event_of] = seen[event_of] / context_seen[context_of]
        self.held_out = (seen[event_of] - 1) / np.maximum(context_seen[context_of] - 1, 1)

    def probabilities(self, contexts: Array, states: Array, otherwise: Array) -> Array:
        """Return P(state | context), or `otherwise` after a context that was never seen."""
        events = contexts[..., None] * self._size + states
        rows = self._events.searchsorted(events)
        shares = self._shares.take(rows, mode="clip") * (
            self._events.take(rows, mode="clip") == events
        )
        seen = self._contexts.take(self._contexts.searchsorted(contexts), mode="clip") == contexts
        return np.where(seen[..., None], shares, otherwise)
