"""What refers to Excel's cells besides their formulas: names, tables, pivots, filters and rules."""

import re

from aigu_server.office.formulas import Area, Formula, areas_in, bounds
from aigu_server.office.parts import Attributes, Closer, Handler, Reader
from aigu_server.office.workbook import Workbook

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


class References:
    """Handlers that note references in a workbook, as `reader` meets them."""

    def __init__(self, book: Workbook, reader: Reader) -> None:
        self._book, self._reader = book, reader
        self.sheets: dict[str, str] = {}
        """The name of each sheet in lower case, by the id of the link to its part."""
        self.sheet = ""
        """The sheet that is being read, or that the part being read belongs to."""
        self._next_column: Area | None = None
        self._rule_formulas: list[str] = []
        self._rule_cells = ""
        self.handlers: dict[str, Handler] = {
            "x:sheet": self._sheet,
            "x:definedName": self._name,
            "x:table": self._table,
            "x:tableColumn": self._table_column,
            "x:location": self._pivot_table,
            "x:cacheField": self._stored("name"),
            "x:s": self._stored("v"),
            "x:filter": self._stored("val"),
            "x:customFilter": lambda attributes: book.criteria.add(attributes.get("val", "")),
            **dict.fromkeys(("x:dataValidation", "x:conditionalFormatting"), self._rule),
            **dict.fromkeys(("x:formula", "x:formula1", "x:formula2", "xm:f"), self._rule_formula),
            "xm:sqref": lambda _: reader.whole_text_to(self._set_rule_cells),
        }

    def _sheet(self, attributes: Attributes) -> None:
        self.sheets[attributes.get("r:id", "")] = attributes.get("name", "").casefold()

    def _name(self, attributes: Attributes) -> Closer:
        def define(formula: str) -> None:
            self._book.names[attributes.get("name", "").casefold()] += areas_in(formula, "")
            self._book.formulas.append(Formula(formula, ""))

        return self._reader.whole_text_to(define)

    def _stored(self, attribute: str) -> Handler:
        """Return the handler of an element that repeats the text of a cell in an attribute."""
        return lambda attributes: self._keep(attributes.get(attribute, ""))

    def _keep(self, text: str) -> None:
        self._book.texts |= {text, _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)}

    def _table(self, attributes: Attributes) -> None:
        self._next_column = None
        for area in areas_in(attributes.get("ref", ""), self.sheet):
            self._book.names[attributes.get("displayName", "").casefold()].append(area)
            self._next_column = area._replace(right=area.left)
            if attributes.get("headerRowCount") != "0":
                self._book.areas.append(area._replace(bottom=area.top))

    def _table_column(self, attributes: Attributes) -> None:
        name = attributes.get("name", "")
        self._keep(name)
        self._keep(attributes.get("totalsRowLabel", ""))
        if area := self._next_column:
            self._book.names[f"[{name.casefold()}]"].append(area)
            self._next_column = area._replace(left=area.left + 1, right=area.left + 1)

    def _pivot_table(self, attributes: Attributes) -> None:
        self._book.areas += areas_in(attributes.get("ref", ""), self.sheet)

    def _rule(self, attributes: Attributes) -> Closer:
        self._rule_formulas, self._rule_cells = [], attributes.get("sqref", "")

        def close() -> None:
            cells = bounds(areas_in(self._rule_cells, self.sheet))
            is_list = attributes.get("type") == "list"
            self._book.formulas += (
                Formula(text, self.sheet, cells, is_list) for text in self._rule_formulas
            )

        return close

    def _rule_formula(self, attributes: Attributes) -> Closer:
        return self._reader.whole_text_to(self._rule_formulas.append)

    def _set_rule_cells(self, addresses: str) -> None:
        self._rule_cells = addresses
