"""The training loop: seeded, and resumed from its checkpoint when there is one."""

import math
import os
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import islice
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional
from tqdm import tqdm

from aigu.store import Arrays
from aigu_train.corpus.encoding import Corpus
from aigu_train.network.batches import Batch, Batches
from aigu_train.network.layers import TorchNetwork
from aigu_train.network.muon import HAS_BFLOAT16, Muon
from aigu_train.recipe import Stage

_BATCHES_PER_STEP = 4
_CHECKPOINT_SECONDS = 120
_WARM_UP_STEPS = 100
_FASTEST_GOING_ON, _STEPS_FOR_FULL_PACE = 0.5, 36_000


def train_network(
    target: Path,
    corpus: Corpus,
    tables: Arrays,
    checkpoint: Path,
    stage: Stage,
    earlier: Arrays | None = None,
) -> None:
    """Train for the stage's steps in all, writing the weights to `target` at each checkpoint."""
    steps = stage.steps
    torch.manual_seed(stage.seed)
    _configure_thread()
    network = TorchNetwork(len(tables["words"]), len(tables["forms"]))
    if earlier:
        network.load(earlier)
    # A short run on a trained network must not shake loose what it has no time to learn again.
    pace = min(_FASTEST_GOING_ON, math.sqrt(steps / _STEPS_FOR_FULL_PACE)) if earlier else 1
    optimisers = _optimisers(network, pace)
    stream = Batches(corpus, tables, stage.seed, stage.rates)
    done = 0
    if checkpoint.exists():
        state = torch.load(checkpoint, weights_only=True)
        done = state["done"]
        network.load_state_dict(state["network"])
        for optimiser, saved in zip(optimisers, state["optimisers"], strict=True):
            optimiser.load_state_dict(saved)
        stream.go_to(state["stream"])
    groups = enumerate(stream.examples(), done * _BATCHES_PER_STEP)
    batches = (stream.assemble(examples, number) for number, examples in groups)

    saved_at = time.monotonic()
    mean_loss = 0.0
    bar = tqdm(range(done, steps), "Network", steps, initial=done, unit="step", mininterval=2)
    pool = ThreadPoolExecutor(_threads(), initializer=_configure_thread)
    for step in bar:
        group = list(islice(batches, _BATCHES_PER_STEP))
        loss = _step(network, optimisers, group, step, steps, pool)
        mean_loss += (loss - mean_loss) / min(step - done + 1, 300)
        bar.set_postfix(loss=f"{mean_loss:.5f}", refresh=False)
        if step + 1 == steps or time.monotonic() - saved_at > _CHECKPOINT_SECONDS:
            state = {
                "done": step + 1,
                "network": network.state_dict(),
                "optimisers": [optimiser.state_dict() for optimiser in optimisers],
                "stream": stream.position(),
            }
            draft = checkpoint.with_suffix(".part")
            torch.save(state, draft)
            os.replace(draft, checkpoint)
            network.export(target, tables["words"], tables["forms"])
            saved_at = time.monotonic()
    pool.shutdown()
    network.export(target, tables["words"], tables["forms"])


def _optimisers(network: TorchNetwork, pace: float) -> list[torch.optim.Optimizer]:
    tables = [network.inputs.weight, network.forms.weight]
    layers = network.first, network.second, network.back, network.hidden
    matrices = [p for layer in layers for p in layer.parameters() if p.ndim == 2]
    # No model file holds the head that predicts the next word, so it always starts afresh.
    fresh = list(network.next_class.parameters())
    taken = set(tables + matrices + fresh)
    rest = [parameter for parameter in network.parameters() if parameter not in taken]
    return [
        torch.optim.SparseAdam(tables, 6e-3 * pace, betas=(0.9, 0.995), eps=1e-7),
        # One for each matrix, so that the threads share them.
        *(Muon([matrix], 3e-3 * pace, weight_decay=0.04) for matrix in matrices),
        torch.optim.AdamW(rest, 3e-3 * pace, betas=(0.9, 0.99), weight_decay=0.01),
        torch.optim.AdamW(fresh, 5e-3, betas=(0.9, 0.99), weight_decay=0.01),
    ]


def _step(
    network: TorchNetwork,
    optimisers: list[torch.optim.Optimizer],
    batches: list[Batch],
    step: int,
    steps: int,
    pool: ThreadPoolExecutor,
) -> float:
    remaining = 1 - step / steps
    warmth = min((step + 1) / min(_WARM_UP_STEPS, steps / 5), 1)
    # Predicting the next word teaches grammar at every token; it fades as the choices sharpen.
    task = partial(_gradients, network, (0.015 + 0.04 * remaining) * warmth**2)
    losses, gradients = zip(*pool.map(task, batches), strict=True)
    for parameter, *parts in zip(network.parameters(), *gradients, strict=True):
        parameter.grad = _total(parts)
    rate = min(warmth, remaining / 0.85)
    for optimiser in optimisers:
        optimiser.param_groups[0]["lr"] = optimiser.defaults["lr"] * rate
    list(pool.map(lambda optimiser: optimiser.step(), optimisers))
    return float(sum(losses)) / max(sum(len(batch.answers) for batch in batches), 1)


def _total(gradients: list[Tensor]) -> Tensor:
    first, *others = gradients
    if not first.is_sparse:
        return sum(others, first)
    # Adding sparse tensors merges their rows each time; the optimiser does that once anyway.
    rows = torch.cat([gradient._indices() for gradient in gradients], 1)
    values = torch.cat([gradient._values() for gradient in gradients])
    return torch.sparse_coo_tensor(rows, values, first.shape, check_invariants=False)


def _gradients(
    network: TorchNetwork, prediction_weight: float, batch: Batch
) -> tuple[float, tuple[Tensor, ...]]:
    with torch.autocast("cpu", torch.bfloat16, enabled=HAS_BFLOAT16):
        scores, left = network(batch)
        guesses = network.next_class(left[:-1]).flatten(0, 1)
    answers, classes = torch.from_numpy(batch.answers), torch.from_numpy(batch.next_classes)
    right = -functional.cross_entropy(scores, answers, reduction="none")
    choice = -torch.logaddexp(right, torch.from_numpy(batch.noise).log()).sum()
    prediction = functional.cross_entropy(guesses.float(), classes.flatten(), reduction="sum")
    loss = (choice + prediction_weight * prediction) / 1000
    return choice.item(), torch.autograd.grad(loss, list(network.parameters()))


def _threads() -> int | None:
    """Every core, unless OMP_NUM_THREADS asks for fewer. The weights come out the same."""
    asked = os.environ.get("OMP_NUM_THREADS", "")
    return (asked.isdecimal() and int(asked)) or os.cpu_count()


def _configure_thread() -> None:
    # A thread for each batch scales better than PyTorch's threads within one, above all when
    # the machine has other work.
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
