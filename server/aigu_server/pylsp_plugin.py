"""For python-lsp-server: missing accents in French comments and docstrings."""

import logging
import threading
from functools import cache
from typing import Any

from pylsp import hookimpl

from aigu.restorer import Word
from aigu.text.letters import strip
from aigu_server.editing import hints, passages
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.rounds import Revision
from aigu_server.editing.workspace import Workspace
from aigu_server.lsp import wire
from aigu_server.markup import scanner_for
from aigu_server.personal import word_file
from aigu_server.settings import Settings

# pylsp lints on a timer's thread, and answers code actions on its own.
_IN_USE = threading.Lock()


@hookimpl
def pylsp_settings() -> dict[str, Any]:
    """Turn the plugin on."""
    return {"plugins": {"aigu": {"enabled": True}}}


@hookimpl
def pylsp_lint(config: Any, document: Any) -> list[dict[str, Any]]:
    """Return a hint for each word that lacks its accents."""
    buffer, words = _missing(config, document)
    return [wire.diagnostic(buffer.document, hints.missing_accent(word)) for word in words]


@hookimpl
def pylsp_code_actions(config: Any, document: Any, range: dict[str, Any]) -> list[dict[str, Any]]:
    """Return a quick fix for each hint in the range."""
    buffer, words = _missing(config, document)
    start, end = wire.span(buffer.document, range)
    actions = []
    for word in words:
        if word.start <= end and word.end >= start:
            revision = Revision(word.start, strip(word.choice), word.choice)
            action = wire.code_action(
                document.uri, buffer.document, f"Write “{word.choice}”", [revision]
            )
            hint = wire.diagnostic(buffer.document, hints.missing_accent(word))
            actions.append(action | {"diagnostics": [hint]})
    return actions


def _missing(config: Any, document: Any) -> tuple[Buffer, list[Word]]:
    settings = dict(config.plugin_settings("aigu", document_path=document.path))
    settings.pop("enabled", None)
    text = document.source[: passages.MAX_PASSAGE]
    with _IN_USE:
        workspace = _workspace()
        buffer = Buffer(text, scanner_for("python", ""), "utf-16", workspace.entries)
        prose = buffer.view.prose(0, len(text))
        workspace.configure(settings)
        buffer.usage.observe(prose, workspace.restorer.model.entries)
        words = list(workspace.restorer.words(prose, workspace.usages(buffer)))
    sure = (word for word in words if word.confidence >= workspace.settings.doubt_threshold)
    return buffer, [word for word in sure if passages.is_missing(buffer, word)]


@cache
def _workspace() -> Workspace:
    return Workspace(Settings(), word_file.default_path(), logging.getLogger(__name__).warning)
