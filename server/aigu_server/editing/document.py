"""A document's text, and the one place where positions become offsets.

The text is kept in blocks, so that an edit costs the same in a note and in a book.
"""

import re
from collections.abc import Callable
from itertools import islice

import numpy as np

MAX_CHARACTERS = 50_000_000
ENCODINGS = ("utf-8", "utf-16", "utf-32")

_BLOCK = 2048
_LINE_END = re.compile(r"\r\n?|\n")
_CHARACTERS, _LINES, _UNITS = range(3)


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
        self._units = _MEASURES[encoding]
        self._blocks = [""]
        # The characters, line ends and units before each block, and in all.
        self._before = np.zeros((3, 2), np.int64)
        self.replace(0, 0, text)

    def __len__(self) -> int:
        return int(self._before[_CHARACTERS, -1])

    def text(self, start: int = 0, end: int | None = None) -> str:
        """Return a stretch of the text; what lies outside it is left out."""
        start, end = max(start, 0), len(self) if end is None else max(end, 0)
        first, last = self._block_at(start), self._block_at(end)
        base = int(self._before[_CHARACTERS, first])
        return "".join(self._blocks[first : last + 1])[start - base : end - base]

    def replace(self, start: int, end: int, text: str) -> None:
        """Put `text` in the place of the characters from `start` to `end`."""
        if len(self) + len(text) - (end - start) > MAX_CHARACTERS:
            raise TooLargeError(f"the document is over the limit of {MAX_CHARACTERS:,} characters")
        # Taking in the neighbours at a block's edge keeps every CR LF within one block.
        first, last = self._block_at(start - 1), self._block_at(end)
        head = self._blocks[first][: start - int(self._before[_CHARACTERS, first])]
        tail = self._blocks[last][end - int(self._before[_CHARACTERS, last]) :]
        blocks = _cut(head + text + tail)
        sizes = [(len(block), _count_lines(block), self._units(block)) for block in blocks]
        ends = self._before[:, first : first + 1] + np.cumsum(sizes, axis=0).T
        self._before[:, last + 2 :] += ends[:, -1:] - self._before[:, last + 1 : last + 2]
        if len(blocks) == last + 1 - first:
            self._before[:, first + 1 : last + 2] = ends
        else:
            self._before = np.hstack(
                [self._before[:, : first + 1], ends, self._before[:, last + 2 :]]
            )
        self._blocks[first : last + 1] = blocks

    def offset_at(self, line: int, column: int) -> int:
        """Return the offset of a position; one past the end of its line or text is that end."""
        if line > self._before[_LINES, -1]:
            return len(self)
        start = self._line_end(line - 1)[1] if line else 0
        end = self._line_end(line)[0]
        if column == 0:
            return start
        units = self.units_before(start) + min(column, 4 * MAX_CHARACTERS)
        return min(self.offset_after(units), end)

    def offset_after(self, units: int) -> int:
        """Return the offset that is so many units into the text, or else its end."""
        index = self._block_at(units, _UNITS)
        base, _, before = self._before[:, index].tolist()
        return int(base + characters_in(self._blocks[index], units - before, self.encoding))

    def position_at(self, offset: int) -> tuple[int, int]:
        """Return the line and column of an offset."""
        index = self._block_at(offset)
        base, line, _ = self._before[:, index].tolist()
        line += _count_lines(self._blocks[index][: offset - base])
        start = self._line_end(line - 1)[1] if line else 0
        return line, max(self.units_before(offset) - self.units_before(start), 0)

    def _block_at(self, count: int, measure: int = _CHARACTERS) -> int:
        index = int(self._before[measure].searchsorted(count, "right")) - 1
        return max(min(index, len(self._blocks) - 1), 0)

    def units_before(self, offset: int) -> int:
        """Return the length in units of the text before an offset."""
        index = self._block_at(offset)
        base, _, units = self._before[:, index].tolist()
        return int(units + self._units(self._blocks[index][: offset - base]))

    def _line_end(self, line: int) -> tuple[int, int]:
        """Return where the line's text stops, and where the next line starts."""
        index = self._block_at(line, _LINES)
        base, before, _ = self._before[:, index].tolist()
        block = self._blocks[index]
        if "\r" not in block:
            lines = block.split("\n", line - before + 1)
            if len(lines) > line - before + 1:
                after = base + len(block) - len(lines[-1])
                return after - 1, after
        else:
            for match in islice(_LINE_END.finditer(block), line - before, None):
                return base + match.start(), base + match.end()
        return len(self), len(self)


def _cut(text: str) -> list[str]:
    blocks, start = [], 0
    while len(text) - start > _BLOCK * 3 // 2:
        end = start + _BLOCK
        end += text[end - 1 : end + 1] == "\r\n"
        blocks.append(text[start:end])
        start = end
    return [*blocks, text[start:]]
