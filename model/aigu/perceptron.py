"""The small fitted models that weigh a few measures against each other."""

import numpy as np

from aigu.store import Array, Arrays


class Perceptron:
    """A linear score, corrected by one hidden layer."""

    def __init__(self, arrays: Arrays) -> None:
        self._direct, self._hidden, self._bias, self._output = (
            arrays[name] for name in ("direct", "hidden", "hidden.bias", "output")
        )

    def score(self, measures: Array) -> Array:
        """Return log odds for each row of `measures`."""
        hidden = np.maximum(measures @ self._hidden.T + self._bias, 0)
        scores: Array = measures @ self._direct[0] + hidden @ self._output[0]
        return scores
