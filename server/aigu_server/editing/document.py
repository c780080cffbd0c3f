"""A document's text, and the one place where positions become offsets.

The text is kept in blocks, so that an edit costs the same in a note and in a book.
"""

import re
from array import array
from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate, islice

from aigu_server.editing.spans import shift_from

MAX_CHARACTERS = 50_000_000
ENCODINGS = ("utf-8", "utf-16", "utf-32")

_BLOCK = 2048
_LINE_END = re.compile(r"\r\n?|\n")


class TooLargeError(ValueError):
    """The text is past a stated limit."""


def _utf8_units(text: str) -> int:
    try:
        # Neovim sends a buffer's invalid bytes as they are; each counts for one.
        return len(text.encode("utf-8", "surrogateescape"))
    except UnicodeEncodeError:
        return len(text.encode("utf-8", "replace"))


_MEASURES: dict[str, Callable[[str], int]] = {
    "utf-8": _utf8_units,
    "utf-16": lambda text: len(text.encode("utf-16-le", "surrogatepass")) // 2,
    "utf-32": len,
}


def units_in(text: str, encoding: str) -> int:
    """Return the length of `text` in the units of `encoding`."""
    return _MEASURES[encoding](text)


def characters_in(text: str, units: int, encoding: str) -> int:
    """Return how many of the first characters of `text` fit in so many units of `encoding`."""
    count = min(units, len(text))
    # Too far by `excess` units is too far by at least a quarter as many characters.
    while (excess := units_in(text[:count], encoding) - units) > 0:
        count -= (excess + 3) // 4
    return count


def _count_lines(text: str) -> int:
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)


class Document:
    """Offsets count code points; columns count the units of `encoding`."""

    def __init__(self, text: str = "", encoding: str = "utf-16") -> None:
        self.encoding = encoding
        self._measure = _MEASURES[encoding]
        self._blocks = [""]
        # The characters, line ends and units before each block, and last in the whole text.
        self._starts, self._lines, self._units = (array("q", [0, 0]) for _ in range(3))
        self.replace(0, 0, text)

    def __len__(self) -> int:
        return self._starts[-1]

    def text(self, start: int = 0, end: int | None = None) -> str:
        """Return a stretch of the text; what lies outside it is left out."""
        start, end = max(start, 0), len(self) if end is None else max(end, 0)
        first, last = _block_at(self._starts, start), _block_at(self._starts, end)
        base = self._starts[first]
        return "".join(self._blocks[first : last + 1])[start - base : end - base]

    def replace(self, start: int, end: int, text: str) -> None:
        """Put `text` in the place of the characters from `start` to `end`."""
        if len(self) + len(text) - (end - start) > MAX_CHARACTERS:
            raise TooLargeError(f"the document is over the limit of {MAX_CHARACTERS:,} characters")
        # Taking in the neighbours at a block's edge keeps every CR LF within one block.
        first, last = _block_at(self._starts, start - 1), _block_at(self._starts, end)
        head = self._blocks[first][: start - self._starts[first]]
        tail = self._blocks[last][end - self._starts[last] :]
        self._blocks[first : last + 1] = blocks = _cut(head + text + tail)
        counted = (self._starts, len), (self._lines, _count_lines), (self._units, self._measure)
        for counts, count in counted:
            renewed = array("q", accumulate(map(count, blocks), initial=counts[first]))
            shift_from(counts, last + 2, renewed[-1] - counts[last + 1])
            counts[first : last + 2] = renewed

    def offset_at(self, line: int, column: int) -> int:
        """Return the offset of a position; one past the end of its line or text is that end."""
        if line > self._lines[-1]:
            return len(self)
        start = self._line_end(line - 1)[1] if line else 0
        if column == 0:
            return start
        return min(self.offset_after(self.units_before(start) + column), self._line_end(line)[0])

    def position_at(self, offset: int) -> tuple[int, int]:
        """Return the line and column of an offset."""
        index = _block_at(self._starts, offset)
        line = self._lines[index] + _count_lines(self._block_up_to(index, offset))
        start = self._line_end(line - 1)[1] if line else 0
        return line, max(self.units_before(offset) - self.units_before(start), 0)

    def offset_after(self, units: int) -> int:
        """Return the offset that is so many units into the text, or else its end."""
        index = _block_at(self._units, units)
        within = characters_in(self._blocks[index], units - self._units[index], self.encoding)
        return self._starts[index] + within

    def units_before(self, offset: int) -> int:
        """Return the length in units of the text before an offset."""
        index = _block_at(self._starts, offset)
        return self._units[index] + self._measure(self._block_up_to(index, offset))

    def _block_up_to(self, index: int, offset: int) -> str:
        return self._blocks[index][: offset - self._starts[index]]

    def _line_end(self, line: int) -> tuple[int, int]:
        """Return where the line's text stops, and where the next line starts."""
        index = _block_at(self._lines, line)
        block, base, nth = self._blocks[index], self._starts[index], line - self._lines[index]
        if "\r" not in block:
            lines = block.split("\n", nth + 1)
            if len(lines) > nth + 1:
                after = base + len(block) - len(lines[-1])
                return after - 1, after
        else:
            for match in islice(_LINE_END.finditer(block), nth, None):
                return base + match.start(), base + match.end()
        return len(self), len(self)


def _block_at(counts: "array[int]", count: int) -> int:
    """Return the last block that starts at or before `count`, or else the first."""
    return bisect_right(counts, count, 1, len(counts) - 1) - 1


def _cut(text: str) -> list[str]:
    blocks, start = [], 0
    while len(text) - start > _BLOCK * 3 // 2:
        end = start + _BLOCK
        end += text[end - 1 : end + 1] == "\r\n"
        blocks.append(text[start:end])
        start = end
    return [*blocks, text[start:]]
