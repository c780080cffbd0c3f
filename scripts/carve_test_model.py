"""Cut a model down to the words of the tests: `python scripts/carve_test_model.py SOURCE`.

The result, tests/fixed_model, is what the tests of typing rules run on, so that a new shipped model
cannot break them. On the tests' own sentences it chooses as SOURCE does. CONTRIBUTING.md says when
to run this, and on which model.
"""

import argparse
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from aigu.model import Model
from aigu.selectors import close_calls, collocations, features, network
from aigu.selectors.hmm import tagger
from aigu.store import Array, Arrays, fingerprint, number_of, write_arrays
from aigu.text.tokens import END, TOKEN
from aigu.words import guesser, languages, lexicon, novelty
from aigu.words.entries import Entry

TESTS = Path(__file__).resolve().parents[1] / "tests"
TARGET = TESTS / "fixed_model"
_FOLDERS = ("", "editing", "lsp", "host", "personal", "plugins", "browser", "libreoffice")
_ESCAPE = re.compile(r"\\[bnrt]|<[\w-]+>")


def lines_of_the_tests() -> Iterator[list[str]]:
    """Yield the tokens of each line of the tests that run on the fixed model."""
    files = {*(path for folder in _FOLDERS for path in (TESTS / folder).glob("*.py"))}
    for path in sorted(files | {*TESTS.glob("browser/shell/*.py")}):
        for line in path.read_text("utf-8").splitlines():
            for part in _ESCAPE.sub(" ", line).split('"'):
                yield [*TOKEN.findall(part), END]


def carve_lexicon(source: Path, keys: set[str]) -> None:
    """Keep the spellings of some bare words."""
    arrays = dict(Arrays(source / lexicon.FILE_NAME))
    kept = _listed(arrays["index"], keys)
    arrays |= {name: arrays[name][kept] for name in ("index", "counts", "reading_ids")}
    write_arrays(TARGET / lexicon.FILE_NAME, arrays)


def carve_network(source: Path, words: set[Entry]) -> None:
    """Keep all the layers, and of each table the rows that these words use."""
    arrays = dict(Arrays(source / network.FILE_NAME))
    used = [row for word in words for row in features.key_rows(word.key, (), arrays["words"])]
    hashed = np.arange(features.WORD_ROWS)
    hashed[features.SUFFIX_ROWS :][~np.isin(hashed[features.SUFFIX_ROWS :], used)] = -1
    arrays["words"], ranks = _renumbered(arrays["words"], {word.key for word in words})
    forms = {spelling.form for word in words for spelling in word.spellings}
    arrays["form_ranks"], form_rows = _renumbered(arrays["form_ranks"], forms)
    for name, rows in ("inputs", np.r_[hashed, features.WORD_ROWS + ranks]), ("forms", form_rows):
        for table in (name, name + ".scale"):
            # Rows of zeros take no room in a clone.
            arrays[table] = arrays[table][rows] * (rows >= 0)[:, None]
    write_arrays(TARGET / network.FILE_NAME, arrays)


def carve_by_number(source: Path, name: str, values: str, numbers: Array) -> None:
    """Keep some rows of a file that is one sorted index and its values."""
    arrays = Arrays(source / name)
    kept = np.isin(arrays["index"], numbers)
    write_arrays(TARGET / name, {"index": arrays["index"][kept], values: arrays[values][kept]})


def _listed(index: Array, words: set[str]) -> Array:
    return np.isin(index >> 16, [fingerprint(word) >> 16 for word in words])


def _renumbered(vocabulary: Array, words: set[str]) -> tuple[Array, Array]:
    """Return a smaller vocabulary, and the former number of each of its numbers."""
    kept = vocabulary[_listed(vocabulary, words)]
    return kept & ~0xFFFF | np.arange(1, len(kept) + 1), np.r_[0, kept & 0xFFFF]


def main() -> None:
    """Write the fixed model."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="a model folder")
    source = parser.parse_args().source
    entries = Model(source).entries
    entries.remember_at_most(1_000_000)
    lines = [list(map(entries.get, tokens)) for tokens in lines_of_the_tests()]
    words = {word for line in lines for word in line}
    keys = {word.key for word in words}
    for line in lines:
        text = " ".join(word.key for word in line).replace(" - ", "-")
        keys.update(re.findall(r"\w+(?:-\w+)+", text))
    TARGET.mkdir(exist_ok=True)
    carve_lexicon(source, keys)
    carve_network(source, words)
    numbers = [number_of(key.rstrip("'")) for key in keys]
    carve_by_number(source, languages.FILE_NAME, "leans", np.array(numbers))
    places = [(line, at) for line in lines for at, w in enumerate(line) if len(w.spellings) > 1]
    carve_by_number(source, collocations.FILE_NAME, "pushes", collocations.contexts_of(places)[0])
    for part in (guesser, novelty, close_calls, tagger):
        shutil.copyfile(source / part.FILE_NAME, TARGET / part.FILE_NAME)


if __name__ == "__main__":
    main()
