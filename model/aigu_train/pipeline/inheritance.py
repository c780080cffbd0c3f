"""Keeping all that an earlier model knows in one that goes on from it."""

import shutil
from pathlib import Path

import numpy as np

from aigu.formats import format_of
from aigu.model import SHIPPED
from aigu.selectors import close_calls, collocations, network
from aigu.selectors.hmm import tagger
from aigu.store import Array, Arrays, pack_strings, unpack_strings, write_arrays
from aigu.words import guesser, languages, lexicon, novelty

NETWORK_FILES = [
    part.FILE_NAME for part in (network, guesser, novelty, languages, collocations, close_calls)
]
"""The network, and the parts that only a model with a network has."""


def inherit(earlier: Path, folder: Path) -> None:
    """Add the earlier lexicon to the one in `folder`, and copy the model's other parts."""
    theirs = Arrays(earlier / lexicon.FILE_NAME)
    merged = _merged(theirs, Arrays(folder / lexicon.FILE_NAME))
    write_arrays(folder / lexicon.FILE_NAME, merged)
    shutil.copyfile(earlier / tagger.FILE_NAME, folder / tagger.FILE_NAME)
    if (earlier / network.FILE_NAME).exists():
        missing = format_of(lexicon.Lexicon(earlier)).missing_files
        for name in NETWORK_FILES:
            shutil.copyfile((SHIPPED if name in missing else earlier) / name, folder / name)


def _merged(old: Arrays, new: Arrays) -> dict[str, Array]:
    """Join two lexicons. Each count is the larger one, so reading a text again changes nothing."""
    patterns, patterns_anew = _joined(old["patterns"], new["patterns"])
    readings, readings_anew = _joined(old["readings"], new["readings"])

    def both(name: str) -> Array:
        return np.append(old[name], new[name] & ~0xFFFF | patterns_anew[new[name] & 0xFFFF])

    index, rows = np.unique(both("index"), return_inverse=True)
    old_counts = np.pad(old["counts"], ((0, 0), (0, lexicon.COUNTED - old["counts"].shape[1])))
    counts = np.zeros((len(index), lexicon.COUNTED), np.uint8)
    np.maximum.at(counts, rows, np.vstack([old_counts, new["counts"]]))
    reading_ids = np.zeros(len(index), "<u2")
    np.maximum.at(
        reading_ids, rows, np.append(old["reading_ids"], readings_anew[new["reading_ids"]])
    )
    return {
        "index": index,
        "counts": counts,
        "reading_ids": reading_ids,
        "readings": readings,
        "patterns": patterns,
        "variants": np.union1d(old["variants"], new["variants"]),
        "reformed": np.unique(both("reformed")),
    }


def _joined(old: Array, new: Array) -> tuple[Array, Array]:
    """Return the old strings followed by the new ones, and the number that each new one gets."""
    numbers = {string: number for number, string in enumerate(unpack_strings(old))}
    anew = [numbers.setdefault(string, len(numbers)) for string in unpack_strings(new)]
    return pack_strings(numbers), np.array(anew, "<u2")
