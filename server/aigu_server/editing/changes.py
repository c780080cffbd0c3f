"""Finding what really changed when a client sends a whole line, or the whole text, again."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import accumulate
from typing import NamedTuple

from aigu.text.letters import strip
from aigu.text.tokens import matched_length

_PIECE = re.compile(r"[\w\u0300-\u036f]+|\s+|.", re.DOTALL)
_LETTERS = re.compile(r"[\w\u0300-\u036f]{0,64}")
_LONGEST_ALIGNED = 4000
_LONGEST_SLIDE = 200


class Change(NamedTuple):
    """`text` takes the place of the characters from `start` to `end`."""

    start: int
    end: int
    text: str

    @property
    def shift(self) -> int:
        """How far the text after it moves."""
        return len(self.text) - (self.end - self.start)

    def moved(self, offset: int) -> int:
        """Return where `offset` is afterwards. Text inserted just there goes after it."""
        return offset if offset <= self.start else max(offset + self.shift, self.start)


def smallest_changes(old: str, new: str, cursor: int) -> list[Change]:
    """Return changes that turn `old` into `new` when made in order.

    Where an insertion could have been made at several places, `cursor` is the likeliest.
    """
    head = common_length(old, new)
    tail = common_length(old[head:][::-1], new[head:][::-1])
    if head + tail == min(len(old), len(new)):
        return [] if old == new else [_slid(old, new, head, cursor)]
    if max(len(old), len(new)) - head - tail > _LONGEST_ALIGNED:
        return [Change(head, len(old) - tail, new[head : len(new) - tail])]
    head -= matched_length(_LETTERS, old[max(head - 64, 0) : head][::-1])
    tail -= matched_length(_LETTERS, old[len(old) - tail :][:64])
    return list(_aligned(old[head : len(old) - tail], new[head : len(new) - tail], head))


def common_length(first: str, second: str) -> int:
    """Return how many characters two texts start with in common."""
    low, high = 0, min(len(first), len(second))
    while low < high:
        middle = (low + high + 1) // 2
        if first[low:middle] == second[low:middle]:
            low = middle
        else:
            high = middle - 1
    return low


def _slid(old: str, new: str, head: int, cursor: int) -> Change:
    """Place a pure insertion or deletion: at the cursor if it fits there, else between words."""
    longer, size = max(old, new, key=len), abs(len(new) - len(old))
    places = [head]
    while (
        0 < places[-1] > head - _LONGEST_SLIDE
        and longer[places[-1] - 1] == longer[places[-1] - 1 + size]
    ):
        places.append(places[-1] - 1)
    expected = cursor if longer is new else cursor - size
    between_words = (at for at in places if at == 0 or not longer[at - 1].isalnum())
    at = expected if expected in places else next(between_words, head)
    return Change(at, at, new[at : at + size]) if longer is new else Change(at, at + size, "")


def _aligned(old: str, new: str, offset: int) -> Iterator[Change]:
    """Match words whatever their accents, so that respelling or refilling leaves them in place."""
    before, after = _PIECE.findall(old), _PIECE.findall(new)
    bare = [[strip(piece) for piece in pieces] for pieces in (before, after)]
    starts = [offset + start for start in accumulate(map(len, after), initial=0)]
    steps = [("equal", 0, len(before), 0, len(after))]
    if bare[0] != bare[1]:
        steps = list(SequenceMatcher(None, bare[0], bare[1]).get_opcodes())
    for kind, old_first, old_last, first, last in steps:
        pairs = [("".join(before[old_first:old_last]), "".join(after[first:last]))]
        if kind == "equal":
            pairs = list(zip(before[old_first:old_last], after[first:last], strict=True))
        for start, (was, now) in zip(starts[first:], pairs, strict=False):
            if was != now:
                same = common_length(was, now)
                tail = common_length(was[same:][::-1], now[same:][::-1])
                yield Change(start + same, start + len(was) - tail, now[same : len(now) - tail])
