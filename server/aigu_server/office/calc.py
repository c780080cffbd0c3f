"""Calc's cells, and what refers to them."""

import re
from bisect import bisect_right
from functools import partial

from aigu_server.office.formulas import LAST, Area, Formula, areas_in, bounds
from aigu_server.office.open_text import OpenTextReader, holds_own_text
from aigu_server.office.paragraphs import Draft, Paragraph, Role
from aigu_server.office.parts import Attributes, Closer, Handler, number
from aigu_server.office.prose import together
from aigu_server.office.workbook import CELLS, Cell, Workbook

_SHEET = r"'(?:[^']|'')+'|[^\s.:'\[\]$]*"
_ADDRESS = re.compile(rf"\$?({_SHEET})\.([$\w]+)(?::\$?(?:{_SHEET})\.([$\w]+))?")
_TEXT_OR_REFERENCE = re.compile(r'"(?:[^"]|"")*"|\[([^\]]*)\]')
_LANGUAGE = re.compile(r"^(?:\w+:)?=?")
_UNNAMED_RANGE = "__Anonymous_Sheet_DB__"
_DOUBLED_TEXTS = "some cells are left alone, since they show one text and hold another"


def _as_excel(addresses: str) -> str:
    """Return `$Sheet1.A1:.B2` as `Sheet1!A1:B2`."""

    def rewrite(match: re.Match[str]) -> str:
        sheet, first, last = match.groups()
        quoted = sheet if sheet.startswith("'") else f"'{sheet}'"
        return f"{quoted}!" * bool(sheet) + first + f":{last}" * bool(last)

    return _ADDRESS.sub(rewrite, addresses)


def _formula_as_excel(formula: str) -> str:
    return _TEXT_OR_REFERENCE.sub(
        lambda match: _as_excel(match[1]) if match[1] else match[0], _LANGUAGE.sub("", formula)
    )


