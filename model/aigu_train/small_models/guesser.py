"""Training the letter-level guesser on the words most like those it will meet: rare ones."""

import random
from collections.abc import Iterable
from itertools import filterfalse
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional
from tqdm import trange

from aigu.store import Array, write_arrays
from aigu.text.letters import strip
from aigu.words import guesser
from aigu.words.lexicon import Spelling
from aigu_train.network.layers import stored_parameters
from aigu_train.small_models.novelty import is_withheld

_BATCH = 1024
_PASSES = 8


class _Letters(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.letters = nn.Linear(guesser.INPUT_ROWS, 256, bias=False)
        self.hidden = nn.Linear(256, 128)
        self.output = nn.Linear(128, guesser.CLASSES)
        nn.init.normal_(self.letters.weight, std=0.15)

    def forward(self, rows: Tensor) -> Tensor:
        present = torch.zeros(len(rows), guesser.INPUT_ROWS).scatter_(1, rows.long(), 1)
        hidden = functional.dropout(functional.relu(self.letters(present)), 0.1)
        scores: Tensor = self.output(functional.relu(self.hidden(hidden)))
        return scores


def train_guesser(folder: Path, spellings: Iterable[Spelling], seed: int) -> None:
    """Write the guesser's file."""
    torch.manual_seed(seed)
    torch.set_flush_denormal(True)
    rows, answers = map(torch.from_numpy, _examples(spellings, random.Random(seed)))
    network = _Letters()
    steps = _PASSES * len(rows) // _BATCH + 30
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    for step in trange(steps, desc="Guesser", unit="step", disable=None):
        optimiser.param_groups[0]["lr"] = 5e-3 * (1 - step / steps)
        batch = torch.randint(len(rows), (_BATCH,))
        optimiser.zero_grad()
        torch.autograd.backward(functional.cross_entropy(network(rows[batch]), answers[batch]))
        optimiser.step()
    parameters = {name: value.detach() for name, value in network.named_parameters()}
    parameters["letters.weight"] = parameters["letters.weight"].T
    write_arrays(folder / guesser.FILE_NAME, stored_parameters(parameters))


def _examples(spellings: Iterable[Spelling], chance: random.Random) -> tuple[Array, Array]:
    all_rows, answers = [], []
    for spelling in filterfalse(is_withheld, spellings):
        form, key = spelling.form, strip(spelling.form)
        french = spelling.lower_documents + spelling.capital_documents
        # Most of the dictionary is conjugations that nobody writes.
        if not key.isalpha() or len(key) != len(form) or chance.random() > (1 if french else 0.15):
            continue
        capital = spelling.capital_documents > 2 * spelling.lower_documents
        places, rows = guesser.windows(key, form.rstrip("s").endswith("é") and not capital, capital)
        all_rows.append(rows)
        answers += [max(guesser.MARKS[key[at]].find(form[at]), 0) for at in places]
    return np.concatenate(all_rows), np.array(answers, np.int64)
