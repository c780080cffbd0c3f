"""reStructuredText."""

import re
from collections.abc import Iterator
from functools import cache

from aigu.markup import file_names, grids, links
from aigu.markup.common import URL, enclosed, inside_a_word, switch
from aigu.markup.front_matter import LOOKED_UP
from aigu.markup.scanner import (
    LINE_END,
    PARAGRAPH_END,
    REACH,
    REST_OF_LINE,
    Context,
    Mode,
    Rule,
    TableScanner,
    ahead_of,
    blank,
    keep,
    opaque,
    silent,
    stop,
    until,
)

_INDENT = r"^[ \t]{0,80}"
_ADMONITIONS = (
    "admonition|attention|caution|danger|error|hint|important|note|tip|warning|seealso|topic"
    "|sidebar|rubric|epigraph|todo"
)
_PROSE_BODIES = "figure|image|only|container|version[a-z]{1,9}|deprecated"


def _indented_block(match: re.Match[str]) -> Mode:
    """Hide what is indented further than the line of the match."""
    text, start = match.string, match.start()
    earliest = max(start - REACH, 0)
    line = text[text.rfind("\n", earliest, start) + 1 or earliest : match.end()]
    indent = min(len(line) - len(line.lstrip()), 80)
    return until(rf"(?=\n[ \t]{{0,{indent}}}\S)", blank)


def _directive(match: re.Match[str]) -> Mode:
    return _options(_indented_block(match), lists_pages="toctree" in match[0])


_PRINTED = Mode(keep, [Rule(rf"[<`]|{LINE_END}", stop, REST_OF_LINE, leave=True)])


@cache
def _options(body: Mode, *, lists_pages: bool) -> Mode:
    """Of a directive that is not prose, the caption is printed, and the titles given to pages."""
    caption = Rule(r"^[ \t]{1,80}:caption: ", stop, _PRINTED, only_if=_is_printed)
    title = Rule(r"^[ \t]{1,80}(?=\w[^<\n]{1,200} <)", stop, _PRINTED)
    last = title if lists_pages else Rule(PARAGRAPH_END, blank, body, leave=True)
    return Mode(blank, [*body.rules.values(), caption, last])


def _is_printed(field: re.Match[str], context: Context) -> bool:
    return not _holds_a_name(field, context)


def _holds_a_name(field: re.Match[str], context: Context) -> bool:
    value = ahead_of(field).partition("\n")[0]
    return bool(LOOKED_UP.fullmatch(field[0].strip(" \t:").lower())) or file_names.is_file_name(
        value
    )


_PRINTED_ROLES = (
    "emphasis|strong|title-reference|title|t|dfn|guilabel|menuselection|abbr"
    "|sub|sup|subscript|superscript"
)
_CODE_ROLES = r"math|code|literal|samp|file|kbd|command|raw[\w-]{0,20}|regexp"
_ROLE_TEXT = Mode(
    keep,
    [
        Rule(r"<[^`<>]{1,280}>`", blank, leave=True),
        Rule("`", silent, leave=True),
        Rule(r"&(?=\w)", silent),
        Rule("-->", stop),
        Rule(PARAGRAPH_END, blank, leave=True),
    ],
)
_INLINE = [
    URL,
    Rule("``", opaque, until("``", limit=PARAGRAPH_END)),
    Rule(rf"(?<!\w):(?:{_PRINTED_ROLES}):`", silent, _ROLE_TEXT),
    # A text, and then the target that it stands for.
    Rule(
        rf"(?<!\w):(?!(?:{_CODE_ROLES}):|(?:py|c|cpp|js):)[\w:+-]{{1,40}}:`"
        r"(?=[^`<]{1,200}<(?:[^`<>]{1,99}>`|[^`<>]{0,99}\Z))",
        blank,
        _ROLE_TEXT,
    ),
    Rule(r"(?<!\w):[\w:+-]{1,40}:`", opaque, until("`", limit=PARAGRAPH_END)),
    Rule(r"`(?=[^`<]{1,200}<[^`]{1,190}>`_)", blank),
    Rule(r"<[^`<>]{1,300}>`_{1,2}", blank),
    enclosed("`", "`_{0,2}"),
    Rule(r"(?<!\w)\|\w(?:[^|\n]{0,64}\S\||[\w-]{0,64}\|?)|\[[\w#*-]{1,64}\]_", opaque),
    inside_a_word(r"\*{1,2}"),
    # An escaped blank is not printed, and lets markup start or end inside a word.
    Rule(r"\*{1,2}(?! )|(?<=\S)\*{1,2}|\\ ", silent),
]
# In a grid, a bar that touches a word is more often a border than a substitution's.
_SUBSTITUTION = Rule(r"(?<= )\|\w[\w-]{0,64}\|(?= )", opaque)
_COLUMNS = r"={2,99}(?: {1,40}={1,99}){1,40}[ \t]{0,9}$"
_SIMPLE_TABLE = Mode(
    grids.fixed,
    [
        Rule(rf"{_INDENT}{_COLUMNS}{PARAGRAPH_END}|(?=(?:\n ?){{3}})", stop, leave=True),
        *grids.GAPS,
        *_INLINE,
    ],
)

_RULES = [
    switch(_INDENT + r"\.\."),
    Rule(_INDENT + rf"\.\. (?:(?:{_ADMONITIONS})::|\[[^\]\n]{{1,64}}\])", stop),
    Rule(_INDENT + r"\.\. (?:list-)?table::", stop),
    Rule(_INDENT + rf"\.\. (?:(?:{_PROSE_BODIES})::|[_|])", stop, REST_OF_LINE),
    Rule(_INDENT + r"\.\. [\w:-]{1,64}::", stop, _directive),
    Rule(_INDENT + r"\.\. ", stop),
    Rule(_INDENT + ">>>", stop, until(PARAGRAPH_END, blank)),
    Rule(r"^[ \t]{1,80}:(?!alt|caption|param|return)[\w-]{1,32}:(?!`)", stop, REST_OF_LINE),
    Rule(
        _INDENT + r":\w[^:\n`]{0,64}(?::(?!`)|$)",
        stop,
        REST_OF_LINE,
        only_if=_holds_a_name,
        otherwise=Rule("", stop),
    ),
    # A cell of a list-table.
    Rule(r"^[ \t]{1,80}(?:\* )?- " + grids.lone_letter(r"\n"), stop),
    grids.grid(_INLINE, first=[_SUBSTITUTION]),
    Rule(_INDENT + _COLUMNS, stop, _SIMPLE_TABLE),
    Rule(r"""^[-=~^*#+"'`]{3}[-=~^*#+"'` ]{0,300}$""", stop),
    Rule(
        r"^(?=[^\n]{1,200}\n[-=~^*#+\"'`]{3}) {0,9}\w",
        stop,
        REST_OF_LINE,
        only_if=lambda m, context: links.is_target(
            m[0] + ahead_of(m).split("\n")[0], context.facts
        ),
    ),
    Rule(r"::[ \t]{0,9}$", stop, _indented_block),
    *_INLINE,
]

_REFERENCE = re.compile(r"`([^`<]+)`_|<([^`<>]+)_>`_|(?<![\w-])([\w-]+)_(?!\w)|:ref:`([^`<]+)`")


def _survey(text: str) -> Iterator[str]:
    return links.target_facts(map("".join, _REFERENCE.findall(text)))


SCANNER = TableScanner(Mode(keep, _RULES, r":`<|\[*\\"), _survey)
