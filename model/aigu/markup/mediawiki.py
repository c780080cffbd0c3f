"""MediaWiki, and the wikis that write links, titles and code as it does."""

import re
from collections.abc import Iterator

from aigu.markup import grids, html, links
from aigu.markup.common import BACKTICKS, URL
from aigu.markup.grids import lone_letter
from aigu.markup.scanner import (
    LINE_END,
    REST_OF_LINE,
    Mode,
    Rule,
    TableScanner,
    balanced,
    blank,
    keep,
    one_line,
    opaque,
    silent,
    stop,
    until,
)

_RAW = (
    "nowiki|syntaxhighlight|source|file|gallery|imagemap|timeline|score|graph|mapframe|chem|ce|hiero"
    "|templatedata|inputbox|categorytree"
)
_PICTURE = r"\[\[(?i:fi(?:le|chier)|image):"
_CAPTION = r"(?=[^|=\]\n]{0,99}?[^\W\d][,:]? [^\W\d])"
# Its name, its options, and last a caption.
_PICTURE_PARTS = Mode(
    blank, [Rule(rf"\|{_CAPTION}", stop, leave=True), Rule(rf"\]\]|{LINE_END}", stop, leave=True)]
)
_ATTRIBUTES = r"(?:[ \t]{0,9}[\w-]{1,40} ?=[^|\n]{0,200}\|(?!\|))?"
_CELL_END = r"\|\||!!|\n"

_STARTS = r"\[\]'|!_:`" + html.STARTS
_INLINE = [
    URL,
    Rule(
        rf"<(?i:{_RAW})\b(?![^<>]{{0,200}}/>)",
        opaque,
        lambda match: until(f"(?i:</{match[0][1:]}>)"),
    ),
    # A template's arguments may be names of pages or of files, and only the template knows.
    Rule(r"\{(?=\{)", opaque, balanced("{", "}", limit="(?!)")),
    Rule(_PICTURE, stop, _PICTURE_PARTS),
    Rule(r"\[\[(?!(?i:cat[eé]gor))[^\[\]|\n]{0,280}\|(?!\])", silent),
    Rule(r"\[\[", opaque, until(r"\]\][a-z]{0,9}", limit=LINE_END)),
    Rule(r"\]\]|'{2,5}", silent),
    Rule(r"\[(?:[a-z]{2,9}:|//)[^\s\]]{1,280}|\]|__[A-Z_]{1,40}__", blank),
    Rule(rf"(?:\|\||!!){_ATTRIBUTES}{lone_letter(_CELL_END)}?", stop),
    grids.CELL,
    BACKTICKS,
    *html.rules(may_be_stray=True),
]
_BLOCKS = [
    Rule(r"^(?:\{\||\|[-}]|#(?i:redirect)|----)", stop, REST_OF_LINE),
    Rule(rf"^(?:\|\+?|!){_ATTRIBUTES}{lone_letter(_CELL_END)}?", stop),
    links.heading(r"^={1,6}", one_line([Rule(r"={1,6} ?$", stop), *_INLINE], _STARTS + "=")),
    Rule(r"^(?:[*#:;]{1,9}|[ \t]{1,40}[-*] )", stop),
    # An indented line is shown as code.
    Rule(r"^[ \t]", stop, REST_OF_LINE),
]
_TARGET = re.compile(r"\[\[[^\[\]#|\n]{0,99}#([^\[\]|\n]{1,300})")


def _survey(text: str) -> Iterator[str]:
    return links.target_facts(_TARGET.findall(text))


SCANNER = TableScanner(Mode(keep, [*_BLOCKS, *_INLINE], _STARTS), _survey)
