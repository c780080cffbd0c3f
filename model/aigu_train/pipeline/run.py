"""A single run, as the command's flags describe it: a new model, or one adapted from another."""

import zlib
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from aigu import provenance
from aigu.model import Model
from aigu.selectors import network
from aigu.store import FORMAT_VERSION, Arrays
from aigu.words import lexicon
from aigu_train.pipeline import records
from aigu_train.pipeline.inheritance import NETWORK_FILES
from aigu_train.pipeline.steps import (
    CHECKPOINT,
    CORPUS,
    NO_PYTORCH,
    count,
    has_pytorch,
    train_stage,
)
from aigu_train.recipe import Inputs, Stage, read_recipe
from aigu_train.sources import TrainingError

_TOKENS_PER_DEFAULT_STEP = 6000
_FEWEST_DEFAULT_STEPS = 60


@dataclass
class Run:
    """What the flags ask for."""

    inputs: Inputs
    steps: int | None = None
    seed: int = 1
    earlier: Path | None = None
    """The model to go on from."""
    recount: bool = False
    """Whether to keep only the earlier model's network, and count all the rest afresh."""
    average: bool = False


def train(run: Run, folder: Path, work: Path) -> None:
    """Write a model to `folder`. Run again with the same `work`, it goes on where it stopped."""
    earlier = _earlier_network(run, folder)
    with_network = _trains_network(run, earlier)
    defaults, hashes = read_recipe(), records.hashes(run.inputs)
    base = run.earlier and zlib.crc32((run.earlier / lexicon.FILE_NAME).read_bytes())
    # A checkpoint is never resumed with other inputs.
    stamp = records.digest(
        [FORMAT_VERSION, hashes, defaults.genres, run.seed, str(folder), with_network],
        [str(run.earlier), base, run.recount],
    )
    for needed in (folder, work):
        needed.mkdir(parents=True, exist_ok=True)
    prepared = work / "prepared.txt"
    (folder / provenance.FILE_NAME).unlink(missing_ok=True)
    if not (prepared.exists() and prepared.read_text("utf-8") == stamp and any(folder.iterdir())):
        outdated = [prepared, work / CHECKPOINT, work / records.COMMITS]
        for path in [*outdated, *(folder / name for name in NETWORK_FILES)]:
            path.unlink(missing_ok=True)
        count(
            run.inputs,
            defaults.genres,
            run.seed,
            folder,
            work,
            base=None if run.recount else run.earlier,
            earlier=earlier,
            with_network=with_network,
        )
        prepared.write_text(stamp, "utf-8")
    records.note_commit(work)
    steps = (run.steps or _default_steps(work)) if with_network else 0
    stage = Stage(steps, run.seed, run.average, defaults.genres, defaults.rates)
    if with_network:
        train_stage(stage, folder, work, work / CHECKPOINT, earlier)
    origin = None
    if run.earlier:
        origin = {"recounted": run.recount, "record": provenance.read(run.earlier)}
    records.write(folder, [work], None, [stage], hashes, origin)


def _default_steps(work: Path) -> int:
    tokens = len(Arrays(work / CORPUS)["tokens"])
    return max(tokens // _TOKENS_PER_DEFAULT_STEP, _FEWEST_DEFAULT_STEPS)


def _trains_network(run: Run, earlier: Arrays | None) -> bool:
    trains = run.steps != 0
    if trains and not has_pytorch():
        if run.steps:
            raise TrainingError(NO_PYTORCH)
        kept = "keep the earlier one's network" if earlier else "have the hmm engine alone"
        tqdm.write(f"PyTorch is not installed, so this model will {kept}")
        trains = False
    if earlier and run.recount and not trains:
        raise TrainingError("--recount changes what the network reads, so it needs --steps above 0")
    return trains


def _earlier_network(run: Run, folder: Path) -> Arrays | None:
    """Check what the run starts from, and return its network if it has one."""
    counts_afresh = run.earlier is None or run.recount
    if counts_afresh and not (run.inputs.lexicon and run.inputs.treebanks):
        raise TrainingError("--lexicon and --treebanks are needed, unless --from has the counts")
    if run.earlier is None:
        return None
    if run.earlier.resolve() == folder.resolve():
        raise TrainingError(
            "--from and --output are the same folder; an interrupted run would lose the model"
        )
    Model(run.earlier).selector(None)
    provenance.read(run.earlier)
    path = run.earlier / network.FILE_NAME
    return Arrays(path) if path.exists() else None
