"""Recording where a model came from, for `aigu.provenance` to read."""

import hashlib
import json
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

from aigu import provenance
from aigu_train.recipe import Inputs, Recipe, Stage
from aigu_train.sources import TrainingError

COMMITS = "commits.txt"
Hashes = list[tuple[str, str]]
"""The name of each file, without its folder, and its SHA-256."""


def hashes(inputs: Inputs) -> Hashes:
    """Hash each input."""
    return [(path.name, _sha256(path)) for path in inputs.files()]


def digest(*values: object) -> str:
    """Return a short hash of JSON values."""
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:10]


def note_commit(work: Path) -> None:
    """Add this code's commit to a work folder's: a run may be resumed at another."""
    if commit := _commit():
        with (work / COMMITS).open("a", encoding="utf-8") as file:
            print(commit, file=file)


def write(
    model: Path,
    work: Sequence[Path],
    recipe: Recipe | None,
    stages: Sequence[Stage],
    inputs: Hashes,
    earlier: Mapping[str, object] | None = None,
) -> None:
    """Write the record of a model that was made in the `work` folders."""
    notes = (path.read_text("utf-8") for folder in work for path in folder.glob(COMMITS))
    record = {
        "commits": list(dict.fromkeys("".join(notes).split())),
        "recipe": recipe
        and {"name": recipe.path.name, "stages": len(recipe.stages), "text": recipe.text},
        "stages": [asdict(stage) for stage in stages],
        "inputs": inputs,
        "earlier": earlier,
    }
    (model / provenance.FILE_NAME).write_text(json.dumps(record, indent=1) + "\n", "utf-8")


def _sha256(path: Path) -> str:
    hashed = hashlib.sha256()
    try:
        with path.open("rb") as file:
            while block := file.read(1 << 20):
                hashed.update(block)
    except OSError as error:
        raise TrainingError(f"cannot read {path}: {error.strerror}") from error
    return hashed.hexdigest()


def _commit() -> str | None:
    """Return the commit of this code, unless it was installed without its repository."""
    here = Path(__file__)

    def git(*arguments: str) -> str:
        command = ["git", "-C", str(here.parents[2]), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()

    try:
        # An installed copy may lie inside some other project's repository.
        git("ls-files", "--error-unmatch", str(here))
        changes = git("status", "--porcelain", "--", "*.py")
        return git("rev-parse", "HEAD") + ("-modified" if changes else "")
    except (OSError, subprocess.CalledProcessError):
        return None
