"""For python-lsp-server: missing accents in French comments and docstrings."""

import logging
import threading
from functools import cache, lru_cache
from typing import Any

from pylsp import hookimpl

from aigu.markup.common import PLAIN
from aigu.restorer import Word
from aigu.text.letters import strip
from aigu.usage import Usage
from aigu.words.languages import NO_WORDS
from aigu_server.editing import hints, passages
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.changes import Change, common_length
from aigu_server.editing.rounds import Revision
from aigu_server.editing.workspace import Workspace
from aigu_server.lsp import wire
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
    buffer, words = _missing(config, document, range)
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


def _missing(
    config: Any, document: Any, span: dict[str, Any] | None = None
) -> tuple[Buffer, list[Word]]:
    """Return the words that lack accents, in the whole document or around an LSP range."""
    settings = dict(config.plugin_settings("aigu", document_path=document.path))
    settings.pop("enabled", None)
    with _IN_USE:
        workspace = _workspace()
        workspace.configure(settings)
        source = _source(document.uri)
        source.follow(document.source[: passages.MAX_PASSAGE])
        buffer, restorer = source.buffer, workspace.restorer_for(source.buffer)
        if span is None:
            origin, prose, elsewhere = 0, buffer.view.whole(), NO_WORDS
            buffer.habits.usage, source.tally = Usage(), restorer.tally(prose)
            buffer.habits.usage.observe(prose, workspace.entries())
        else:
            start, end = wire.span(buffer.document, span)
            origin, elsewhere = max(start - passages.QUICK_REACH, 0), source.tally
            prose = buffer.view.prose(origin, end + passages.QUICK_REACH)
        words = list(restorer.words(prose, workspace.usages(buffer), origin, elsewhere))
    sure = (word for word in words if word.confidence >= workspace.settings.doubt_threshold)
    return buffer, [word for word in sure if passages.is_missing(buffer, word)]


class _Source:
    """A file as it was last seen, so that only what has changed is lexed again."""

    def __init__(self) -> None:
        self.buffer = Buffer("", PLAIN, "utf-16", _workspace().entries)
        self.buffer.identify("python", "")
        self.tally = NO_WORDS

    def follow(self, text: str) -> None:
        old = self.buffer.document.text()
        head = common_length(old, text)
        tail = common_length(old[head:][::-1], text[head:][::-1])
        if old != text:
            self.buffer.overwrite(Change(head, len(old) - tail, text[head : len(text) - tail]))


@lru_cache(maxsize=8)
def _source(uri: str) -> _Source:
    return _Source()


@cache
def _workspace() -> Workspace:
    return Workspace(Settings(), word_file.default_path(), logging.getLogger(__name__).warning)
