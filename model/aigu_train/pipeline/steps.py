"""The two halves of any training: counting the inputs, then training the network."""

import importlib.util
import random
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from aigu.selectors import close_calls, network
from aigu.store import Arrays, write_arrays
from aigu.text.tokens import key_of
from aigu.words.lexicon import Lexicon, write_lexicon
from aigu_train.corpus.encoding import Corpus, encode_corpus
from aigu_train.corpus.repair import repair
from aigu_train.lexicon.collocations import write_collocations
from aigu_train.lexicon.dictionary import dictionary_of, read_dictionary
from aigu_train.lexicon.languages import write_languages
from aigu_train.lexicon.names import Names, read_names
from aigu_train.lexicon.spellings import count_spellings
from aigu_train.network.tables import write_tables
from aigu_train.pipeline.inheritance import inherit
from aigu_train.recipe import Inputs, Stage
from aigu_train.small_models.tagger import train_tagger

CORPUS, TABLES, CHECKPOINT = "corpus.bin", "tables.bin", "checkpoint.pt"
NO_PYTORCH = "training the network needs PyTorch: install Aigu's extra 'train'"
_UNTAGGED_SENTENCES = 10_000


def has_pytorch() -> bool:
    """Tell whether the network can be trained."""
    return importlib.util.find_spec("torch") is not None


def count(
    inputs: Inputs,
    genres: Mapping[str, float],
    seed: int,
    folder: Path,
    work: Path,
    *,
    base: Path | None = None,
    earlier: Arrays | None = None,
    with_network: bool = True,
) -> None:
    """Write all of a model but its network to `folder`, and what the network reads to `work`.

    The counts are added to those of a `base` model, in the vocabulary of an `earlier` network.
    """
    dictionary = read_dictionary(inputs.lexicon, inputs.variants) if inputs.lexicon else None
    names = read_names(inputs.names) if inputs.names else Names()
    encode_corpus(inputs.texts, genres, work / CORPUS)
    corpus = Corpus.load(work / CORPUS)
    if base:
        inherited = dictionary_of(Lexicon(base), set(map(key_of, corpus.types)))
        dictionary = dictionary or inherited
        dictionary.readings = inherited.readings | dictionary.readings
    assert dictionary
    repairs = repair(corpus, dictionary)
    spellings, slips = count_spellings(corpus, repairs, dictionary, names)
    write_lexicon(folder, spellings, dictionary.reformed, dictionary.variants)
    if base:
        inherit(base, folder)
    if inputs.treebanks:
        train_tagger(folder, inputs.treebanks, _sample_sentences(corpus, seed), Lexicon(folder))
    if with_network and not (base and earlier):
        from aigu_train.small_models.guesser import train_guesser
        from aigu_train.small_models.novelty import train_novelty

        write_languages(folder, corpus)
        write_collocations(folder, corpus, repairs)
        write_arrays(folder / close_calls.FILE_NAME, {})
        train_guesser(folder, spellings, seed)
        train_novelty(folder, corpus, spellings, seed)
    if with_network:
        write_tables(work / TABLES, corpus, repairs, slips, folder, earlier)


def train_stage(
    stage: Stage, folder: Path, counted: Path, checkpoint: Path, earlier: Arrays | None
) -> None:
    """Add a network and its close calls to `folder`, from what `count` left in `counted`."""
    from aigu_train.network.close_calls import fit_close_calls
    from aigu_train.network.layers import average_with
    from aigu_train.network.training import train_network

    corpus, tables = Corpus.load(counted / CORPUS), Arrays(counted / TABLES)
    change = corpus.genre_weights(stage.genres) / corpus.genre_weights()
    for name in ("weights", "held_out_weights"):
        tables[name] = (tables[name] * change).astype(np.float32)
    target = folder / network.FILE_NAME
    train_network(target, corpus, tables, checkpoint, stage, earlier)
    fit_close_calls(folder, corpus, tables, stage)
    # Fitted after this, the close calls did no better on held-out text, and worse on other.
    if stage.average and earlier:
        average_with(earlier, target)


def _sample_sentences(corpus: Corpus, seed: int) -> list[list[str]]:
    """Return French sentences for the tagger to re-estimate on."""
    french = np.flatnonzero(~corpus.is_foreign()).tolist()
    chosen = random.Random(seed).sample(french, min(len(french), _UNTAGGED_SENTENCES))
    spans = (corpus.tokens[corpus.starts[number] : corpus.starts[number + 1]] for number in chosen)
    return [
        [corpus.types[token].strip() for token in span if corpus.types[token] != "-"]
        for span in spans
    ]
