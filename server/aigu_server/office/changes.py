"""Finding the letters that differ between a text and its new spelling."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import takewhile

from aigu.text.letters import LIGATURES, letter_edits, strip

Change = tuple[int, str]
"""The place of one character, and the text, maybe empty, that replaces it."""

_BETWEEN_DAMAGED_WORDS = re.compile(r"([^\w?\ufffd`{\u0300-\u036f]+)")


def changes(pieces: Iterable[tuple[str, str]]) -> Iterator[Change]:
    """Yield, in order, what turns the joined first parts of `pieces` into the second parts."""
    position = 0
    for before, after in pieces:
        if before != after:
            at = position
            for old, new in zip(before.split(" "), after.split(" "), strict=True):
                if old != new:
                    for place, letters in _changes_in_word(old, new):
                        yield at + place, letters
                at += len(old) + 1
        position += len(before)


@lru_cache(maxsize=1 << 14)
def _changes_in_word(old: str, new: str) -> list[Change]:
    found: list[Change] = []
    edits = letter_edits(old, new) if strip(old) == strip(new) else _repairs(old, new)
    for start, end, letters in edits:
        count = end - start
        shares = [*letters[: count - 1], letters[count - 1 :], *[""] * count][:count]
        # The two letters of a ligature may be in two runs. Word drops a space at either end of a
        # run that did not have one there before, so the letter that goes must be an inner one.
        if letters in LIGATURES and not old[end : end + 1].strip():
            shares.reverse()
        found += [(at, share) for at, share in enumerate(shares, start) if share != old[at]]
    return found


def _repairs(old: str, new: str) -> Iterator[tuple[int, int, str]]:
    """Yield the edits of `--repair`, which changes more than accents."""
    at = 0
    for before, after in zip(*map(_BETWEEN_DAMAGED_WORDS.split, (old, new)), strict=True):
        if before != after:
            same = min(_common_length(before, after), len(before) - 1)
            rest = _common_length(before[same + 1 :][::-1], after[same:][::-1])
            yield at + same, at + len(before) - rest, after[same : len(after) - rest]
        at += len(before)


def _common_length(one: str, other: str) -> int:
    return sum(takewhile(bool, map(str.__eq__, one, other)))
