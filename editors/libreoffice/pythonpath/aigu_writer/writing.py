"""Making the server's edits in a document: all of them or none, as one step of Undo."""

from __future__ import annotations

from typing import Sequence

from aigu_writer.bridge import Uno, UnoError
from aigu_writer.passage import Passage, string_of
from aigu_writer.process import Json

UNDO_TITLE = "Aigu"
_LONGEST_MOVE = 32_000
# Writer does not carry these on to a letter that is put after the last one that has them.
_MAY_NOT_SPREAD = ("CharStyleName", "HyperLinkURL", "HyperLinkTarget", "HyperLinkName")


class _MismatchError(Exception):
    """The document does not hold the letter that was read."""


def write(model: Uno, passage: Passage, edits: Sequence[Json]) -> bool:
    """Make edits, which come last first, in a passage just read. Tell whether that worked."""
    history, writer = model.getUndoManager(), _Writer(passage)
    # The page is then laid out once, and not for each letter.
    model.lockControllers()
    history.enterUndoContext(UNDO_TITLE)
    try:
        for edit in edits:
            writer.replace(edit["start"], edit["end"], edit["text"])
        is_right = passage.again().text == _edited(passage.text, edits)
    except (_MismatchError, UnoError):
        is_right = False
    finally:
        history.leaveUndoContext()
        model.unlockControllers()
    if (
        not is_right
        and writer.has_written
        and history.getAllUndoActionTitles()[:1] == (UNDO_TITLE,)
    ):
        history.undo()
        history.clearRedo()
    return is_right


def _edited(text: str, edits: Sequence[Json]) -> str:
    pieces, end = [], len(text)
    for edit in edits:
        pieces += [text[edit["end"] : end], edit["text"]]
        end = edit["start"]
    return text[:end] + "".join(reversed(pieces))


class _Writer:
    def __init__(self, passage: Passage) -> None:
        self._passage = passage
        self.has_written = False

    def replace(self, start: int, end: int, letters: str) -> None:
        """Put the new letters beside the old, and then erase the old.

        Setting a range's string would lose its formatting. The new letters go inside the run if
        they can: at its edge they would fall out of a bookmark or a comment's range.
        """
        run = self._passage.run_at(start)
        if run is None or end <= start:
            raise _MismatchError
        run_end = run.start + len(run.text)
        goes_before = run.start < start == run_end - 1
        old = self._select(start)
        self.has_written = True
        old.getText().insertString(old.getStart() if goes_before else old.getEnd(), letters, False)
        if len(run.text) == 1:
            _dress_like(self._select(start), len(letters))
        for offset in reversed(range(start, end)):
            has_moved = goes_before if offset == start else offset < run_end
            self._select(offset, past=len(letters) * has_moved).setString("")

    def _select(self, offset: int, past: int = 0) -> Uno:
        """Return a cursor on a letter of the passage, which has since been moved `past` others."""
        run = self._passage.run_at(offset)
        if run is None:
            raise _MismatchError
        cursor = run.portion.getText().createTextCursorByRange(run.portion.getStart())
        steps = offset - run.start + past
        while steps > 0:
            cursor.goRight(min(steps, _LONGEST_MOVE), False)
            steps -= _LONGEST_MOVE
        cursor.goRight(1, True)
        if string_of(cursor) != self._passage.text[offset]:
            raise _MismatchError
        return cursor


def _dress_like(old: Uno, count: int) -> None:
    """Give the letters just after `old` the formatting that they did not take from it."""
    new = old.getText().createTextCursorByRange(old.getEnd())
    new.goRight(count, True)
    for name in _MAY_NOT_SPREAD:
        if new.getPropertyValue(name) != (value := old.getPropertyValue(name)):
            new.setPropertyValue(name, value)
