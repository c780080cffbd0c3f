"""The engine behind each markup language: a stack of modes, each a table of patterns.

Highlighters will not do here. They cannot resume in the middle of a document, and they take a
construct that is not closed yet for plain text.
"""

import re
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, Protocol

from aigu.text.tokens import BREAK, JOINER, OPAQUE

REACH = 400
"""No pattern looks further than this, ahead or behind."""
_DEEPEST = 40

Fill = Callable[[str], str]


class Scanner(Protocol):
    """Turns text into its prose view (see `aigu.tokens`), a piece at a time."""

    @property
    def initial(self) -> Hashable:
        """The state at the start of a document."""

    def scan(self, text: str, start: int, stop: int, state: Any) -> tuple[str, Hashable]:
        """Return the view from `start` to `stop` or a little further, and the state after it.

        `text` has the document's `REACH` characters on either side, where it has that many.
        """


def keep(text: str) -> str:
    """Prose."""
    return text


def blank(text: str) -> str:
    """Markup that the sentence runs through."""
    return " " * len(text)


def silent(text: str) -> str:
    """Like `blank`, but it does not part the letters on either side of it."""
    return JOINER * len(text)


def opaque(text: str) -> str:
    """Not French, but it holds a place in the sentence."""
    return OPAQUE * len(text)


def stop(text: str) -> str:
    """Markup that ends a sentence."""
    return BREAK.ljust(len(text)) if text else ""


def letter(character: str, length: int) -> str:
    """Return the view of an escape that stands for `character`."""
    return character.rjust(length, JOINER) if character.isalpha() else character.ljust(length)


class Rule(NamedTuple):
    """How to show a match, whether it leaves the current mode, and which it then enters."""

    pattern: str
    fill: Fill
    enter: "Mode | Callable[[re.Match[str]], Mode] | None" = None
    leave: bool = False


class Mode:
    """Rules in order of priority, and how to show what none of them matches."""

    def __init__(self, fill: Fill, rules: Sequence[Rule], starts: str | None = None) -> None:
        """`starts` is a character class for the first character of any rule not anchored by ^."""
        self.fill = fill
        self.rules = {f"r{number}": rule for number, rule in enumerate(rules)}
        self._guard = "" if starts is None else f"(?:^|(?=[{starts}]))"

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """Any rule, as the group of its name."""
        rules = "|".join(f"(?P<{name}>{rule.pattern})" for name, rule in self.rules.items())
        return re.compile(f"{self._guard}(?:{rules or '(?!)'})", re.MULTILINE)


class TableScanner:
    """A `Scanner` whose state is the stack of open modes."""

    def __init__(self, root: Mode) -> None:
        self.initial = (root,)

    def scan(self, text: str, start: int, stop: int, state: Any) -> tuple[str, Hashable]:
        """See `Scanner`."""
        text = plain_line_ends(text)
        stack: tuple[Mode, ...] = state
        parts = []
        while start < stop:
            mode = stack[-1]
            match = mode.pattern.search(text, start)
            if match is None or match.start() >= stop:
                parts.append(mode.fill(text[start:stop]))
                break
            rule = mode.rules[match.lastgroup or ""]
            begin, end = match.span()
            fill = rule.fill
            if (
                fill is silent
                and not (text[begin - 1 : begin] + text[end : end + 1] + " ")[:2].isalpha()
            ):
                fill = blank
            parts += mode.fill(text[start:begin]), fill(match[0])
            start = end
            if rule.leave:
                stack = stack[:-1]
            if rule.enter and len(stack) < _DEEPEST:
                stack += (rule.enter if isinstance(rule.enter, Mode) else rule.enter(match),)
        return "".join(parts), stack


def plain_line_ends(text: str) -> str:
    """Return `text`, as long as before, with every line ending in a line feed alone."""
    return text.replace("\r\n", " \n").replace("\r", "\n") if "\r" in text else text


PARAGRAPH_END = r"(?=\n[ \t]{0,200}\n)"
LINE_END = r"(?=\n)"


@lru_cache(maxsize=256)
def until(
    closer: str, fill: Fill = opaque, limit: str | None = None, escapes: bool = False
) -> Mode:
    """Return a mode that lasts through `closer` or, left open, up to `limit`."""
    rules = [Rule(closer, fill, leave=True)]
    if limit:
        rules.append(Rule(limit, fill, leave=True))
    if escapes:
        rules.append(Rule(r"\\.", fill))
    return Mode(fill, rules)


@lru_cache(maxsize=16)
def balanced(opener: str, closer: str, fill: Fill = opaque, limit: str = PARAGRAPH_END) -> Mode:
    """Return a mode that lasts through the bracket that closes it."""
    return Mode(
        fill,
        [
            Rule(r"\\.", fill),
            Rule(re.escape(opener), fill, lambda _: balanced(opener, closer, fill, limit)),
            Rule(re.escape(closer), fill, leave=True),
            Rule(limit, fill, leave=True),
        ],
    )


def one_line(rules: Sequence[Rule], starts: str) -> Mode:
    """Return a mode for a heading or the like: prose whose sentence ends with the line."""
    return Mode(keep, [Rule(r"\n", stop, leave=True), *rules], r"\n" + starts)


REST_OF_LINE = until(LINE_END, blank)
