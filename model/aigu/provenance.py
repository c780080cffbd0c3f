"""Where a model came from. Training records it beside the weights; no result depends on it."""

import hashlib
import json
from pathlib import Path
from typing import Any

from aigu.store import ModelError

FILE_NAME = "provenance.json"


def read(folder: Path) -> Any:
    """Return a model's record, or None if it has none. docs/training.md lists its fields."""
    path = folder / FILE_NAME
    try:
        return json.loads(path.read_bytes())
    except FileNotFoundError:
        return None
    except OSError as error:
        raise ModelError(f"cannot read the model file {path}: {error.strerror}") from error
    except ValueError as error:
        raise _damaged(folder) from error


def describe(folder: Path) -> list[str]:
    """Return a line each for a model's commit, its recipe and its inputs."""
    record = read(folder)
    if record is None:
        return ["The model does not record its commit, recipe or inputs"]
    try:
        commits = ", then ".join(record["commits"]) or "unknown (not trained from a git checkout)"
        digests = "".join(f"{digest}\n" for _, digest in record["inputs"])
        return [
            f"Model's commit: {commits}",
            f"Model's recipe: {_recipe(record)}",
            f"Model's inputs: {len(record['inputs'])} hashed in {folder / FILE_NAME}, "
            f"together {_short_hash(digests)}",
        ]
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise _damaged(folder) from error


def _recipe(record: dict[str, Any]) -> str:
    recipe, stages = record["recipe"], record["stages"]
    steps = " + ".join(f"{stage['steps']:,}" for stage in stages) + " steps"
    if recipe is None:
        start = "an earlier model" if record["earlier"] else "nothing"
        return f"the command's flags, {steps} from {start}"
    name = f"{recipe['name']} ({_short_hash(recipe['text'])})"
    return f"{name}, stage {len(stages)} of {recipe['stages']}, {steps}"


def _short_hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def _damaged(folder: Path) -> ModelError:
    return ModelError(f"{folder / FILE_NAME} is damaged. The model also works without this file.")
