"""Names that one place in a document gives to another, and that an accent would break."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import unquote

from aigu.text.letters import strip
from aigu_server.markup.scanner import REST_OF_LINE, Context, Mode, Rule, ahead_of, stop

_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_REPEAT_NUMBER = re.compile(r"[-_]\d{1,2}$")


def _key(name: str) -> str:
    """Return what a title has in common with its slug, by anyone's recipe."""
    return _NOT_ALPHANUMERIC.sub("", name).casefold()


def label_fact(label: str) -> str:
    """Return the fact that a label is defined. An accent may no more make a link than break one."""
    return "[" + _key(strip(label))


def target_facts(targets: Iterable[str]) -> Iterator[str]:
    """Yield the facts that links point at some titles or slugs."""
    for target in map(unquote, targets):
        yield from ("#" + _key(target), "#" + _key(_REPEAT_NUMBER.sub("", target)))


def is_target(title: str, facts: frozenset[str] | None) -> bool:
    """Tell whether a link points at a title as it is now spelt."""
    return bool(facts) and "#" + _key(title) in (facts or ())


def heading(pattern: str, mode: Mode, trimmings: str = "(?!)") -> Rule:
    """Return the rule for what opens a heading, whose title is prose unless a link points at it."""

    def is_free(match: re.Match[str], context: Context) -> bool:
        title = ahead_of(match).partition("\n")[0]
        return not is_target(re.sub(trimmings, "", title), context.facts)

    return Rule(pattern, stop, mode, only_if=is_free, otherwise=Rule("", stop, REST_OF_LINE))
