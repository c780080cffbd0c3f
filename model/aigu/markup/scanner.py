"""The engine behind each markup language: a stack of modes, each a table of patterns.

Highlighters will not do here. They cannot resume in the middle of a document, and they take a
construct that is not closed yet for plain text.
"""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from aigu.text.tokens import BREAK, JOINER, OPAQUE

REACH = 400
"""No pattern looks further than this, ahead or behind."""
AHEAD = 300
"""How far a rule's guard looks, from the start of its match."""
_DEEPEST = 40
_MOST_DECLARED = 200

# Markup that prints nothing. It ends up as `JOINER` inside a word, and as a blank elsewhere.
_SEAM = "\u2063"
_INVISIBLE = "\u00ad\u200b\u200c\u200d\u2060\ufeff"
_SEAMS = re.compile(f"[{_SEAM}\u00ad\u200b]+")
# How far past its end a scan follows markup, to see whether a word goes on after it.
_OVERRUN = 80

Fill = Callable[[str], str]
Survey = Callable[[str], Iterable[str]]
Skimmer = Callable[[str], tuple[int, frozenset[str]]]


class Scanner(ABC):
    """Turns text into its prose view (see `aigu.text.tokens`), a piece at a time."""

    @property
    def unread(self) -> str:
        """What to say after a file's name, if it may hold French that this does not read."""
        return ""

    @property
    @abstractmethod
    def initial(self) -> Hashable:
        """The state at the start of a document."""

    @abstractmethod
    def scan(self, text: str, start: int, stop: int, state: Any) -> tuple[str, Hashable]:
        """Return the view from `start` to `stop` or a little further, and the state after it.

        `text` has the document's `REACH` characters on either side, where it has that many.
        """

    def for_finished(self, blocks: Iterable[str]) -> "Scanner":
        """Return a scanner for this one text: its links are known, and nothing will be closed."""
        return self

    def skim(self, text: str) -> tuple[int, Hashable]:
        """Return a late place in `text` to scan from, and the state that is likely there."""
        return 0, self.initial


def no_facts(text: str) -> Iterable[str]:
    """The survey of a language where nothing depends on what comes far later."""
    return ()


def keep(text: str) -> str:
    """Prose."""
    return text


def blank(text: str) -> str:
    """Markup that the sentence runs through."""
    return " " * len(text)


def silent(text: str) -> str:
    """Like `blank`, but letters on either side of it are printed as one word."""
    return _SEAM * len(text)


def glued(text: str) -> str:
    """Not French, nor are the letters that touch it: together they read as an identifier."""
    return "_" * len(text)


def opaque(text: str) -> str:
    """Not French, but it holds a place in the sentence."""
    return OPAQUE * len(text)


def stop(text: str) -> str:
    """Markup that ends a sentence."""
    return BREAK.ljust(len(text)) if text else ""


def letter(character: str, length: int) -> str:
    """Return the view of an escape that stands for `character`. Its word stays as it is."""
    if character in _INVISIBLE:
        return _SEAM * length
    if not (character.isalpha() or unicodedata.combining(character)):
        return character.ljust(length)
    return "_" * length if character.isascii() else character.rjust(length, JOINER)


def joined(view: str) -> str:
    """Settle what was `silent` in a view."""

    def settled(seam: re.Match[str]) -> str:
        start, end = seam.span()
        left, right = view[max(start - 1, 0) : start], view[end : end + 1]
        if _SEAM not in seam[0]:
            return seam[0]
        # A capital after a small letter opens another word, which a style sheet sets apart.
        goes_on = right == JOINER or (right.isalpha() and not (left.islower() and right.isupper()))
        return (JOINER if left.isalpha() and goes_on else " ") * (end - start)

    return _SEAMS.sub(settled, view) if _SEAM in view else view


@dataclass
class Context:
    """What a rule may know besides the text around it."""

    declared: frozenset[str] = frozenset()
    """The names that the text before has given a meaning."""
    facts: frozenset[str] | None = None
    """What a survey of the whole text found; None if the text is still being written."""


Guard = Callable[[re.Match[str], Context], bool]


class Rule(NamedTuple):
    """How to show a match, whether it leaves the current mode, and which it then enters."""

    pattern: str
    fill: Fill
    enter: "Mode | Callable[[re.Match[str]], Mode] | None" = None
    leave: bool = False
    only_if: Guard | None = None
    otherwise: "Rule | None" = None
    """What a match that fails `only_if` follows. By default it is the mode's own text."""
    declares: Callable[[re.Match[str]], Iterable[str]] | None = None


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

    def rule_for(self, match: re.Match[str], context: Context) -> Rule:
        """Return the rule that a match of `pattern` follows."""
        rule = self.rules[match.lastgroup or ""]
        while rule.only_if and not rule.only_if(match, context):
            rule = rule.otherwise or Rule("", self.fill)
        return rule


