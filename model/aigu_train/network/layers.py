"""The network as PyTorch trains it. `aigu.network` runs the same sums in numpy."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from aigu.selectors import features
from aigu.store import Array, Arrays, quantise, write_arrays
from aigu_train.network.batches import INPUT, Batch
from aigu_train.network.tables import CLASSES
from aigu_train.sources import TrainingError

LEFT, RIGHT, HIDDEN, OUTPUT = 224, 160, 256, 64


class TorchNetwork(nn.Module):
    """Two LSTMs read rightwards, a third reads their states back, and a head picks a candidate.

    Only the third depends on what follows a word, so typing recomputes just a few steps.
    """

    def __init__(self, words: int, forms: int) -> None:
        super().__init__()
        self.inputs = nn.EmbeddingBag(
            features.WORD_ROWS + words + 1, INPUT, mode="sum", sparse=True
        )
        self.cues = nn.EmbeddingBag(features.CUES, INPUT, mode="sum")
        self.codes = nn.Linear(len(features.CODES), INPUT, bias=False)
        self.first = nn.LSTM(INPUT, LEFT)
        self.second = nn.LSTM(LEFT, LEFT)
        self.back = nn.LSTM(INPUT + LEFT, RIGHT)
        self.hidden = nn.Linear(2 * LEFT + RIGHT, HIDDEN)
        self.query = nn.Linear(HIDDEN, OUTPUT)
        self.forms = nn.Embedding(forms + 1, OUTPUT, sparse=True)
        self.endings = nn.Embedding(features.ENDINGS, OUTPUT)
        self.traits = nn.Linear(len(features.CODES) + features.EVIDENCE_WIDTH, OUTPUT, bias=False)
        self.next_class = nn.Linear(LEFT, CLASSES)
        for table in (self.inputs, self.forms, self.endings):
            nn.init.normal_(table.weight, std=0.05)
        nn.init.normal_(self.codes.weight, std=0.2)
        nn.init.zeros_(self.cues.weight)

    def load(self, arrays: Arrays) -> None:
        """Take the weights of a stored network. Inputs that it lacks start with no effect."""
        for name, parameter in self.named_parameters():
            if (stored := _stored_name(name)) in arrays:
                values = torch.tensor(arrays.weights(stored))
                missing = parameter.shape[-1] - values.shape[-1]
                if missing < 0 or parameter.shape[:-1] != values.shape[:-1]:
                    raise TrainingError("the earlier model's network has layers of other sizes")
                parameter.data.copy_(functional.pad(values, (0, missing)))

    def forward(self, batch: Batch) -> tuple[Tensor, Tensor]:
        """Return the candidates' scores, and the rightward states."""
        tensor = torch.from_numpy
        inputs = self.inputs(tensor(batch.rows).flatten(0, 1)).unflatten(0, batch.rows.shape[:2])
        inputs = inputs + self.cues(tensor(batch.cues).flatten(0, 1)).view_as(inputs)
        codes = self.codes(tensor(batch.codes))
        inputs = ((inputs + codes) * tensor(batch.dropout)).to(codes.dtype)
        first = self.first(inputs)[0]
        left = first + self.second(first)[0]
        right = self.back(torch.cat([inputs, left], -1).flip(0))[0].flip(0)
        before = functional.pad(left[:-1], (0, 0, 0, 0, 1, 0))
        asked = tensor(_padded(batch.positions))
        states = [state.flatten(0, 1).index_select(0, asked) for state in (before, left, right)]
        query = self.query(functional.relu(self.hidden(torch.cat(states, -1))))
        with torch.autocast("cpu", enabled=False):
            candidates = self.forms(tensor(batch.forms)) + self.endings(tensor(batch.endings))
            candidates = candidates + self.traits(tensor(batch.candidate_inputs))
            scores = (candidates * query[: len(candidates), None].float()).sum(-1)
        return scores.masked_fill(~tensor(batch.valid), -1e4), left

    def export(self, path: Path, words: Array, forms: Array) -> None:
        """Write the quantised weights that `aigu.network` reads."""
        kept = {name: p for name, p in self.named_parameters() if not name.startswith("next_class")}
        write_arrays(path, {"words": words, "form_ranks": forms, **stored_parameters(kept)})


def average_with(earlier: Arrays, path: Path) -> None:
    """Move the network at `path` halfway back to the one that it went on from."""
    later = Arrays(path)
    words, forms = later["words"].copy(), later["form_ranks"].copy()
    ours, theirs = (TorchNetwork(len(words), len(forms)) for _ in range(2))
    ours.load(later)
    theirs.load(earlier)
    for parameter, other in zip(ours.parameters(), theirs.parameters(), strict=True):
        parameter.data.lerp_(other.data, 0.5)
    ours.export(path, words, forms)


def stored_parameters(parameters: Mapping[str, Tensor]) -> dict[str, Array]:
    """Name parameters as the model files do, and quantise the large matrices."""
    arrays: dict[str, Array] = {}
    for name, parameter in parameters.items():
        values = parameter.detach().numpy()
        name = _stored_name(name)
        arrays |= {name: values} if values.size < 20_000 else quantise(name, values)
    return arrays


def _stored_name(name: str) -> str:
    return name.removesuffix("_l0").removesuffix(".weight")


def _padded(positions: Array) -> Array:
    # PyTorch prepares and keeps a kernel for each matrix size that it meets.
    return np.pad(positions, (0, 64 - len(positions) % 64))
