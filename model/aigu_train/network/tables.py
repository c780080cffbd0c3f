"""The network's inputs for every corpus type, worked out once."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from aigu.selectors import features
from aigu.store import Array, Arrays, pack_strings, write_arrays
from aigu.text.letters import strip
from aigu.text.tokens import key_of
from aigu.words.languages import Languages
from aigu.words.lexicon import Lexicon, Spelling, with_bare
from aigu_train.corpus.encoding import Corpus
from aigu_train.corpus.repair import Repairs, sum_by
from aigu_train.examples import coinages
from aigu_train.examples.roles import roles_of
from aigu_train.lexicon.slips import Slip

WORDS = 40_000
FORMS = 10_000
CANDIDATES = 6
CLASSES = 512
_CLASS_WORDS = 384
_CLASS_CODES = {"N", "A", "W", "V", "Y", "P", "Q", "3s", "3p", "m", "f", "s", "p", "Capital"}
_CLASS_MASK = features.bits(*_CLASS_CODES)

_Tables = dict[str, Array]
_Candidates = dict[str, tuple[Spelling, ...]]
"""The spellings of each key, from the commonest key to the rarest."""


class _Types(NamedTuple):
    """The corpus's types, and then those that only the examples have."""

    written: list[str]
    forms: list[str]
    keys: list[str]
    shapes: Array
    uses: Array
    """How often each will be read."""


def write_tables(
    target: Path,
    corpus: Corpus,
    repairs: Repairs,
    slips: Sequence[Slip],
    folder: Path,
    earlier: Arrays | None,
) -> None:
    """Write the arrays that `Batches` draws from, in the vocabulary of an `earlier` network."""
    lexicon = Lexicon(folder)
    weights = (corpus.genre_weights() * repairs.careful).astype(np.float32)
    uses = np.bincount(corpus.tokens, corpus.by_token(weights), len(corpus.types))
    keys = [key_of(token) for token in corpus.types]
    types = _Types(corpus.types, repairs.forms, keys, repairs.shapes, uses)
    run_together = coinages.run_together(corpus, repairs.forms, lexicon)
    types = _with_coinages(types, coinages.abbreviations(sum_by(types.forms, uses)) | run_together)
    types, tables = _with_slips(types, slips)
    tables["run_together"] = pack_strings(run_together)

    ranked = [key for key, _ in sum_by(types.keys, types.uses).most_common()]
    candidates = {
        key: _candidates(key, lexicon) for key in tqdm(ranked, "Candidates", disable=None)
    }
    leans = Languages(folder).leans([key.rstrip("'") for key in ranked])
    words, forms = (
        (earlier["words"], earlier["form_ranks"]) if earlier else _vocabularies(types, candidates)
    )
    tables |= {"words": words, "forms": forms, "trusted": repairs.trusted}
    tables |= _key_tables(candidates, leans.tolist(), words, forms)
    tables |= _type_tables(types, candidates, leans, tables["candidate_masks"])

    weights *= _interest(corpus, tables["type_worth"], weights)
    tables["weights"] = weights * corpus.is_read()
    tables["held_out_weights"] = weights * ~corpus.is_read()
    write_arrays(target, tables)


def _extended(types: _Types, words: Sequence[str]) -> _Types:
    """Add lower-case words that are written as they should be, and not yet read."""
    return _Types(
        [*types.written, *words],
        [*types.forms, *words],
        [*types.keys, *map(key_of, words)],
        np.append(types.shapes, [features.LOWER] * len(words)).astype(np.int8),
        np.append(types.uses, [0.0] * len(words)),
    )


def _with_coinages(types: _Types, uses: dict[str, float]) -> _Types:
    """Count the uses that rewrites will add, so that these words get weights of their own."""
    known = set(types.written)
    types = _extended(types, [word for word in uses if word not in known])
    return types._replace(uses=types.uses + [uses.get(token, 0) for token in types.written])


def _with_slips(types: _Types, slips: Sequence[Slip]) -> tuple[_Types, _Tables]:
    """Add a type for each typo, and list the typos of each word."""
    numbers = {token: number for number, token in enumerate(types.written)}
    slips = sorted((slip for slip in slips if slip.word in numbers), key=lambda s: numbers[s.word])
    distinct = list(dict.fromkeys(slip.typo for slip in slips))
    typos = {typo: number for number, typo in enumerate(distinct, len(types.written))}
    return _extended(types, distinct), {
        "slip_words": np.array([numbers[slip.word] for slip in slips], np.int32),
        "slip_typos": np.array([typos[slip.typo] for slip in slips], np.int32),
        "slip_shares": np.array([slip.share for slip in slips]),
    }


def _vocabularies(types: _Types, candidates: _Candidates) -> tuple[Array, Array]:
    """Choose the keys, and the forms of ambiguous words, that get weights of their own."""
    forms = (form for form, _ in sum_by(types.forms, types.uses).most_common())
    contested = [form for form in forms if len(candidates.get(strip(form), ())) > 1]
    return (
        features.make_vocabulary(list(candidates)[:WORDS]),
        features.make_vocabulary(contested[:FORMS]),
    )


