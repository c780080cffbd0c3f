"""Fitting a `Perceptron` to choices between rows of measures."""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from aigu.store import Array
from aigu_train.network.layers import stored_parameters

_HIDDEN = 48
_STEPS = 4000
_BATCH = 1024
# The share of answers taken to be mistakes of the text, so that no one of them pulls hard.
_NOISE = 0.001


class _Perceptron(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.direct = nn.Linear(width, 1, bias=False)
        self.hidden = nn.Linear(width, _HIDDEN)
        self.output = nn.Linear(_HIDDEN, 1, bias=False)
        nn.init.zeros_(self.direct.weight)
        nn.init.zeros_(self.output.weight)

    def forward(self, measures: Tensor) -> Tensor:
        scores: Tensor = self.direct(measures) + self.output(functional.relu(self.hidden(measures)))
        return scores[..., 0]


def fit(
    measures: Array, sizes: Array, answers: Array, weights: Array, seed: int
) -> dict[str, Array]:
    """Return the arrays of a perceptron that scores the right row of each choice highest.

    Each choice takes the next of `sizes` rows; its answer counts from the first of them.
    """
    torch.manual_seed(seed)
    chance = np.random.default_rng(seed)
    perceptron = _Perceptron(measures.shape[1])
    optimiser = torch.optim.AdamW(perceptron.direct.parameters(), weight_decay=0)
    layers = [*perceptron.hidden.parameters(), *perceptron.output.parameters()]
    optimiser.add_param_group({"params": layers, "weight_decay": 0.3})
    starts, places = np.cumsum(sizes) - sizes, np.arange(sizes.max())
    steps = min(_STEPS, 100 + len(sizes) // 10)
    draws = chance.choice(len(sizes), (steps, _BATCH), p=weights / weights.sum())
    for step, batch in enumerate(draws):
        for group in optimiser.param_groups:
            group["lr"] = 0.01 * (1 - step / steps)
        rows = measures.take(starts[batch, None] + places, axis=0, mode="clip")
        absent = torch.from_numpy(places >= sizes[batch, None])
        shares = perceptron(torch.from_numpy(rows)).masked_fill(absent, -1e4).softmax(-1)
        right = shares[np.arange(_BATCH), answers[batch]]
        optimiser.zero_grad()
        torch.autograd.backward(-(right + _NOISE).log().mean())
        optimiser.step()
    return stored_parameters(dict(perceptron.named_parameters()))
