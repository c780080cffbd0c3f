"""The network's inputs for every corpus type, worked out once."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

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
from aigu_train.examples.example import roles_of
from aigu_train.lexicon.slips import Slip

WORDS = 40_000
FORMS = 10_000
CANDIDATES = 6
CLASSES = 512
_CLASS_WORDS = 384
_CLASS_CODES = {"N", "A", "W", "V", "Y", "P", "Q", "3s", "3p", "m", "f", "s", "p", "Capital"}
_CLASS_MASK = features.bits(*_CLASS_CODES)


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
    # Typos that no text has come after the corpus's own types.
    numbers = {token: number for number, token in enumerate(corpus.types)}
    slips = sorted((slip for slip in slips if slip.word in numbers), key=lambda s: numbers[s.word])
    typos = {
        typo: len(numbers) + at for at, typo in enumerate(dict.fromkeys(s.typo for s in slips))
    }
    types, forms = [*corpus.types, *typos], [*repairs.forms, *typos]
    shapes = np.append(repairs.shapes, [features.LOWER] * len(typos)).astype(np.int8)

    weights = (corpus.genre_weights() * repairs.careful).astype(np.float32)
    uses = np.bincount(corpus.tokens, corpus.by_token(weights), len(types))
    keys = [key_of(token) for token in types]
    key_uses, form_uses = sum_by(keys, uses), sum_by(forms, uses)
    ranked = [key for key, _ in key_uses.most_common()]
    candidates = {
        key: _candidates(key, lexicon) for key in tqdm(ranked, "Candidates", disable=None)
    }
    contested = [form for form, _ in form_uses.most_common() if _is_contested(form, candidates)]
    tables = {
        "words": earlier["words"] if earlier else features.make_vocabulary(ranked[:WORDS]),
        "forms": earlier["form_ranks"] if earlier else features.make_vocabulary(contested[:FORMS]),
        "trusted": repairs.trusted,
        "types": pack_strings(types),
        "type_forms": pack_strings(forms),
        "type_shapes": shapes,
        "type_is_letter": np.array([len(key) == 1 or key[1:] == "'" for key in keys]),
        "type_is_long": np.array([len(key) > 4 and key.isalpha() for key in keys]),
        "type_opens_with_vowel": np.array([key[0] in "aeiouy" for key in keys]),
        "slip_words": np.array([numbers[slip.word] for slip in slips], np.int32),
        "slip_typos": np.array([typos[slip.typo] for slip in slips], np.int32),
        "slip_shares": np.array([slip.share for slip in slips]),
    }
    leans = Languages(folder).leans([key.rstrip("'") for key in ranked])
    tables |= _key_tables(candidates, leans.tolist(), tables["words"], tables["forms"])
    ranks = {key: rank for rank, key in enumerate(ranked)}
    tables["type_keys"] = type_keys = np.array([ranks[key] for key in keys], np.int32)
    tables["type_leans"] = leans[type_keys].astype(np.float32)
    places = [[spelling.form for spelling in candidates[key]] for key in keys]
    answers = [p.index(f) if f in p else -1 for p, f in zip(places, forms, strict=True)]
    tables["type_answers"] = np.array(answers, np.int8)
    tables["key_bare"] = np.array(
        [[spelling.form for spelling in candidates[key]].index(key) for key in ranked], np.int8
    )
    masks = tables["candidate_masks"][type_keys, tables["type_answers"]]
    tables["type_roles"] = roles_of(forms, masks)
    tables["type_classes"] = _classes(masks, shapes, forms, form_uses, uses)
    is_unknown = np.array([candidates[key] == (Spelling(key),) for key in keys])
    is_unknown &= tables["type_is_long"] & (shapes == features.LOWER) & (tables["type_leans"] == 0)
    tables["unknown_types"] = np.flatnonzero(is_unknown & (tables["type_answers"] >= 0))
    tables["type_worth"] = _worth(candidates)[type_keys]
    weights *= _interest(corpus, tables["type_worth"], weights)
    tables["weights"], tables["held_out_weights"] = (
        weights * corpus.is_read(),
        weights * ~corpus.is_read(),
    )
    write_arrays(target, tables)


def _candidates(key: str, lexicon: Lexicon) -> tuple[Spelling, ...]:
    known = sorted(lexicon.spellings(key), key=lambda s: (-s.occurrences, -s.bearers))
    return with_bare(key, tuple(known[: CANDIDATES - 1]))


def _is_contested(form: str, candidates: dict[str, tuple[Spelling, ...]]) -> bool:
    return len(candidates.get(strip(form), ())) > 1


def _key_tables(
    candidates: dict[str, tuple[Spelling, ...]], leans: list[float], words: Array, forms: Array
) -> dict[str, Array]:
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
        "candidate_forms": form_rows,
        "candidate_endings": endings,
        "candidate_masks": masks,
        "candidate_facts": facts,
    }


def _classes(
    masks: Array, shapes: Array, forms: list[str], uses: Counter[str], weights: Array
) -> Array:
    """Class each type for next-word prediction: a frequent form by itself, others by grammar."""
    _, kinds = np.unique(
        (masks & _CLASS_MASK) * 2 + (shapes == features.LOWER), return_inverse=True
    )
    ranks = np.argsort(np.argsort(-np.bincount(kinds, weights)))
    by_grammar = np.minimum(_CLASS_WORDS + ranks[kinds], CLASSES - 1)
    frequent = {form: rank for rank, (form, _) in enumerate(uses.most_common(_CLASS_WORDS))}
    return np.array([frequent.get(f, c) for f, c in zip(forms, by_grammar, strict=True)], np.int16)


def _worth(candidates: dict[str, tuple[Spelling, ...]]) -> Array:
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
