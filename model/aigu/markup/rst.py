"""reStructuredText."""

import re
from collections.abc import Iterator

from aigu.markup import links
from aigu.markup.common import URL, enclosed, switch
from aigu.markup.scanner import (
    PARAGRAPH_END,
    REACH,
    REST_OF_LINE,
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
_PROSE_BODIES = "figure|image|table|list-table|only|container|version[a-z]{1,9}|deprecated"


def _indented_block(match: re.Match[str]) -> Mode:
    """Hide what is indented further than the line of the match."""
    text, start = match.string, match.start()
    earliest = max(start - REACH, 0)
    line = text[text.rfind("\n", earliest, start) + 1 or earliest : match.end()]
    indent = min(len(line) - len(line.lstrip()), 80)
    return until(rf"(?=\n[ \t]{{0,{indent}}}\S)", blank)


_RULES = [
    switch(_INDENT + r"\.\."),
    Rule(_INDENT + rf"\.\. (?:(?:{_ADMONITIONS})::|\[[^\]\n]{{1,64}}\])", stop),
    Rule(_INDENT + rf"\.\. (?:(?:{_PROSE_BODIES})::|[_|])", stop, REST_OF_LINE),
    Rule(_INDENT + r"\.\. [\w:-]{1,64}::", stop, _indented_block),
    Rule(_INDENT + r"\.\. ", stop),
    Rule(_INDENT + ">>>", stop, until(PARAGRAPH_END, blank)),
    Rule(r"^[ \t]{1,80}:(?!alt|caption|param|return)[\w-]{1,32}:(?!`)", stop, REST_OF_LINE),
    Rule(_INDENT + r":\w[^:\n`]{0,64}(?::(?!`)|$)", stop),
    Rule(r"""^[-=~^*#+"'`]{3}[-=~^*#+"'` ]{0,300}$""", stop),
    Rule(
        r"^(?=[^\n]{1,200}\n[-=~^*#+\"'`]{3}) {0,9}\w",
        stop,
        REST_OF_LINE,
        only_if=lambda m, context: links.is_target(
            m[0] + ahead_of(m).split("\n")[0], context.facts
        ),
    ),
    URL,
    Rule(r"::[ \t]{0,9}$", stop, _indented_block),
    Rule("``", opaque, until("``", limit=PARAGRAPH_END)),
    Rule(r"(?<!\w):[\w:+-]{1,40}:`", opaque, until("`", limit=PARAGRAPH_END)),
    Rule(r"`(?=[^`<]{1,200}<[^`]{1,190}>`_)", blank),
    Rule(r"<[^`<>]{1,300}>`_{1,2}", blank),
    enclosed("`", "`_{0,2}"),
    Rule(r"(?<!\w)\|\w(?:[^|\n]{0,64}\S\||[\w-]{0,64}\|?)|\[[\w#*-]{1,64}\]_", opaque),
    Rule(r"\*{1,2}(?! )|(?<=\S)\*{1,2}", silent),
]

_REFERENCE = re.compile(r"`([^`<]+)`_|<([^`<>]+)_>`_|(?<![\w-])([\w-]+)_(?!\w)|:ref:`([^`<]+)`")


def _survey(text: str) -> Iterator[str]:
    return links.target_facts(map("".join, _REFERENCE.findall(text)))


SCANNER = TableScanner(Mode(keep, _RULES, r":`<|\[*"), _survey)
