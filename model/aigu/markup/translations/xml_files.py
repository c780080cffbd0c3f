"""Translations in XML: Android's strings, .NET's resources, XLIFF and Qt's catalogues."""

import html
import re
from functools import cache

from aigu.markup import escapes, messages
from aigu.markup.scanner import AHEAD, Mode, Rule, keep, opaque, stop, until
from aigu.markup.values import Step, Value, ValueScanner

_TRANSLATION = re.compile(
    r"<(string|item|target|translation(?![^<>]*>\s*<numerusform)|numerusform)"
    r"""(?![^<>]*(?:translatable=["']false|\stype=["'](?:dimen|color|id|integer)))"""
    r"(?:\s[^<>]*)?(?<!/)>"
    # A resource with a type is a picture or a file, and >> marks a designer's name.
    r"""|<data\s(?![^<>]*(?:type=|name="&gt;))[^<>]*>\s*<(value)>"""
)
_UNTRANSLATED = re.compile(
    r"""<!--|<(style|alt-trans|[\w-]+(?=\s[^<>]*translatable=["']false))(?:\s[^<>]*)?(?<!/)>"""
)
_BETWEEN_TAGS = Value(re.compile("[^<]*"))
_ESCAPE = re.compile(rf"{escapes.BACKSLASH.pattern}|&(?:lt|gt|amp|quot|apos);|<!\[CDATA\[|\]\]>")
# These hold a placeholder or the program's own markup.
_CODE = Rule(
    r"<(?:xliff:g|ph|bpt|ept|it)(?:\s[^<>]{0,200})?(?<!/)>",
    opaque,
    until("</(?:xliff:g|ph|bpt|ept|it)>"),
)
_MESSAGE = Mode(keep, [_CODE, *messages.MESSAGE.rules.values()], messages.MESSAGE_STARTS)


def _unescaped(escape: str) -> str:
    if escape[0] == "\\":
        return escapes.without_backslash(escape)
    return escapes.standing_for(html.unescape(escape) if escape[0] == "&" else " ", escape)


@cache
def _until(closer: str) -> Value:
    body = re.compile(f"(?:[^{closer[0]}]+|(?!{re.escape(closer)}).)*")
    return Value(body, _MESSAGE, _ESCAPE, _unescaped)


def _read(text: str, at: int, place: None) -> Step:
    if found := _UNTRANSLATED.match(text, at, at + AHEAD):
        return Step(stop(found[0]), None, _until(f"</{found[1]}" if found[1] else "-->").hidden())
    if found := _TRANSLATION.match(text, at, at + AHEAD):
        return Step(stop(found[0]), None, _until(f"</{found[1] or found[2]}>"))
    return Step(stop(text[at]), None, _BETWEEN_TAGS)


SCANNER = ValueScanner(_read)
