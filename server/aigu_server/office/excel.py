"""Excel's text: cells, comments, headers and footers."""

import posixpath
import re
from collections.abc import Callable, Mapping

from aigu.text.tokens import BREAK
from aigu_server.office.archive import Archive
from aigu_server.office.excel_references import References
from aigu_server.office.formulas import Area, Formula, areas_in, column_number
from aigu_server.office.paragraphs import Contents, Paragraph, covered
from aigu_server.office.parts import Attributes, Closer, Reader, attributes_of, number, skip
from aigu_server.office.prose import ProseReader, together
from aigu_server.office.styles import PLAIN_LOOK, Look, look_of_font, look_of_name
from aigu_server.office.workbook import CELLS, Cell, Workbook

_CONTROL_CHARACTER = re.compile("_x00[01][0-9A-Fa-f]_")
# In a header: a font, a colour, a size, a field, or the start of the left, centre or right part.
_HEADER_CODE = re.compile(r'&(?:"[^"]*"|K[\w+-]{6}|\d+|\[\w+\]|.)')
_HEADER_SECTION = ("&L", "&C", "&R")
_HEADERS = [f"x:{page}{end}" for page in ("odd", "even", "first") for end in ("Header", "Footer")]
_DIGITS = "0123456789"


def read(archive: Archive, parts: Mapping[str, list[str]]) -> Contents:
    """Return the paragraphs of a workbook, given its parts by their outermost element."""
    book, styles = Workbook(), _StyleReader()
    for part in parts["x:styleSheet"]:
        styles.read(archive, part)
    reader = _SheetReader(book, styles.looks())
    references = reader.references
    reader.read(archive, main := parts["x:workbook"][0])
    names = {part: references.sheets.get(key, "") for key, part in _links(archive, main).items()}
    for part in parts["x:sst"]:
        reader.read(archive, part)
    about_cells = {*parts["x:table"], *parts["x:pivotTableDefinition"]}
    for part in (*parts["x:worksheet"], *parts["x:chartsheet"]):
        references.sheet = names.get(part, "")
        reader.read(archive, part)
        for linked in about_cells.intersection(_links(archive, part).values()):
            about_cells.remove(linked)
            reader.read(archive, linked)
    comments = (*parts["x:comments"], *parts["tc:ThreadedComments"])
    for part in (*about_cells, *parts["x:pivotCacheDefinition"], *comments):
        reader.read(archive, part)
    return Contents(reader.paragraphs, book.protect())


