"""Which texts, and which cells, the result of a spreadsheet formula depends on by spelling."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

LAST = 1 << 30

_SHEET = r"'(?:[^']|'')+'|[\w.]+"
_COLUMN, _ROW = r"\$?[A-Za-z]{1,3}", r"\$?\d{1,9}"
_RANGE = rf"{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW}"
_TEXT = r'"(?:[^"]|"")*"'
_TOKEN = re.compile(
    rf"(?P<text>{_TEXT})"
    rf"|(?P<cells>(?:(?P<sheet>{_SHEET})!)?(?P<range>{_RANGE})(?![\w(\[]))"
    r"|(?P<label>'(?:[^']|'')+')|(?P<column>\[(?:[^\[\]']|'.)+\])"
    r"|(?P<function>[a-z]+(?:-[a-z]+)+\(|[\w.]+\()"
    r"|(?P<name>[\w.]+)|(?P<equals>=|<>)|(?P<sign>\S)"
)
# Google Sheets exports a formula that Excel lacks as a text, in pieces if it is long.
_EXPORTED = re.compile(rf"DUMMYFUNCTION\(({_TEXT}(?:&{_TEXT})*)")
_CORNER = re.compile(r"(\$?)([A-Za-z]{0,3})(\$?)(\d{0,9})")
# These take a text apart or build one, so that no whole text tells which cells matter.
_READS_LETTERS = re.compile(
    r"(?:LEFT|RIGHT|MID|LEN|FIND|SEARCH|REPLACE)B?|SUBSTITUTE|CONCAT(?:ENATE)?|TEXT[A-Z]+|TRIM"
    r"|CLEAN|(?:UNI)?CODE|REGEX[A-Z]*|INDIRECT|HYPERLINK|D(?:SUM|COUNTA?|GET|AVERAGE|MAX|MIN)"
    r"|QUERY|SPLIT|JOIN"
)
_COMPARES = re.compile(r"[A-Z]*(?:LOOKUP|MATCH|[A-Z]IFS?)|(?:COUNT)?UNIQUE|EXACT")
_IGNORES_LETTERS = ("ISBLANK", "ISTEXT", "ISNUMBER", "COUNTA", "ROW", "COLUMN", "OFFSET")
_SEARCHES = ("SEARCH", "FIND", "CONTAINS-TEXT", "NOT-CONTAINS-TEXT", "BEGINS-WITH", "ENDS-WITH")
_SHORTEST_SOUGHT = 3


class Area(NamedTuple):
    """A rectangle of cells, counted from 1, with both its ends."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def is_one_cell(self) -> bool:
        """Whether it is a single cell."""
        return (self.top, self.left) == (self.bottom, self.right)


class Formula(NamedTuple):
    """A formula in Excel's notation."""

    text: str
    sheet: str
    filled: Area | None = None
    """The cells that share it. It is written as for the first."""
    is_list: bool = False
    """Whether it gives the entries that a cell may hold."""


class _Token(NamedTuple):
    kind: str
    text: str
    match: re.Match[str] | None = None


_EDGE = _Token("sign", "")


@lru_cache(maxsize=1024)
def column_number(letters: str) -> int:
    """Return 1 for A, and 27 for AA."""
    return sum((ord(c) - 64) * 26**place for place, c in enumerate(letters.upper()[::-1]))


def areas_in(text: str, sheet: str) -> list[Area]:
    """Return the areas that a list of addresses names."""
    return [_area(match, sheet, None) for match in _TOKEN.finditer(text) if match["cells"]]


def bounds(areas: Sequence[Area]) -> Area | None:
    """Return the smallest area around some areas of one sheet."""
    if not areas:
        return None
    sheets, tops, lefts, bottoms, rights = zip(*areas, strict=True)
    return Area(sheets[0], min(tops), min(lefts), max(bottoms), max(rights))


