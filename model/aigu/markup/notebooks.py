"""Jupyter notebooks. Each cell is read in its own language; the JSON around is left alone."""

import json
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

from aigu.markup import markdown
from aigu.markup.common import NOTHING
from aigu.markup.scanner import Scanner, joined, letter, silent, stop

_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|[][{},]')
_ESCAPE = re.compile(r"(\\ud[89ab]..\\ud[c-f]..|\\u....|\\.)", re.IGNORECASE)

Span = tuple[int, int]


class NotebookScanner(Scanner):
    """A cell's type may come after its text, so only a whole notebook has any prose."""

    def __init__(self, scanner_named: Callable[[str], Scanner | None], view: str = "") -> None:
        self._scanner_named, self._view = scanner_named, view

    @property
    def initial(self) -> Hashable:
        """The offset reached."""
        return 0

    def scan(self, text: str, start: int, stop: int, state: Any) -> tuple[str, Hashable]:
        """See `Scanner`."""
        length = stop - start
        return self._view[state : state + length].ljust(length), state + length

    def for_finished(self, blocks: Iterable[str]) -> Scanner:
        """See `Scanner`. What is no notebook gets `NOTHING`."""
        text = "".join(blocks)
        try:
            notebook = json.loads(text)
            cells = [(cell["cell_type"], "".join(cell["source"])) for cell in notebook["cells"]]
            about = notebook.get("metadata", {})
            language = about.get("kernelspec", {}).get("language")
            language = language or about.get("language_info", {}).get("name", "python")
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            return NOTHING
        prose = (source + "\n\n" for kind, source in cells if kind == "markdown")
        scanners = {
            "markdown": markdown.SCANNER.for_finished(prose),
            "code": self._scanner_named(str(language)) or NOTHING,
        }
        parts: list[str] = []
        done = 0
        for number, strings in _sources(text).items():
            kind, source = cells[number] if number < len(cells) else ("", "")
            # A magic makes the cell another language.
            scanner = NOTHING if source.startswith("%%") else scanners.get(str(kind), NOTHING)
            for (start, end), view in _views(text, strings, scanner):
                gap = stop if start == strings[0][0] else silent
                parts += gap(text[done:start]), view
                done = end
        return NotebookScanner(self._scanner_named, joined("".join(parts)) + stop('"'))


def _sources(text: str) -> dict[int, list[Span]]:
    """Return, for each cell's number, where the strings of its source are, without their quotes."""
    sources: dict[int, list[Span]] = {}
    # For each open object its current key, or None; for each open array its current index.
    path: list[str | int | None] = []
    for token in _TOKEN.finditer(text):
        mark = text[token.start()]
        if mark in "{[":
            path.append(None if mark == "{" else 0)
        elif mark in "}]":
            path.pop()
        elif mark == ",":
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None
        elif path[-1] is None:
            path[-1] = json.loads(token[0])
        elif path[:3:2] == ["cells", "source"] and isinstance(path[1], int):
            sources.setdefault(path[1], []).append((token.start() + 1, token.end() - 1))
    return sources


def _views(text: str, strings: list[Span], scanner: Scanner) -> Iterator[tuple[Span, str]]:
    """Yield the view of each string of one cell, as long as the string is in the JSON."""
    pieces = [_ESCAPE.split(text[start:end]) for start, end in strings]
    source = "".join(json.loads(f'"{text[start:end]}"') for start, end in strings)
    view, at = scanner.scan(source, 0, len(source), scanner.initial)[0], 0
    for span, split in zip(strings, pieces, strict=True):
        parts = []
        for index, piece in enumerate(split):
            length = 1 if index % 2 else len(piece)
            shown = view[at : at + length]
            parts.append(letter(shown, len(piece)) if index % 2 else shown)
            at += length
        yield span, "".join(parts)
