"""The prose view of any stretch of a changing document, without scanning it from the top."""

from collections.abc import Hashable

import numpy as np

from aigu.text.addresses import mask_addresses
from aigu_server.editing.document import Document
from aigu_server.markup.scanner import REACH, Scanner

_NEAR_STEP = 512
_FAR_STEP = 4096


class ProseView:
    """Keeps the scanner's state at checkpoints.

    An edit leaves the next checkpoint unproven. Once a scan reaches it in the same state as
    before, all that follow it hold again.
    """

    def __init__(self, document: Document, scanner: Scanner) -> None:
        self._document, self._scanner = document, scanner
        self._offsets = np.zeros(1, np.int64)
        self._proven = np.ones(1, bool)
        self._states: list[Hashable] = [scanner.initial]

    def changed(self, start: int, end: int, length: int) -> None:
        """Take note that `length` characters replaced those from `start` to `end`."""
        first = max(int(self._offsets.searchsorted(start - REACH)), 1)
        last = max(int(self._offsets.searchsorted(end + REACH, "right")), first)
        self._offsets[last:] += length - (end - start)
        self._proven[last : last + 1] = False
        if first < last:
            self._splice(first, last, [], [])

    def prose(self, start: int, end: int) -> str:
        """Return the view from `start` to `end`."""
        while self.advance(start, _NEAR_STEP):
            pass
        index = int(self._offsets.searchsorted(start, "right")) - 1
        base = int(self._offsets[index])
        view, _ = self._scan(index, min(end, len(self._document)))
        return mask_addresses(view[: end - base])[start - base :]

    def advance(self, target: int, within: int = _FAR_STEP) -> bool:
        """Take a step towards a proven checkpoint `within` reach of `target`, if need be."""
        following = int(self._offsets.searchsorted(target, "right"))
        unproven = int(self._proven.argmin()) or len(self._proven)
        index = min(following, unproven) - 1
        base = int(self._offsets[index])
        if unproven >= following and target - base <= within:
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
