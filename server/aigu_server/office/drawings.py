"""The text of Office's drawings: slides, shapes, chart titles and SmartArt."""

from aigu_server.office.parts import Attributes, Closer, skip, unread
from aigu_server.office.prose import TEMPLATES, ProseReader
from aigu_server.office.styles import look_of_font

_PRINTED_PLACEHOLDERS = ("ftr", "hdr")


class DrawingReader(ProseReader):
    """Reads DrawingML, which every Office format may hold."""

    def __init__(self) -> None:
        super().__init__()
        self._is_prompt = False
        self.handlers = {
            "mc:AlternateContent": self._alternatives,
            "mc:Choice": self._alternative,
            "mc:Fallback": self._alternative,
            "a:p": lambda attributes: unread if self._is_prompt else self.paragraph(attributes),
            "a:r": self._scope,
            "a:t": self.text,
            "a:br": self.stands_for("\n"),
            "a:fld": self.fixed,
            "a:latin": self._font,
            "m:oMath": self.slot,
            **dict.fromkeys(("p:sp", "p:pic", "p:graphicFrame"), self._shape),
            "p:ph": self._placeholder,
            "p:text": self.plain_paragraph,
            # SmartArt is stored twice: as data, and as the drawing that was made of it.
            "dgm:dataModel": lambda _: self.in_family("diagram"),
            "dgm:drawing": lambda _: self.in_family("diagram"),
            **dict.fromkeys(("p:txBody", "a:txBody", "xdr:txBody", "c:rich"), self._scope),
            **dict.fromkeys(("p:sldMaster", "p:sldLayout"), self._template),
            **dict.fromkeys(("p:notesMaster", "p:handoutMaster"), self._template),
            **dict.fromkeys(("a:endParaRPr", "c:txPr", "p:txStyles"), skip),
            **{f"a:lvl{level}pPr": skip for level in range(2, 10)},
        }

    def _alternatives(self, attributes: Attributes) -> Closer:
        """A text box is stored twice, for new programs and for old ones."""
        return self.in_family(self.family or object())

    def _alternative(self, attributes: Attributes) -> Closer:
        outer, close_paragraph = self.draft, self.paragraph(attributes)

        def close() -> None:
            has_runs = self.draft.length
            close_paragraph()
            if has_runs and outer.length:
                self.slot(attributes)

        return close

    def _scope(self, attributes: Attributes) -> Closer:
        """A font holds to the end of the run, or of the text, that sets it."""
        return self.styled()

    def _shape(self, attributes: Attributes) -> Closer:
        def close() -> None:
            self._is_prompt = False

        return close

    def _font(self, attributes: Attributes) -> None:
        self.look = self.look.under(look_of_font(attributes.get("typeface")))

    def _template(self, attributes: Attributes) -> Closer:
        return self.in_family(TEMPLATES)

    def _placeholder(self, attributes: Attributes) -> None:
        """In a master or a layout, most placeholders hold only "Click to edit"."""
        is_printed = attributes.get("type") in _PRINTED_PLACEHOLDERS
        self._is_prompt = self.family == TEMPLATES and not is_printed
