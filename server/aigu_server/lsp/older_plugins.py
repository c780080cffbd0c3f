"""Versions 1 and 2 of `aigu/sync`, in which the plugin decides when a round is due.

It carries a buffer's changes, each marked as typed or not, and one thing to do:

    {"buffer": NAME, "open": ABOUT?, "hints": true?, "about": ABOUT?, "close": true?,
     "changes": [{"start": P, "end": P, "text": TEXT, "typed": BOOL}],
     "action": "round" | "pause" | "settle" | "cycle" | "always" | "never" | "accent" | "strip",
     "cursor": P, "range": {"start": P, "end": P}?, "count": N?, "counted": true?}

ABOUT comes when a buffer opens, and whenever it changes. `lacks` has those of the server's
`capabilities.experimental.aiguLetters` that the buffer's encoding cannot hold:

    {"language": ID, "path": PATH, "lacks": LETTERS?, "encrypted": BOOL?}

P is an LSP position or an offset in code points; the reply uses whichever `cursor` does:

    {"words": [{"start": P, "end": P, "old": TEXT, "new": TEXT, "doubtful": BOOL,
                "edits": [{"start": P, "end": P, "text": TEXT}]}], "message": TEXT?}

A buffer opens empty and is filled by changes, so that no message need be larger than a pipe.
A count of 1 is no count, unless it is `counted`. A buffer that opens with `hints` gets LSP's
diagnostics. NAME stands for its URI in those, and in any standard request.

At `initialize`, each side gives its version as `capabilities.experimental.aiguSync`. A plugin that
gives none speaks version 1, which has no "about", "lacks", "encrypted" or "pause".
"""

from typing import Any

from aigu.text.letters import letter_edits
from aigu_server.editing import commands
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.gestures import Report
from aigu_server.editing.rounds import Revision
from aigu_server.editing.workspace import Workspace
from aigu_server.lsp import wire
from aigu_server.lsp.connection import Connection
from aigu_server.lsp.diagnostics import Diagnostics
from aigu_server.lsp.plugins import buffer_for
from aigu_server.lsp.wire import InvalidParamsError, Json, given


class OlderPluginFeatures:
    """The handler of `aigu/sync`."""

    def __init__(
        self, connection: Connection, workspace: Workspace, diagnostics: Diagnostics, encoding: str
    ) -> None:
        self._workspace, self._diagnostics, self._encoding = workspace, diagnostics, encoding
        connection.handle("aigu/sync", self._sync)

    def _sync(self, params: Any) -> Json:
        buffer = buffer_for(params, self._workspace, self._diagnostics, self._encoding)
        if buffer is None:
            return {"words": []}
        # Lua may write an empty list as an object.
        changes = given(params, "changes", list) if params.get("changes") else []
        buffer.follow(_report(buffer, change) for change in changes)
        if "action" not in params:
            return {"words": []}
        revisions, message = self._act(buffer, params)
        by_offset = isinstance(params["cursor"], int)
        reply: Json = {"words": [_word(buffer, revision, by_offset) for revision in revisions]}
        return reply | ({"message": message} if message else {})

    def _act(self, buffer: Buffer, params: Json) -> tuple[list[Revision], str]:
        workspace, action = self._workspace, params["action"]
        cursor = wire.offset(buffer.document, params.get("cursor"), "cursor")
        if action in ("round", "settle"):
            return workspace.round(buffer, cursor, settle=action == "settle"), ""
        if action == "pause":
            return workspace.pause(buffer, cursor), ""
        if action not in commands.NAMES:
            raise InvalidParamsError('there is no such "action"')
        count = max(given(params, "count", int, 1), 1)
        is_counted = count > 1 or params.get("counted")
        span = wire.span(buffer.document, params["range"]) if "range" in params else None
        command = commands.Command(action, cursor, span, count if is_counted else None)
        outcome = commands.run(workspace, buffer, command)
        if action in commands.DECREES:
            self._diagnostics.outdate_all()
        return outcome


def _report(buffer: Buffer, change: Any) -> Report:
    text, typed = given(change, "text", str), given(change, "typed", bool)
    return Report(*wire.span(buffer.document, change), text, typed)


def _word(buffer: Buffer, revision: Revision, by_offset: bool) -> Json:
    start, old, new, doubtful = revision

    def extent(low: int, high: int) -> Json:
        if by_offset:
            return {"start": start + low, "end": start + high}
        return wire.lsp_range(buffer.document, start + low, start + high)

    edits = [extent(low, high) | {"text": text} for low, high, text in letter_edits(old, new)]
    return extent(0, len(old)) | {"old": old, "new": new, "doubtful": doubtful, "edits": edits}
