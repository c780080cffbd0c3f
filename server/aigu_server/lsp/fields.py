"""`aigu/field`, the request for any text field. docs/dev/clients.md describes it."""

import time
from collections.abc import Callable
from typing import Any

from aigu.markup import scanner_named
from aigu.markup.common import PLAIN
from aigu.text.letters import letter_edits
from aigu_server.editing import passages
from aigu_server.editing.commands import Command
from aigu_server.editing.document import TooLargeError, characters_in, units_in
from aigu_server.editing.fields import Field
from aigu_server.editing.rounds import Revision
from aigu_server.editing.session import ACTIONS, Reply
from aigu_server.editing.storage import Storage
from aigu_server.editing.workspace import Workspace
from aigu_server.lsp.connection import Connection
from aigu_server.lsp.wire import InvalidParamsError, Json, given, given_offset

MAX_FIELDS = 32
FORGOTTEN_AFTER_SECONDS = 3600
_ACTIONS = (*ACTIONS, "spellings", "close")
_SWITCHES = ("private", "hold", "ahead", "undo")


class FieldFeatures:
    """The handler of `aigu/field`, and the fields that are open."""

    def __init__(self, connection: Connection, workspace: Workspace, encoding: str) -> None:
        self._workspace, self._encoding = workspace, encoding
        self._fields: dict[str, tuple[Field, float]] = {}
        """Each with the time of its last message; the one used last is last."""
        connection.handle("aigu/field", self._answer)

    def _answer(self, params: Any) -> Json:
        name = _name(params)
        action = given(params, "action", str, "")
        if action and action not in _ACTIONS:
            raise InvalidParamsError(f'"action" must be one of {", ".join(_ACTIONS)}')
        if action == "close":
            self._close(name)
            return {"edits": [], "doubts": [], "waiting": False}

        # Everything is checked first, so that a bad request changes nothing.
        text = given(params, "text", str)
        if len(text) > passages.MAX_PASSAGE:
            raise TooLargeError(f"a field has at most {passages.MAX_PASSAGE:,} characters")
        cursor, typed = self._offset(text, params, "cursor"), given(params, "typed", bool)
        private, hold, ahead, undo = (given(params, switch, bool, False) for switch in _SWITCHES)
        language = given(params, "language", str, "")
        if language and not scanner_named(language):
            raise InvalidParamsError('"language" is not one that Aigu knows')
        count = max(given(params, "count", int, 0), 0) or None
        is_whole = params.get("range") is None
        span = (0, len(text)) if is_whole else self._span(text, params)
        command = Command(action, cursor, span, count, spares_quotes=is_whole)

        field = self._field(name, text)
        if language:
            field.buffer.identify(language, "")
        field.buffer.storage = Storage(is_encrypted=private)
        field.update(text, cursor, typed=typed, is_undo=undo)
        if action in ACTIONS:
            field.session.ask(command)
        reply = field.session.reply(cursor, hold=hold)
        if action == "settle":
            # A chat box is emptied next, which must not take a correction back.
            self._workspace.learn(field.buffer, unfinished_too=True)
        return self._encode(field, reply, cursor, ahead=ahead, spellings=action == "spellings")

    def _offset(self, text: str, params: Any, name: str) -> int:
        units = given_offset(params, name, units_in(text, self._encoding))
        return characters_in(text, units, self._encoding)

    def _span(self, text: str, params: Json) -> tuple[int, int]:
        extent = given(params, "range", dict)
        start, end = sorted(self._offset(text, extent, side) for side in ("start", "end"))
        return start, end

    def _field(self, name: str, text: str) -> Field:
        """Return a field, which opens with `text` if it is new, and drop the forgotten ones."""
        now = time.monotonic()
        field = self._fields.pop(name)[0] if name in self._fields else None
        for other, (_, used) in list(self._fields.items()):
            if len(self._fields) < MAX_FIELDS and now - used < FORGOTTEN_AFTER_SECONDS:
                break
            self._close(other)
        if field is None:
            field = Field(self._workspace, self._workspace.open(name, text, PLAIN, self._encoding))
        self._fields[name] = field, now
        return field

    def _close(self, name: str) -> None:
        self._fields.pop(name, None)
        self._workspace.close(name)

    def _encode(
        self, field: Field, reply: Reply, cursor: int, *, ahead: bool, spellings: bool
    ) -> Json:
        document = field.buffer.document
        has_wide_letters = document.units_before(len(document)) > len(document)
        units = document.units_before if has_wide_letters else int

        def extent(start: int, end: int) -> Json:
            return {"start": units(start), "end": units(end)}

        result: Json = {
            "edits": _edits(reply.revisions, extent),
            "doubts": [extent(*span) for span in field.doubts()],
            "waiting": reply.waiting,
        }
        if reply.again:
            result["again"] = True
        if reply.message:
            result["message"] = reply.message
        if ahead:
            result["ahead"] = _edits(field.preview(cursor) if reply.waiting else [], extent)
        if spellings and (word := passages.word_at(self._workspace, field.buffer, cursor)):
            listed = [spelling for spelling, _ in word.spellings]
            field.buffer.corrections.suggested = set(listed) - {word.text}
            result["spellings"] = extent(word.start, word.start + len(word.text))
            result["spellings"]["spellings"] = listed
        return result


def _name(params: Any) -> str:
    """Return a name for the field's buffer that no editor's document has."""
    is_number = isinstance(params, dict) and type(params.get("id")) is int
    return "\0" + (str(params["id"]) if is_number else given(params, "id", str))


def _edits(revisions: list[Revision], extent: Callable[[int, int], Json]) -> list[Json]:
    edits = [
        extent(start + low, start + high) | {"text": letters}
        for start, old, new, _ in revisions
        for low, high, letters in letter_edits(old, new)
    ]
    return edits[::-1]
