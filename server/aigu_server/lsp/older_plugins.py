"""`aigu/sync`, the request that the plugins make. It is internal.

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

from aigu.text.letters import letter_edits, strip
from aigu_server.editing import passages
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.cycling import cycle
from aigu_server.editing.gestures import Report
from aigu_server.editing.rounds import Revision
from aigu_server.editing.storage import Storage, names_a_secret
from aigu_server.editing.workspace import Workspace
from aigu_server.lsp import wire
from aigu_server.lsp.connection import Connection
from aigu_server.lsp.diagnostics import Diagnostics
from aigu_server.lsp.wire import InvalidParamsError, Json
from aigu_server.markup.common import PLAIN
from aigu_server.personal.word_file import ALWAYS, NEVER, DictionaryError

PROTOCOL_VERSIONS = (1, 2)
_ENCRYPTED = "Aigu: not saved, as this buffer is encrypted and the dictionary is not"


class PluginFeatures:
    """The handler of `aigu/sync`."""

    def __init__(
        self, connection: Connection, workspace: Workspace, diagnostics: Diagnostics, encoding: str
    ) -> None:
        self._workspace, self._diagnostics, self._encoding = workspace, diagnostics, encoding
        connection.handle("aigu/sync", self._sync)

    def _sync(self, params: Any) -> Json:
        if not (isinstance(params, dict) and isinstance(name := params.get("buffer"), str)):
            raise InvalidParamsError("the parameters name no buffer")
        match params:
            case {"close": True}:
                self._workspace.close(name)
                self._diagnostics.forget(name)
                return {"words": []}
            case {"open": dict()}:
                self._workspace.open(name, "", PLAIN, self._encoding)
                if params.get("hints"):
                    self._diagnostics.watch(name)
        buffer = wire.buffer_named(self._workspace, name)
        self._diagnostics.outdate(name)
        if about := params.get("open") or params.get("about"):
            _describe(buffer, about)
        buffer.follow(
            Report(*wire.span(buffer.document, change), change["text"], change["typed"])
            for change in params.get("changes") or ()
        )
        if "action" not in params:
            return {"words": []}
        revisions, message = self._act(buffer, params)
        by_offset = isinstance(params["cursor"], int)
        reply: Json = {"words": [_word(buffer, revision, by_offset) for revision in revisions]}
        return reply | ({"message": message} if message else {})

    def _act(self, buffer: Buffer, params: Json) -> tuple[list[Revision], str]:
        workspace, action = self._workspace, params["action"]
        cursor = wire.offset(buffer.document, params.get("cursor"))
        if action in ("round", "settle"):
            return workspace.round(buffer, cursor, settle=action == "settle"), ""
        if action == "pause":
            return workspace.pause(buffer, cursor), ""
        if action == "cycle":
            count = max(params.get("count", 1), 1)
            is_counted = count > 1 or params.get("counted")
            revision = cycle(workspace, buffer, cursor, count if is_counted else None)
            return ([revision], "") if revision else ([], "No word here has another spelling")
        if action in (ALWAYS, NEVER):
            if buffer.storage.is_encrypted:
                return [], _ENCRYPTED
            word = next(passages.words_before(workspace, buffer, cursor), None)
            if word is None:
                return [], "There is no word here"
            entry = buffer.as_entry(word.start, word.text, workspace.entries())
            try:
                message = workspace.decree(action, entry)
            except DictionaryError as error:
                # An error reply would make the plugin start the buffer afresh.
                return [], f"Aigu: {error}"
            self._diagnostics.outdate_all()
            chosen = word.text if action == ALWAYS else strip(word.text)
            buffer.authorship.commanded = {chosen}
            return [Revision(word.start, word.text, chosen)], message
        if "range" in params:
            start, end = wire.span(buffer.document, params["range"])
        else:
            start, end = passages.paragraph_at(buffer, cursor)
        if action == "accent":
            return passages.accent(workspace, buffer, start, end), ""
        if action == "strip":
            return passages.unaccent(buffer, start, end), ""
        raise InvalidParamsError("there is no such action")


def _describe(buffer: Buffer, about: object) -> None:
    match about:
        case {"language": str(language), "path": str(path), **rest}:
            buffer.identify(language, path)
            is_encrypted = rest.get("encrypted") is True or names_a_secret(path)
            buffer.storage = Storage(str(rest.get("lacks") or ""), is_encrypted)
        case _:
            raise InvalidParamsError("a buffer needs a language and a path")


def _word(buffer: Buffer, revision: Revision, by_offset: bool) -> Json:
    start, old, new, doubtful = revision

    def extent(low: int, high: int) -> Json:
        if by_offset:
            return {"start": start + low, "end": start + high}
        return wire.lsp_range(buffer.document, start + low, start + high)

    edits = [extent(low, high) | {"text": text} for low, high, text in letter_edits(old, new)]
    return extent(0, len(old)) | {"old": old, "new": new, "doubtful": doubtful, "edits": edits}
