"""The recipe: one TOML file with all that decides what model comes out."""

import math
import sys
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from aigu_train.examples.distortions import REWRITES
from aigu_train.sources import TrainingError, read_lines

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

DEFAULT = Path(__file__).with_suffix(".toml")
_INPUTS = ("texts", "treebanks", "lexicon", "variants", "names")


@dataclass(frozen=True)
class Inputs:
    """The files that a model is made from."""

    texts: Sequence[Path]
    treebanks: Sequence[Path]
    lexicon: Path | None
    variants: Path | None = None
    names: Path | None = None

    def files(self) -> list[Path]:
        """Return them all, in the order in which they count."""
        optional = self.lexicon, self.variants, self.names
        return [*self.texts, *self.treebanks, *filter(None, optional)]


@dataclass(frozen=True)
class Stage:
    """One run of the network's training."""

    steps: int
    seed: int
    average: bool
    """Whether to end on the mean of the earlier network's weights and the new ones."""
    genres: Mapping[str, float]
    rates: Mapping[str, float]


@dataclass(frozen=True)
class Recipe:
    """A recipe file, checked."""

    path: Path
    text: str
    seed: int
    patterns: Mapping[str, Sequence[str]]
    genres: Mapping[str, float]
    rates: Mapping[str, float]
    stages: Sequence[Stage]

    def inputs_in(self, folders: Sequence[Path]) -> Inputs:
        """Find the inputs. Every pattern must match, or the model would lack part of its text."""
        for folder in folders:
            if not folder.is_dir():
                raise TrainingError(f"{folder} is not a folder: --recipe takes those of its inputs")
        found = {
            name: [path for pattern in patterns for path in self._matches(pattern, folders)]
            for name, patterns in self.patterns.items()
        }

        def only(name: str) -> Path | None:
            paths = found.get(name, [])
            if len(paths) > 1:
                raise TrainingError(f"{self.path}: '{name}' matches both {paths[0]} and {paths[1]}")
            return paths[0] if paths else None

        return Inputs(
            found["texts"], found["treebanks"], only("lexicon"), only("variants"), only("names")
        )

    def _matches(self, pattern: str, folders: Sequence[Path]) -> list[Path]:
        paths = {path.resolve(): path for folder in folders for path in folder.glob(pattern)}
        if not paths:
            places = " or ".join(map(str, folders))
            raise TrainingError(f"{self.path}: nothing matches '{pattern}' in {places}")
        return sorted(paths.values(), key=lambda path: path.name)


def read_recipe(path: Path = DEFAULT) -> Recipe:
    """Read a recipe, and name its first mistake before any time is spent on it."""
    text = "".join(line + "\n" for line in read_lines(path))
    try:
        top = _table(
            tomllib.loads(text), "the recipe", ("seed", "inputs", "genres", "rates", "stages")
        )
        genres, rates = _genres(top), _rates(top)
        if not (isinstance(top.get("stages"), list) and top["stages"]):
            raise ValueError("it needs at least one [[stages]]")
        stages = [_stage(table, n, genres, rates) for n, table in enumerate(top["stages"], 1)]
        seed = _whole(top.get("seed"), "'seed'", 0)
        return Recipe(path, text, seed, _patterns(top.get("inputs")), genres, rates, stages)
    except ValueError as error:
        raise TrainingError(f"{path}: {error}") from error


def _stage(value: object, number: int, genres: dict[str, float], rates: dict[str, float]) -> Stage:
    name = f"stage {number}"
    table = _table(value, name, ("steps", "seed", "average", "genres", "rates"))
    average = table.get("average", False)
    if not isinstance(average, bool):
        raise ValueError(f"'average' in {name} must be true or false")
    if average and number == 1:
        raise ValueError("stage 1 has no earlier network to average with")
    steps = _whole(table.get("steps"), f"'steps' in {name}", 1)
    seed = _whole(table.get("seed"), f"'seed' in {name}", 0)
    return Stage(steps, seed, average, genres | _genres(table), rates | _rates(table))


def _patterns(value: object) -> dict[str, list[str]]:
    table = _table(value, "[inputs]", _INPUTS)
    for name in ("texts", "treebanks", "lexicon"):
        if not table.get(name):
            raise ValueError(f"[inputs] needs '{name}'")
    patterns = {name: v if isinstance(v, list) else [v] for name, v in table.items()}
    for name, listed in patterns.items():
        if not all(isinstance(p, str) and p and not Path(p).is_absolute() for p in listed):
            raise ValueError(f"'{name}' in [inputs] must hold relative paths or patterns")
    return patterns


def _genres(parent: dict[str, Any]) -> dict[str, float]:
    table = _table(parent.get("genres", {}), "[genres]")
    for name, weight in table.items():
        if type(weight) not in (int, float) or not 0 < weight < math.inf:
            raise ValueError(f"the weight of the genre '{name}' must be a number above 0")
    return {name: float(weight) for name, weight in table.items()}


def _rates(parent: dict[str, Any]) -> dict[str, float]:
    table = _table(parent.get("rates", {}), "[rates]", REWRITES)
    for name, rate in table.items():
        if type(rate) not in (int, float) or not 0 <= rate <= 1:
            raise ValueError(f"the rate '{name}' must be a number from 0 to 1")
    return {name: float(rate) for name, rate in table.items()}


def _table(value: object, name: str, keys: Collection[str] | None = None) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ValueError(f"{name} is missing, or is not a table")
    for key in value:
        if keys is not None and key not in keys:
            raise ValueError(f"unknown key '{key}' in {name}: choose from {', '.join(keys)}")
    return value


def _whole(value: object, name: str, least: int) -> int:
    if type(value) is not int or value < least:
        raise ValueError(f"{name} must be a whole number, {least} or more")
    return value
