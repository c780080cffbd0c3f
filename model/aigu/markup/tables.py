"""CSV and its kin, where a cell of several words is prose and any other is a datum."""

import re
from collections.abc import Callable
from functools import cache

from aigu.markup import messages
from aigu.markup.common import LETTER
from aigu.markup.file_names import is_file_name
from aigu.markup.html import BLOCKS
from aigu.markup.scanner import stop
from aigu.markup.values import Step, Value, ValueScanner

_DELIMITERS = "\t;,|"
_QUOTED = re.compile(r'"[^"]*"')
NAMED_DELIMITER = re.compile(r"\ufeff?sep=(.) ?[\r\n]")
"""A first line that Excel reads."""
_CELL_READ = 280
_TWO_WORDS = re.compile(rf"{LETTER}[\W\d]{{0,20}}?(?:\s|&nbsp;|&#160;)[\W\d]{{0,20}}{LETTER}")
_HTML = re.compile(rf"</?(?i:{BLOCKS}|a|b|br|em|i|span|strong|u)[\s/>]")
# A formula, JSON, what PHP serialises, or settings.
_CODE = re.compile(r"""\s*(?:=|[-+@]\w+\(|[\[{]\s*["'\[{]|\{\s*\w+\s*:|\w:\d+:|[\w.-]+ ?=)""")

Choice = Callable[[int, int, str], bool]
"""Tells from a cell's row, its column and its first characters whether it is prose.

Both count from 0. So that an edit leaves later states as they were, rows stop counting at 2.
"""


def delimiter_of(opening: str) -> str:
    """Return the delimiter that a table's first rows agree on."""
    if named := NAMED_DELIMITER.match(opening):
        return named[1]
    rows = _QUOTED.sub("", opening).splitlines()[:20] or [""]

    def steadiness(delimiter: str) -> tuple[int, int]:
        counts = [row.count(delimiter) for row in rows]
        return max((counts.count(count) for count in counts if count), default=0), bool(counts[0])

    delimiter = max(_DELIMITERS, key=steadiness)
    return delimiter if steadiness(delimiter)[0] else ","


def is_for_a_program(cell: str) -> bool:
    """Tell whether a cell is code or a file's name, however many words it has."""
    return bool(_CODE.match(cell)) or is_file_name(cell)


def _has_words(row: int, column: int, cell: str) -> bool:
    return bool(_TWO_WORDS.search(cell) or _HTML.search(cell)) and not is_for_a_program(cell)


@cache
def scanner_with(delimiter: str, is_prose: Choice = _has_words) -> ValueScanner:
    """Return the scanner for one delimiter."""
    edge = re.escape(delimiter) + r"\n"
    # What ends the cell before, and the quote that may open the next.
    between = re.compile(rf'[^{edge}]{{0,9}}(?P<edge>[{edge}])(?P<quote> {{0,9}}")?')
    first = re.compile(r'(?P<edge>)\ufeff?(?P<quote> {0,9}")?')
    bare = Value(re.compile(f"[^{edge}]*"), messages.CELL)
    quoted = Value(re.compile('[^"]*(?:""[^"]*)*'), messages.CELL, re.compile('""'), lambda _: '" ')
    kinds = {False: (bare.hidden(), bare), True: (quoted.hidden(), quoted)}

    def read(text: str, at: int, place: tuple[int, int] | None) -> Step:
        row, column = place or (0, -1)
        if not (found := (between if place else first).match(text, at)):
            return Step("", place, bare.hidden())
        row, column = (min(row + 1, 2), 0) if found["edge"] == "\n" else (row, column + 1)
        kind = kinds[bool(found["quote"])]
        cell = kind[0].body.match(text, found.end(), found.end() + _CELL_READ)
        assert cell
        return Step(stop(found[0]), (row, column), kind[is_prose(row, column, cell[0])])

    return ValueScanner(read)
