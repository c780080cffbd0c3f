"""Words that rewrites put in the examples, and that the corpus has seldom or never."""

from collections import Counter

import numpy as np

from aigu.store import Array
from aigu.text.letters import strip
from aigu.words.lexicon import Lexicon
from aigu_train.corpus.encoding import Corpus
from aigu_train.lexicon.abbreviations import ABBREVIATIONS

_MOST_RUN_TOGETHER = 3000
_FEWEST_DOCUMENTS_OF_A_WORD = 10
# About how often a rewrite puts the coinage in the place of what it stands for.
_ABBREVIATED, _RUN_TOGETHER = 0.1, 0.01


def abbreviations(form_uses: Counter[str]) -> dict[str, float]:
    """Return the abbreviations of the corpus's words, with how often each will be read."""
    uses: dict[str, float] = {}
    for word, short_forms in ABBREVIATIONS.items():
        for short in short_forms if word in form_uses else ():
            uses[short] = uses.get(short, 0) + _ABBREVIATED * form_uses[word]
    return uses


def run_together(corpus: Corpus, forms: list[str], lexicon: Lexicon) -> dict[str, float]:
    """The same for elisions typed with no apostrophe: jai, but not dune, which is a word."""
    is_elided = np.array([len(form) > 1 and form.endswith("'") for form in forms])
    is_french = corpus.by_token(corpus.is_read() & ~corpus.is_foreign())
    places = np.flatnonzero((is_elided[corpus.tokens] & is_french)[:-1])
    both: Array = corpus.tokens[places].astype(np.int64) * len(forms) + corpus.tokens[places + 1]
    uses = Counter[str]()
    for pair, count in zip(*np.unique(both, return_counts=True), strict=True):
        first, second = divmod(int(pair), len(forms))
        uses[forms[first][:-1] + forms[second]] += int(count)
    return {
        word: _RUN_TOGETHER * count
        for word, count in uses.most_common(_MOST_RUN_TOGETHER)
        if word.isalpha() and not _is_a_word(word, lexicon)
    }


def _is_a_word(word: str, lexicon: Lexicon) -> bool:
    return any(
        spelling.lower_documents >= _FEWEST_DOCUMENTS_OF_A_WORD
        or any("Capital" not in reading and reading != "Part" for reading in spelling.readings)
        for spelling in lexicon.spellings(strip(word))
    )
