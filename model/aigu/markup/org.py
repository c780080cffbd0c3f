"""Org."""

import html
import re
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import Any

from aigu.markup import grids, latex, links, skimming
from aigu.markup.common import (
    DOLLAR_MATHS,
    MATHS,
    SWITCHED_OFF,
    UNDERSCORES,
    URL,
    inside_a_word,
    is_closed,
    switch,
)
from aigu.markup.scanner import (
    LINE_END,
    REST_OF_LINE,
    Context,
    Mode,
    Rule,
    TableScanner,
    blank,
    glued,
    keep,
    letter,
    line_before,
    one_line,
    opaque,
    silent,
    stop,
    until,
)

_INDENT = r"^[ \t]{0,80}"
# A zero-width space lets markup start or end inside a word.
_OPENS = r"(?<![^\s\u200b('’\"{«-])"
_CLOSES = r"(?![^\s\u200b.,;:!?'\")}\[»-])"


def _closing_mark(match: re.Match[str]) -> str:
    return rf"(?<=\S){match[0]}{_CLOSES}"


def _follows_a_type(match: re.Match[str], context: Context) -> bool:
    return bool(re.search(r"(?<![\w'’])[a-zà-ÿ]+$", line_before(match)))


def _entity(text: str) -> str:
    """Org names letters as HTML does."""
    character = html.unescape(f"&{text[1:].removesuffix('{}')};")
    return letter(character, len(text)) if len(character) == 1 else opaque(text)


_STARTS = r"=~\[\]<{$\\*/_+:|@"
_INLINE = [
    URL,
    Rule(
        rf"{_OPENS}[=~](?=[^\s\d>=]|\d[^\s=~]{{0,64}}[=~])",
        opaque,
        lambda match: until(_closing_mark(match), limit=LINE_END),
        only_if=is_closed(_closing_mark, on_the_line=True),
    ),
    # After the type of a plain link, which is no word either: cite:key.
    Rule(
        r"(?<=[a-zà-ÿ]):(?=[^\s/])[^\s\]]{1,200}",
        glued,
        only_if=_follows_a_type,
        otherwise=Rule("", opaque),
    ),
    Rule(r"(?<=[a-z])\*:(?=[\w&])[^\s\]]{1,200}|<(?:file|attachment):[^<>\n]{1,280}>", glued),
    Rule(r"(?<=\bcall)_[\w-]{1,64}[\[(]", opaque, until(r"\)", limit=LINE_END)),
    Rule(r"\[\[[^\]\n]{0,290}\]\[", silent),
    Rule(r"\[\[", opaque, until(r"\]\]|\]\[", limit=LINE_END)),
    Rule(r"\]\](?!\[)", silent),
    Rule(r"\[fn:[\w-]{0,64}[:\]]?|\]\]", blank),
    Rule(r"\[(?:cite[:/]|\d{4}-)", blank, until(r"\]", blank, LINE_END)),
    Rule(r"<<|<\d{4}-", opaque, until(">{1,3}", limit=LINE_END)),
    Rule(r"\{\{\{", opaque, until(r"\}\}\}", limit=LINE_END)),
    Rule(r"@@html:</?(?:[biu]|em|strong|span|wbr)\b[^@\n]{0,99}@@|\\-", silent),
    Rule(r"@@", blank, until("@@", blank, LINE_END)),
    Rule(r"(?<=\bsrc)_\w{1,32}[\[{]", opaque, until(r"\}", limit=LINE_END)),
    Rule(r"(?<!\S):[\w@#%][\w@#%:]{0,200}", blank),
    *MATHS,
    *DOLLAR_MATHS,
    latex.RAW_ENVIRONMENT,
    Rule(
        r"\\(?:[A-Za-z](?:acute|grave|circ|uml|cedil)|[oaOA][eE]lig|shy|zwn?j)(?:\{\}|\b)", _entity
    ),
    Rule(r"\\[A-Za-z]{1,64}(?:\{[^{}\n]{0,200}\}?)?", opaque),
    Rule(rf"{_OPENS}[*/+](?=[^\W\d][\w'’-]{{0,64}}(?:\*|[/+]?{_CLOSES}))", silent),
    Rule(rf"(?:(?<=\w)[*+]|/){_CLOSES}", silent),
    inside_a_word(r"\*"),
    UNDERSCORES,
    grids.CELL,
]
_LINE = one_line(_INLINE, _STARTS)


