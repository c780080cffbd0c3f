"""Opening training files, plain or compressed."""

import lzma
from collections.abc import Iterator
from pathlib import Path


class TrainingError(Exception):
    """Training or evaluation cannot go on with what it was given."""


def read_lines(path: Path) -> Iterator[str]:
    """Yield the lines of a UTF-8 file, without their ends. A name in .xz is decompressed."""
    try:
        opener = lzma.open if path.suffix == ".xz" else open
        with opener(path, "rt", encoding="utf-8-sig") as file:
            for line in file:
                yield line.rstrip("\n")
    except UnicodeDecodeError as error:
        raise TrainingError(f"{path} is not UTF-8 text") from error
    except (lzma.LZMAError, EOFError) as error:
        raise TrainingError(f"{path} is not a whole xz file") from error
    except OSError as error:
        raise TrainingError(f"cannot read {path}: {error.strerror}") from error


def read_rows(path: Path, columns: int) -> Iterator[list[str]]:
    """Yield the rows of a tab-separated file."""
    for number, line in enumerate(read_lines(path), 1):
        if line.strip():
            row = line.split("\t")
            if len(row) != columns:
                raise TrainingError(f"{path}:{number}: expected {columns} tab-separated columns")
            yield row
