"""The prose view of any stretch of a changing document, without scanning it from the top."""

from collections.abc import Hashable

import numpy as np

from aigu.markup.scanner import REACH, Scanner
from aigu.text.addresses import mask_addresses
from aigu_server.editing.document import Document

_NEAR_STEP = 512
_FAR_STEP = 4096
_ALWAYS_SCANNED = 3 * _FAR_STEP
# About how many times quicker skimming is than scanning.
_SKIMMING_SPEED = 200


class ProseView:
    """Keeps the scanner's state at checkpoints.

    An edit leaves the next checkpoint unproven. Once a scan reaches it in the same state as
    before, all that follow it hold again. Until the scan gets near a place, a second view serves
    it, from where a skim of the document says to start.
    """

    def __init__(
        self, document: Document, scanner: Scanner, origin: tuple[int, Hashable] | None = None
    ) -> None:
        self._document, self._scanner = document, scanner
        self._origin, state = origin or (0, scanner.initial)
        self._offsets = np.array([self._origin], np.int64)
        self._proven = np.ones(1, bool)
        self._states: list[Hashable] = [state]
        self._skimmed: ProseView | None = None

    def changed(self, start: int, end: int, length: int) -> None:
        """Take note that `length` characters replaced those from `start` to `end`."""
        if self._skimmed and start < self._skimmed._origin:
            self._skimmed = None
        elif self._skimmed:
            self._skimmed.changed(start, end, length)
        first = max(int(self._offsets.searchsorted(start - REACH)), 1)
        last = max(int(self._offsets.searchsorted(end + REACH, "right")), first)
        self._offsets[last:] += length - (end - start)
        self._proven[last : last + 1] = False
        if first < last:
            self._splice(first, last, [], [])

    def prose(self, start: int, end: int) -> str:
        """Return the view from `start` to `end`."""
        is_far = self._is_far(start)
        return (self._skimmed_to(start) if is_far else self)._scanned(start, end)

    def whole(self) -> str:
        """Return the view of the whole document, and keep checkpoints all along it."""
        self._splice(1, len(self._states), [], [])
        views, size = [], len(self._document)
        while (base := int(self._offsets[-1])) < size:
            view, state = self._scan(-1, min(base + _FAR_STEP, size))
            views.append(view)
            self._splice(len(self._states), len(self._states), [base + len(view)], [state])
        return mask_addresses("".join(views))

    def sample(self, start: int, end: int) -> str:
        """Return about what `prose` does, at once, wherever it is."""
        if not self._is_far(start):
            return self._scanned(start, end)
        text = self._document.text(start, end)
        return self._scanner.scan(text, 0, len(text), self._scanner.initial)[0]

    def _is_far(self, target: int) -> bool:
        distance = target - int(self._offsets[self._last_proven(target)])
        return distance > _ALWAYS_SCANNED + target // _SKIMMING_SPEED

    def _last_proven(self, target: int) -> int:
        following = int(self._offsets.searchsorted(target, "right"))
        return min(following, int(self._proven.argmin()) or len(self._proven)) - 1

    def _skimmed_to(self, target: int) -> "ProseView":
        skimmed = self._skimmed
        if skimmed and target >= skimmed._origin and not skimmed._is_far(target):
            return skimmed
        # After most edits, the next checkpoint or two prove all the others.
        for _ in range(2 if not self._proven.all() else 0):
            self.advance(target)
        if not self._is_far(target):
            return self
        origin = self._scanner.skim(self._document.text(0, target))
        if origin[0] <= self._offsets[self._last_proven(target)]:
            return self
        self._skimmed = ProseView(self._document, self._scanner, origin)
        return self._skimmed

    def _scanned(self, start: int, end: int) -> str:
        while self.advance(start, _NEAR_STEP):
            pass
        index = int(self._offsets.searchsorted(start, "right")) - 1
        base = int(self._offsets[index])
        view, _ = self._scan(index, min(end, len(self._document)))
        return mask_addresses(view[: end - base])[start - base :]

    def advance(self, target: int, within: int = _FAR_STEP) -> bool:
        """Take a step towards a proven checkpoint `within` reach of `target`, if need be."""
        following = int(self._offsets.searchsorted(target, "right"))
        index = self._last_proven(target)
        base = int(self._offsets[index])
        if index + 1 == following and target - base <= within:
            return False
        stop = min(base + _FAR_STEP, max(target - _NEAR_STEP // 4, base + 1))
        if index + 1 < following:
            stop = min(base + _FAR_STEP, int(self._offsets[index + 1]))
        view, state = self._scan(index, stop)
        reached = base + len(view)
        last = int(self._offsets.searchsorted(reached, "right"))
        if last > index + 1 and (self._offsets[last - 1], self._states[last - 1]) != (
            reached,
            state,
        ):
            self._proven[last : last + 1] = False
        self._splice(index + 1, last, [reached], [state])
        return reached <= target

    def _scan(self, index: int, stop: int) -> tuple[str, Hashable]:
        start = int(self._offsets[index])
        origin = max(start - REACH, 0)
        text = self._document.text(origin, stop + REACH)
        return self._scanner.scan(text, start - origin, stop - origin, self._states[index])

    def _splice(self, first: int, last: int, offsets: list[int], states: list[Hashable]) -> None:
        added = np.array(offsets, np.int64)
        self._offsets = np.concatenate([self._offsets[:first], added, self._offsets[last:]])
        self._proven = np.concatenate([self._proven[:first], added >= 0, self._proven[last:]])
        self._states[first:last] = states
