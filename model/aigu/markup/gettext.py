"""A gettext catalogue, where the translations and the translator's comments are prose."""

import re
from collections.abc import Iterable

from aigu.markup import escapes, locales, messages
from aigu.markup.scanner import AHEAD, Scanner, blank, left_as_it_is, silent, stop
from aigu.markup.values import COMMENT, HIDDEN_LINE, Step, Value, ValueScanner

_NEXT_LINE = r'"[ \t]{0,9}\n[ \t]{0,9}"'


def _unescaped(escape: str) -> str:
    if escape == r"\n":
        return stop(escape)
    return silent(escape) if escape[0] == '"' else escapes.without_backslash(escape)


_STRING = Value(
    re.compile(rf'(?:[^"\\\n]+|\\.|{_NEXT_LINE})*'),
    messages.MESSAGE,
    re.compile(f"{escapes.BACKSLASH.pattern}|{_NEXT_LINE}"),
    _unescaped,
)
_TRANSLATION = re.compile(r'[ \t]{0,9}msgstr(?:\[\d\])?[ \t]{1,9}"')
_HEADER = re.compile(r'\ufeff?msgid ""[ \t]{0,9}\n(?=msgstr)')
_LANGUAGE = re.compile(r'^(?:msgstr )?[ \t]{0,9}"Language: {0,9}([^\\"\n]{1,64})', re.MULTILINE)
_ENTRIES, _IN_HEADER, _FOREIGN = range(3)


def _other_language(found: re.Match[str] | None) -> str:
    language = found[1].strip() if found else ""
    return "" if locales.is_french(language) or language in ("LANGUAGE", "LL") else language


def _read(text: str, at: int, place: int) -> Step:
    line = text[at : at + AHEAD]
    if line[0] == "\n":
        is_blank = not line[1:].partition("\n")[0].strip()
        return Step("\n", _ENTRIES if is_blank and place == _IN_HEADER else place)
    if place == _IN_HEADER and not line.startswith(("#", "msgid", "msgctxt")):
        return Step("", _FOREIGN if _other_language(_LANGUAGE.match(line)) else place, HIDDEN_LINE)
    if place == _FOREIGN:
        return Step("", place, HIDDEN_LINE)
    if header := _HEADER.match(line):
        return Step(blank(header[0]), _IN_HEADER)
    if translation := _TRANSLATION.match(line):
        return Step(stop(translation[0]), _ENTRIES, _STRING)
    return Step("", _ENTRIES, COMMENT if line.startswith(("# ", "#aigu:")) else HIDDEN_LINE)


class _Catalogue(ValueScanner):
    def for_finished(self, blocks: Iterable[str]) -> Scanner:
        if language := _other_language(_LANGUAGE.search(next(iter(blocks), ""))):
            return left_as_it_is(f"its language is {language}")
        return super().for_finished(())


SCANNER = _Catalogue(_read, _ENTRIES)