Stack = tuple[Mode, ...]


def run_modes(
    text: str, start: int, stop: int, stack: Stack, context: Context
) -> tuple[str, Stack]:
    """Return the view from `start` to `stop` or a little further, and the modes then open."""
    view, stack = _follow_rules(text, start, stop, stack, context)
    # So that the next scan need not know what this one ended with.
    limit = min(stop + _OVERRUN, len(text))
    while (end := start + len(view)) < limit and _may_be_in_markup_of_a_word(view, text[end]):
        more, stack = _follow_rules(text, end, end + 1, stack, context)
        view += more
    return joined(view), stack


def _may_be_in_markup_of_a_word(view: str, following: str) -> bool:
    if view[-1:].isalpha():
        return not (following.isalpha() or following.isspace())
    return view[-REACH:].rstrip(_SEAM + _INVISIBLE)[-1:].isalpha()


def _follow_rules(
    text: str, start: int, stop: int, stack: Stack, context: Context
) -> tuple[str, Stack]:
    parts = []
    while start < stop:
        mode = stack[-1]
        match = mode.pattern.search(text, start)
        if match is None or match.start() >= stop:
            parts.append(mode.fill(text[start:stop]))
            break
        rule = mode.rule_for(match, context)
        begin, end = match.span()
        parts += mode.fill(text[start:begin]), rule.fill(match[0])
        start = end
        if rule.declares and len(context.declared) < _MOST_DECLARED:
            context.declared = context.declared.union(rule.declares(match))
        if rule.leave:
            stack = stack[:-1]
        if rule.enter and len(stack) < _DEEPEST:
            stack += (rule.enter if isinstance(rule.enter, Mode) else rule.enter(match),)
    return "".join(parts), stack


@dataclass(frozen=True)
class TableScanner(Scanner):
    """Its state is the stack of open modes, and the names declared."""

    root: Mode
    survey: Survey = no_facts
    skimmer: Skimmer | None = None
    facts: frozenset[str] | None = None

    @property
    def initial(self) -> Hashable:
        """See `Scanner`."""
        return (self.root,), frozenset()

    def scan(self, text: str, start: int, stop: int, state: Any) -> tuple[str, Hashable]:
        """See `Scanner`."""
        context = Context(state[1], self.facts)
        view, stack = run_modes(plain_line_ends(text), start, stop, state[0], context)
        return view, (stack, context.declared)

    def for_finished(self, blocks: Iterable[str]) -> Scanner:
        """See `Scanner`."""
        return replace(self, facts=surveyed(self.survey, blocks)) if self.root.rules else self

    def skim(self, text: str) -> tuple[int, Hashable]:
        """See `Scanner`."""
        restart, declared = self.skimmer(text) if self.skimmer else (0, frozenset())
        return restart, ((self.root,), declared)


@dataclass(frozen=True)
class PartlyRead(Scanner):
    """A scanner, with a warning of what it leaves out."""

    scanner: Scanner
    warning: str

    @property
    def unread(self) -> str:
        """See `Scanner`."""
        return self.warning

    @property
    def initial(self) -> Hashable:
        """See `Scanner`."""
        return self.scanner.initial

    def scan(self, text: str, start: int, stop: int, state: Any) -> tuple[str, Hashable]:
        """See `Scanner`."""
        return self.scanner.scan(text, start, stop, state)

    def for_finished(self, blocks: Iterable[str]) -> Scanner:
        """See `Scanner`."""
        finished = self.scanner.for_finished(blocks)
        return self if finished is self.scanner else replace(self, scanner=finished)

    def skim(self, text: str) -> tuple[int, Hashable]:
        """See `Scanner`."""
        return self.scanner.skim(text)


def left_as_it_is(reason: str) -> Scanner:
    """Return a scanner that finds no prose, and says why."""
    return PartlyRead(TableScanner(HIDDEN), f"is left as it is, since {reason}")


def surveyed(survey: Survey, blocks: Iterable[str]) -> frozenset[str]:
    """Return what `survey` finds in a text. It sees the seams between blocks twice."""
    facts: set[str] = set()
    seam = ""
    for block in () if survey is no_facts else blocks:
        text = seam + block
        facts.update(survey(plain_line_ends(text)))
        seam = text[-2 * REACH :]
    return frozenset(facts)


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
HIDDEN = Mode(stop, [])


def line_before(match: re.Match[str], length: int = 90) -> str:
    """Return what a guard may read before a match, on its line."""
    return match.string[max(match.start() - length, 0) : match.start()].rpartition("\n")[2]


def ahead_of(match: re.Match[str]) -> str:
    """Return what a guard may read after a match."""
    return match.string[match.end() : match.start() + AHEAD]
