"""From text, treebanks and a dictionary to a model folder."""

import importlib.util
import random
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from tqdm import tqdm

from aigu.model import Model
from aigu.selectors import close_calls, collocations, network
from aigu.store import FORMAT_VERSION, Arrays, write_arrays
from aigu.text.tokens import key_of
from aigu.words import guesser, languages, lexicon, novelty
from aigu.words.lexicon import Lexicon
from aigu_train.corpus.encoding import Corpus, encode_corpus
from aigu_train.corpus.repair import repair
from aigu_train.lexicon.collocations import write_collocations
from aigu_train.lexicon.dictionary import dictionary_of, read_dictionary
from aigu_train.lexicon.languages import write_languages
from aigu_train.lexicon.names import Names, read_names
from aigu_train.lexicon.spellings import count_spellings
from aigu_train.network.tables import write_tables
from aigu_train.pipeline.inheritance import inherit
from aigu_train.small_models.tagger import train_tagger
from aigu_train.sources import TrainingError

_UNTAGGED_SENTENCES = 10_000
_TOKENS_PER_DEFAULT_STEP = 6000
_FEWEST_DEFAULT_STEPS = 60
_NETWORK_PARTS = [
    p.FILE_NAME for p in (network, guesser, novelty, languages, collocations, close_calls)
]


@dataclass
class Recipe:
    """All that decides what model comes out."""

    texts: Sequence[Path]
    treebanks: Sequence[Path]
    lexicon: Path | None
    variants: Path | None = None
    steps: int | None = None
    seed: int = 1
    names: Path | None = None
    earlier: Path | None = None
    """The model to go on from."""
    recount: bool = False
    """Whether to keep only the earlier model's network, and count all the rest afresh."""
    average: bool = False
    """Whether to end on the mean of the earlier network's weights and the new ones."""

    def fingerprint(self) -> str:
        """Describe the inputs, so that a checkpoint is never resumed with others."""
        files = [
            *self.texts,
            *self.treebanks,
            *filter(None, [self.lexicon, self.variants, self.names]),
        ]
        try:
            sizes = [(path.name, path.stat().st_size) for path in files]
            earlier = self.earlier and zlib.crc32((self.earlier / lexicon.FILE_NAME).read_bytes())
            return repr(
                [FORMAT_VERSION, self.seed, *sizes, str(self.earlier), earlier, self.recount]
            )
        except OSError as error:
            raise TrainingError(f"cannot read {error.filename}: {error.strerror}") from error


def train(recipe: Recipe, folder: Path, work: Path) -> None:
    """Write a model to `folder`. Run again with the same `work`, it goes on where it stopped."""
    earlier = _earlier_network(recipe, folder)
    steps = recipe.steps
    if steps != 0 and importlib.util.find_spec("torch") is None:
        if steps:
            raise TrainingError("training the network needs PyTorch: install Aigu's extra 'train'")
        kept = "keep the earlier one's network" if earlier else "have the hmm engine alone"
        tqdm.write(f"PyTorch is not installed, so this model will {kept}")
        steps = 0
    if steps == 0 and earlier and recipe.recount:
        raise TrainingError("--recount changes what the network reads, so it needs --steps above 0")
    stamp = recipe.fingerprint() + f" network={steps != 0} {folder}"
    for needed in (folder, work):
        needed.mkdir(parents=True, exist_ok=True)
    prepared = work / "prepared.txt"
    if not (prepared.exists() and prepared.read_text("utf-8") == stamp and any(folder.iterdir())):
        for outdated in (
            prepared,
            work / "checkpoint.pt",
            *(folder / name for name in _NETWORK_PARTS),
        ):
            outdated.unlink(missing_ok=True)
        _prepare(recipe, folder, work, earlier, with_network=steps != 0)
        prepared.write_text(stamp, "utf-8")
    if steps != 0:
        from aigu_train.network.close_calls import fit_close_calls
        from aigu_train.network.layers import average_with
        from aigu_train.network.training import train_network

        corpus = Corpus.load(work / "corpus.bin")
        steps = steps or max(len(corpus.tokens) // _TOKENS_PER_DEFAULT_STEP, _FEWEST_DEFAULT_STEPS)
        tables, checkpoint = Arrays(work / "tables.bin"), work / "checkpoint.pt"
        train_network(
            folder / network.FILE_NAME, corpus, tables, checkpoint, steps, recipe.seed, earlier
        )
        fit_close_calls(folder, corpus, tables, recipe.seed)
        # Fitted after this, the close calls did no better on held-out text, and worse on other.
        if recipe.average and earlier:
            average_with(earlier, folder / network.FILE_NAME)


def _earlier_network(recipe: Recipe, folder: Path) -> Arrays | None:
    """Check what the recipe starts from, and return its network if it has one."""
    counts_afresh = recipe.earlier is None or recipe.recount
    if counts_afresh and not (recipe.lexicon and recipe.treebanks):
        raise TrainingError("--lexicon and --treebanks are needed, unless --from has the counts")
    if recipe.earlier is None:
        return None
    if recipe.earlier.resolve() == folder.resolve():
        raise TrainingError(
            "--from and --output are the same folder; an interrupted run would lose the model"
        )
    Model(recipe.earlier).selector(None)
    path = recipe.earlier / network.FILE_NAME
    return Arrays(path) if path.exists() else None


def _prepare(
    recipe: Recipe, folder: Path, work: Path, earlier: Arrays | None, *, with_network: bool
) -> None:
    base = None if recipe.recount else recipe.earlier
    dictionary = read_dictionary(recipe.lexicon, recipe.variants) if recipe.lexicon else None
    names = read_names(recipe.names) if recipe.names else Names()
    encode_corpus(recipe.texts, work / "corpus.bin")
    corpus = Corpus.load(work / "corpus.bin")
    if base:
        inherited = dictionary_of(Lexicon(base), set(map(key_of, corpus.types)))
        dictionary = dictionary or inherited
        dictionary.readings = inherited.readings | dictionary.readings
    assert dictionary
    repairs = repair(corpus, dictionary)
    spellings, slips = count_spellings(corpus, repairs, dictionary, names)
    lexicon.write_lexicon(folder, spellings, dictionary.reformed, dictionary.variants)
    if base:
        inherit(base, folder)
    if recipe.treebanks:
        train_tagger(
            folder, recipe.treebanks, sample_sentences(corpus, recipe.seed), Lexicon(folder)
        )
    if with_network and not (base and earlier):
        from aigu_train.small_models.guesser import train_guesser
        from aigu_train.small_models.novelty import train_novelty

        write_languages(folder, corpus)
        write_collocations(folder, corpus, repairs)
        write_arrays(folder / close_calls.FILE_NAME, {})
        train_guesser(folder, spellings, recipe.seed)
        train_novelty(folder, corpus, spellings, recipe.seed)
    if with_network:
        write_tables(work / "tables.bin", corpus, repairs, slips, folder, earlier)


def sample_sentences(corpus: Corpus, seed: int) -> list[list[str]]:
    """Return French sentences for the tagger to re-estimate on."""
    french = np.flatnonzero(~corpus.is_foreign()).tolist()
    chosen = random.Random(seed).sample(french, min(len(french), _UNTAGGED_SENTENCES))
    spans = (corpus.tokens[corpus.starts[number] : corpus.starts[number + 1]] for number in chosen)
    return [
        [corpus.types[token].strip() for token in span if corpus.types[token] != "-"]
        for span in spans
    ]
