"""HTML and XML."""

import html
import re

from aigu_server.markup.common import switch
from aigu_server.markup.scanner import (
    PARAGRAPH_END,
    Mode,
    Rule,
    TableScanner,
    blank,
    keep,
    letter,
    opaque,
    silent,
    stop,
    until,
)

_INLINE = (
    "a|abbr|b|bdi|big|cite|del|dfn|em|emphasis|font|hi|i|ins|link|mark|q|quote|s|small|span|strong"
    "|sub|sup|time|u|ulink|wbr"
)
_CODE_BLOCKS = "script|style|pre|svg|programlisting|screen"
_INLINE_CODE = "code|kbd|samp|tt|var|math|literal|filename|command"
_NAME_END = r"(?![\w:.-])"

_TAG = Mode(
    blank,
    [
        Rule(r'=\s{0,9}"', blank, until('"', blank)),
        Rule(r"=\s{0,9}'", blank, until("'", blank)),
        Rule(">", blank, leave=True),
        Rule(PARAGRAPH_END, blank, leave=True),
    ],
)


def _entity(text: str) -> str:
    character = html.unescape(text)
    return letter(character, len(text)) if len(character) == 1 else opaque(text)


def _closing_tag(match: re.Match[str]) -> str:
    return rf"(?i:</{match[0][1:]}\s{{0,9}}>)"


_NOT_EMPTY = _NAME_END + r"(?![^<>]{0,300}/>)"
RULES = [
    switch("<!--"),
    Rule("<!--|-->", stop),
    Rule(r"<!\[CDATA\[", stop, until(r"\]\]>", blank)),
    Rule(r"<\?", blank, until(r"\?>", blank)),
    Rule(rf"<(?i:{_CODE_BLOCKS}){_NOT_EMPTY}", stop, lambda m: until(_closing_tag(m), blank)),
    Rule(rf"<(?i:{_INLINE_CODE}){_NOT_EMPTY}", opaque, lambda m: until(_closing_tag(m))),
    Rule(rf"</?(?i:{_INLINE})>", silent),
    Rule(rf"</?(?i:{_INLINE}|br|img){_NAME_END}", blank, _TAG),
    Rule(r"<[/!]?[^\W\d]", stop, _TAG),
    Rule(r"&#?\w{1,32};?", _entity),
    Rule(r"\{\{", opaque, until(r"\}\}", limit=PARAGRAPH_END)),
    Rule(r"\{%", blank, until(r"%\}", blank, PARAGRAPH_END)),
]
STARTS = r"<&{\-"

SCANNER = TableScanner(Mode(keep, RULES, STARTS))
