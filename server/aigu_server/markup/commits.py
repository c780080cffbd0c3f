"""Mail and git commit messages."""

from aigu_server.markup.common import PLAIN_RULES, PLAIN_STARTS
from aigu_server.markup.scanner import (
    REST_OF_LINE,
    Mode,
    Rule,
    TableScanner,
    blank,
    keep,
    one_line,
    stop,
    until,
)

_SUBJECT = one_line(PLAIN_RULES, PLAIN_STARTS)
_QUOTED = Rule(r"^[ \t]{0,8}(?:[A-Z]{1,3})?>", stop, REST_OF_LINE)
_SUBJECT_FIELD = r"(?i:subject:(?: ?(?:re|fwd?|tr) ?:){0,9})"
_FIRST_FIELD = (
    r"(?i:from |(?:from|to|cc|bcc|date|subject|received|[a-z]{1,20}(?:-[a-z]{1,20}){1,4}):)"
)

_HEADERS = Mode(
    blank,
    [
        Rule(r"^(?:--text follows this line--)? ?\n", stop, leave=True),
        Rule(f"^{_SUBJECT_FIELD}", stop, _SUBJECT),
    ],
    r"\n",
)
# The empty match leaves the first field for the rules above.
_HEADERS_START = Rule(rf"\A(?={_FIRST_FIELD})", blank, _HEADERS)
_ATTACHMENT = Rule(r"<#/?\w", stop, until(">", blank))

MAIL = TableScanner(Mode(keep, [_HEADERS_START, _QUOTED, _ATTACHMENT, *PLAIN_RULES], PLAIN_STARTS))

_TRAILER = r"^(?:[A-Z][a-z]{1,20}(?:-[A-Za-z]{1,20}){1,4}|Fixes|Closes|Refs|Cc|Link):"
_COMMIT_RULES = [
    Rule(r"^# -{1,40} >8 -|^diff --git ", stop, Mode(blank, [])),
    *PLAIN_RULES,
    Rule(f"^#|{_TRAILER}", stop, REST_OF_LINE),
    Rule(r"\A[a-z]{1,20}(?:\([^()\n]{0,64}\)?!?:?|!?:)", stop),
    Rule(r"^(?: {4}|\t)(?![ \t]{0,9}[-*] )", stop, REST_OF_LINE),
    _QUOTED,
]

GIT_COMMIT = TableScanner(Mode(keep, _COMMIT_RULES, PLAIN_STARTS))
