"""Which typos turn a word with no accent into the bare letters of one that has some."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from aigu.text.letters import strip
from aigu.words.lexicon import Spelling
from aigu.words.typos import typos_of

SHORTEST_MISTYPED = 4
_FEWEST_USES = 20


class Slip(NamedTuple):
    """A typo that invites an accent: ente for entre."""

    word: str
    typo: str
    share: float
    """Of all the typos of `word`."""


def is_plain(spelling: Spelling) -> bool:
    """Tell whether a spelling is a common word with no accent, long enough to be mistyped."""
    form = spelling.form
    is_word = form.isascii() and form.isalpha() and len(form) >= SHORTEST_MISTYPED
    return is_word and bool(spelling.readings) and spelling.lower_documents > 0


def find_slips(spellings: Iterable[Spelling]) -> Iterator[Slip]:
    """Yield the slips of the common words. A typo that is itself a word cannot be told."""
    accented, words, sources = set(), set(), []
    for spelling in spellings:
        if not spelling.form.isascii():
            accented.add(strip(spelling.form))
        elif any("Capital" not in r and r != "Part" for r in spelling.readings):
            words.add(spelling.form)
            if is_plain(spelling) and spelling.occurrences >= _FEWEST_USES:
                sources.append(spelling.form)
    inviting = accented - words
    for word in sources:
        kinds = typos_of(word)
        for typos in kinds:
            for typo in filter(inviting.__contains__, typos):
                yield Slip(word, typo, 1 / len(kinds) / len(typos))
