"""Names that one place in a document gives to another, and that an accent would break."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import unquote

from aigu.markup.scanner import REST_OF_LINE, Context, Mode, Rule, ahead_of, stop
from aigu.text.letters import strip

_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_REPEAT_NUMBER = re.compile(r"[-_]\d{1,2}$")
_WORD_OR_MARK = re.compile(r"\w+|\S")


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


class Phrases:
    """Finds any of some phrases, whatever their case, as quickly for a thousand as for one."""

    def __init__(self, phrases: Iterable[str]) -> None:
        # Each beginning of a phrase, and whether it is a whole one.
        self._beginnings: dict[str, bool] = {}
        for phrase in phrases:
            beginning = ""
            for word in _WORD_OR_MARK.findall(phrase):
                beginning += word.casefold() + " "
                self._beginnings.setdefault(beginning, False)
            self._beginnings[beginning] = True

    def spans_in(self, text: str) -> Iterator[tuple[int, int]]:
        """Yield the start and the end of each phrase in `text`, in order. They may overlap."""
        words = list(_WORD_OR_MARK.finditer(text)) if self._beginnings else []
        for first, opening in enumerate(words):
            beginning = ""
            for last in range(first, len(words)):
                beginning += words[last][0].casefold() + " "
                if beginning not in self._beginnings:
                    break
                if self._beginnings[beginning]:
                    yield opening.start(), words[last].end()
