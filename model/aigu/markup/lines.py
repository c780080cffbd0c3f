"""The engine for languages whose blocks are told by how lines start, such as Markdown and mail."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from aigu.markup.scanner import (
    AHEAD,
    Context,
    Mode,
    Scanner,
    Stack,
    Survey,
    plain_line_ends,
    run_modes,
    surveyed,
)
from aigu.text.tokens import BREAK

_BEHIND = 100


class Line(NamedTuple):
    """What a line is."""

    blocks: Hashable
    """What the next line is read with."""
    mode: Mode | None = None
    """That of the block which it opens. With none, it goes on with the block before."""
    prefix: str = ""
    """The view of the markup before its text."""
    is_alone: bool = False
    """Whether its sentence ends with it."""


LineReader = Callable[[str, int, Any, frozenset[str] | None], Line]
"""Takes a text, where a line starts, the blocks open there, and the facts of the survey."""


@dataclass(frozen=True)
class LineScanner(Scanner):
    """Each block's text goes to its mode alone, so nothing that it leaves open outlasts it."""

    read_line: LineReader
    first: Hashable
    survey: Survey
    skimmer: Callable[[str], tuple[int, Hashable]] | None = None
    facts: frozenset[str] | None = None

    @property
    def initial(self) -> Hashable:
        """The last line, and the modes open. With no mode, a line starts."""
        return Line(self.first), ()

    def for_finished(self, blocks: Iterable[str]) -> Scanner:
        """See `Scanner`."""
        return replace(self, facts=surveyed(self.survey, blocks))

    def skim(self, text: str) -> tuple[int, Hashable]:
        """See `Scanner`."""
        restart, blocks = self.skimmer(text) if self.skimmer else (0, self.first)
        return restart, (Line(blocks if restart else self.first), ())

    def scan(self, text: str, start: int, stop: int, state: Any) -> tuple[str, Hashable]:
        """See `Scanner`."""
        text = plain_line_ends(text)
        line, stack = state
        lines = self._lines(text, start, min(stop + AHEAD, len(text)), line, bool(stack))
        views, at, context = [], start, Context(facts=self.facts)
        first = 0
        while at < stop:
            last = first + 1
            while last < len(lines) and lines[last][2].mode is None:
                last += 1
            view, stack = _scan_block(text, lines[first:last], stop, stack, context)
            views.append(view)
            at += len(view)
            line = next((read for low, _, read in reversed(lines[first:last]) if low < at), line)
            first = last
        return "".join(views), (Line(line.blocks, is_alone=line.is_alone), stack)

    def _lines(
        self, text: str, start: int, stop: int, line: Line, has_begun: bool
    ) -> list[tuple[int, int, Line]]:
        lines = []
        while start < stop:
            if not has_begun or text[start - 1] == "\n":
                line, has_begun = self.read_line(text, start, line.blocks, self.facts), True
            end = text.find("\n", start) + 1 or len(text)
            lines.append((start, end, line))
            start = end
        return lines


def _scan_block(
    text: str, lines: list[tuple[int, int, Line]], stop: int, stack: Stack, context: Context
) -> tuple[str, Stack]:
    start, end, (_, mode, prefix, is_alone) = lines[0]
    if mode and not mode.rules:
        length = max(min(lines[-1][1], stop) - start, len(prefix))
        return mode.fill(text[start : start + length]), (mode,)
    behind = "\n" if mode else text[max(start - _BEHIND, 0) : start]
    source = behind + "".join(
        " " * len(line.prefix) + text[low + len(line.prefix) : high] for low, high, line in lines
    )
    origin = len(behind) - start
    limit = min(origin + stop, len(source))
    # A line's prefix is all read or all unread, so that the rest of the line can go on alone.
    for low, _, line in lines:
        if low < stop:
            limit = max(limit, origin + low + len(line.prefix))
    view, stack = run_modes(
        source, len(behind) + len(prefix), limit, (mode,) if mode else stack, context
    )
    view = prefix + view
    if is_alone and len(view) >= end - start and text[end - 1] == "\n":
        view = view[: end - start - 1] + BREAK + view[end - start :]
    return view, stack
