"""Org."""

import re

from aigu_server.markup import latex
from aigu_server.markup.common import DOLLAR_MATHS, MATHS, URL, switch
from aigu_server.markup.markdown import UNDERSCORES
from aigu_server.markup.scanner import (
    LINE_END,
    REST_OF_LINE,
    Mode,
    Rule,
    TableScanner,
    blank,
    keep,
    one_line,
    opaque,
    stop,
    until,
)

_INDENT = r"^[ \t]{0,80}"
_OPENS = r"(?<![^\s('’\"{«-])"
_CLOSES = r"(?![^\s.,;:!?'\")}\[»-])"

_STARTS = r"=~\[\]<{$\\*/_+:|@"
_INLINE = [
    URL,
    Rule(
        rf"{_OPENS}[=~](?=[^\s\d>=]|\d[^\s=~]{{0,64}}[=~])",
        opaque,
        lambda match: until(rf"(?<=\S){match[0]}{_CLOSES}", limit=LINE_END),
    ),
    Rule(r"\[\[[^\]\n]{0,350}\]\[", blank),
    Rule(r"\[\[", opaque, until(r"\]\]|\]\[", limit=LINE_END)),
    Rule(r"\[fn:[\w-]{0,64}[:\]]?|\]\]", blank),
    Rule(r"\[(?:cite[:/]|\d{4}-)", blank, until(r"\]", blank, LINE_END)),
    Rule(r"<<|<\d{4}-", opaque, until(">{1,3}", limit=LINE_END)),
    Rule(r"\{\{\{", opaque, until(r"\}\}\}", limit=LINE_END)),
    Rule(r"@@", blank, until("@@", blank, LINE_END)),
    Rule(r"(?<=\bsrc)_\w{1,32}[\[{]", opaque, until(r"\}", limit=LINE_END)),
    Rule(r"(?<!\S):[\w@#%][\w@#%:]{0,200}", blank),
    *MATHS,
    *DOLLAR_MATHS,
    latex.RAW_ENVIRONMENT,
    Rule(r"\\[A-Za-z]{1,64}(?:\{[^{}\n]{0,200}\}?)?", opaque),
    Rule(rf"{_OPENS}[*/+](?=[^\W\d][\w'’-]{{0,64}}[*/+]?{_CLOSES})", blank),
    Rule(rf"(?<=\w)[*+]{_CLOSES}", blank),
    Rule(rf"/{_CLOSES}", blank),
    UNDERSCORES,
    Rule(r"\|", stop),
]
_LINE = one_line(_INLINE, _STARTS)


def _block(match: re.Match[str]) -> Mode:
    return until(rf"{_INDENT}(?i:#\+end_{match[0].partition('_')[2]})\b", stop)


_BLOCKS = [
    switch(_INDENT + "#"),
    Rule(_INDENT + r"(?i:#\+begin_(?:src|example|export|comment))\b", stop, _block),
    Rule(_INDENT + r"(?i:#\+(?:title|subtitle|caption|description|author)):", stop, _LINE),
    Rule(_INDENT + r"(?i::(?:properties|logbook):)", stop, until(r"(?i::end:)|(?=\n\*)", stop)),
    Rule(
        _INDENT + r"(?:#\+|:(?= |$)|:[\w-]{1,64}:|(?:SCHEDULED|DEADLINE|CLOSED):)",
        stop,
        REST_OF_LINE,
    ),
    Rule(r"^\*{1,40} (?:(?:TODO|DONE) )?(?:\[#\w\])?", stop, _LINE),
    Rule(_INDENT + "# ", blank),
]

SCANNER = TableScanner(Mode(keep, [*_BLOCKS, *_INLINE], _STARTS))
