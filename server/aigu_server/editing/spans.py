"""Stretches and places of a document that follow its edits, however many there are."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Any, Generic, TypeVar

import numpy as np

from aigu_server.editing.changes import Change

_Value = TypeVar("_Value")


def shift_from(offsets: "array[int]", first: int, shift: int) -> None:
    """Add `shift` to the offsets from index `first` on."""
    if shift and first < len(offsets):
        np.frombuffer(offsets, np.int64)[first:] += shift


class Spans:
    """Sorted, disjoint and never adjacent ranges of offsets."""

    def __init__(self) -> None:
        # Starts and ends alternate, so an odd index is inside a range.
        self._bounds = array("q")

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return zip(self._bounds[::2], self._bounds[1::2], strict=True)

    def add(self, start: int, end: int) -> None:
        """Include the offsets from `start` to `end`."""
        if start < end:
            first, last = bisect_left(self._bounds, start), bisect_right(self._bounds, end)
            self._bounds[first:last] = array("q", [start, end][first % 2 : 2 - last % 2])

    def remove(self, start: int, end: int, shift: int = 0) -> None:
        """Leave out the offsets from `start` to `end`, and move those after them by `shift`."""
        if not self._bounds or start > self._bounds[-1]:
            return
        first, last = bisect_left(self._bounds, start), bisect_right(self._bounds, end)
        cut = [start] * (first % 2) + [end + shift] * (last % 2)
        shift_from(self._bounds, last, shift)
        self._bounds[first:last] = array("q", [] if cut == [start, start] else cut)

    def covers(self, start: int, end: int) -> bool:
        """Tell whether every offset from `start` to `end` is included."""
        at = bisect_right(self._bounds, start)
        return at % 2 == 1 and self._bounds[at] >= end

    def overlaps(self, start: int, end: int) -> bool:
        """Tell whether any offset from `start` to `end` is included."""
        at = bisect_right(self._bounds, start)
        return at % 2 == 1 or (at < len(self._bounds) and self._bounds[at] < end)

    def within(self, start: int, end: int) -> list[tuple[int, int]]:
        """Return the parts of the ranges that lie from `start` to `end`."""
        first, last = bisect_right(self._bounds, start), bisect_left(self._bounds, end)
        bounds = [start] * (first % 2) + [*self._bounds[first:last]] + [end] * (last % 2)
        return list(zip(bounds[::2], bounds[1::2], strict=True)) if start < end else []


class Places(Generic[_Value]):
    """At most one value at each offset."""

    def __init__(self) -> None:
        self._offsets = array("q")
        self._values: list[_Value] = []

    def __len__(self) -> int:
        return len(self._values)

    def within(self, start: int, end: int) -> list[tuple[int, _Value]]:
        """Return the offsets from `start` to `end` that have a value, each with it."""
        found = slice(bisect_left(self._offsets, start), bisect_left(self._offsets, end))
        return list(zip(self._offsets[found], self._values[found], strict=True))

    def items(self) -> list[tuple[int, _Value]]:
        """Return every offset that has a value, with it."""
        return list(zip(self._offsets, self._values, strict=True))

    def clear(self) -> None:
        """Drop every value."""
        del self._offsets[:], self._values[:]

    def get(self, offset: int) -> _Value | None:
        """Return the value at `offset`."""
        at = bisect_left(self._offsets, offset)
        return self._values[at] if at < len(self._values) and self._offsets[at] == offset else None

    def put(self, offset: int, value: _Value) -> _Value:
        """Put `value` at `offset` unless one is there, and return the one that is there now."""
        at = bisect_left(self._offsets, offset)
        if at == len(self._values) or self._offsets[at] != offset:
            self._offsets.insert(at, offset)
            self._values.insert(at, value)
        return self._values[at]

    def remove(self, start: int, end: int, shift: int = 0) -> None:
        """Drop the values from `start` to `end`, and move those after them by `shift`."""
        if not self._offsets or start > self._offsets[-1]:
            return
        first, last = bisect_left(self._offsets, start), bisect_left(self._offsets, end)
        del self._offsets[first:last], self._values[first:last]
        shift_from(self._offsets, first, shift)


class Anchors:
    """Makes the `Spans` and `Places` of one document, and moves them all with its text."""

    def __init__(self) -> None:
        self._all: list[Spans | Places[Any]] = []

    def spans(self) -> Spans:
        """Return new, empty spans."""
        self._all.append(spans := Spans())
        return spans

    def places(self) -> Places[Any]:
        """Return new, empty places."""
        places: Places[Any] = Places()
        self._all.append(places)
        return places

    def follow(self, change: Change) -> None:
        """Drop what pointed into the text that `change` replaced, and move what comes after."""
        start, end, shift = change.start, change.end, change.shift
        for positions in self._all:
            positions.remove(start, end, shift)