def _end_of_block(match: re.Match[str]) -> str:
    return rf"(?m:{_INDENT})(?i:#\+end_{match[0].partition('_')[2]})\b"


def _block(match: re.Match[str]) -> Mode:
    return until(_end_of_block(match), stop)


def _keywords(match: re.Match[str]) -> list[str]:
    return re.findall(r"(?<![(/])\b[^\s(|]+", match[0].partition(":")[2])


def _is_keyword(match: re.Match[str], context: Context) -> bool:
    return match[0] in context.declared


_KEYWORD = Rule(r"(?<=\* )[A-Z][\w-]{1,40}(?= |$)", stop, only_if=_is_keyword)
_HEADING = one_line([_KEYWORD, *_INLINE], _STARTS + "A-Z")
# A link names a heading without its keyword, its tags or its counts.
_TRIMMINGS = r"^[A-Z]{3,} |\[#\w\]|\[[\d/%]*\]|\s:\S*:\s*$"
_TARGET = re.compile(r"\[\[(?=[^\[\]\n]{1,400}\])(?:[^\[\]\n]*::)?\*?([^\[\]\n]+)\]")
_RADIO = "<<<"
_RADIO_TARGET = re.compile(r"<<<([^<>\n]{1,300})>>>")


def _survey(text: str) -> Iterator[str]:
    yield from links.target_facts(_TARGET.findall(text))
    yield from (_RADIO + target for target in _RADIO_TARGET.findall(text))


_KEYWORDS = _INDENT + r"(?i:#\+(?:seq_|typ_)?todo):.{0,200}"
_RAW_BLOCKS = "src", "example", "export", "comment"
_BLOCKS = [
    Rule(_KEYWORDS, stop, declares=_keywords),
    switch(_INDENT + "#"),
    Rule(_INDENT + rf"(?i:#\+begin_(?:{'|'.join(_RAW_BLOCKS)}))\b", stop, _block),
    Rule(_INDENT + r"(?i:#\+(?:title|subtitle|caption|description|author)):", stop, _LINE),
    Rule(_INDENT + r"(?i::(?:properties|logbook):)", stop, until(r"(?i::end:)|(?=\n\*)", stop)),
    Rule(
        _INDENT + r"(?:#\+|:(?= |$)|:[\w-]{1,64}:|(?:SCHEDULED|DEADLINE|CLOSED):)",
        stop,
        REST_OF_LINE,
    ),
    links.heading(r"^\*{1,40} (?:(?:TODO|DONE) )?(?:\[#\w\])?", _HEADING, _TRIMMINGS),
    Rule(_INDENT + "# ", blank),
    grids.grid(_INLINE),
]


# Keywords are declared near the top.
_PREAMBLE = 1 << 17
_RAW_STRETCHES = [
    *(skimming.Stretch("#+", rf"#\+(?i:begin_{kind})\b", _end_of_block) for kind in _RAW_BLOCKS),
    skimming.Stretch(":", ":(?i:properties|logbook):", lambda _: r":(?i:end):|\n\*"),
    latex.raw_environments(),
]


def _skim(text: str) -> tuple[int, frozenset[str]]:
    declarations = re.finditer(f"(?m:{_KEYWORDS})", text[:_PREAMBLE])
    declared = frozenset(name for match in declarations for name in _keywords(match))
    return skimming.restart(text, [SWITCHED_OFF, *_RAW_STRETCHES]), declared


class _OrgScanner(TableScanner):
    """A radio target makes a link of its words, wherever they stand."""

    @cached_property
    def _radio_targets(self) -> links.Phrases:
        facts = self.facts or ()
        return links.Phrases(fact[len(_RADIO) :] for fact in facts if fact.startswith(_RADIO))

    def scan(self, text: str, start: int, stop: int, state: Any) -> tuple[str, Hashable]:
        view, state = super().scan(text, start, stop, state)
        end, done = start + len(view), start
        parts: list[str] = []
        for low, high in self._radio_targets.spans_in(text):
            low, high = max(low, done), min(high, end)
            if low < high:
                parts += view[done - start : low - start], opaque(text[low:high])
                done = high
        return "".join(parts) + view[done - start :], state


SCANNER = _OrgScanner(Mode(keep, [*_BLOCKS, *_INLINE], _STARTS), _survey, _skim)
