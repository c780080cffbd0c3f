"""LibreOffice's text, which is written the same way in Writer, Impress, Draw and Calc."""

import re
from urllib.parse import unquote

from aigu_server.office.paragraphs import Paragraph, Role
from aigu_server.office.parts import Attributes, Closer, Handler, skip, unread
from aigu_server.office.prose import TEMPLATES, ProseReader, together
from aigu_server.office.styles import FIXED_LOOK, PLAIN_LOOK, Look, Style, Styles, look_of_font

_INDEXES = (
    *("table-of-content", "alphabetical-index", "illustration-index", "table-index"),
    *("object-index", "user-index", "bibliography"),
)
_NOT_SHOWN = (
    *("text:tracked-changes", "table:tracked-changes", "table:dde-links", "office:forms"),
    *("office:scripts", "text:note-citation", "text:number", "text:ruby-text"),
    *("text:list-style", "text:outline-style", "style:default-style"),
    *(f"text:{index}" for index in _INDEXES),
)
_AROUND_PARAGRAPHS = ("text:list", "text:list-item", "text:list-header", "text:numbered-paragraph")
_AROUND_WORDS = ("text:meta", "text:ruby", "text:ruby-base")
_FILLED_IN = ("showing-place-holder", "dropdown", "combobox", "date", "checkbox")
_PROMPTS = ("title", "subtitle", "outline", "notes")
# Reference managers keep each citation between two marks, and write it again.
_CITATION = re.compile(r"\s*(?:ZOTERO_|CSL_|JR_cite|JABREF_|Mendeley)")
_LINK_TO_HEADING = re.compile(r"#(.*)\|outline", re.DOTALL)
_NUMBERING = re.compile(r"^[\d.\s]*")


