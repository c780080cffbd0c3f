"""Close calls for models of format 1, which hold no weights for them. Their results are fixed."""

import math
from collections.abc import Sequence

from aigu.selectors.close_calls import close_calls, is_between_nouns
from aigu.selectors.collocations import Collocations
from aigu.selectors.features import TITLE, shape_of
from aigu.text.sentences import Setting
from aigu.words.entries import Entry, Selector

# By logistic regression on the written treebanks' training text, which the network never reads.
_NETWORK = 0.6
_COLLOCATIONS = 0.7
_COLLOCATIONS_BETWEEN_NOUNS = 1.6
_SHARE = 0.3
_THIN_NAME = -0.7
# Set by judgement. Training hides a bare capital that may be careless, so the network learns little
# about Eric and Éric, or about an A after a capitalised word.
_CAPITAL_SHARE = 0.7
_LETTER_A = 6.0


class FixedCloseCalls:
    """A `Selector` that adjusts the close calls of another."""

    def __init__(self, selector: Selector, collocations: Collocations) -> None:
        self._selector, self._collocations = selector, collocations

    def weigh(
        self, sentences: Sequence[Sequence[Entry]], settings: Sequence[Setting], first: int = 0
    ) -> list[list[float]]:
        """See `Selector`."""
        results = self._selector.weigh(sentences, settings, first)
        if calls := list(close_calls(results, sentences, settings, first)):
            pushes = iter(self._collocations.pushes([call[:2] for call in calls]).sum(1).tolist())
            for sentence, at, _, scores in calls:
                nouns = is_between_nouns(sentence[at], scores)
                weight = _COLLOCATIONS_BETWEEN_NOUNS if nouns else _COLLOCATIONS
                scores[:] = [
                    _NETWORK * score + weight * next(pushes) + prior
                    for score, prior in zip(scores, _priors(sentence, at), strict=True)
                ]
        return results


def _priors(sentence: Sequence[Entry], at: int) -> list[float]:
    """Return what each spelling gains or loses, mostly by the number of documents that use it."""
    entry = sentence[at]
    if entry.sureness == 1 and entry.text.islower():
        return [_SHARE * math.log(s.lower_documents + 0.5) for s in entry.spellings]
    is_capitalised = entry.sureness == 1 and shape_of(entry.text) == TITLE
    if is_capitalised and _differ_by_their_capital(entry):
        return [_CAPITAL_SHARE * math.log(s.capital_documents + 0.5) for s in entry.spellings]
    if not is_capitalised or at == 0:
        return [0.0] * len(entry.spellings)
    if entry.key == "a" and _stands_alone(sentence, at):
        return [_LETTER_A * (s.form == "a") for s in entry.spellings]
    # A name that one text accents is often another name, or another transcription.
    return [
        (s.form != entry.key)
        * _THIN_NAME
        / math.sqrt(max(s.lower_documents + s.capital_documents, 1))
        for s in entry.spellings
    ]


def _differ_by_their_capital(entry: Entry) -> bool:
    """Tell whether the dictionary has the name with and without an accent on its first letter."""
    tails = [s.form[1:] for s in entry.spellings if any("Capital" in r for r in s.readings)]
    return len(entry.key) > 1 and len(tails) > 1 and len(set(tails)) == 1


def _stands_alone(sentence: Sequence[Entry], at: int) -> bool:
    """Tell whether a capital follows a word and is in no heading: Soit A une matrice."""
    before, following = sentence[at - 1].text, sentence[at + 1 : at + 2]
    return before.istitle() and not any(entry.text[0].isupper() for entry in following)
