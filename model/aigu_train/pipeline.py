"""From text, treebanks and a dictionary to a model folder."""

import importlib.util
import random
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from tqdm import tqdm

from aigu.selectors import network
from aigu.store import Arrays
from aigu.words import guesser
from aigu.words.lexicon import Lexicon
from aigu_train.collocation_counts import write_collocations
from aigu_train.corpus import Corpus, encode_corpus
from aigu_train.dictionary import read_dictionary
from aigu_train.lexicon_builder import build_lexicon
from aigu_train.repair import repair
from aigu_train.sources import TrainingError
from aigu_train.tables import write_tables
from aigu_train.tagger_training import train_tagger

_UNTAGGED_SENTENCES = 10_000
_TOKENS_PER_DEFAULT_STEP = 6000
_FEWEST_DEFAULT_STEPS = 60


@dataclass
class Recipe:
    """All that decides what model comes out."""

    texts: Sequence[Path]
    treebanks: Sequence[Path]
    lexicon: Path
    variants: Path | None = None
    steps: int | None = None
    seed: int = 1

    def fingerprint(self) -> str:
        """Describe the inputs, so that a checkpoint is never resumed with others."""
        files = [*self.texts, *self.treebanks, self.lexicon, *filter(None, [self.variants])]
        try:
            return repr([self.seed, *((path.name, path.stat().st_size) for path in files)])
        except OSError as error:
            raise TrainingError(f"cannot read {error.filename}: {error.strerror}") from error


def train(recipe: Recipe, folder: Path, work: Path) -> None:
    """Write a model to `folder`. Run again with the same `work`, it goes on where it stopped."""
    steps = recipe.steps
    if steps != 0 and importlib.util.find_spec("torch") is None:
        if steps:
            raise TrainingError("training the network needs PyTorch: install Aigu's extra 'train'")
        tqdm.write("PyTorch is not installed, so this model will have the hmm engine alone")
        steps = 0
    stamp = recipe.fingerprint() + f" network={steps != 0} {folder}"
    for needed in (folder, work):
        needed.mkdir(parents=True, exist_ok=True)
    prepared = work / "prepared.txt"
    if not (prepared.exists() and prepared.read_text("utf-8") == stamp and any(folder.iterdir())):
        for outdated in (
            prepared,
            work / "checkpoint.pt",
            folder / network.FILE_NAME,
            folder / guesser.FILE_NAME,
        ):
            outdated.unlink(missing_ok=True)
        _prepare(recipe, folder, work, with_network=steps != 0)
        prepared.write_text(stamp, "utf-8")
    if steps != 0:
        from aigu_train.network_training import train_network

        corpus = Corpus.load(work / "corpus.bin")
        steps = steps or max(len(corpus.tokens) // _TOKENS_PER_DEFAULT_STEP, _FEWEST_DEFAULT_STEPS)
        tables = Arrays(work / "tables.bin")
        train_network(
            folder / network.FILE_NAME, corpus, tables, work / "checkpoint.pt", steps, recipe.seed
        )


def _prepare(recipe: Recipe, folder: Path, work: Path, *, with_network: bool) -> None:
    dictionary = read_dictionary(recipe.lexicon, recipe.variants)
    encode_corpus(recipe.texts, work / "corpus.bin")
    corpus = Corpus.load(work / "corpus.bin")
    repairs = repair(corpus, dictionary)
    spellings = build_lexicon(folder, corpus, repairs, dictionary)
    lexicon = Lexicon(folder)
    train_tagger(folder, recipe.treebanks, sample_sentences(corpus, recipe.seed), lexicon)
    if with_network:
        from aigu_train.guesser_training import train_guesser

        train_guesser(folder, spellings, recipe.seed)
        write_collocations(folder, corpus, repairs)
        write_tables(work / "tables.bin", corpus, repairs, lexicon)


def sample_sentences(corpus: Corpus, seed: int) -> list[list[str]]:
    """Return French sentences for the tagger to re-estimate on."""
    french = np.flatnonzero(~corpus.is_english()).tolist()
    chosen = random.Random(seed).sample(french, min(len(french), _UNTAGGED_SENTENCES))
    spans = (corpus.tokens[corpus.starts[number] : corpus.starts[number + 1]] for number in chosen)
    return [
        [corpus.types[token].strip() for token in span if corpus.types[token] != "-"]
        for span in spans
    ]
