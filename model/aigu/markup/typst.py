"""Typst."""

import re
from functools import cache

from aigu.markup.common import (
    BACKTICKS,
    PHRASE,
    UNDERSCORES,
    URL,
    inside_a_word,
    is_closed,
    switch,
)
from aigu.markup.grids import lone_letter
from aigu.markup.scanner import (
    LINE_END,
    PARAGRAPH_END,
    Fill,
    Mode,
    Rule,
    TableScanner,
    blank,
    keep,
    letter,
    one_line,
    opaque,
    silent,
    stop,
    until,
)

_NAME = r"[^\W\d][\w-]{0,64}"


@cache
def _content(ending: Fill = blank) -> Mode:
    nested = Rule(r"\[", keep, lambda _: _content())
    return Mode(keep, [Rule(r"\]", ending, leave=True), nested, *_MARKUP], _STARTS + r"\[\]")


def _nested_code(opening: re.Match[str]) -> Mode:
    return _code(r"\)" if opening[0] == "(" else r"\}")


_OPENERS: list[Rule] = [
    Rule("[({]", blank, _nested_code),
    Rule(r"\[" + lone_letter(r"\] {0,9}[,)\n]") + "?", blank, lambda _: _content()),
]
_MATHS = Rule(
    r"\$", opaque, until(r"\$", limit=PARAGRAPH_END, escapes=True), only_if=is_closed(r"\$")
)

_READ_OUT = "(?:sub)?title|(?:sous-)?titre|caption|alt|abstract|resume|description|legende"
_TITLE = Rule(
    rf'(?:(?<![\w-])(?:{_READ_OUT})(?::| =) ?|(?:(?<=heading\()|(?<=footnote\()))"(?={PHRASE})',
    stop,
    Mode(keep, [Rule(r"\\.", blank), Rule(f'"|{PARAGRAPH_END}', stop, leave=True)]),
)


@cache
def _code(closer: str) -> Mode:
    string = Rule('"', blank, until('"', blank, PARAGRAPH_END, escapes=True))
    comment = Rule("//", blank, until(LINE_END, blank))
    return Mode(
        blank,
        [Rule(closer, blank, leave=True), _TITLE, string, comment, BACKTICKS, _MATHS, *_OPENERS],
    )


_CALL = Mode(blank, [*_OPENERS, Rule(rf"\.{_NAME}", blank), Rule("", blank, leave=True)])

_STYLES = "strong|emph|smallcaps|underline|overline|highlight|upper|lower|text|box|link"


def _escaped(text: str) -> str:
    return letter(chr(int(text[3:-1], 16)), len(text))


_STARTS = r"`$#<@\\*_/:~\-"
_INLINE = [
    URL,
    switch(r"//|/\*"),
    Rule(r"\\u\{[0-9a-fA-F]{1,4}\}", _escaped),
    Rule(r"(?<=\w)-\?(?=\w)|#sym\.(?:zws|wj|hyph\.soft);", silent),
    Rule(rf"#(?:{_STYLES})(?:\([^()\[\]\n]{{0,200}}\))?\[", silent, lambda _: _content(silent)),
    Rule(r"#su(?:b|per)\[\w{1,2}\]", opaque),
    Rule(r"//|/\*|\*/|~|\\.", blank),
    Rule("```", stop, until("```", stop)),
    BACKTICKS,
    _MATHS,
    Rule(
        r"#(?:let|set|show|import|include|if|for|while|context)\b", stop, lambda _: _code(LINE_END)
    ),
    Rule(rf"#(?:{_NAME}(?=[(\[])|(?=[({{\[]))", blank, _CALL),
    Rule(rf"#{_NAME}", opaque, _CALL),
    Rule(r"<[\w:.-]{1,100}>?", blank),
    Rule(r"(?<!\w)@\w(?:[\w:.-]{0,100}\w)?", opaque),
    inside_a_word(r"\*"),
    Rule(r"\*(?! )|(?<=\S)\*", silent),
    UNDERSCORES,
]
_MARKUP = [Rule(r"^[ \t]{0,40}={1,9} ", stop, one_line(_INLINE, _STARTS)), *_INLINE]

SCANNER = TableScanner(Mode(keep, _MARKUP, _STARTS))
