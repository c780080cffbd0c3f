"""A set of stretches of a document that follows its edits."""

from bisect import bisect_left
from collections.abc import Iterator
from operator import itemgetter

_MOST = 2000


class Spans:
    """Sorted, disjoint and never adjacent ranges of offsets."""

    def __init__(self) -> None:
        self._ranges: list[tuple[int, int]] = []

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(self._ranges)

    def _first_reaching(self, offset: int) -> int:
        return bisect_left(self._ranges, offset, key=itemgetter(1))

    def add(self, start: int, end: int) -> None:
        """Include the offsets from `start` to `end`."""
        if start < end:
            first = last = self._first_reaching(start)
            while last < len(self._ranges) and self._ranges[last][0] <= end:
                start, end = min(start, self._ranges[last][0]), max(end, self._ranges[last][1])
                last += 1
            self._ranges[first:last] = [(start, end)]
            if len(self._ranges) > _MOST:
                del self._ranges[0 if first > _MOST // 2 else -1]

    def remove(self, start: int, end: int, shift: int = 0) -> None:
        """Leave out the offsets from `start` to `end`, and move those after them by `shift`."""
        first = self._first_reaching(start)
        later, self._ranges[first:] = self._ranges[first:], []
        for low, high in later:
            if low < start:
                self._ranges.append((low, min(high, start)))
            if high > end:
                low = max(low, end) + shift
                if self._ranges and self._ranges[-1][1] >= low:
                    low = self._ranges.pop()[0]
                self._ranges.append((low, high + shift))

    def covers(self, start: int, end: int) -> bool:
        """Tell whether every offset from `start` to `end` is included."""
        at = self._first_reaching(end)
        return at < len(self._ranges) and self._ranges[at][0] <= start

    def overlaps(self, start: int, end: int) -> bool:
        """Tell whether any offset from `start` to `end` is included."""
        at = self._first_reaching(start + 1)
        return at < len(self._ranges) and self._ranges[at][0] < end
