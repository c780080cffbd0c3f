"""Commit messages."""

from aigu.markup.common import PLAIN_RULES, PLAIN_STARTS
from aigu.markup.mail import QUOTED
from aigu.markup.scanner import (
    REST_OF_LINE,
    Mode,
    Rule,
    TableScanner,
    blank,
    keep,
    stop,
)

_TRAILER = r"^(?:[A-Z][a-z]{1,20}(?:-[A-Za-z]{1,20}){1,4}|Fixes|Closes|Refs|Cc|Link):"
_COMMIT_RULES = [
    Rule(r"^# -{1,40} >8 -|^diff --git ", stop, Mode(blank, [])),
    *PLAIN_RULES,
    Rule(f"^#|{_TRAILER}", stop, REST_OF_LINE),
    Rule(r"\A[a-z]{1,20}(?:\([^()\n]{0,64}\)?!?:?|!?:)", stop),
    Rule(r"^(?: {4}|\t)(?![ \t]{0,9}[-*] )", stop, REST_OF_LINE),
    QUOTED,
]

GIT_COMMIT = TableScanner(Mode(keep, _COMMIT_RULES, PLAIN_STARTS))