class OpenTextReader(ProseReader):
    """Reads styles and paragraphs. A part defines its styles before it uses them."""

    def __init__(self) -> None:
        super().__init__()
        self._styles, self._style = Styles(), Style()
        self._fonts: dict[str, str] = {}
        self._headings: list[Paragraph] = []
        self._linked_headings: set[str] = set()
        self._field_marks = 0
        self._citations: set[str] = set()
        self.handlers = {
            "style:font-face": self._font_face,
            "style:style": self._define_style,
            "style:text-properties": self._text_properties,
            "text:p": self._paragraph,
            "text:h": self._heading,
            **dict.fromkeys(("presentation:header-decl", "presentation:footer-decl"), self._footer),
            "text:span": self._span,
            "text:a": self._link,
            "text:s": self.stands_for(" "),
            "text:tab": self.stands_for("\t"),
            "text:line-break": self.stands_for("\n"),
            **dict.fromkeys(("text:change", "text:change-start", "text:change-end"), self.seam),
            **dict.fromkeys(("draw:object", "draw:object-ole"), self.slot),
            **dict.fromkeys(("text:note", "text:note-body", "office:annotation"), self._aside),
            "text:section": self._section,
            "text:section-source": self._copied,
            "text:reference-mark-start": self._open_mark,
            "text:reference-mark-end": lambda mark: self._citations.discard(_name(mark)),
            "field:fieldmark-start": lambda _: self._count_field_marks(1),
            "field:fieldmark-end": lambda _: self._count_field_marks(-1),
            "loext:content-control": self._content_control,
            "table:table-cell": self._table_cell,
            "style:master-page": lambda _: self.in_family(TEMPLATES),
            **dict.fromkeys(_NOT_SHOWN, skip),
        }

    def handler(self, name: str) -> Handler | None:
        """Text in an unknown element is not prose: there are about a hundred kinds of field."""
        if name in self.handlers or name in (*_AROUND_PARAGRAPHS, *_AROUND_WORDS):
            return self.handlers.get(name)
        if name.startswith("text:"):
            return self.fixed
        return self._shape if name.startswith("draw:") else self._foreign

    def protect_linked_headings(self) -> None:
        """Hide the headings that a link names by their text."""
        # A link may have the heading's number before its text.
        targets = tuple(self._linked_headings)
        for heading in self._headings:
            title = _NUMBERING.sub("", heading.text).strip()
            if any(target.endswith(title) for target in targets):
                heading.hide()

    def look_of_style(self, family: str, name: str | None) -> Look:
        """Return the look of a style."""
        return self._styles.look((family, name), name) if name else PLAIN_LOOK

    def _font_face(self, attributes: Attributes) -> None:
        self._fonts[attributes.get("style:name", "")] = attributes.get("svg:font-family", "")

    def _define_style(self, attributes: Attributes) -> Closer:
        family, name = attributes.get("style:family"), attributes.get("style:name", "")
        shown = attributes.get("style:display-name", name)
        self._style = self._styles.define((family, name), shown)
        if parent := attributes.get("style:parent-style-name"):
            self._style.parent = family, parent

        def close() -> None:
            self._style = Style()

        return close

    def _text_properties(self, attributes: Attributes) -> None:
        name = attributes.get("style:font-name", "")
        font = self._fonts.get(name) or name or attributes.get("fo:font-family")
        self._style.look = self._style.look.under(look_of_font(font))

    def _paragraph(self, attributes: Attributes) -> Closer:
        close = self.text_to(self._add, self.paragraph(attributes))
        style = self.look_of_style("paragraph", attributes.get("text:style-name"))
        self.look = self.look.under(style)
        return close

    def _heading(self, attributes: Attributes) -> Closer:
        def close() -> None:
            self._headings += filter(None, [self.finish_paragraph()])

        return together(self._paragraph(attributes), close)

    def _footer(self, attributes: Attributes) -> Closer:
        return together(self.in_family(TEMPLATES), self._paragraph(attributes))

    def _add(self, text: str, offset: int) -> None:
        is_field = self._field_marks or self._citations
        self.draft.add_flowing(text, offset, Role.FIXED if is_field else self.look.role)

    def _span(self, attributes: Attributes) -> Closer:
        return self.styled(self.look_of_style("text", attributes.get("text:style-name")))

    def _link(self, attributes: Attributes) -> Closer:
        self._note_target(attributes)
        return self._span(attributes)

    def _note_target(self, attributes: Attributes) -> None:
        if link := _LINK_TO_HEADING.fullmatch(unquote(attributes.get("xlink:href", ""))):
            self._linked_headings.add(link[1].strip())

    def _foreign(self, attributes: Attributes) -> Closer | None:
        """An author, a date or a picture's description is no part of the paragraph around it."""
        return self.text_to(None) if self.on_text else None

    def _aside(self, attributes: Attributes) -> Closer:
        return self.text_to(None, together(self.styled(afresh=True), self.in_family(None)))

    def _shape(self, attributes: Attributes) -> Closer:
        if self.family == TEMPLATES and attributes.get("presentation:class") in _PROMPTS:
            return unread
        self._note_target(attributes)
        look = self.look_of_style("graphic", attributes.get("draw:style-name")).under(
            self.look_of_style("presentation", attributes.get("presentation:style-name"))
        )
        return self.text_to(None, self.styled(look, afresh=bool(self.on_text)))

    def _section(self, attributes: Attributes) -> Closer:
        return self.styled(FIXED_LOOK if _CITATION.match(_name(attributes)) else PLAIN_LOOK)

    def _copied(self, attributes: Attributes) -> None:
        self.look = FIXED_LOOK

    def _open_mark(self, attributes: Attributes) -> None:
        if _CITATION.match(_name(attributes)):
            self._citations.add(_name(attributes))

    def _count_field_marks(self, step: int) -> None:
        self._field_marks = max(self._field_marks + step, 0)

    def _content_control(self, attributes: Attributes) -> Closer | None:
        is_filled_in = any(attributes.get(f"loext:{kind}") == "true" for kind in _FILLED_IN)
        return self.fixed(attributes) if is_filled_in else None

    def _table_cell(self, attributes: Attributes) -> Closer:
        look = self.look_of_style("table-cell", attributes.get("table:style-name"))
        return self.styled(look if holds_own_text(attributes) else FIXED_LOOK)


def holds_own_text(cell: Attributes) -> bool:
    """Tell whether a cell's paragraphs are its value, rather than a display of it."""
    is_text = cell.get("office:value-type", "string") == "string"
    return is_text and "table:formula" not in cell and "office:string-value" not in cell


def _name(attributes: Attributes) -> str:
    return attributes.get("text:name", "")