def _links(archive: Archive, part: str) -> dict[str, str]:
    """Return the parts that a part is related to, by the relationship's id."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    links = attributes_of(archive, listing, "r:Relationship") if listing in archive else []
    targets = {link.get("Id", ""): archive.linked(part, link.get("Target", "")) for link in links}
    return {key: target for key, target in targets.items() if target}


class _StyleReader(Reader):
    def __init__(self) -> None:
        self._fonts: list[Look] = []
        self._formats: list[Attributes] = []
        self._named: dict[str | None, Look] = {}
        super().__init__(
            {
                "x:font": lambda _: self._fonts.append(PLAIN_LOOK),
                "x:name": self._font_name,
                "x:xf": self._formats.append,
                "x:cellStyle": self._named_style,
                **dict.fromkeys(("x:cellStyleXfs", "x:dxfs", "x:extLst"), skip),
            }
        )

    def _font_name(self, attributes: Attributes) -> None:
        self._fonts[-1:] = [look_of_font(attributes.get("val"))]

    def _named_style(self, attributes: Attributes) -> None:
        self._named[attributes.get("xfId", "")] = look_of_name(attributes.get("name", ""))

    def looks(self) -> dict[str, Look]:
        """Return the look of each cell format, by its number."""
        fonts = {str(key): look for key, look in enumerate(self._fonts)}
        return {
            str(key): self._named.get(form.get("xfId"), PLAIN_LOOK).under(
                fonts.get(form.get("fontId", ""), PLAIN_LOOK)
            )
            for key, form in enumerate(self._formats)
        }


class _SheetReader(ProseReader):
    """Reads the shared strings, then the sheets that point at them, and comments."""

    def __init__(self, book: Workbook, looks: dict[str, Look]) -> None:
        super().__init__()
        self._book, self._looks = book, looks
        self.references = References(book, self)
        self._shared: list[Paragraph | None] = []
        self._row = self._column = 0
        self._cell: Attributes = {}
        self._has_formula = False
        self._thread_text: Paragraph | None = None
        self.handlers = {
            **self.references.handlers,
            "x:si": lambda _: self._string(self._shared.append),
            "x:is": lambda _: self._string(self._own_text),
            "x:r": lambda _: self.styled(),
            "x:rFont": self._font,
            "x:t": self.text,
            "x:rPh": skip,
            "x:sheetData": self._first_row,
            "x:row": self._next_row,
            "x:c": self._next_cell,
            "x:f": self._formula,
            "x:v": self._value,
            "x:text": self.paragraph,
            "tc:text": self._threaded_comment,
            "tc:mention": self._mention,
            **dict.fromkeys(_HEADERS, self._header),
        }

    def _string(self, receive: Callable[[Paragraph | None], None]) -> Closer:
        def close() -> None:
            if paragraph := self.finish_paragraph():
                escapes = (found.span() for found in _CONTROL_CHARACTER.finditer(paragraph.text))
                paragraph.view = covered(paragraph.view, escapes, " ")
            receive(paragraph)

        return together(self.in_family(CELLS), close)

    def _font(self, attributes: Attributes) -> None:
        self.look = self.look.under(look_of_font(attributes.get("val")))

    def _first_row(self, attributes: Attributes) -> None:
        self._row = 0

    def _next_row(self, attributes: Attributes) -> None:
        self._row, self._column = number(attributes.get("r"), self._row + 1), 0

    def _next_cell(self, attributes: Attributes) -> None:
        self._cell, self._has_formula = attributes, False
        self._column = (
            column_number(attributes.get("r", "").rstrip(_DIGITS)[:3]) or self._column + 1
        )

    def _here(self) -> Area:
        return Area(self.references.sheet, self._row, self._column, self._row, self._column)

    def _formula(self, attributes: Attributes) -> Closer:
        self._has_formula = True
        sheet = self.references.sheet
        filled = next(iter(areas_in(attributes.get("ref", ""), sheet)), None)
        if filled and attributes.get("t") != "shared":
            # The result of an array formula spills into cells that have no formula.
            self._book.areas.append(filled)
            filled = None
        return self.whole_text_to(lambda f: self._book.formulas.append(Formula(f, sheet, filled)))

    def _value(self, attributes: Attributes) -> Closer | None:
        kind = self._cell.get("t")
        if kind == "s":
            return self.whole_text_to(self._shared_text)
        if kind == "str":
            return self.text_to(self.add, self._string(self._own_text))
        return None

    def _shared_text(self, index: str) -> None:
        if (at := number(index, len(self._shared))) < len(self._shared):
            self._own_text(self._shared[at])

    def _own_text(self, paragraph: Paragraph | None) -> None:
        if paragraph and self._has_formula:
            self._book.results.append((self._here(), paragraph.text))
            paragraph.hide()
        elif paragraph:
            self._book.cells.append(Cell(self._here(), (paragraph,)))
            paragraph.take_for(self._looks.get(self._cell.get("s", "0"), PLAIN_LOOK).role)

    def _header(self, attributes: Attributes) -> Closer:
        def fill(code: re.Match[str]) -> str:
            return (BREAK if code[0] in _HEADER_SECTION else " ").ljust(len(code[0]))

        def close() -> None:
            if paragraph := self.finish_paragraph():
                paragraph.view = _HEADER_CODE.sub(fill, paragraph.view)

        return self.text_to(self.add, close)

    def _threaded_comment(self, attributes: Attributes) -> Closer:
        def close() -> None:
            self._thread_text = self.finish_paragraph()

        return self.text_to(self.add, close)

    def _mention(self, attributes: Attributes) -> None:
        """A person is mentioned by the place of their name in the comment."""
        if paragraph := self._thread_text:
            start = number(attributes.get("startIndex"), 0)
            paragraph.hide(start, start + number(attributes.get("length"), 0))
            paragraph.keep_length()
