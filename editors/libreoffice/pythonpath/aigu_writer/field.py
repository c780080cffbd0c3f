"""A paragraph that the user types in: it reports each change, and makes the edits that return."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING

from aigu_writer.bridge import Uno, UnoError
from aigu_writer.conversation import Conversation, Report, Step
from aigu_writer.keys import Keys
from aigu_writer.passage import Passage
from aigu_writer.process import Json

if TYPE_CHECKING:
    from aigu_writer.document import Document

# The server forgets a field after an hour.
_LONGEST_SILENCE = 3000


class Field:
    """A `caret` is None when Writer's is not in this paragraph."""

    def __init__(self, document: Document, caret: Uno) -> None:
        self._document = document
        # Writer's own object for a paragraph goes with the second half when Enter cuts it in two.
        self._anchor = caret.getText().createTextCursorByRange(caret)
        passage = self._read()
        self._text, self._cursor = passage.text, passage.offset_of(caret) or 0
        self._reported_cursor = self._cursor
        self._is_waiting = False
        self._last_told = time.time()
        self._conversation = Conversation(document.server, Report(self._text, self._cursor), self)

    @property
    def is_busy(self) -> bool:
        """Whether a reply is on its way."""
        return self._conversation.is_busy

    @property
    def may_change(self) -> bool:
        """Whether a word may still get accents."""
        return self._is_waiting or self.is_busy or bool(self._conversation.backlog)

    def is_gone(self) -> bool:
        """Tell whether the paragraph went with its table or note, or the server has let it go."""
        try:
            return (
                not self._anchor.TextParagraph or time.time() > self._last_told + _LONGEST_SILENCE
            )
        except UnoError:
            return True

    def holds(self, caret: Uno) -> bool:
        """Tell whether a place is in this paragraph."""
        return bool(caret and self._anchor.TextParagraph == caret.TextParagraph)

    def look(
        self, caret: Uno, keys: Keys | None = None, *, undo: bool = False, private: bool = False
    ) -> None:
        """Report whatever has changed since the last look."""
        passage = self._read()
        text, cursor = passage.text, passage.offset_of(caret) if caret else None
        if text == self._text:
            if cursor is not None and cursor != self._cursor:
                self._cursor = cursor
                if self.may_change and not undo:
                    self._tell(step=Step.MOVED)
            return
        if cursor is None:
            # Enter cuts the paragraph short; any other change keeps the distance to its end.
            cursor = len(text) if keys else max(self._cursor + len(text) - len(self._text), 0)
        letters = keys.over_selection if keys else ""
        if keys and letters and text[:cursor].endswith(letters):
            # In one change, a letter that the old text also had would pass for old.
            start = cursor - len(letters)
            rest = text[:start] + text[cursor:]
            self._changed(rest, start, typed=keys.explain(self._text, rest, start))
            self._changed(text, cursor, typed=True)
        else:
            typed = keys is not None and keys.explain(self._text, text, cursor)
            self._changed(text, cursor, typed=typed, undo=undo, private=private)

    def stay_with(self, line: str) -> None:
        """Follow a line that was typed at the paragraph's start, and ended, all in one go.

        Its letters have pushed the anchor along, and Enter has taken that to the next paragraph.
        """
        if self._cursor == 0 and self._read().text == self._text:
            above = self._anchor.getText().createTextCursorByRange(self._anchor)
            is_there = above.gotoPreviousParagraph(False)
            if is_there and above.TextParagraph.getString().lower() == line.lower():
                self._anchor = above

    def ask(self, action: str) -> None:
        """Send one of the actions of `aigu/field`."""
        self._tell(action=action)

    def close(self) -> None:
        """Stop following the paragraph."""
        self._conversation.close()

    def may_edit(self) -> bool:
        """Tell whether edits could be made now."""
        return self._document.may_edit()

    def answered(self, report: Report, reply: Json) -> None:
        """Show what the server says, and make its edits unless the user has overtaken them."""
        document = self._document
        document.catch_up()
        self._is_waiting = reply.get("waiting", False)
        if "message" in reply and ("edits" in reply or report.action):
            document.status.answer(reply["message"])
        if report.text == self._text and not reply.get("edits"):
            spans = reply.get("doubts", ())
            document.status.set_doubts([self._text[at["start"] : at["end"]] for at in spans])
        if reply.get("edits") and self._still_fits(report, reply["edits"]) and self.may_edit():
            self._make(reply["edits"])
        if reply.get("again") and not self._conversation.backlog:
            self._tell()

    def _still_fits(self, report: Report, edits: list[Json]) -> bool:
        """Tell whether what came after `report` has left alone the words that `edits` are for."""
        later = self._conversation.backlog
        if all(other.text == report.text and not other.undo for other in later):
            return True
        is_finished = any(not c.isalpha() for c in report.text[edits[0]["end"] : report.cursor])
        return is_finished and all(other.step is Step.TYPED_ON for other in later)

    def _make(self, edits: list[Json]) -> None:
        if self.is_gone():
            return
        passage = self._read()
        if passage.text == self._text and not self._document.write(passage, edits):
            self._document.drop(self)
            return
        caret = self._document.caret()
        self.look(caret if self.holds(caret) else None)

    def _read(self) -> Passage:
        self._anchor.gotoStartOfParagraph(False)
        return Passage(self._document.model, [self._anchor.TextParagraph])

    def _changed(
        self, text: str, cursor: int, *, typed: bool, undo: bool = False, private: bool = False
    ) -> None:
        types_on = typed and _continues(Report(self._text, self._reported_cursor), text, cursor)
        self._text, self._cursor = text, cursor
        step = Step.TYPED_ON if types_on else None
        self._tell(typed=typed, undo=undo, private=private, step=step)

    def _tell(
        self,
        *,
        typed: bool = False,
        undo: bool = False,
        private: bool = False,
        action: str = "",
        step: Step | None = None,
    ) -> None:
        self._reported_cursor, self._last_told = self._cursor, time.time()
        private = private or self._document.is_encrypted
        self._conversation.tell(
            Report(self._text, self._cursor, typed, undo, private, action, step)
        )


def _continues(before: Report, text: str, cursor: int) -> bool:
    """Tell whether text was only added, where the cursor was."""
    head, tail = before.text[: before.cursor], before.text[before.cursor :]
    return cursor > before.cursor and text.startswith(head) and text[cursor:] == tail