class CalcReader(OpenTextReader):
    """Reads any OpenDocument part, and in a spreadsheet fills `book` too."""

    def __init__(self) -> None:
        super().__init__()
        self.book = Workbook()
        self._is_spreadsheet = False
        self._has_doubled_texts = False
        self._sheet = ""
        self._row = self._next_row = self._column = 1
        self._column_ends: list[int] = []
        self._column_styles: list[str | None] = []
        self._rule_cells: Area | None = None
        self._cell_of_text = self.handlers["table:table-cell"]
        self.handlers |= {
            "office:spreadsheet": self._spreadsheet,
            "table:calculation-settings": self._settings,
            "table:table": self._table,
            "table:table-column": self._table_column,
            "table:table-row": self._table_row,
            **dict.fromkeys(("table:table-cell", "table:covered-table-cell"), self._cell),
            "table:named-range": self._named_range,
            "table:named-expression": self._formula_in("table:expression"),
            "table:content-validation": self._validation,
            "calcext:conditional-format": self._conditional_format,
            "calcext:condition": self._condition,
            "style:map": self._formula_in("style:condition"),
            "table:database-range": self._database_range,
            **dict.fromkeys(("table:filter-condition", "table:filter-set-item"), self._filter),
            "table:data-pilot-table": self._cells_in("table:target-range-address"),
            "table:data-pilot-field": self._stored("table:source-field-name"),
            "table:data-pilot-member": self._stored("table:name"),
        }

    def protect_cells(self) -> list[str]:
        """Hide the cells that must keep their spelling. Return notices for the user."""
        return self.book.protect() + [_DOUBLED_TEXTS] * self._has_doubled_texts

    def _areas(self, addresses: str | None) -> list[Area]:
        return areas_in(_as_excel(addresses or ""), self._sheet)

    def _spreadsheet(self, attributes: Attributes) -> None:
        self._is_spreadsheet = True

    def _settings(self, attributes: Attributes) -> None:
        whole = attributes.get("table:search-criteria-must-apply-to-whole-cell")
        self.book.matches_within_cells = whole == "false"

    def _table(self, attributes: Attributes) -> None:
        self._sheet, self._next_row = attributes.get("table:name", "").casefold(), 1
        self._column_ends, self._column_styles = [], []

    def _table_column(self, attributes: Attributes) -> None:
        start = self._column_ends[-1] if self._column_ends else 1
        self._column_ends.append(start + number(attributes.get("table:number-columns-repeated"), 1))
        self._column_styles.append(attributes.get("table:default-cell-style-name"))

    def _table_row(self, attributes: Attributes) -> None:
        self._row, self._column = self._next_row, 1
        self._next_row += number(attributes.get("table:number-rows-repeated"), 1)

    def _cell(self, attributes: Attributes) -> Closer | None:
        if not self._is_spreadsheet:
            return self._cell_of_text(attributes)
        left = self._column
        self._column += number(attributes.get("table:number-columns-repeated"), 1)
        area = Area(self._sheet, self._row, left, self._next_row - 1, self._column - 1)
        self._note_formula(attributes, area)
        column = bisect_right(self._column_ends, left)
        default = self._column_styles[column] if column < len(self._column_styles) else None
        look = self.look_of_style("table-cell", attributes.get("table:style-name", default))
        first, copy = len(self.paragraphs), self._copy_of_text(attributes)

        def close() -> None:
            cell = Cell(area, [p for p in self.paragraphs[first:] if p.family == CELLS])
            if not cell.paragraphs:
                return
            if holds_own_text(attributes):
                self.book.cells.append(cell)
                return
            if copy and [copy.text] == [paragraph.text for paragraph in cell.paragraphs]:
                self.book.cells.append(cell)
                self.paragraphs.append(copy)
                return
            self.paragraphs[first:] = [p for p in self.paragraphs[first:] if p.family != CELLS]
            if attributes.get("office:value-type", "string") == "string":
                self._has_doubled_texts |= "table:formula" not in attributes
                self.book.results.append((area, attributes.get("office:string-value", cell.text)))

        return together(close, self.in_family(CELLS), self.styled(look))

    def _copy_of_text(self, cell: Attributes) -> Paragraph | None:
        """Programs such as pandas repeat a cell's text in an attribute, which Calc may prefer."""
        is_text = cell.get("office:value-type") == "string" and "table:formula" not in cell
        if not is_text or "office:string-value" not in cell:
            return None
        draft = Draft()
        self.attribute_to(b"string-value", partial(draft.add_flowing, role=Role.PROSE))
        return draft.finished(self.part, CELLS)

    def _shape(self, attributes: Attributes) -> Closer:
        """A shape that is anchored to a cell is no part of its value."""
        if self.family != CELLS:
            return super()._shape(attributes)
        return together(self._aside(attributes), super()._shape(attributes))

    def _note_formula(self, attributes: Attributes, area: Area) -> None:
        if formula := attributes.get("table:formula"):
            self.book.formulas.append(Formula(_formula_as_excel(formula), self._sheet))
        if rows := number(attributes.get("table:number-matrix-rows-spanned"), 0):
            columns = number(attributes.get("table:number-matrix-columns-spanned"), 1)
            spill = area._replace(bottom=area.top + rows - 1, right=area.left + columns - 1)
            self.book.areas.append(spill)

    def _named_range(self, attributes: Attributes) -> None:
        areas = self._areas(attributes.get("table:cell-range-address"))
        self.book.names[attributes.get("table:name", "").casefold()] += areas
        self.book.areas += [area for area in areas if area.is_one_cell]

    def _formula_in(self, attribute: str) -> Handler:
        return lambda attributes: self._add_formula(attributes.get(attribute, ""), self._sheet)

    def _add_formula(
        self, text: str, sheet: str, filled: Area | None = None, *, is_list: bool = False
    ) -> None:
        self.book.formulas.append(Formula(_formula_as_excel(text), sheet, filled, is_list))

    def _validation(self, attributes: Attributes) -> None:
        condition = attributes.get("table:condition", "")
        base = bounds(self._areas(attributes.get("table:base-cell-address")))
        # The cells that it applies to come later, so it is taken to go all the way down.
        filled = base and base._replace(bottom=LAST)
        is_list = "is-in-list" in condition
        self._add_formula(condition, base.sheet if base else "", filled, is_list=is_list)

    def _conditional_format(self, attributes: Attributes) -> None:
        self._rule_cells = bounds(self._areas(attributes.get("calcext:target-range-address")))

    def _condition(self, attributes: Attributes) -> None:
        self._add_formula(attributes.get("calcext:value", ""), self._sheet, self._rule_cells)

    def _database_range(self, attributes: Attributes) -> None:
        """Calc's counterpart of a table, whose columns formulas may name by their headers."""
        name = attributes.get("table:name", _UNNAMED_RANGE)
        areas = self._areas(attributes.get("table:target-range-address"))
        self.book.names[name.casefold()] += areas
        has_header = attributes.get("table:contains-header") != "false"
        if has_header and not name.startswith(_UNNAMED_RANGE):
            self.book.areas += [area._replace(bottom=area.top) for area in areas]

    def _filter(self, attributes: Attributes) -> None:
        value = attributes.get("table:value", "")
        is_whole = attributes.get("table:operator", "=") in ("=", "!=")
        self.book.criteria.add(value if is_whole else f"*{value}*")

    def _cells_in(self, attribute: str) -> Handler:
        return lambda attributes: self.book.areas.extend(self._areas(attributes.get(attribute)))

    def _stored(self, attribute: str) -> Handler:
        return lambda attributes: self.book.texts.add(attributes.get(attribute, ""))
