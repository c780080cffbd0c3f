"""The menu's commands. One that changes nothing says why."""

from __future__ import annotations

from typing import Iterator

from aigu_writer.bridge import Uno, UnoError
from aigu_writer.document import Document
from aigu_writer.passage import Passage, elements
from aigu_writer.process import Json
from aigu_writer.prose import is_protected, is_read_only

_FOR_A_SELECTION = ("accent", "strip")
NAMES = (*_FOR_A_SELECTION, "cycle", "always", "never")


def run(document: Document, name: str) -> None:
    """Do one of `NAMES`."""
    document.catch_up()
    caret = document.caret()
    if is_read_only(document.model):
        document.status.refuse("read-only")
    elif not caret:
        document.status.refuse("no text")
    elif not document.server.connect():
        document.status.warn("no server")
    elif name in _FOR_A_SELECTION:
        _Respelling(document, name).go_on()
    elif is_protected(caret.TextParagraph):
        document.status.refuse("read-only")
    elif field := document.field_at_caret():
        field.look(caret)
        field.ask(name)


class _Respelling:
    """Adds or removes the accents in each part of the selection, one after the other."""

    def __init__(self, document: Document, action: str) -> None:
        self._document, self._action = document, action
        self._parts = _selected(document.model.getCurrentController())
        self._has_changed = False
        self._reason = ""

    def go_on(self) -> None:
        """Ask about the next part."""
        document = self._document
        if not self._parts:
            if self._reason and not self._has_changed:
                document.status.answer(self._reason)
            return
        paragraphs, selection = self._parts.pop(0)
        if all(map(is_protected, paragraphs)):
            document.status.refuse("read-only")
            self.go_on()
            return
        passage = Passage(document.model, paragraphs, masks_protected=True)
        start = end = None
        if selection:
            start, end = map(passage.offset_of, (selection.getStart(), selection.getEnd()))
        # A field of its own, closed at once, in which all the text is already there.
        name = f"selection {id(self)}"
        params = {
            "id": name,
            "text": passage.text,
            "cursor": 0,
            "typed": False,
            "private": True,
            "action": self._action,
            "range": {"start": start or 0, "end": len(passage.text) if end is None else end},
        }
        document.server.ask(params, lambda reply: self._answered(passage, reply))
        document.server.ask({"id": name, "action": "close"})

    def _answered(self, asked: Passage, reply: Json | None) -> None:
        document = self._document
        if not document.is_open:
            return
        document.catch_up()
        if reply is None:
            document.status.warn("no server")
        elif not reply.get("edits"):
            self._reason = reply.get("message", "")
            self.go_on()
        elif not document.may_edit() or not (passage := _if_unchanged(asked)):
            document.status.refuse("overtaken")
        elif not document.write(passage, reply["edits"]):
            document.status.refuse("not taken")
        else:
            self._has_changed = True
            document.absorb_command()
            self.go_on()


def _if_unchanged(passage: Passage) -> Passage | None:
    try:
        now = passage.again()
    except UnoError:
        return None
    return now if now.text == passage.text else None


def _selected(view: Uno) -> list[tuple[list[Uno], Uno]]:
    """Return the paragraphs of each selected part, and its range unless it takes them whole."""
    selection = view.getSelection()
    if selection.supportsService("com.sun.star.text.TextTableCursor"):
        cells = _cells(view.getViewCursor().TextTable, selection.getRangeName())
        return [([paragraph for cell in cells for paragraph in _paragraphs(cell)], None)]
    ranges = []
    if selection.supportsService("com.sun.star.text.TextRanges"):
        ranges = [selection.getByIndex(index) for index in range(selection.getCount())]
    parts = [(list(_paragraphs(part)), part) for part in ranges if part.getString()]
    return parts or [([view.getViewCursor().TextParagraph], None)]


def _paragraphs(container: Uno) -> Iterator[Uno]:
    for element in elements(container):
        if element.supportsService("com.sun.star.text.TextTable"):
            for name in element.getCellNames():
                yield from _paragraphs(element.getCellByName(name))
        else:
            # The element is only the selected part, and the server needs the whole sentence.
            yield element.getStart().TextParagraph


def _cells(table: Uno, corners: str) -> list[Uno]:
    """Return the cells in a rectangle such as "A1:B3"."""

    def place(name: str) -> tuple[tuple[int, bool, str], int]:
        name = name.partition(".")[0]
        column = name.rstrip("0123456789")
        return (len(column), column.islower(), column), int(name[len(column) :])

    columns, rows = zip(*map(place, corners.split(":")))
    return [
        table.getCellByName(name)
        for name in table.getCellNames()
        if min(columns) <= place(name)[0] <= max(columns)
        if min(rows) <= place(name)[1] <= max(rows)
    ]
