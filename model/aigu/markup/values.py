"""The engine for files of data, where some values are prose: tables and translations.

A reader passes over the structure. Each value then goes alone to its mode, so that a brace or a
tag left open in one cannot reach the next.
"""

import re
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from aigu.markup import comments
from aigu.markup.common import OFF, ON
from aigu.markup.scanner import (
    HIDDEN,
    REACH,
    Context,
    Mode,
    Rule,
    Scanner,
    Stack,
    blank,
    plain_line_ends,
    run_modes,
)

_BEHIND = 90
_SWITCH = re.compile(rf"\W{{0,24}}(?:(?P<off>{OFF})|{ON})")
_COMMENT_MODE = Mode(blank, [Rule(r".{1,290}", lambda line: comments.read(line)[0])])


class Value(NamedTuple):
    """A kind of value."""

    body: re.Pattern[str]
    """Matches the rest of one, from any place between two of its escapes."""
    mode: Mode = HIDDEN
    escape: re.Pattern[str] | None = None
    unescaped: Callable[[str], str] = str
    """Returns what an escape stands for, at the same length."""

    def hidden(self) -> "Value":
        """Return this kind of value for when it is not prose."""
        return self._replace(mode=HIDDEN)


class Step(NamedTuple):
    """A stretch of structure, and what follows it."""

    view: str
    place: Hashable
    """What the reader is given next time."""
    value: Value | None = None


Reader = Callable[[str, int, Any], Step]
"""Takes a text, an offset and a place. It looks no further than `AHEAD`."""

HIDDEN_LINE = Value(re.compile(".*"))
COMMENT = Value(HIDDEN_LINE.body, _COMMENT_MODE)
"""The rest of a line, with the mark that makes it a comment."""


@dataclass(frozen=True)
class ValueScanner(Scanner):
    """Its state is the reader's place, the open value with its modes, and `aigu: off`."""

    read: Reader
    first: Hashable = None
    facts: frozenset[str] | None = None

    @property
    def initial(self) -> Hashable:
        """See `Scanner`."""
        return self.first, None, (), False

    def for_finished(self, blocks: Iterable[str]) -> Scanner:
        """See `Scanner`."""
        return replace(self, facts=frozenset())

    def scan(self, text: str, start: int, stop: int, state: Any) -> tuple[str, Hashable]:
        """See `Scanner`."""
        text = plain_line_ends(text)
        place, value, stack, is_off = state
        views, at = [], start
        while at < stop:
            if value is None:
                view, place, value = self.read(text, at, place)
                if value is COMMENT and (switch := _SWITCH.match(text, at + len(view))):
                    is_off = bool(switch["off"])
                stack = (HIDDEN if is_off else value.mode,) if value else ()
            else:
                end = value.body.match(text, at, stop + REACH).end()
                view, stack = self._scan_value(text, range(at, end), stop, value, stack)
                if end < stop:
                    value, stack = None, ()
            views.append(view)
            at += len(view)
        return "".join(views), (place, value, stack, is_off)

    def _scan_value(
        self, text: str, span: range, stop: int, value: Value, stack: Stack
    ) -> tuple[str, Stack]:
        written = text[span.start : span.stop]
        behind = text[max(span.start - _BEHIND, 0) : span.start]
        source = written
        if value.escape and stack[0] is not HIDDEN:
            source = value.escape.sub(lambda escape: value.unescaped(escape[0]), written)
        length = _past_escape(written, min(stop - span.start, len(written)), value)
        view, stack = run_modes(
            behind + source, len(behind), len(behind) + length, stack, Context(facts=self.facts)
        )
        return view.ljust(_past_escape(written, len(view), value)), stack


def _past_escape(written: str, at: int, value: Value) -> int:
    """Return `at`, or the end of the escape that it is in."""
    for escape in value.escape.finditer(written) if value.escape and at < len(written) else ():
        if escape.end() > at:
            return escape.end() if escape.start() < at else at
    return at
