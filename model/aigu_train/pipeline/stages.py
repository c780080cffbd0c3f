"""Following a recipe from nothing, stage by stage.

The counts and each stage have a folder of their own, named by a hash of all that they depend on.
So a change to the recipe redoes only what follows from it, and destroys nothing.
"""

import os
import shutil
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from filelock import FileLock, Timeout

from aigu import provenance
from aigu.selectors import network
from aigu.store import FORMAT_VERSION, Arrays
from aigu_train.pipeline import records
from aigu_train.pipeline.steps import CHECKPOINT, NO_PYTORCH, count, has_pytorch, train_stage
from aigu_train.recipe import Inputs, Recipe
from aigu_train.sources import TrainingError

_MODEL, _FINISHED = "model", "finished"


def follow(recipe: Recipe, sources: Sequence[Path], output: Path, work: Path) -> None:
    """Run the stages that `work` lacks, and copy the model to `output` after each."""
    inputs = recipe.inputs_in(sources)
    if not has_pytorch():
        raise TrainingError(NO_PYTORCH)
    for needed in (output, work):
        needed.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(work / "lock", timeout=0):
            _run_stages(recipe, inputs, output, work)
    except Timeout as error:
        raise TrainingError(f"another `aigu train` is at work in {work}") from error


def _run_stages(recipe: Recipe, inputs: Inputs, output: Path, work: Path) -> None:
    hashes = records.hashes(inputs)
    stamp = records.digest(FORMAT_VERSION, hashes, recipe.genres, recipe.seed)
    counted = work / f"counts-{stamp}"
    if _begin(counted, "Counts"):
        count(inputs, recipe.genres, recipe.seed, counted / _MODEL, counted)
        (counted / _FINISHED).touch()
    folders, earlier = [counted], None
    for number, stage in enumerate(recipe.stages, 1):
        stamp = records.digest(stamp, asdict(stage))
        folder = work / f"stage-{number}-{stamp}"
        folders.append(folder)
        model = folder / _MODEL
        is_new = _begin(folder, f"Stage {number} of {len(recipe.stages)}")
        if is_new:
            _copy_files(counted / _MODEL, model)
            train_stage(stage, model, counted, folder / CHECKPOINT, earlier)
        records.write(model, folders, recipe, recipe.stages[:number], hashes)
        if is_new or number == len(recipe.stages):
            _copy_files(model, output)
        (folder / _FINISHED).touch()
        (folder / CHECKPOINT).unlink(missing_ok=True)
        earlier = Arrays(model / network.FILE_NAME)


def _begin(folder: Path, title: str) -> bool:
    """Tell whether there is work left in a folder, and if so get it ready."""
    is_finished = (folder / _FINISHED).exists()
    print(f"{title}: {'already made' if is_finished else 'working'} in {folder}", flush=True)
    if not is_finished:
        (folder / _MODEL).mkdir(parents=True, exist_ok=True)
        records.note_commit(folder)
    return not is_finished


def _copy_files(model: Path, target: Path) -> None:
    # A server may have the old files mapped into memory: replace them, never write over them.
    for path in [*model.glob("*.bin"), *model.glob(provenance.FILE_NAME)]:
        draft = target / (path.name + ".part")
        shutil.copyfile(path, draft)
        os.replace(draft, target / path.name)
