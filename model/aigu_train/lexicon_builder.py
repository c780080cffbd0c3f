"""Joining the dictionary and the corpus counts into the model's lexicon."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from aigu.selectors.features import LOWER
from aigu.store import Array
from aigu.text.letters import strip
from aigu.words.lexicon import Spelling, write_lexicon
from aigu_train.corpus import Corpus
from aigu_train.dictionary import Dictionary
from aigu_train.repair import Repairs, sum_by


def build_lexicon(
    folder: Path, corpus: Corpus, repairs: Repairs, dictionary: Dictionary
) -> list[Spelling]:
    """Write the lexicon file, and return what went into it."""
    spellings = list(_spellings(_count(corpus, repairs), dictionary))
    write_lexicon(folder, spellings, dictionary.reformed, dictionary.variants)
    return spellings


def _count(corpus: Corpus, repairs: Repairs) -> dict[str, list[int]]:
    """Return the four counts of a `Spelling` for each form."""
    numbers: dict[str, int] = {}
    forms = np.array([numbers.setdefault(f, len(numbers)) for f in repairs.forms], np.int32)
    written = [token.lower() for token in corpus.types]
    as_written = np.array([numbers.setdefault(w, len(numbers)) for w in written], np.int32)
    documents = corpus.by_token(corpus.documents)
    english = corpus.by_token(corpus.is_english())
    french = ~english & repairs.trusted & corpus.by_token(repairs.careful)
    lower = (repairs.shapes == LOWER)[corpus.tokens]

    def in_documents(selected: Array, form_of_type: Array) -> Array:
        pairs = documents[selected].astype(np.int64) * len(numbers)
        pairs += form_of_type[corpus.tokens[selected]]
        return np.bincount(np.unique(pairs) % len(numbers), minlength=len(numbers))

    columns = [
        np.bincount(forms[corpus.tokens[french]], minlength=len(numbers)),
        in_documents(french & lower, forms),
        in_documents(french & ~lower, forms),
        in_documents(english, as_written),
    ]
    return dict(zip(numbers, np.stack(columns, axis=1).tolist(), strict=True))


def _spellings(counts: dict[str, list[int]], dictionary: Dictionary) -> Iterator[Spelling]:
    for form, readings in dictionary.readings.items():
        yield Spelling(form, readings, *counts.get(form, ()))
    listed = set(map(strip, dictionary.readings))
    uses = sum_by(list(map(strip, counts)), np.array([row[0] for row in counts.values()]))
    accented = {strip(form) for form, row in counts.items() if row[0] and not form.isascii()}
    for form, (occurrences, lower, capital, english) in counts.items():
        key = strip(form)
        if form in dictionary.readings or not (key.isascii() and key.isalpha()):
            continue
        if form == key:
            # A bare word seen once is worth its room only as evidence against an accent.
            keep = lower + capital + english > (0 if key in listed or key in accented else 1)
        else:
            # Beside a common dictionary word, a stray spelling is a mistake.
            keep = occurrences > (uses[key] / 300 if key in listed else 0)
        if keep:
            yield Spelling(form, (), occurrences, lower, capital, english)
