"""Fitting the second opinion on held-out documents, read by the model as it will be in use."""

import random
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
from tqdm import tqdm

from aigu.model import Model
from aigu.selectors import close_calls
from aigu.selectors.collocations import Collocations
from aigu.selectors.network import Network
from aigu.store import Array, Arrays, unpack_strings, write_arrays
from aigu.text.letters import strip
from aigu.text.sentences import Setting
from aigu_train.corpus.encoding import Corpus
from aigu_train.examples.distortions import Distorter
from aigu_train.examples.example import DOCUMENT, FOREIGN, PASSAGE, SHAPE, TRUST, TYPE, recased
from aigu_train.recipe import Stage
from aigu_train.small_models.perceptron import fit

_SENTENCES = 200_000
_FEWEST_HELD_OUT = 5000
_AT_ONCE = 2000


def fit_close_calls(folder: Path, corpus: Corpus, tables: Arrays, stage: Stage) -> None:
    """Write the weights of the close calls, unless there is too little held-out text."""
    weights = tables["held_out_weights"]
    if np.count_nonzero(weights) < _FEWEST_HELD_OUT:
        return
    model = Model(folder)
    network, collocations = Network(folder, model.languages), Collocations(folder)
    types, forms = (unpack_strings(tables[name]) for name in ("types", "type_forms"))
    count = min(_SENTENCES, 2 * int(np.count_nonzero(weights)))
    stream = iter(tqdm(_examples(corpus, tables, count, stage), "Close calls", count, disable=None))
    measures, sizes, answers = [], [], []
    while examples := list(islice(stream, _AT_ONCE)):
        sentences = [
            [
                model.entries.get(recased(strip(types[t]), shape))
                for t, shape in e[[TYPE, SHAPE]].T.tolist()
            ]
            for e in examples
        ]
        settings = [Setting(*example[[DOCUMENT, PASSAGE], 0].tolist()) for example in examples]
        example_of = {id(s): example for s, example in zip(sentences, examples, strict=True)}
        results = network.weigh(sentences, settings)
        calls = []
        for call in close_calls.counted(close_calls.close_calls(results, sentences, settings)):
            token, entry = example_of[id(call.sentence)][:, call.at], call.sentence[call.at]
            right = entry.key if token[FOREIGN] else forms[token[TYPE]]
            candidates = [spelling.form for spelling in entry.spellings]
            if token[TRUST] and right in candidates:
                calls.append(call)
                sizes.append(len(candidates))
                answers.append(candidates.index(right))
        if calls:
            measures.append(close_calls.measure(calls, collocations))
    if measures:
        choices = np.concatenate(measures), np.array(sizes), np.array(answers)
        arrays = fit(*choices, np.ones(len(sizes)), stage.seed)
        write_arrays(folder / close_calls.FILE_NAME, arrays | {close_calls.READS_A: np.ones(1)})


def _examples(corpus: Corpus, tables: Arrays, count: int, stage: Stage) -> Iterator[Array]:
    weights = tables["held_out_weights"].astype(float)
    generator = np.random.default_rng(stage.seed)
    numbers = generator.choice(len(weights), count, p=weights / weights.sum())
    distorter = Distorter(corpus, tables, random.Random(stage.seed), stage.rates)
    return map(distorter.example, numbers.tolist())
