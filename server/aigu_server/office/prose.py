"""What the readers of all formats do: gather text into paragraphs, which may be nested."""

from collections.abc import Hashable

from aigu.text.tokens import OPAQUE
from aigu_server.office.archive import Archive
from aigu_server.office.paragraphs import NOWHERE, Draft, Paragraph
from aigu_server.office.parts import Attributes, Closer, Handler, Reader, unread
from aigu_server.office.styles import FIXED_LOOK, PLAIN_LOOK, Look

TEMPLATES = "templates"
"""The family of the paragraphs on master pages, which often repeat each other."""


class ProseReader(Reader):
    """Collects the paragraphs of the parts that it reads."""

    def __init__(self) -> None:
        super().__init__()
        self.paragraphs: list[Paragraph] = []
        self.draft = Draft()
        self.look = PLAIN_LOOK
        self.family: Hashable = None

    def read(self, archive: Archive, part: str) -> None:
        """See `Reader`. Text that stands in no paragraph is not carried into the next part."""
        self.draft = Draft()
        super().read(archive, part)

    def add(self, text: str, offset: int) -> None:
        """Add text to the open paragraph."""
        self.draft.add(text, offset, self.look.role)

    def add_flowing(self, text: str, offset: int) -> None:
        """See `Draft.add_flowing`."""
        self.draft.add_flowing(text, offset, self.look.role)

    def finish_paragraph(self) -> Paragraph | None:
        """Keep and return the open paragraph, if it has any text, and start another."""
        if not self.draft.length:
            return None
        self.paragraphs.append(self.draft.finished(self.part, self.family))
        self.draft = Draft()
        return self.paragraphs[-1]

    def paragraph(self, attributes: Attributes) -> Closer:
        """Handle a paragraph. One that it interrupts, as a text box does, goes on after it."""
        outer, look = self.draft, self.look
        self.draft = Draft()

        def close() -> None:
            self.finish_paragraph()
            self.draft, self.look = outer, look

        return close

    def plain_paragraph(self, attributes: Attributes) -> Closer:
        """Handle an element that holds a paragraph's text and no runs."""
        return self.text_to(self.add, self.paragraph(attributes))

    def text(self, attributes: Attributes) -> Closer:
        """Handle an element that holds the text of a run."""
        return self.text_to(self.add)

    def styled(self, look: Look = PLAIN_LOOK, *, afresh: bool = False) -> Closer:
        """Give the element that opens a look: on top of the one around it, or `afresh`."""
        before = self.look
        self.look = look if afresh else before.under(look)

        def close() -> None:
            self.look = before

        return close

    def fixed(self, attributes: Attributes) -> Closer:
        """Handle an element whose text is shown, but is not prose."""
        return self.styled(FIXED_LOOK)

    def in_family(self, family: Hashable) -> Closer:
        """Put the paragraphs of the element that opens in a family. See `Paragraph.family`."""
        before, self.family = self.family, family

        def close() -> None:
            self.family = before

        return close

    def stands_for(self, character: str) -> Handler:
        """Return the handler of an element that stands for a character, such as a tab."""

        def handle(attributes: Attributes) -> Closer:
            self.draft.add(character, NOWHERE)
            return unread

        return handle

    def slot(self, attributes: Attributes) -> Closer:
        """Handle what holds a place in the sentence and has no words, such as an equation."""
        if self.draft.length:
            self.draft.add(OPAQUE, NOWHERE)
        return unread

    def seam(self, attributes: Attributes) -> Closer:
        """Handle an element across whose edges two letters must not become one."""
        self.draft.add_seam()
        return self.draft.add_seam

    def deleted(self, attributes: Attributes) -> Closer:
        """Handle text that a tracked change has removed."""
        self.draft.add_seam()
        return unread


def together(*closers: Closer) -> Closer:
    """Return a closer that undoes several things, the last first."""

    def close() -> None:
        for closer in reversed(closers):
            closer()

    return close
