"""HTML and XML, with the templates made of them."""

import html
import re
from functools import cache

from aigu.markup import file_names, templates
from aigu.markup.common import LETTER, PHRASE, WORD, is_closed, switch
from aigu.markup.grids import lone_letter
from aigu.markup.scanner import (
    PARAGRAPH_END,
    Fill,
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
    "a|abbr|b|bdi|big|cite|del|dfn|em|emphasis|font|hi|i|ins|link|mark|s|small|span|strike|strong"
    "|time|u|ulink|wbr"
)
# The sentence runs through these too, but a word does not.
_APART = "q|quote|sub|sup"
BLOCKS = "p|div|h[1-6]|[uod]l|li|d[dt]|table|t[rdh]|blockquote|hr|section"
CODE_BLOCKS = "script|style|pre|svg|programlisting|screen"
_INLINE_CODE = "code|kbd|samp|tt|var|math|literal|filename|command"
_NAME_END = r"(?![\w:.-])"
_READ_OUT = "alt|title|placeholder|aria-label|aria-description"


_ATTRIBUTE = (
    rf"\s{{1,9}}(?!(?i:{_READ_OUT})\b)[\w:-]{{1,40}}"
    r"""(?:=(?:"[^"<>{}]*"|'[^'<>{}]*'|[\w#-]+))?"""
)
_INLINE_TAG = rf"<(?=[^<>]{{1,280}}>)/?(?i:{_INLINE})(?:{_ATTRIBUTE})*\s*/?>"
_LETTER_CELL = (
    r"<(?i:t[dh])(?: [^<>{}]{0,60})?>(?:\s{0,20}<\w{1,9}>){0,2}\s{0,40}[aAoOàÀôÔ]"
    r"(?=(?:\s{0,20}</\w{1,9}>){0,2}\s{0,40}</(?i:t[dh])>)"
)


def _entity(text: str) -> str:
    character = html.unescape(text)
    return letter(character, len(text)) if len(character) == 1 else opaque(text)


ENTITY = Rule(r"&#?\w{1,32};?", _entity)


@cache
def _value(quote: str, is_prose: bool) -> Mode:
    if is_prose:
        return Mode(keep, [Rule(quote, stop, leave=True), ENTITY, *templates.IN_TEXT])
    return Mode(blank, [Rule(quote, blank, leave=True), *templates.EXPRESSIONS])


def quoted_prose(match: re.Match[str]) -> Mode:
    """Return the mode for a value that opens with the last character of a match."""
    return _value(match[0][-1], True)


_QUOTED_FILE = file_names.pattern('"') + "[\"']"
_TAG = Mode(
    blank,
    [
        Rule(
            rf"(?<=\s)(?i:{_READ_OUT}) ?= ?[\"'](?={PHRASE})(?!{_QUOTED_FILE})", stop, quoted_prose
        ),
        Rule(rf"(?<=description[\"'] )content=[\"'](?={PHRASE})", stop, quoted_prose),
        Rule(r"=\s{0,9}[\"']", blank, lambda match: _value(match[0][-1], False)),
        *templates.EXPRESSIONS,
        templates.BRACES,
        Rule(f">{lone_letter('</(?i:t[dh]|entry|option)>')}?", blank, leave=True),
        Rule(PARAGRAPH_END, blank, leave=True),
    ],
)


def _closing_tag(match: re.Match[str]) -> str:
    return rf"(?i:</{match[0][1:]}\s{{0,9}}>)"


def _code_block(match: re.Match[str]) -> Mode:
    return _script() if match[0] == "<script" else until(_closing_tag(match), blank)


@cache
def _script() -> Mode:
    from aigu.markup import comments

    end = r"(?i:</script\s{0,9}>)"
    rules = [
        Rule(end, stop, leave=True),
        Rule(r"\\.", stop),
        Rule("[\"']", stop, lambda m: until(m[0], stop, rf"(?=\n|{end})", escapes=True)),
        Rule("`", stop, until("`", stop, f"(?={end})", escapes=True)),
        Rule(
            r"(?<!\S)(?:// [^<\n]{0,290}$|/\*[^<]{0,290}?\*/)", lambda text: comments.read(text)[0]
        ),
        Rule(r"\w{1,64}", stop),
    ]
    return Mode(blank, rules)


def rules(*, may_be_stray: bool) -> list[Rule]:
    """Return the rules for a page: its comments, its templates' expressions and its tags."""
    return [
        switch("<!--"),
        # A comment that opens with a key, or is one word, is for a program: <!-- more -->.
        Rule(rf"<!--(?=[-\s]{{0,40}}(?:[A-Z]|{WORD}[ ,]{{1,2}}{WORD}\s))|-->", stop),
        Rule(r"<!--(?= {0,9}\W?[\w:.-]{1,64}(?::| ?-->)|[^\s\w-])", stop, until("-->", stop)),
        Rule("<!--", stop),
        Rule(r"<!\[CDATA\[", stop, until(r"\]\]>", blank)),
        *templates.IN_TEXT,
        *tags(may_be_stray=may_be_stray),
    ]


def tags(*, may_be_stray: bool = False, others: Fill = stop) -> list[Rule]:
    """Return the rules for tags. In Markdown, one that is never closed is only being talked of."""
    is_element = is_closed(_closing_tag) if may_be_stray else None
    is_tag = is_closed("[>=]") if may_be_stray else None
    mere_tag, not_empty = Rule("", opaque, _TAG), _NAME_END + r"(?![^<>]{0,280}/>)"
    return [
        Rule(
            rf"<(?i:{CODE_BLOCKS}){not_empty}",
            stop,
            _code_block,
            only_if=is_element,
            otherwise=mere_tag,
        ),
        Rule(
            rf"<(?i:{_INLINE_CODE}){not_empty}",
            opaque,
            lambda match: until(_closing_tag(match)),
            only_if=is_element,
            otherwise=mere_tag,
        ),
        # The mark of a note, an index or the end of an abbreviation.
        Rule(rf"<(?i:su[bp])>{LETTER}{{1,2}}</(?i:su[bp])>", opaque),
        Rule(r"(?i:</(?:a|u?link)>(?=<(?:a|u?link)\b)|</(?:del|s)>(?=<ins\b))", blank),
        Rule(_LETTER_CELL, stop),
        Rule(_INLINE_TAG, silent),
        Rule(rf"</?(?i:{_INLINE}|{_APART}|br|img){_NAME_END}", blank, _TAG, only_if=is_tag),
        Rule(rf"</?(?i:{BLOCKS}){_NAME_END}", stop, _TAG, only_if=is_tag),
        Rule(r"<[/!]?[#@]?[^\W\d]", others, _TAG, only_if=is_tag),
        ENTITY,
    ]


STARTS = r"<&\-" + templates.STARTS

# Astro opens a page with code.
_FRONT_MATTER = Rule(r"\A---[ \t]{0,9}$", stop, until("^---", stop))
_RULES = rules(may_be_stray=False)
SCANNER = TableScanner(Mode(keep, [_FRONT_MATTER, *templates.DIRECTIVES, *_RULES], STARTS))

# XML is often data, where an element of one word in lower case is a name or a key.
_FIELD = rf"<(?!(?:{_INLINE}|{_APART}|title|p|para)\b)[\w:.-]{{1,64}}(?: [^<>]{{0,150}})?>"
_DATUM = Rule(rf"{_FIELD}(?:[a-z][\w-]{{0,64}}|{file_names.pattern('<', 120)})</", stop, _TAG)
XML = TableScanner(Mode(keep, [_DATUM, *_RULES], STARTS))
