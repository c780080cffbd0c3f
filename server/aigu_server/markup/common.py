"""Rules that several languages share."""

import re

from aigu_server.markup.scanner import (
    LINE_END,
    PARAGRAPH_END,
    Mode,
    Rule,
    TableScanner,
    blank,
    keep,
    opaque,
    stop,
    until,
)

OFF = r"aigu:[ \t]?off\b"
ON = r"aigu:[ \t]?on\b"


def switch(comment: str) -> Rule:
    """Return the rule for `aigu: off` after `comment`, the pattern that opens one."""
    opener = rf"(?:{comment})[ \t]{{0,20}}"
    return Rule(opener + OFF, stop, until(opener + ON, stop))


# Passed over whole, so that its _ * and ~ are not taken for markup; it is hidden later.
URL = Rule(r"://[^\s<>\[\](){}\"`]{0,350}", keep)

BACKTICKS = Rule(
    "`{1,16}", opaque, lambda match: until(f"(?<!`){match[0]}(?!`)", limit=PARAGRAPH_END)
)


def _fenced(match: re.Match[str]) -> Mode:
    fence = match[0].rstrip()[-1] * sum(map(match[0].count, "`~"))
    return until(rf"^[ \t>]{{0,40}}{fence}{fence[0]}{{0,40}}[ \t]{{0,40}}$", stop)


FENCE = Rule(
    r"^[ \t>]{0,40}(?:(?:[-*+]|\d{1,9}[.)]) )?(?:`{3,40}(?![^\n]{0,200}`)|~{3,40})", stop, _fenced
)

MATHS = [
    Rule(r"\$\$", opaque, until(r"\$\$", limit=PARAGRAPH_END, escapes=True)),
    Rule(r"\\\(", opaque, until(r"\\\)", limit=PARAGRAPH_END, escapes=True)),
    Rule(r"\\\[", opaque, until(r"\\\]", limit=PARAGRAPH_END, escapes=True)),
]

# Where a dollar sign may be money: "5 $", "5$" and an unclosed "$5" are not maths.
DOLLAR_MATHS = [
    Rule(r"(?<![\w$])\$(?=\S)[^$\n]{1,300}(?<=\S)\$(?!\w)", opaque),
    Rule(r"(?<![\w$])\$(?=[^\s\d.,;:!?)A-Z]|[A-Z](?![A-Z]))", opaque, until(r"\$", limit=LINE_END)),
]

_QUOTED_CODE = Rule(r"(?<![\w`])`(?=[^\s`])", opaque, until("`(?!`)", limit=LINE_END))
_ANY_COMMENT = r"^[^\w\n]{0,12}|[#%;]|//|/\*|<!--"
PLAIN_RULES = [switch(_ANY_COMMENT), FENCE._replace(pattern="^```(?=\\w{0,20} ?$)"), _QUOTED_CODE]
PLAIN_STARTS = "`#%;/<"
PLAIN = TableScanner(Mode(keep, PLAIN_RULES, PLAIN_STARTS))

_COMMENT_LINE = r"^[ \t]{0,80}(?:#|//|--|;|%){1,4} "
_COMMENT = Rule(_COMMENT_LINE, blank, until(LINE_END, keep))
_CODE = Rule(r"\S{1,200}", stop)
UNKNOWN_CODE = TableScanner(Mode(blank, [switch(_COMMENT_LINE), _COMMENT, _CODE]))
