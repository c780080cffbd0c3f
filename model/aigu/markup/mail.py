"""Mail, a draft or in MIME parts. Only the subject and unencoded text are prose."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from aigu.markup import html
from aigu.markup.common import PLAIN_RULES, PLAIN_STARTS
from aigu.markup.lines import Line, LineScanner
from aigu.markup.scanner import (
    AHEAD,
    HIDDEN,
    REST_OF_LINE,
    Mode,
    Rule,
    TableScanner,
    blank,
    keep,
    stop,
    until,
)

QUOTED = Rule(r"^[ \t]{0,8}(?:[A-Z]{1,3})?>", stop, REST_OF_LINE)
_ATTACHMENT = Rule(r"<#/?\w", stop, until(">", blank))
_ARMOUR = Rule("^-----BEGIN PGP", stop, until("^-----END PGP", stop))
_TEXT = Mode(keep, [QUOTED, _ATTACHMENT, _ARMOUR, *PLAIN_RULES], PLAIN_STARTS)
BODY = TableScanner(_TEXT)
"""For the text of one part, once it is decoded."""

_FIRST_FIELD = re.compile(
    r"(?i:from |(?:from|to|cc|bcc|date|subject|received|[a-z]{1,20}(?:-[a-z]{1,20}){1,4}):)"
)
_SUBJECT = re.compile(r"(?i:subject:(?: ?(?:re|fwd?|tr) ?:){0,9})")
_NEXT_MESSAGE = re.compile(r"From \S+ .*\d\d:\d\d")
_BOUNDARY = re.compile(r'(?i:boundary)\s*=\s*(?:"([^"]+)"|([^\s;]+))')
_CHARSET = re.compile(r'charset\s*=\s*"?([\w-]+)', re.IGNORECASE)
_SEVEN_BITS = re.compile(r"content-transfer-encoding:\s*(?:7bit|base64|quoted)", re.IGNORECASE)
_NOT_TEXT = re.compile(
    r"content-type:\s*(?!text/plain|text/html|multipart|message/rfc822)\S"
    r"|content-disposition:\s*attachment",
    re.IGNORECASE,
)
_WIRE = "wire"
_DEEPEST = 9


class _Part(NamedTuple):
    in_headers: bool | None = None
    """None before the first line."""
    body: Mode = _TEXT
    boundaries: tuple[str, ...] = ()
    charset: str = ""
    """The first that the message declares, which is the one that its file is written in."""
    in_subject: bool = False
    is_signed: bool = False
    holds_a_message: bool = False
    has_begun: bool = False


def _read_line(text: str, start: int, part: _Part, facts: frozenset[str] | None) -> Line:
    line = text[start : start + AHEAD].partition("\n")[0].rstrip()
    if part.in_headers is None:
        part = part._replace(in_headers=bool(_FIRST_FIELD.match(line)))
    if part.in_headers:
        return _header(line, part, facts)
    if _NEXT_MESSAGE.match(line):
        return Line(_Part(True, charset=part.charset), HIDDEN)
    for depth, boundary in enumerate(part.boundaries, 1):
        if line in (f"--{boundary}", f"--{boundary}--"):
            opens = line == f"--{boundary}"
            body = _TEXT if opens and not part.is_signed else HIDDEN
            following = _Part(opens, body, part.boundaries[:depth], part.charset)
            return Line(following._replace(is_signed=part.is_signed), HIDDEN)
    return Line(part._replace(has_begun=True), None if part.has_begun else part.body)


def _header(line: str, part: _Part, facts: frozenset[str] | None) -> Line:
    if line in ("", "--text follows this line--"):
        return Line(part._replace(in_headers=part.holds_a_message, holds_a_message=False), HIDDEN)
    subject = _SUBJECT.match(line)
    if (subject or (part.in_subject and line[0].isspace())) and not part.is_signed:
        mode = HIDDEN if _WIRE in (facts or ()) else _TEXT
        return Line(part._replace(in_subject=True), mode, stop(subject[0] if subject else ""), True)
    part, lowered = part._replace(in_subject=False), line.lower()
    if lowered.startswith("content-") or line[0].isspace():
        if (boundary := _BOUNDARY.search(line)) and len(part.boundaries) < _DEEPEST:
            part = part._replace(boundaries=(*part.boundaries, boundary[1] or boundary[2]))
        charset = _CHARSET.search(lowered)
        part = part._replace(
            charset=part.charset or (charset[1] if charset else ""),
            is_signed=part.is_signed or "multipart/signed" in lowered,
            holds_a_message=part.holds_a_message or "message/rfc822" in lowered,
        )
        is_encoded = _SEVEN_BITS.match(line) or (charset and charset[1] != part.charset)
        if is_encoded or _NOT_TEXT.match(line) or "multipart/" in lowered:
            part = part._replace(body=HIDDEN)
        elif "text/html" in lowered and part.body is _TEXT:
            part = part._replace(body=html.SCANNER.root)
    return Line(part, HIDDEN)


def _survey(text: str) -> Iterator[str]:
    """A subject may hold raw accents only in UTF-8, and only where the bodies are not encoded."""
    charsets = {charset.lower() for charset in _CHARSET.findall(text)}
    if _SEVEN_BITS.search(text) or charsets - {"utf-8"}:
        yield _WIRE


SCANNER = LineScanner(_read_line, _Part(), _survey)
