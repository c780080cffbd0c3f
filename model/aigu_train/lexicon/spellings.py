"""Joining the dictionary, the names and the corpus counts into the model's lexicon."""

from collections.abc import Iterator

import numpy as np

from aigu.selectors.features import LOWER
from aigu.store import Array
from aigu.text.letters import strip
from aigu.words.lexicon import Spelling
from aigu_train.corpus.encoding import ENGLISH, Corpus
from aigu_train.corpus.repair import Repairs, sum_by
from aigu_train.lexicon.dictionary import Dictionary
from aigu_train.lexicon.names import Names
from aigu_train.lexicon.slips import Slip, find_slips


def count_spellings(
    corpus: Corpus, repairs: Repairs, dictionary: Dictionary, names: Names
) -> tuple[list[Spelling], list[Slip]]:
    """Return what goes into the lexicon, and the typos that could be taken for some of it."""
    spellings = list(_spellings(_count(corpus, repairs), dictionary, names))
    slips = list(find_slips(spellings))
    uses = {spelling.form: spelling.occurrences for spelling in spellings}
    typos = dict[str, float]()
    for word, typo, share in slips:
        typos[typo] = typos.get(typo, 0) + share * uses[word]
    return [s._replace(typos=round(typos.get(strip(s.form), 0))) for s in spellings], slips


def _count(corpus: Corpus, repairs: Repairs) -> dict[str, list[int]]:
    """Return the first four counts of a `Spelling` for each form, and its English documents."""
    numbers: dict[str, int] = {}
    forms = np.array([numbers.setdefault(f, len(numbers)) for f in repairs.forms], np.int32)
    written = [token.lower() for token in corpus.types]
    as_written = np.array([numbers.setdefault(w, len(numbers)) for w in written], np.int32)
    documents = corpus.by_token(corpus.documents)
    read, foreign = corpus.is_read(), corpus.is_foreign()
    english = (np.array(corpus.genres) == ENGLISH)[corpus.documents]
    french = repairs.trusted & corpus.by_token(read & ~foreign & repairs.careful)
    lower = (repairs.shapes == LOWER)[corpus.tokens]
    # Portuguese "é" and Italian "è" are no evidence about the French ones.
    is_bare = np.array([token.isascii() for token in corpus.types])[corpus.tokens]

    def in_documents(selected: Array, form_of_type: Array) -> Array:
        pairs = documents[selected].astype(np.int64) * len(numbers)
        pairs += form_of_type[corpus.tokens[selected]]
        pairs.sort()
        distinct = pairs[np.diff(pairs, prepend=-1) != 0]
        return np.bincount(distinct % len(numbers), minlength=len(numbers))

    columns = [
        np.bincount(forms[corpus.tokens[french]], minlength=len(numbers)),
        in_documents(french & lower, forms),
        in_documents(french & ~lower, forms),
        in_documents(corpus.by_token(read & foreign) & is_bare, as_written),
        in_documents(corpus.by_token(read & english), as_written),
    ]
    return dict(zip(numbers, np.stack(columns, axis=1).tolist(), strict=True))


def _spellings(
    counts: dict[str, list[int]], dictionary: Dictionary, names: Names
) -> Iterator[Spelling]:
    unseen = [0] * 5
    for form, readings in dictionary.readings.items():
        occurrences, lower, capital, foreign, _ = counts.get(form, unseen)
        yield Spelling(form, readings, occurrences, lower, capital, foreign, names.bearers[form])
    listed = set(map(strip, dictionary.readings))
    uses = sum_by(list(map(strip, counts)), np.array([row[0] for row in counts.values()]))
    accented = {strip(form) for form, row in counts.items() if row[0] and not form.isascii()}
    accented |= {strip(form) for form in names.bearers if not form.isascii()}
    for form in dict.fromkeys([*counts, *names.bearers]):
        occurrences, lower, capital, foreign, english = counts.get(form, unseen)
        key, bearers = strip(form), names.bearers[form]
        if form in dictionary.readings or not (bearers or (key.isascii() and key.isalpha())):
            continue
        if form == key:
            # A name or a foreign word seen once is worth its room only beside an accented twin.
            # Any other word would be guessed at.
            is_evidence = (key in listed or key in accented) and capital + foreign > 0
            keep = is_evidence or bearers + lower > 0 or capital + english > 1
        else:
            # Beside a common dictionary word, a stray spelling is a mistake, or a rare name.
            keep = max(occurrences, bearers / 100) > (uses[key] / 300 if key in listed else 0)
        if keep:
            # A bare name with a reading would pass for a correct way to write the common word.
            is_name = bearers > 0 and key not in listed
            readings = (names.readings[form],) if is_name else ()
            yield Spelling(form, readings, occurrences, lower, capital, foreign, bearers)
