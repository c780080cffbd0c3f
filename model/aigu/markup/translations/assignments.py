"""Translations written as `key = value`: Java's properties, INI, TOML, Apple's strings, Fluent."""

import re
from collections.abc import Mapping

from aigu.markup import escapes, messages
from aigu.markup.scanner import AHEAD, blank, silent, stop
from aigu.markup.translations.strings import BLOCK_COMMENT, DOUBLE_QUOTED, SINGLE_QUOTED, under
from aigu.markup.values import COMMENT, HIDDEN_LINE, Step, Value, ValueScanner

_BLANKS = re.compile(r"[\s\ufeff]{1,80}")


def _scanner(
    assignment: str, kinds: Mapping[str, Value], comments: tuple[str, ...], other: Value
) -> ValueScanner:
    """`kinds` are the values, by what opens them. `other` passes over any other line."""
    pattern = re.compile(assignment)

    def read(text: str, at: int, closer: str) -> Step:
        if closer and text.startswith(closer, at):
            return Step(stop(closer), "")
        if blanks := _BLANKS.match(text, at):
            return Step(blank(blanks[0]) if "\ufeff" in blanks[0] else blanks[0], "")
        if text.startswith(comments, at):
            is_block = text.startswith("/*", at)
            return Step(stop("/*"), "*/", BLOCK_COMMENT) if is_block else Step("", "", COMMENT)
        if found := pattern.match(text, at, at + AHEAD - 10):
            for opener, kind in kinds.items():
                if text.startswith(opener, found.end()):
                    value = under(found[1], kind, text, found.end() + len(opener))
                    return Step(stop(found[0] + opener), opener, value)
        return Step(stop(text[at]), "", other)

    return ValueScanner(read, "")


def _unescaped(escape: str) -> str:
    if escape == "''":
        return "' "
    return silent(escape) if "\n" in escape else escapes.without_backslash(escape)


# The blank stands for the carriage return of a Windows line end.
_GOES_ON = r"\\ ?\n[ \t]{0,80}"
_PROPERTY = Value(
    re.compile(rf"(?:[^\\\n]+|{_GOES_ON}|\\.)*"),
    messages.MESSAGE,
    re.compile(f"{_GOES_ON}|{escapes.BACKSLASH.pattern}|''"),
    _unescaped,
)
PROPERTIES = _scanner(
    r"((?:[^\s=:\\]|\\.)+)(?:[ \t]*[=:]|[ \t])[ \t]*",
    {"": _PROPERTY},
    ("#", "!"),
    _PROPERTY.hidden(),
)

_UNQUOTED = DOUBLE_QUOTED._replace(body=re.compile(r"(?:[^\\\n]+|\\.?)*"))
INI = _scanner(
    r"([^\n=\[][^\n=]*)=[ \t]*", {'"': DOUBLE_QUOTED, "": _UNQUOTED}, ("#", ";"), HIDDEN_LINE
)

_QUOTED_VALUES = {
    '"""': _PROPERTY._replace(body=re.compile(r'(?:[^"\\]+|\\[\s\S]|"(?!""))*')),
    "'''": Value(re.compile("(?:[^']+|'(?!''))*"), messages.MESSAGE),
    '"': DOUBLE_QUOTED,
    "'": SINGLE_QUOTED,
}
QUOTED = _scanner(
    r"""((?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[\w.-])+)[ \t]*=\s*""",
    _QUOTED_VALUES,
    ("#", "//", "/*"),
    HIDDEN_LINE,
)

_PATTERN = Value(
    re.compile(r"(?:.+|\n(?=(?: {0,40}\n){0,5}(?: {1,80}[^\s.]|\})))*"), messages.MESSAGE
)
FLUENT = _scanner(r"([.-]?[\w-]+) *= *", {"": _PATTERN}, ("#",), HIDDEN_LINE)
