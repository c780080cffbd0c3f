"""Word's text: the body, headers, notes, comments and text boxes."""

import re
from dataclasses import dataclass

from aigu_server.office.drawings import DrawingReader
from aigu_server.office.paragraphs import Draft, Role
from aigu_server.office.parts import Attributes, Closer, Reader, skip
from aigu_server.office.prose import together
from aigu_server.office.styles import (
    FIXED_LOOK,
    PLAIN_LOOK,
    Look,
    Style,
    Styles,
    look_of_font,
    look_of_name,
)

# The one field whose result the user wrote, and Word never writes again.
_LINK = re.compile(r"\s*HYPERLINK\b", re.IGNORECASE)
# Properties of a content control whose text comes from elsewhere.
_FILLED_IN = (
    *("dataBinding", "showingPlcHdr", "dropDownList", "comboBox", "date"),
    *("citation", "bibliography", "equation"),
)
_FORMER_PROPERTIES = ("w:rPrChange", "w:pPrChange")


def _look_of_fonts(attributes: Attributes) -> Look:
    get = attributes.get
    return look_of_font(get("w:asciiTheme") or get("w:ascii") or get("w:hAnsi"))


class StyleReader(Reader):
    """Reads Word's styles."""

    def __init__(self) -> None:
        super().__init__(
            {
                "w:style": self._open,
                "w:name": self._name,
                "w:basedOn": self._parent,
                "w:rFonts": self._fonts,
                **dict.fromkeys(("w:latentStyles", "w:tblStylePr", *_FORMER_PROPERTIES), skip),
            }
        )
        self.styles = Styles()
        self.defaults = self._style = Style()
        self.default_paragraph = ""

    def _open(self, attributes: Attributes) -> None:
        key = attributes.get("w:styleId", "")
        self._style = self.styles.define(key, key)
        is_default = attributes.get("w:default") in ("1", "true", "on")
        if is_default and attributes.get("w:type") == "paragraph":
            self.default_paragraph = key

    def _name(self, attributes: Attributes) -> None:
        self._style.look = self._style.look.under(look_of_name(attributes.get("w:val", "")))

    def _parent(self, attributes: Attributes) -> None:
        self._style.parent = attributes.get("w:val")

    def _fonts(self, attributes: Attributes) -> None:
        self._style.look = self._style.look.under(_look_of_fonts(attributes))


@dataclass
class _Field:
    instruction: str = ""
    shows_prose: bool = False


class WordReader(DrawingReader):
    """Reads WordprocessingML."""

    ignores_attributes_of = ("w:p", "w:r", "w:t")

    def __init__(self, styles: StyleReader) -> None:
        super().__init__()
        self._styles = styles
        self._fields: list[_Field] = []
        """The fields that are open. One may begin and end in different paragraphs."""
        self._fields_without_prose = 0
        self._paragraph_look = self._run_look = PLAIN_LOOK
        self._has_drop_cap = False
        self._drop_cap: Draft | None = None
        stories = ("w:body", "w:hdr", "w:ftr", "w:footnote", "w:endnote", "w:comment")
        self.handlers |= {
            **dict.fromkeys((*stories, "w:txbxContent"), self._story),
            "w:p": self._paragraph,
            "w:pStyle": self._paragraph_style,
            "w:framePr": self._frame,
            "w:r": self._run,
            "w:rStyle": self._run_style,
            "w:rFonts": self._fonts,
            "w:t": self._text,
            **dict.fromkeys(("w:tab", "w:ptab"), self.stands_for("\t")),
            **dict.fromkeys(("w:br", "w:cr"), self.stands_for("\n")),
            "w:noBreakHyphen": self.stands_for("-"),
            **dict.fromkeys(("w:sym", "w:object"), self.slot),
            **dict.fromkeys(("w:ins", "w:moveTo", "w:softHyphen"), self.seam),
            **dict.fromkeys(("w:del", "w:moveFrom"), self.deleted),
            "w:fldSimple": self._simple_field,
            "w:fldChar": self._field_mark,
            "w:instrText": lambda _: self.text_to(self._instruction),
            "w:sdt": lambda attributes: together(self.styled(), self.seam(attributes)),
            **{f"w:{name}": self._filled_in for name in _FILLED_IN},
            **dict.fromkeys(("w:tabs", "w:rt", *_FORMER_PROPERTIES), skip),
        }

    def _story(self, attributes: Attributes) -> Closer:
        """A text of its own: no field runs into it, or out of it."""
        outer = self._fields, self._fields_without_prose, self._paragraph_look, self._run_look
        self._fields, self._fields_without_prose = [], 0

        def close() -> None:
            self._fields, self._fields_without_prose, self._paragraph_look, self._run_look = outer
            if self._drop_cap:
                self.paragraphs.append(self._drop_cap.finished(self.part, self.family))
                self._drop_cap = None

        return close

    def _paragraph(self, attributes: Attributes) -> Closer:
        close_paragraph = self.paragraph(attributes)
        self._paragraph_style({"w:val": self._styles.default_paragraph})
        if self._drop_cap:
            self.draft, self._drop_cap = self._drop_cap, None

        def close() -> None:
            # A dropped capital is stored as a paragraph, and its word goes on in the next one.
            if self._has_drop_cap:
                self.draft.add_seam()
                self._drop_cap, self.draft, self._has_drop_cap = self.draft, Draft(), False
            close_paragraph()

        return close

    def _frame(self, attributes: Attributes) -> None:
        self._has_drop_cap = attributes.get("w:dropCap") in ("drop", "margin")

    def _paragraph_style(self, attributes: Attributes) -> None:
        self._paragraph_look = self._styles.defaults.look.under(self._look_of_style(attributes))

    def _run(self, attributes: Attributes) -> None:
        self._run_look = self._paragraph_look

    def _run_style(self, attributes: Attributes) -> None:
        self._run_look = self._run_look.under(self._look_of_style(attributes))

    def _fonts(self, attributes: Attributes) -> None:
        self._run_look = self._run_look.under(_look_of_fonts(attributes))

    def _look_of_style(self, attributes: Attributes) -> Look:
        key = attributes.get("w:val", "")
        return self._styles.styles.look(key, key)

    def _text(self, attributes: Attributes) -> Closer:
        self.on_text = self._add
        return self._end_text

    def _end_text(self) -> None:
        self.on_text = None

    def _add(self, text: str, offset: int) -> None:
        is_fixed = self._fields_without_prose or self.look.is_fixed
        self.draft.add(text, offset, Role.FIXED if is_fixed else self._run_look.role)

    def _filled_in(self, attributes: Attributes) -> None:
        if attributes.get("w:val") not in ("0", "false", "off"):
            self.look = FIXED_LOOK

    def _simple_field(self, attributes: Attributes) -> Closer | None:
        return None if _LINK.match(attributes.get("w:instr", "")) else self.fixed(attributes)

    def _instruction(self, text: str, offset: int) -> None:
        if self._fields:
            self._fields[-1].instruction += text

    def _field_mark(self, attributes: Attributes) -> None:
        kind = attributes.get("w:fldCharType")
        if kind == "begin":
            self._fields.append(_Field())
            self._fields_without_prose += 1
        elif self._fields and kind == "end":
            self._fields_without_prose -= not self._fields.pop().shows_prose
        elif self._fields and not (field := self._fields[-1]).shows_prose:
            field.shows_prose = bool(_LINK.match(field.instruction))
            self._fields_without_prose -= field.shows_prose
        self.draft.add_seam()
