"""The cells of a spreadsheet that must keep their spelling, for its results to stay the same."""

import fnmatch
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from aigu.markup.file_names import is_file_name
from aigu.text.letters import strip
from aigu_server.office.formulas import Area, Formula, dependencies
from aigu_server.office.paragraphs import Paragraph

CELLS = "cells"
"""The family of the paragraphs in cells: equal cells stay equal, for whatever compares them."""

_COMPARISON = re.compile("^(?:<>|[<>]?=|[<>])")
_MAY_TAKE_ACCENTS = re.compile("[aceiouy]")

_Span = tuple[int, int]


class Cell(NamedTuple):
    """A cell, or a block of equal cells, that holds text."""

    area: Area
    paragraphs: Sequence[Paragraph]

    @property
    def text(self) -> str:
        """All its lines."""
        return "\n".join(paragraph.text for paragraph in self.paragraphs)


@dataclass
class Workbook:
    """The cells with text, and all that may refer to them."""

    cells: list[Cell] = field(default_factory=list)
    formulas: list[Formula] = field(default_factory=list)
    names: dict[str, list[Area]] = field(default_factory=lambda: defaultdict(list))
    """What each name stands for, in lower case. A table's column is named in brackets."""
    texts: set[str] = field(default_factory=set)
    """Texts that are stored elsewhere too, as a table's headers and a formula's last result are."""
    criteria: set[str] = field(default_factory=set)
    """Texts that are looked for, maybe with wildcards."""
    areas: list[Area] = field(default_factory=list)
    """Cells whose text is read, or was written by the program."""
    results: list[tuple[Area, str]] = field(default_factory=list)
    """The last result of each formula that gives a text."""
    matches_within_cells: bool = False

    def protect(self) -> list[str]:
        """Hide the cells that something refers to by their text. Return notices for the user."""
        for formula in self.formulas:
            for found in dependencies(formula, self.names):
                if isinstance(found, str):
                    self.criteria.add(found)
                else:
                    self.areas.append(found)
        read = _Region(self.areas)
        self.criteria.update(cell.text for cell in self.cells if read.touches(cell.area))
        self.criteria.update(text for area, text in self.results if read.touches(area))
        results = (text for _, text in self.results)
        texts = set(map(_folded, (*self.texts, *self.criteria, *results)))
        criteria = {_COMPARISON.sub("", _folded(criterion)) for criterion in self.criteria}
        texts |= criteria
        pattern = re.compile("|".join(map(fnmatch.translate, self._patterns(criteria))) or "(?!)")

        @cache
        def is_referred_to(text: str) -> bool:
            return (folded := _folded(text)) in texts or bool(pattern.match(folded))

        kept = [cell for cell in self.cells if is_referred_to(cell.text)]
        for cell in (*kept, *(cell for cell in self.cells if is_file_name(cell.text))):
            for paragraph in cell.paragraphs:
                paragraph.hide()
        if not (count := sum(bool(_MAY_TAKE_ACCENTS.search(_folded(c.text))) for c in kept)):
            return []
        subject = "1 cell is" if count == 1 else f"{count:,} cells are"
        return [f"{subject} left alone, since a formula, a table or a filter uses the text"]

    def _patterns(self, criteria: Iterable[str]) -> Iterator[str]:
        # "*" and "?*" match any text, with or without accents.
        for criterion in filter(_MAY_TAKE_ACCENTS.search, criteria):
            # Calc may read a criterion as a regular expression.
            criterion = criterion.replace(".*", "*").replace("[", "[[]")
            if self.matches_within_cells:
                yield f"*{criterion}*"
            elif "*" in criterion or "?" in criterion.replace(" ?", ""):
                yield criterion


def _folded(text: str) -> str:
    """Lookups ignore case, and a new accent may make a match as well as break one."""
    return strip(text).casefold().strip()


class _Region:
    """Many areas, to be asked about many cells."""

    def __init__(self, areas: Iterable[Area]) -> None:
        self._rows: dict[str, dict[_Span, list[_Span]]] = defaultdict(lambda: defaultdict(list))
        for area in areas:
            self._rows[area.sheet][area.left, area.right].append((area.top, area.bottom))
        self._edges = cache(self._edges_in_columns)

    def touches(self, area: Area) -> bool:
        tops, bottoms = self._edges(area.sheet, area.left, area.right)
        count = bisect_right(tops, area.bottom)
        return count > 0 and bottoms[count - 1] >= area.top

    def _edges_in_columns(self, sheet: str, left: int, right: int) -> tuple[list[int], list[int]]:
        """Return the sorted tops of the areas in some columns, and the lowest bottom up to each."""
        spans = sorted(
            span
            for (first, last), rows in self._rows[sheet].items()
            if first <= right and left <= last
            for span in rows
        )
        return [top for top, _ in spans], list(accumulate((bottom for _, bottom in spans), max))
