"""The floor for the benchmark: a pygls server that keeps no text and makes no edit."""

import logging

from lsprotocol import types
from pygls.lsp.server import LanguageServer

server = LanguageServer("idle", "0", text_document_sync_kind=types.TextDocumentSyncKind.None_)


@server.feature(types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, types.DocumentOnTypeFormattingOptions(" "))
def _nothing(params: types.DocumentOnTypeFormattingParams) -> list[types.TextEdit]:
    return []


@server.feature("aigu/field")
def _no_edits(*params: object) -> dict[str, list[object]]:
    return {"edits": [], "doubts": []}


logging.disable()
server.start_io()
