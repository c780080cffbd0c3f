"""Translations in YAML."""

import re
from functools import cache
from typing import NamedTuple

from aigu.markup import locales, messages
from aigu.markup.scanner import AHEAD, blank, stop
from aigu.markup.translations.strings import DOUBLE_QUOTED, under
from aigu.markup.values import COMMENT, HIDDEN_LINE, Step, Value, ValueScanner

_QUOTED = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\n]|'')*'"""
_LINE = re.compile(
    rf"""\ufeff?(?P<indent>\ *)(?P<items>(?:-(?:\ +|$))*)
    (?:(?P<key>{_QUOTED}|[^\s\#"'\[{{|>](?:(?!\ \#).)*?)\ *:(?=\s|$))?""",
    re.VERBOSE | re.MULTILINE,
)
# Blanks, anchors and tags.
_BEFORE_VALUE = re.compile(r"(?:[ \t]|[&!]\S*)+")
_BLOCK = re.compile(r"[|>][-+\d]{0,2} *(?:#.*)?$", re.MULTILINE)
_FLOW_KEY = re.compile(rf"(?:{_QUOTED}) *:|[^][{{}},\n\"'#]+?:(?=\s)")
_IN_FLOW = Value(re.compile(r"(?:[^][{},\n ]+| (?!#))*"), messages.MESSAGE)
_DEEPEST = 40


class _Place(NamedTuple):
    key: str = ""
    indent: int = 0
    """That of the key or the dash: the later lines of its value have more."""
    flow: int = 0
    """How many brackets are open."""
    is_line_begun: bool = False
    is_in_quotes: bool = False
    is_foreign: bool = False
    """Whether the key at the root names another language."""


@cache
def _scalar(style: str, indent: int) -> Value:
    goes_on = rf"\n(?=(?: {{0,40}}\n){{0,5}} {{{indent + 1},{indent + 80}}}[^ \n%s])"
    if style == '"':
        body = rf'(?:[^"\\\n]+|\\.|\\(?=\n)|{goes_on % ""})*'
        return DOUBLE_QUOTED._replace(body=re.compile(body))
    if style == "'":
        body = rf"(?:[^'\n]+|''|{goes_on % ''})*"
        return Value(re.compile(body), messages.MESSAGE, re.compile("''"), lambda _: "' ")
    if style == "|":
        return Value(re.compile(rf"(?:.+|{goes_on % ''})*"), messages.MESSAGE)
    # A later line with a key belongs to no value, however far it is indented.
    no_key = r"(?![ \n]{0,80}(?:(?! :).){0,200}?\S:\s)"
    return Value(re.compile(rf"(?:[^ \n]+| (?!#)|{goes_on % '#'}{no_key})*"), messages.MESSAGE)


def _read(text: str, at: int, place: _Place) -> Step:
    if place.is_in_quotes and text[at] != "\n":
        return Step(stop(text[at]), place._replace(is_in_quotes=False))
    if text[at] == "\n":
        # A bracket that was left open ends where a line is no longer indented.
        goes_on = text[at + 1 : at + 2 + place.indent].strip(" \n") in ("", "]", "}")
        ended = place._replace(is_line_begun=False, is_in_quotes=False, flow=place.flow * goes_on)
        return Step("\n", ended)
    if place.is_line_begun or place.flow:
        return _value(text, at, place)
    line = _LINE.match(text, at, at + AHEAD - 10)
    assert line
    place = place._replace(is_line_begun=True)
    if line["key"]:
        place = place._replace(key=line["key"], indent=len(line["indent"] + line["items"]))
        if not place.indent:
            place = place._replace(is_foreign=_is_another_language(line["key"], text, line.end()))
    elif line["items"]:
        place = place._replace(indent=len(line["indent"]))
    elif not text.startswith(("#", "{", "["), line.end()):
        # The value of the key above, unless this is a key too long to see the end of.
        is_long = "\n" not in text[at : at + AHEAD - 10] and len(text) > at + AHEAD - 10
        if not line["indent"] or is_long:
            return Step(stop(line[0]), place, HIDDEN_LINE)
    return Step(stop(line[0]) if line[0].strip() else line[0], place)


def _is_another_language(key: str, text: str, end: int) -> bool:
    opens_section = not text[end : end + 9].partition("\n")[0].strip()
    return opens_section and locales.is_another(key.strip("\"'"))


def _value(text: str, at: int, place: _Place) -> Step:
    if skipped := _BEFORE_VALUE.match(text, at, at + AHEAD):
        return Step(blank(skipped[0]), place)
    mark = text[at]
    if mark == "#":
        return Step("", place, COMMENT)
    if mark in "[{" and (place.flow or not text.startswith("{{", at)):
        return Step(stop(mark), place._replace(flow=min(place.flow + 1, _DEEPEST)))
    if place.flow and mark in "]},":
        return Step(stop(mark), place._replace(flow=place.flow - (mark != ",")))
    if place.flow and (key := _FLOW_KEY.match(text, at, at + AHEAD)):
        return Step(stop(key[0]), place._replace(key=key[0][:-1]))
    if mark in "\"'":
        opener, kind = mark, _scalar(mark, place.indent)
        place = place._replace(is_in_quotes=True)
    elif block := _BLOCK.match(text, at, at + 90):
        opener, kind = block[0], _scalar("|", place.indent)
    else:
        opener, kind = "", _IN_FLOW if place.flow else _scalar("", place.indent)
    is_hidden = place.is_foreign or mark in "*?"
    kind = kind.hidden() if is_hidden else under(place.key, kind, text, at + len(opener))
    return Step(stop(opener), place, kind)


SCANNER = ValueScanner(_read, _Place())