def dependencies(formula: Formula, names: Mapping[str, list[Area]]) -> Iterator[str | Area]:
    """Yield the texts that a formula may look for, and the areas whose very letters it reads.

    A range that is only searched for a known text is not among them: its other cells may change.
    """
    tokens = [_token(match) for match in _TOKEN.finditer(_EXPORTED.sub(_unwrapped, formula.text))]
    tokens = [_EDGE, _EDGE, _EDGE, *tokens, _EDGE, _EDGE, _EDGE]
    functions = [token.text for token in tokens if token.kind == "function"]
    reads_letters = _Token("sign", "&") in tokens or any(map(_READS_LETTERS.fullmatch, functions))
    is_this_row = "@" in formula.text or "#this row" in formula.text.lower()
    has_key, ranges = False, []
    for at, token in enumerate(tokens):
        if token.kind in ("text", "label"):
            has_key = True
            yield f"*{token.text}*" if _is_sought(tokens, at) else token.text
            if formula.is_list:
                yield from re.split("[,;]", token.text)
        elif _may_be_read(tokens, at):
            if token.match:
                areas = [_area(token.match, formula.sheet, formula.filled)]
                is_key = ":" not in token.match["range"]
            else:
                areas = names.get(token.text.casefold(), [])
                is_key = all(area.is_one_cell for area in areas) or is_this_row
            if is_key and areas:
                has_key = True
                yield from areas
            else:
                ranges += areas
    compares = any(map(_COMPARES.fullmatch, functions)) or any(t.kind == "equals" for t in tokens)
    if reads_letters or formula.is_list or (compares and not has_key):
        yield from ranges


def _unwrapped(exported: re.Match[str]) -> str:
    return "(" + "".join(text[1:-1].replace('""', '"') for text in re.findall(_TEXT, exported[1]))


def _token(match: re.Match[str]) -> _Token:
    kind, text = match.lastgroup or "", match[0]
    if kind in ("text", "label"):
        return _Token(kind, text[1:-1].replace(text[0] * 2, text[0]))
    if kind == "function":
        return _Token(kind, text[:-1].upper().rpartition(".")[2])
    if kind == "column":
        return _Token(kind, "[{}]".format(re.sub("'(.)", r"\1", text[1:-1].lstrip("@"))))
    if kind == "name" and match.string.startswith("[", match.end()):
        # Of a table, only the columns that follow are read.
        return _Token("table", text)
    return _Token(kind, text, match if kind == "cells" else None)


def _is_sought(tokens: list[_Token], at: int) -> bool:
    """Tell whether the token is a text that is looked for within others."""
    search, text = tokens[at - 1], tokens[at]
    is_search = search.kind == "function" and search.text in _SEARCHES
    return is_search and text.kind == "text" and len(text.text) >= _SHORTEST_SOUGHT


def _may_be_read(tokens: list[_Token], at: int) -> bool:
    """Tell whether the token names cells whose text matters, beyond holding a given text."""
    if tokens[at].kind not in ("cells", "name", "column"):
        return False
    before, after = tokens[at - 1], tokens[at + 1]
    if before.kind == "function" and before.text in _IGNORES_LETTERS:
        return False
    if "&" in (before.text, after.text):
        return True
    for step in (1, -1):
        sign, other, beyond = (tokens[at + step * distance] for distance in (1, 2, 3))
        if sign.kind == "equals" and other.kind == "text" and beyond.text != "&":
            return False
    return not _is_sought(tokens, at - 2)


def _area(match: re.Match[str], sheet: str, filled: Area | None) -> Area:
    if named := match["sheet"]:
        sheet = named[1:-1].replace("''", "'") if named[0] == "'" else named
    first, _, last = match["range"].partition(":")
    _, left, _, top = _corner(first)
    fixed_column, right, fixed_row, bottom = _corner(last or first)
    (top, bottom), (left, right) = sorted((top, bottom)), sorted((left, right))
    bottom, right = bottom or LAST, right or LAST
    if filled:
        bottom += 0 if fixed_row else filled.bottom - filled.top
        right += 0 if fixed_column else filled.right - filled.left
    return Area(sheet.casefold(), top or 1, left or 1, bottom, right)


def _corner(address: str) -> tuple[bool, int, bool, int]:
    """Return a column and a row, 0 if it is left out, each after whether a $ fixes it."""
    match = _CORNER.match(address)
    assert match
    return bool(match[1]), column_number(match[2]), bool(match[3]), int(match[4] or 0)
