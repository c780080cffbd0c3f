"""Choices about a capital that the corpus cannot teach, as most sources leave capitals bare."""

import math

from aigu.selectors import features
from aigu.text.sentences import IN_FRENCH
from aigu.words.entries import Call
from aigu.words.lexicon import Spelling


def correct(call: Call, *, network_reads_a: bool) -> None:
    """Change the scores of a close call on a lone name, or for an older network on the letter A."""
    spellings = call.sentence[call.at].spellings
    if not network_reads_a and _is_letter_a(call):
        best, bare = max(call.scores), [spelling.form for spelling in spellings].index("a")
        call.scores[call.scores.index(best)], call.scores[bare] = call.scores[bare], best
    elif _is_lone_name(call):
        call.scores[:] = [math.log1p(spelling.capital_documents) for spelling in spellings]


def _shape(call: Call, step: int) -> int:
    at = call.at + step
    is_inside = 0 <= at < len(call.sentence)
    return features.shape_of(call.sentence[at].text) if is_inside else features.CASELESS


def _is_letter_a(call: Call) -> bool:
    """Soit A un ensemble: after an opening word, nothing would give "à" a capital."""
    is_second = call.at == 1 and call.sentence[1].text == "A"
    return is_second and (_shape(call, -1), _shape(call, 1)) == (features.TITLE, features.LOWER)


def _is_lone_name(call: Call) -> bool:
    """Éric or Eric: with no other name beside it, the sentence says nothing of its language."""
    if call.setting != IN_FRENCH or _shape(call, 0) != features.TITLE:
        return False
    spellings = call.sentence[call.at].spellings
    is_twin = len({spelling.form[1:] for spelling in spellings}) == 1
    follows_name = call.at > 1 and _shape(call, -1) == features.TITLE
    has_neighbour = follows_name or _shape(call, 1) == features.TITLE
    return is_twin and not has_neighbour and all(map(_is_only_a_name, spellings))


def _is_only_a_name(spelling: Spelling) -> bool:
    return bool(spelling.readings) and all("Capital" in reading for reading in spelling.readings)
