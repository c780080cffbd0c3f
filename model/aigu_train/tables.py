"""The network's inputs for every corpus type, worked out once."""

from collections import Counter
from pathlib import Path

import numpy as np
from tqdm import tqdm

from aigu.selectors import features
from aigu.store import Array, write_arrays
from aigu.text.letters import strip
from aigu.text.tokens import key_of
from aigu.words.lexicon import Lexicon, Spelling, with_bare
from aigu_train.corpus import Corpus
from aigu_train.repair import Repairs, sum_by

WORDS = 40_000
FORMS = 10_000
CANDIDATES = 6
CLASSES = 512
_CLASS_WORDS = 384
_CLASS_CODES = {"N", "A", "W", "V", "Y", "P", "Q", "3s", "3p", "m", "f", "s", "p", "Capital"}
_CLASS_MASK = sum(1 << bit for bit, code in enumerate(features.CODES) if code in _CLASS_CODES)

# How often a genre is read, relative to the others: most for what people type today.
GENRE_WEIGHTS = {
    "everyday": 2.5,
    "fiction-modern": 3.0,
    "wiki": 3.0,
    "technical": 1.6,
    "english": 0.8,
}


def write_tables(target: Path, corpus: Corpus, repairs: Repairs, lexicon: Lexicon) -> None:
    """Write the arrays that `Batches` draws from."""
    genre_weights = np.array([GENRE_WEIGHTS.get(genre, 1.0) for genre in corpus.genres])
    weights = (genre_weights[corpus.documents] * repairs.careful).astype(np.float32)
    uses = np.bincount(corpus.tokens, corpus.by_token(weights), len(corpus.types))
    keys = [key_of(token) for token in corpus.types]
    key_uses, form_uses = sum_by(keys, uses), sum_by(repairs.forms, uses)
    ranked = [key for key, _ in key_uses.most_common()]
    candidates = {
        key: _candidates(key, lexicon) for key in tqdm(ranked, "Candidates", disable=None)
    }
    contested = [form for form, _ in form_uses.most_common() if _is_contested(form, candidates)]
    tables = {
        "words": features.make_vocabulary(ranked[:WORDS]),
        "forms": features.make_vocabulary(contested[:FORMS]),
        "trusted": repairs.trusted,
        "type_shapes": repairs.shapes,
        "type_is_letter": np.array([len(key) == 1 or key[1:] == "'" for key in keys]),
    }
    tables |= _key_tables(candidates, tables["words"], tables["forms"])
    numbers = {key: number for number, key in enumerate(ranked)}
    tables["type_keys"] = np.array([numbers[key] for key in keys], np.int32)
    places = [[spelling.form for spelling in candidates[key]] for key in keys]
    answers = [p.index(f) if f in p else -1 for p, f in zip(places, repairs.forms, strict=True)]
    tables["type_answers"] = np.array(answers, np.int8)
    tables["key_bare"] = np.array(
        [[spelling.form for spelling in candidates[key]].index(key) for key in ranked], np.int8
    )
    tables["type_classes"] = _classes(tables, repairs.forms, form_uses, uses)
    tables["weights"] = weights * _interest(corpus, candidates, tables["type_keys"], weights)
    write_arrays(target, tables)


def _candidates(key: str, lexicon: Lexicon) -> tuple[Spelling, ...]:
    known = sorted(lexicon.spellings(key), key=lambda spelling: -spelling.occurrences)
    return with_bare(key, tuple(known[: CANDIDATES - 1]))


def _is_contested(form: str, candidates: dict[str, tuple[Spelling, ...]]) -> bool:
    return len(candidates.get(strip(form), ())) > 1


def _key_tables(
    candidates: dict[str, tuple[Spelling, ...]], words: Array, forms: Array
) -> dict[str, Array]:
    shape = len(candidates), CANDIDATES
    rows = np.zeros((len(candidates), 4), np.int32)
    form_rows, endings = np.zeros(shape, np.int32), np.zeros(shape, np.int32)
    masks, facts = np.zeros(shape, np.int64), np.zeros((*shape, 5), np.float32)
    for number, (key, spellings) in enumerate(tqdm(candidates.items(), "Inputs", disable=None)):
        rows[number] = features.key_rows(key, spellings, words)
        for place, spelling in enumerate(spellings):
            form_rows[number, place] = features.rank_in(forms, spelling.form)
            endings[number, place] = features.ending_of(spelling.form)
            masks[number, place] = features.code_mask([spelling])
            facts[number, place] = features.facts_of(spelling)
    return {
        "key_rows": rows,
        "key_sizes": np.array([len(spellings) for spellings in candidates.values()], np.int8),
        "candidate_forms": form_rows,
        "candidate_endings": endings,
        "candidate_masks": masks,
        "candidate_facts": facts,
    }


def _classes(
    tables: dict[str, Array], forms: list[str], uses: Counter[str], weights: Array
) -> Array:
    """Class each type for next-word prediction: a frequent form by itself, others by grammar."""
    masks = tables["candidate_masks"][tables["type_keys"], tables["type_answers"]] & _CLASS_MASK
    _, kinds = np.unique(masks * 2 + (tables["type_shapes"] == features.LOWER), return_inverse=True)
    ranks = np.argsort(np.argsort(-np.bincount(kinds, weights)))
    by_grammar = np.minimum(_CLASS_WORDS + ranks[kinds], CLASSES - 1)
    frequent = {form: rank for rank, (form, _) in enumerate(uses.most_common(_CLASS_WORDS))}
    return np.array([frequent.get(f, c) for f, c in zip(forms, by_grammar, strict=True)], np.int16)


def _interest(
    corpus: Corpus, candidates: dict[str, tuple[Spelling, ...]], type_keys: Array, weights: Array
) -> Array:
    """Favour sentences dense in ambiguous words, the rarer the better.

    Only the bare text decides, so the odds between spellings stay what they are.
    """
    worth = np.zeros(len(candidates), np.float32)
    for number, spellings in enumerate(candidates.values()):
        if len(spellings) > 1:
            counts = np.array([spelling.occurrences + 0.01 for spelling in spellings])
            shares = counts / counts.sum()
            worth[number] = -(shares @ np.log(shares)) / (1000 + counts.sum()) ** 0.2
    density = corpus.by_sentence(worth[type_keys][corpus.tokens]) / (np.diff(corpus.starts) + 2)
    mean = max(float(np.average(density, weights=weights + 1e-9)), 1e-9)
    interest: Array = np.clip(0.3 + 0.7 * density / mean, 0, 2).astype(np.float32)
    return interest
