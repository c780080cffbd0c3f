"""Markdown, with front matter, maths and the usual extensions."""

from aigu_server.markup import html
from aigu_server.markup.common import BACKTICKS, DOLLAR_MATHS, FENCE, MATHS, URL
from aigu_server.markup.scanner import (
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

UNDERSCORES = Rule(
    r"(?<![\w/.])_{1,3}(?=[^\W_]{1,64}_{0,3}(?!\w))|(?<=[^\s_])_{1,3}(?![\w/]|\.\w)", blank
)

_STARTS = r"`$\\\[\]!*_~:|=" + html.STARTS
_INLINE = [
    BACKTICKS,
    *MATHS,
    *DOLLAR_MATHS,
    Rule(r"\\_", lambda _: "__"),
    Rule(r"\\[^\w\s]", blank),
    URL,
    Rule(r"<[\w.+-]{1,64}(?:@|:(?=\S))", opaque, until(">", limit=r"(?=\s)")),
    *html.RULES,
    Rule(r"\[\[", opaque, until(r"\]\]", limit=LINE_END)),
    Rule(r"\[[\^!]", blank, until(r"\]:?", blank, r"(?=\s)")),
    Rule(r"\]\(", blank, balanced("(", ")", blank, LINE_END)),
    Rule(r"\]\[", blank, until(r"\]", blank, LINE_END)),
    Rule(r"\{[#.:=]", blank, until(r"\}", blank, LINE_END)),
    Rule(r"!?\[|\]", blank),
    Rule(r"(?<!\S):[a-z][\w+-]{0,40}:?", opaque),
    Rule(r"\*{1,3}(?! )|(?<=\S)\*{1,3}|~~|==(?=\w)|(?<=\w)==", silent),
    UNDERSCORES,
    Rule(r"\|", stop),
]
_LINE = one_line(_INLINE, _STARTS)

_PROSE_KEYS = "title|subtitle|description|summary|abstract|excerpt|caption|titre|sous-titre|resume"
_TWO_WORDS = r"(?=[^\n\[{#]{0,200}?[^\W\d][,:]? [^\W\d])"
_VALUE = one_line([], "")
_FRONT_MATTER = Mode(
    blank,
    [
        Rule(r"^(?:---|\.\.\.|\+\+\+)[ \t]{0,9}$", stop, leave=True),
        Rule(rf"^[ \t-]{{0,40}}(?:{_PROSE_KEYS}) ?[:=]", stop, _VALUE),
        Rule(rf"^[ \t-]{{0,40}}[\w -]{{1,64}}[:=] {_TWO_WORDS}", stop, _VALUE),
        Rule(rf"^[ \t]{{1,40}}(?![ \t-])(?![^\n]{{0,64}}[:=]){_TWO_WORDS}", blank, _VALUE),
    ],
    r"\n",
)

_BLOCKS = [
    FENCE,
    Rule(r"^ {0,3}\[(?!\^)[^\]\n]{1,200}\]:", stop, REST_OF_LINE),
    Rule(r"^[ \t>]{0,40}#{1,6}[ \t]", stop, _LINE),
    Rule(r"^[ \t]{0,40}[-=*_][-=*_ ]{2,300}$", stop),
    Rule(r"^[ \t]{0,40}:::", stop, REST_OF_LINE),
]
_ITEM = r"^[ \t>]{0,40}(?:(?:[-*+]|\d{1,9}[.)])[ \t](?:\[[ xX]\])?|!!! \w{1,20})"
_QUOTE = Rule(r"^[ \t]{0,40}>[> ]{0,40}", blank)


def _indented_code(indent: str) -> Rule:
    block = until(rf"(?=\n(?!{indent})[ \t]{{0,40}}\S)", blank)
    return Rule(
        rf"^(?:\A|[ \t]{{0,40}}\n){indent}(?![ \t]{{0,40}}(?:[-*+] |```|~~~|\n))", stop, block
    )


# Inside a list, four spaces of indentation continue an item; outside they are code.
_LIST = Mode(
    keep,
    [
        Rule(r"^(?=[ \t]{0,40}\n\S)", keep, leave=True),
        *_BLOCKS,
        Rule(_ITEM, stop),
        _indented_code(r"(?: {8}|\t\t)"),
        _QUOTE,
        *_INLINE,
    ],
    _STARTS,
)
_ROOT = Mode(
    keep,
    [
        Rule(r"\A\ufeff?(?:---|\+\+\+)[ \t]{0,9}$(?!\n[ \t]{0,9}\n)", stop, _FRONT_MATTER),
        *_BLOCKS,
        Rule(_ITEM, stop, _LIST),
        _indented_code(r"(?: {4}|\t)"),
        _QUOTE,
        *_INLINE,
    ],
    _STARTS,
)

SCANNER = TableScanner(_ROOT)
