"""A table of which the user has named the columns that are prose."""

import csv
import io
import re
from collections.abc import Sequence

from aigu.markup import tables
from aigu.markup.scanner import Scanner
from aigu.text.letters import strip

# No header holds a number, a date, an address or a sentence.
_DATUM = re.compile(r"^[-+]?\d[\d\s.,:/-]*$|\w@\w|://| .*[a-zà-ÿ]{4}[.!]$")


class ColumnError(ValueError):
    """The table has no such column."""


def scanner_of_columns(columns: Sequence[str], opening: str, *, tabs: bool = False) -> Scanner:
    """Return a scanner for some columns alone, each given by its name or its number from 1."""
    delimiter = "\t" if tabs else tables.delimiter_of(opening)
    skipped = int(bool(tables.NAMED_DELIMITER.match(opening)))
    header, *others = _first_rows(opening, delimiter)[skipped:] or [[]]
    names = [_plain(name) for name in header]
    width = max(map(len, [header, *others]))
    chosen: set[int] = set()
    is_named = False
    for column in columns if header else ():
        wanted = _plain(column)
        if wanted and wanted in names and not (wanted.isdecimal() and _is_data(header)):
            chosen.update(number for number, name in enumerate(names) if name == wanted)
            is_named = True
        elif not wanted.isdecimal():
            known = ", ".join(name.strip() for name in header)
            raise ColumnError(f"no column is named {column.strip()!r}; the columns are {known}")
        elif 1 <= int(wanted) <= width:
            chosen.add(int(wanted) - 1)
        else:
            raise ColumnError(f"there is no column {wanted}; the columns go from 1 to {width}")
    first_row = skipped + (is_named or not _is_data(header))

    def is_prose(row: int, column: int, cell: str) -> bool:
        is_chosen = row >= first_row and column in chosen
        return is_chosen and len(cell.strip()) > 1 and not tables.is_for_a_program(cell)

    return tables.scanner_with(delimiter, is_prose)


def _first_rows(opening: str, delimiter: str) -> list[list[str]]:
    lines = io.StringIO(opening.removeprefix("\ufeff"), newline=None)
    rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        return [row for _, row in zip(range(20), rows, strict=False)]
    except csv.Error as error:
        raise ColumnError(f"its first rows are not a table: {error}") from error


def _plain(name: str) -> str:
    return " ".join(strip(name).casefold().split())


def _is_data(row: list[str]) -> bool:
    """In doubt a first row is a header, whose names a program may read."""
    values = [cell.strip() for cell in row if _DATUM.search(cell.strip())]
    are_years = all(re.fullmatch(r"(?:19|20)\d\d", value) for value in values)
    return bool(values) and not are_years
