"""`aigu/sync` and `aigu/kind`, the plugins' own requests. docs/dev/clients.md describes them."""

from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import Any

from aigu.markup.common import PLAIN
from aigu.text.letters import letter_edits
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.commands import DECREES, Command
from aigu_server.editing.document import MAX_CHARACTERS, Document
from aigu_server.editing.gestures import Report
from aigu_server.editing.kinds import reason_to_stay_off
from aigu_server.editing.session import ACTIONS, Reply, Session
from aigu_server.editing.storage import Storage, names_a_secret
from aigu_server.editing.workspace import Workspace
from aigu_server.lsp import wire
from aigu_server.lsp.connection import Connection
from aigu_server.lsp.diagnostics import Diagnostics
from aigu_server.lsp.past import Past
from aigu_server.lsp.wire import InvalidParamsError, Json, given

PROTOCOL_VERSIONS = (1, 2, 3)

_Locate = Callable[[Any, str], int]
"""Gives the offset of the position of that name in a JSON object."""


class PluginFeatures:
    """The handlers of those requests."""

    def __init__(
        self, connection: Connection, workspace: Workspace, diagnostics: Diagnostics, encoding: str
    ) -> None:
        self._workspace, self._diagnostics, self._encoding = workspace, diagnostics, encoding
        self._sessions: dict[str, tuple[Session, Past]] = {}
        connection.handle("aigu/sync", self._sync)
        connection.handle("aigu/kind", _kind)

    def _sync(self, params: Any) -> Json:
        name = given(params, "buffer", str)
        try:
            buffer = buffer_for(params, self._workspace, self._diagnostics, self._encoding)
            if buffer is None:
                self._sessions.pop(name, None)
                return {"edits": [], "marks": [], "waiting": False}
            if params.get("open") is not None or name not in self._sessions:
                self._sessions[name] = Session(self._workspace, buffer), Past(buffer.document)
            return self._answer(params, buffer.document, *self._sessions[name])
        except Exception:
            # Edits worked out on a text that is not the editor's would damage it.
            self._sync({"buffer": name, "close": True})
            raise

    def _answer(self, params: Json, document: Document, session: Session, past: Past) -> Json:
        if params.get("missed"):
            session.missed()
        locate = partial(_offset, document)
        events = given(params, "events", list, [])
        for kind, run in groupby(events, _kind_of_event):
            if kind == "past":
                for event in run:
                    _note_past(past, event)
                continue
            past.hand_to(session)
            if kind == "change":
                session.follow(_report(change, locate) for change in run)
            else:
                for action in run:
                    session.ask(_command(action, locate))
        hold, keep_length = bool(params.get("hold")), bool(params.get("keepLength"))
        if not hold:
            past.hand_to(session)
        reply = session.reply(locate(params, "cursor"), hold=hold, keep_length=keep_length)
        if any(event.get("action") in DECREES for event in events):
            self._diagnostics.outdate_all()
        return _encode(document, reply, by_offset=isinstance(params["cursor"], int))


def buffer_for(
    params: Any, workspace: Workspace, diagnostics: Diagnostics, encoding: str
) -> Buffer | None:
    """Open, describe or close a buffer as a request of any version says. Return it if open."""
    name = given(params, "buffer", str)
    if params.get("close") is True:
        workspace.close(name)
        diagnostics.forget(name)
        return None
    is_opening = params.get("open") is not None
    if is_opening:
        workspace.open(name, "", PLAIN, encoding)
        if params.get("hints"):
            diagnostics.watch(name)
    buffer = wire.buffer_named(workspace, name)
    diagnostics.outdate(name)
    if is_opening or params.get("about"):
        about = given(params, "open" if is_opening else "about", dict)
        path = given(about, "path", str)
        buffer.identify(given(about, "language", str), path)
        is_encrypted = about.get("encrypted") is True or names_a_secret(path)
        lacks = str(about.get("lacks") or "")
        buffer.storage = Storage(lacks, is_encrypted, about.get("readOnly") is True)
    return buffer


def _kind(params: Any) -> Json:
    language, path, opening = (given(params, n, str, "") for n in ("language", "path", "opening"))
    reason = reason_to_stay_off(language, path, opening)
    return {"on": False, "reason": reason} if reason else {"on": True}


def _kind_of_event(event: Any) -> str:
    if not isinstance(event, dict):
        raise InvalidParamsError('each of the "events" must be an object')
    return "past" if event.get("past") else "action" if "action" in event else "change"


def _offset(document: Document, holder: Any, name: str) -> int:
    position = holder.get(name)
    if not isinstance(position, int):
        return wire.offset(document, position, name)
    if not 0 <= position <= document.units_before(len(document)):
        raise InvalidParamsError(f'"{name}" is not a place in the text')
    return document.offset_after(position)


def _past_offset(holder: Any, name: str) -> int:
    return wire.given_offset(holder, name, 4 * MAX_CHARACTERS)


def _span(holder: Json, locate: _Locate) -> tuple[int, int]:
    start, end = sorted(locate(holder, side) for side in ("start", "end"))
    return start, end


def _report(change: Json, locate: _Locate) -> Report:
    text, typed = given(change, "text", str), given(change, "typed", bool)
    return Report(*_span(change, locate), text, typed, is_undo=bool(change.get("undo")))


def _command(event: Json, locate: _Locate) -> Command:
    if event["action"] not in ACTIONS:
        raise InvalidParamsError(f'"action" must be one of {", ".join(ACTIONS)}')
    span = _span(given(event, "range", dict), locate) if event.get("range") else None
    count = max(given(event, "count", int, 0), 0) or None
    return Command(event["action"], locate(event, "cursor"), span, count)


def _note_past(past: Past, event: Json) -> None:
    if "action" in event:
        past.asked(_command(event, _past_offset))
    else:
        start, end, text, typed, *_ = _report(event, _past_offset)
        past.changed(start, end, text, bool(typed))


def _encode(document: Document, reply: Reply, *, by_offset: bool) -> Json:
    def extent(start: int, end: int) -> Json:
        if by_offset:
            return {"start": document.units_before(start), "end": document.units_before(end)}
        return wire.lsp_range(document, start, end)

    edits = [
        extent(start + low, start + high) | {"old": old[low:high], "text": letters}
        for start, old, new, _ in reply.revisions
        for low, high, letters in letter_edits(old, new)
    ]
    marks = [
        extent(start, end) | {"doubtful": doubtful, "flash": flash}
        for start, end, doubtful, flash in reply.marks
    ]
    result = {"edits": edits[::-1], "marks": marks, "waiting": reply.waiting}
    optional = {"again": reply.again, "midWord": reply.mid_word, "message": reply.message}
    return result | {name: value for name, value in optional.items() if value}
