"""Translations in JSON, with comments or without, and Flutter's ARB."""

import re
from typing import NamedTuple

from aigu.markup.scanner import stop
from aigu.markup.translations.strings import BLOCK_COMMENT, DOUBLE_QUOTED, SINGLE_QUOTED, under
from aigu.markup.values import COMMENT, Step, ValueScanner

_TOKEN = re.compile(r"""\s{0,40}([][{}:,"']|/\*|(?=//)|[\w$@]{1,40}|[\s\S])""")
_STRINGS = {'"': DOUBLE_QUOTED, "'": SINGLE_QUOTED}
_KEY_READ = 40
_DEEPEST = 40


class _Place(NamedTuple):
    brackets: str = ""
    """Those that are open."""
    key: str = ""
    """The start of the last key."""
    is_after_colon: bool = False
    notes_from: int = 0
    """The depth of what describes a message and is not shown, or 0 outside it."""
    is_in_string: bool = False


def _read(text: str, at: int, place: _Place) -> Step:
    if place.is_in_string:
        return Step(stop(text[at]), place._replace(is_in_string=False))
    token = _TOKEN.match(text, at)
    assert token
    view, mark = stop(token[0]), token[1]
    brackets, key, is_after_colon, notes_from, _ = place
    if kind := _STRINGS.get(mark):
        place = place._replace(is_in_string=True)
        if is_after_colon or brackets.endswith("["):
            kind = kind.hidden() if notes_from else under(key, kind, text, token.end())
            return Step(view, place, kind)
        name = text[token.end() : token.end() + _KEY_READ].partition(mark)[0]
        return Step(view, place._replace(key=name), kind.hidden())
    if mark in ("", "/*"):
        return Step(view, place, BLOCK_COMMENT if mark else COMMENT)
    if mark in ("{", "["):
        brackets = (brackets + mark)[-_DEEPEST:]
        opens_notes = key.startswith("@")
        place = _Place(brackets, key, False, notes_from or opens_notes * len(brackets))
    elif mark in ("}", "]"):
        place = _Place(brackets[:-1], notes_from=notes_from * (len(brackets) > notes_from))
    elif mark in (":", ","):
        place = place._replace(is_after_colon=mark == ":")
    elif not (is_after_colon or mark.isspace()):
        place = place._replace(key=mark)
    return Step(view, place)


SCANNER = ValueScanner(_read, _Place())
