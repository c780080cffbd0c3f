"""Positions, ranges and edits as JSON."""

from collections.abc import Iterable
from typing import Any, TypeVar
from urllib.parse import unquote, urlsplit

from aigu.text.letters import letter_edits
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.document import Document
from aigu_server.editing.hints import Hint
from aigu_server.editing.rounds import Revision
from aigu_server.editing.workspace import Workspace

Json = dict[str, Any]

_Value = TypeVar("_Value")
_KINDS = {
    str: "a string",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "an object",
}


class InvalidParamsError(Exception):
    """A message's parameters make no sense."""


def given(params: Any, name: str, kind: type[_Value], default: _Value | None = None) -> _Value:
    """Return a parameter of that kind, or refuse the request. It may be missing with a default."""
    value = params.get(name) if isinstance(params, dict) else None
    if value is None and default is not None:
        return default
    if type(value) is not kind:
        problem = "is missing" if value is None else f"must be {_KINDS[kind]}"
        raise InvalidParamsError(f'"{name}" {problem}')
    return value


def given_offset(params: Any, name: str, size: int) -> int:
    """Return a parameter that is an offset in a text of `size` units, or refuse the request."""
    if not 0 <= (value := given(params, name, int)) <= size:
        raise InvalidParamsError(f'"{name}" is not a place in the text')
    return value


def path_of(uri: str) -> str:
    """Return the path in a URI, for its file name."""
    return unquote(urlsplit(uri).path) if "://" in uri else uri


def buffer_named(workspace: Workspace, uri: str) -> Buffer:
    """Return an open buffer, or refuse the request."""
    if uri not in workspace.buffers:
        raise InvalidParamsError("the document is not open")
    return workspace.buffers[uri]


def offset(document: Document, position: Any, name: str = "position") -> int:
    """Return the offset of a raw position, or of the whole number that already is one."""
    match position:
        case {"line": int(line), "character": int(column)} if min(line, column) >= 0:
            return document.offset_at(line, column)
        case int() if 0 <= position <= len(document):
            return position
    raise InvalidParamsError(f'"{name}" is not a place in the text')


def span(document: Document, extent: Any) -> tuple[int, int]:
    """Return the offsets of a raw range, in order."""
    if not isinstance(extent, dict):
        raise InvalidParamsError('"range" must be an object')
    start, end = (offset(document, extent.get(name), name) for name in ("start", "end"))
    return min(start, end), max(start, end)


def lsp_range(document: Document, start: int, end: int) -> Json:
    """Return the range between two offsets."""
    places = document.position_at(start), document.position_at(end)
    first, last = ({"line": line, "character": column} for line, column in places)
    return {"start": first, "end": last}


def diagnostic(document: Document, hint: Hint) -> Json:
    """Return a hint as a diagnostic of the mildest severity."""
    extent = lsp_range(document, hint.start, hint.end)
    return {
        "range": extent,
        "severity": 4,
        "source": "aigu",
        "code": hint.code,
        "message": hint.message,
    }


def text_edits(document: Document, revisions: Iterable[Revision]) -> list[Json]:
    """Return an edit for each letter that changes."""
    return [
        {"range": lsp_range(document, start + low, start + high), "newText": letters}
        for start, old, new, _ in revisions
        for low, high, letters in letter_edits(old, new)
    ]


def code_action(
    uri: str, document: Document, title: str, revisions: Iterable[Revision], kind: str = "quickfix"
) -> Json:
    """Return an action that carries its own edits."""
    return {
        "title": title,
        "kind": kind,
        "edit": {"changes": {uri: text_edits(document, revisions)}},
    }
