"""AsciiDoc."""

import re
from collections.abc import Iterator

from aigu.markup import grids, links
from aigu.markup.common import PHRASE, UNDERSCORES, URL, enclosed, inside_a_word, switch
from aigu.markup.html import ENTITY
from aigu.markup.scanner import (
    LINE_END,
    PARAGRAPH_END,
    REST_OF_LINE,
    Mode,
    Rule,
    TableScanner,
    blank,
    glued,
    keep,
    one_line,
    opaque,
    silent,
    stop,
    until,
)

_BRACKETS = until(r"\]", opaque, PARAGRAPH_END, escapes=True)
_NO_SETTING = r"(?![^\]\n]{0,200}=)"
_STARTS = r"`+:\[\]<{*_#^~|&\\("
_INLINE = [
    URL,
    Rule(r"\\.", blank),
    Rule(r"\+\+\+", opaque, until(r"\+\+\+", limit=PARAGRAPH_END)),
    enclosed("``", "``"),
    enclosed("(?<![\"'])`(?![\"'])", "`"),
    enclosed(r"(?<![\w+])\+{1,2}(?=\S)", r"(?<=\S)\+{1,2}", on_the_line=True),
    Rule(r"\[\[", blank, until(r"\]\]", blank, LINE_END)),
    Rule(r"<<[^,>\n]{1,200},", blank),
    Rule("<<", opaque, until(">>", limit=LINE_END)),
    # After the colon of a macro. Some take a text, and others code or settings.
    Rule(r"(?:(?<=stem)|(?<=math)|(?<=pass)|(?<=kbd)|(?<=cit[eé])):\w{0,9}\[", glued, _BRACKETS),
    Rule(rf"(?:(?<=image)|(?<=link)|(?<=xref)):(?=\S)[^\n\[]{{1,200}}\[{_NO_SETTING}", blank),
    Rule(r"(?<=image):(?=\S)[^\n\[]{1,200}\[", blank, _BRACKETS),
    Rule(rf"(?<=[a-z]):[^\s\[]{{0,200}}\[{_NO_SETTING}", blank),
    Rule(r"(?<=[a-z]):[^\s\[]{1,200}", opaque),
    Rule(r"\[\.?[\w.-]{1,40}\](?:##|\*\*|__)|\{(?:shy|zwsp|wj|empty)\}", silent),
    Rule(r"\[(?:[.#%]|[\w-]{1,40}\][#*_`]|(?=[^\]\n]{0,200}=))", blank, _BRACKETS),
    Rule(r"\{[\w:-]{1,64}\}?", opaque),
    ENTITY,
    # Only a doubled mark is markup inside a word.
    inside_a_word(r"\*\*|##|__"),
    Rule(r"(?<=\w)[*#](?=\w)", glued),
    Rule(r"[*#]{1,2}(?! )|(?<=\S)[*#]{1,2}|(?<!\w)__(?=[^\W_]{1,64}__\w)", silent),
    Rule(r"(?<=\w)(?:\^\w{1,2}\^|~\w{1,2}~)", opaque),
    Rule("[~^]", blank),
    UNDERSCORES,
    Rule(r"[\[\]]|\(\(\(?", blank),
    grids.CELL,
    # A cell's style, on a line of its own cell.
    Rule(r"^a(?=\|)", stop),
]
_LINE = one_line(_INLINE, _STARTS)

_FENCE = r"^(?:-{4,80}|\.{4,80}|\+{4,80}|```)"


def _fenced(match: re.Match[str]) -> Mode:
    return until(rf"^{re.escape(match[0])}[ \t]{{0,40}}$", stop)


# What a style such as [source] applies to: a delimited block, or else one paragraph.
_STYLED = Mode(
    blank,
    [
        Rule(r"^\.(?=[^\s.])", stop, _LINE),
        Rule(rf"(?:{_FENCE}|^--)(?=[ \t]{{0,40}}$)", stop, _fenced, leave=True),
        Rule(r"^(?![ \t]{1,80}\n)[^\[\n]", stop, until(PARAGRAPH_END, blank), leave=True),
    ],
)
_CODE_STYLES = "source|listing|literal|stem|latexmath|asciimath|pass|plantuml|ditaa|mermaid"
_LIST_MARK = r"[ \t]{0,40}(?:[*.-]{1,5}|\d{1,9}\.|<\d{1,3}>) "
_BLOCKS = [
    switch("^//"),
    Rule(r"\A---[ \t]{0,9}$", stop, until("^---", stop)),
    Rule(rf"{_FENCE}(?=[ \t]{{0,40}}$)|^```", stop, _fenced),
    Rule(rf"^\[(?:(?:{_CODE_STYLES})\b|,)[^\n]{{0,280}}", stop, _STYLED),
    Rule(
        r"^\[(?=[^\n]{0,280}\][ \t]{0,9}$)|^[a-z]{2,20}::(?=(?!\s)[^\n\[]{0,200}\[)",
        stop,
        REST_OF_LINE,
    ),
    Rule(rf"^:(?:description|doctitle|[\w-]{{1,20}}-(?:title|caption)): (?={PHRASE})", stop, _LINE),
    Rule(r"^:!?[\w-]{1,64}!?:|^// ?(?:tag|end)::", stop, REST_OF_LINE),
    links.heading(r"^[=#]{1,6} ", _LINE, r"\[\[.*"),
    Rule(r"^\.(?=[^\s.])", stop, _LINE),
    Rule(r"^(?:NOTE|TIP|IMPORTANT|WARNING|CAUTION): |^[=*_/]{4,80}|^// ?", stop),
    Rule(f"^{_LIST_MARK}(?:\\[[ x*]\\])?", stop),
    # An indented paragraph is literal.
    Rule(r"(?:\A|(?<=\n\n)|(?<=\n \n))[ \t]{1,80}(?=\S)", stop, until(PARAGRAPH_END, blank)),
]
_TARGET = re.compile(
    r"<<#?([^,>\n]+)|xref:(?:[^\s\[#]{0,300}#)?([^\[#\n]{1,300})\[|link:#([^\[\n]{1,300})\["
)


def _survey(text: str) -> Iterator[str]:
    return links.target_facts(map("".join, _TARGET.findall(text)))


SCANNER = TableScanner(Mode(keep, [*_BLOCKS, *_INLINE], _STARTS), _survey)
