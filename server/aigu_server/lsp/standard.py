"""What any LSP editor gets, with no client code."""

from typing import Any

from aigu.markup.common import PLAIN
from aigu.selectors.hmm.tags import features_of, part_of_speech
from aigu_server.editing import passages
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.gestures import Report
from aigu_server.editing.storage import Storage, names_a_secret
from aigu_server.editing.windows import TRIGGERS
from aigu_server.editing.workspace import Workspace
from aigu_server.lsp import wire
from aigu_server.lsp.actions import COMMANDS, CodeActions
from aigu_server.lsp.connection import Connection
from aigu_server.lsp.diagnostics import Diagnostics
from aigu_server.lsp.wire import InvalidParamsError, Json

CAPABILITIES = {
    "textDocumentSync": {"openClose": True, "change": 2, "willSaveWaitUntil": True},
    "documentOnTypeFormattingProvider": {
        "firstTriggerCharacter": TRIGGERS[0],
        "moreTriggerCharacter": list(TRIGGERS[1:]),
    },
    "documentFormattingProvider": True,
    "documentRangeFormattingProvider": True,
    "codeActionProvider": True,
    "hoverProvider": True,
    "executeCommandProvider": {"commands": COMMANDS},
}


class StandardFeatures:
    """The handlers of the standard methods."""

    def __init__(
        self,
        connection: Connection,
        workspace: Workspace,
        diagnostics: Diagnostics,
        encoding: str,
        capabilities: object,
    ) -> None:
        self._actions = CodeActions(connection, workspace, capabilities)
        self._connection, self._workspace, self._encoding = connection, workspace, encoding
        self._diagnostics = diagnostics
        for method, handler in {
            "textDocument/didOpen": self._open,
            "textDocument/didChange": self._change,
            "textDocument/didClose": self._close,
            "textDocument/onTypeFormatting": self._type,
            "textDocument/willSaveWaitUntil": self._settle,
            "textDocument/formatting": self._format,
            "textDocument/rangeFormatting": self._format,
            "textDocument/codeAction": self._list_actions,
            "textDocument/hover": self._hover,
            "workspace/executeCommand": self._execute,
            "workspace/didChangeConfiguration": self._configure,
        }.items():
            connection.handle(method, handler)

    def _buffer(self, params: Any) -> Buffer:
        return wire.buffer_named(self._workspace, _uri(params))

    def _open(self, params: Any) -> None:
        uri = _uri(params)
        text, language = (params["textDocument"].get(name) for name in ("text", "languageId"))
        if not isinstance(text, str):
            raise InvalidParamsError("the document has no text")
        path = wire.path_of(uri)
        buffer = self._workspace.open(uri, text, PLAIN, self._encoding)
        buffer.identify(str(language or ""), path)
        buffer.storage = Storage(is_encrypted=names_a_secret(path))
        self._diagnostics.watch(uri)

    def _change(self, params: Any) -> None:
        uri = _uri(params)
        if (buffer := self._workspace.buffers.get(uri)) is None:
            return
        changes = params.get("contentChanges")
        try:
            listed = changes if isinstance(changes, list) else [None]
            buffer.follow(_report(buffer, change) for change in listed)
        except Exception:
            # Edits worked out on a text that is not the editor's would damage it.
            self._close(params)
            raise
        self._diagnostics.outdate(uri)

    def _close(self, params: Any) -> None:
        uri = _uri(params)
        self._workspace.close(uri)
        self._diagnostics.forget(uri)

    def _type(self, params: Any) -> list[Json]:
        buffer = self._buffer(params)
        cursor = wire.offset(buffer.document, params.get("position"))
        # Some editors give the position of the character, not the one after it.
        following = buffer.document.text(cursor, cursor + 1)
        if cursor + 1 == buffer.cursor and following == params.get("ch"):
            cursor += 1
        self._diagnostics.outdate(_uri(params))
        return wire.text_edits(buffer.document, self._workspace.round(buffer, cursor))

    def _settle(self, params: Any) -> list[Json]:
        buffer = self._buffer(params)
        revisions = self._workspace.round(buffer, buffer.cursor, settle=True)
        return wire.text_edits(buffer.document, revisions)

    def _format(self, params: Any) -> list[Json]:
        buffer = self._buffer(params)
        start, end = 0, len(buffer.document)
        if "range" in params:
            start, end = wire.span(buffer.document, params["range"])
        check = self._connection.check_cancelled
        return wire.text_edits(
            buffer.document, passages.accent(self._workspace, buffer, start, end, check)
        )

    def _list_actions(self, params: Any) -> list[Json]:
        return self._actions.at(_uri(params), self._buffer(params), params)

    def _hover(self, params: Any) -> Json | None:
        buffer = self._buffer(params)
        word = passages.word_at(
            self._workspace, buffer, wire.offset(buffer.document, params.get("position"))
        )
        if word is None:
            return None
        tag = passages.reading(self._workspace, buffer, word)
        lines = [f"{spelling}: {share:.1%}" for spelling, share in word.spellings]
        lines.append(
            f"Read as {part_of_speech(tag)} {features_of(tag).replace('|', ' ').strip('_')}".strip()
        )
        return {
            "contents": {"kind": "plaintext", "value": "\n".join(lines)},
            "range": wire.lsp_range(buffer.document, word.start, word.start + len(word.text)),
        }

    def _execute(self, params: Any) -> None:
        self._actions.execute(params)
        self._diagnostics.outdate_all()

    def _configure(self, params: Any) -> None:
        self._workspace.configure(params.get("settings") if isinstance(params, dict) else None)
        self._diagnostics.outdate_all()


def _report(buffer: Buffer, change: Any) -> Report:
    if not (isinstance(change, dict) and isinstance(text := change.get("text"), str)):
        raise InvalidParamsError("a change has no text")
    document = buffer.document
    if change.get("range") is not None:
        return Report(*wire.span(document, change["range"]), text)
    # An editor that reports late may have made Aigu's edit, and undone it, since its last report.
    if len(text) == len(document) and text == document.text():
        buffer.corrections.refuse_offers()
    return Report(0, len(document), text, is_whole_text=True)


def _uri(params: Any) -> str:
    match params:
        case {"textDocument": {"uri": str(uri)}}:
            return uri
    raise InvalidParamsError("the parameters name no document")