def _type_tables(
    types: _Types, candidates: _Candidates, key_leans: Array, candidate_masks: Array
) -> _Tables:
    """Return a row for each type: its key, its right answer, and what rewrites look for."""
    ranks = {key: rank for rank, key in enumerate(candidates)}
    keys = np.array([ranks[key] for key in types.keys], np.int32)
    answers = np.array(
        [_place(form, candidates[key]) for form, key in zip(types.forms, types.keys, strict=True)],
        np.int8,
    )
    masks, leans = candidate_masks[keys, answers], key_leans[keys].astype(np.float32)
    is_long = np.array([len(key) > 4 and key.isalpha() for key in types.keys])
    is_unknown = np.array([candidates[key] == (Spelling(key),) for key in types.keys])
    is_unknown &= is_long & (types.shapes == features.LOWER) & (leans == 0) & (answers >= 0)
    return {
        "types": pack_strings(types.written),
        "type_forms": pack_strings(types.forms),
        "type_shapes": types.shapes,
        "type_keys": keys,
        "type_answers": answers,
        "type_leans": leans,
        "type_roles": roles_of(types.forms, masks),
        "type_classes": _classes(types, masks),
        "type_worth": _worth(candidates)[keys],
        "type_is_letter": np.array([len(key) == 1 or key[1:] == "'" for key in types.keys]),
        "type_is_long": is_long,
        "unknown_types": np.flatnonzero(is_unknown),
    }


def _place(form: str, spellings: Sequence[Spelling]) -> int:
    """Return which of the spellings has that form, or -1."""
    return next((at for at, spelling in enumerate(spellings) if spelling.form == form), -1)


def _candidates(key: str, lexicon: Lexicon) -> tuple[Spelling, ...]:
    known = sorted(lexicon.spellings(key), key=lambda s: (-s.occurrences, -s.bearers))
    return with_bare(key, tuple(known[: CANDIDATES - 1]))


def _key_tables(candidates: _Candidates, leans: list[float], words: Array, forms: Array) -> _Tables:
    """Return a row for each key: the network's inputs for it, and for each of its candidates."""
    shape = len(candidates), CANDIDATES
    rows = np.zeros((len(candidates), 4), np.int32)
    cues = np.zeros((len(candidates), 3), np.int8)
    form_rows, endings = np.zeros(shape, np.int32), np.zeros(shape, np.int32)
    masks, facts = np.zeros(shape, np.int64), np.zeros((*shape, features.FACTS), np.float32)
    for number, (key, spellings) in enumerate(tqdm(candidates.items(), "Inputs", disable=None)):
        rows[number] = features.key_rows(key, spellings, words)
        cues[number] = features.key_cues(key, spellings, leans[number])
        for place, spelling in enumerate(spellings):
            form_rows[number, place] = features.rank_in(forms, spelling.form)
            endings[number, place] = features.ending_of(spelling.form)
            masks[number, place] = features.code_mask([spelling])
            facts[number, place] = features.facts_of(spelling)
    return {
        "key_rows": rows,
        "key_cues": cues,
        "key_sizes": np.array([len(spellings) for spellings in candidates.values()], np.int8),
        "key_bare": np.array([_place(*item) for item in candidates.items()], np.int8),
        "candidate_forms": form_rows,
        "candidate_endings": endings,
        "candidate_masks": masks,
        "candidate_facts": facts,
    }


def _classes(types: _Types, masks: Array) -> Array:
    """Class each type for next-word prediction: a frequent form by itself, others by grammar."""
    is_lower = types.shapes == features.LOWER
    _, kinds = np.unique((masks & _CLASS_MASK) * 2 + is_lower, return_inverse=True)
    ranks = np.argsort(np.argsort(-np.bincount(kinds, types.uses)))
    by_grammar = np.minimum(_CLASS_WORDS + ranks[kinds], CLASSES - 1)
    commonest = sum_by(types.forms, types.uses).most_common(_CLASS_WORDS)
    frequent = {form: rank for rank, (form, _) in enumerate(commonest)}
    return np.array(list(map(frequent.get, types.forms, by_grammar)), np.int16)


def _worth(candidates: _Candidates) -> Array:
    """Return how much there is to learn from each key: most from the rare and ambiguous."""
    worth = np.zeros(len(candidates), np.float32)
    for number, spellings in enumerate(candidates.values()):
        if len(spellings) > 1:
            # A use in another language rivals an accent as much as a French one does.
            counts = np.array(
                [s.occurrences + min(s.foreign_documents, 100) + 0.01 for s in spellings]
            )
            shares = counts / counts.sum()
            worth[number] = -(shares @ np.log(shares)) / (1000 + counts.sum()) ** 0.2
    return worth


def _interest(corpus: Corpus, type_worth: Array, weights: Array) -> Array:
    """Favour sentences dense in ambiguous words.

    Only the bare text decides, so the odds between spellings stay what they are.
    """
    density = corpus.by_sentence(type_worth[corpus.tokens]) / (np.diff(corpus.starts) + 2)
    mean = max(float(np.average(density, weights=weights + 1e-9)), 1e-9)
    interest: Array = np.clip(0.2 + 0.8 * density / mean, 0, 2.5).astype(np.float32)
    return interest
