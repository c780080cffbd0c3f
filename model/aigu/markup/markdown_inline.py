"""The text of a Markdown block, with maths, templates and the usual extensions."""

import re

from aigu.markup import html, links
from aigu.markup.common import (
    BACKTICKS,
    DOLLAR_MATHS,
    MATHS,
    PHRASE,
    UNDERSCORES,
    URL,
    is_closed,
)
from aigu.markup.scanner import (
    LINE_END,
    REST_OF_LINE,
    Context,
    Fill,
    Mode,
    Rule,
    ahead_of,
    balanced,
    blank,
    keep,
    one_line,
    opaque,
    silent,
    stop,
    until,
)

LABEL = r"(?:[^\[\]\\]|\\[\s\S]){1,280}"
DESTINATION = r"(?:<(?:[^<>\\\n]|\\.)*>|(?:[^\s()\\]|\\.|\((?:[^\s()]|\([^\s()]*\))*\))+)"
TITLE = r"""(?:"(?:[^"\\]|\\[\s\S])*"|'(?:[^'\\]|\\[\s\S])*'|\((?:[^()\\]|\\[\s\S])*\))"""

_BRACKETED = re.compile(rf"({LABEL})\]")
_INLINE_TARGET = re.compile(rf"\(\s*(?:{DESTINATION}(?:\s+{TITLE})?\s*)?\)")
_REFERENCE = re.compile(rf"\[({LABEL})\]")


def _is_label(match: re.Match[str], context: Context) -> bool:
    """Tell whether a link's text is also the name that it is looked up by."""
    ahead, facts = ahead_of(match), context.facts
    if not (text := _BRACKETED.match(ahead)):
        return False
    if facts is None:
        # Its definition may be yet to come.
        return not re.match(r"[({]|\[(?!\])|$", ahead[text.end() :]) or ahead[text.end() :] == "\n"
    reference = _REFERENCE.match(ahead, text.end())
    has_own_target = _INLINE_TARGET.match(ahead, text.end()) or (
        reference and links.label_fact(reference[1]) in facts
    )
    return not has_own_target and links.label_fact(text[1]) in facts


def _until_bracket(fill: Fill) -> Mode:
    # Code binds more tightly than any link.
    return Mode(fill, [Rule(r"\]", fill, leave=True), Rule(r"\\.", fill), BACKTICKS])


# A title may hold any bracket, or run over a line.
_TARGET = Rule(
    r"(?<=\])\(",
    blank,
    Mode(
        blank,
        [
            Rule(r"\\.|<[^<>\n]{0,290}>", blank),
            Rule(r"(?<=\s)[\"']", blank, lambda match: until(match[0], blank, escapes=True)),
            Rule(r"\(", blank, balanced("(", ")", blank)),
            Rule(r"\)", blank, leave=True),
        ],
    ),
    only_if=lambda match, _: bool(_INLINE_TARGET.match(match[0] + ahead_of(match))),
    otherwise=Rule("", blank, balanced("(", ")", blank, "(?=`)"), only_if=is_closed(r"\)")),
)

_RULES = [
    BACKTICKS,
    *MATHS,
    *DOLLAR_MATHS,
    # The labels of MyST and of R Markdown.
    Rule(r"^\([^\s()`]{1,99}\)=", stop),
    Rule(r"(?:\\@ref\(|\((?:ref:|\\#))[^\s()`]{0,99}\)?", opaque),
    Rule(r"\\_", lambda _: "__"),
    Rule(r"\\[^\w\s]", blank),
    # A LaTeX command, which Pandoc passes on.
    Rule(r"\\[A-Za-z]{1,64}(?:\[[^\]`\n]{0,99}\])?\{[^{}`\n]{0,120}\}?", opaque),
    URL,
    Rule(r"<[\w.+-]{1,64}(?:@|:(?=\S))", opaque, until(">", limit=r"(?=\s)")),
    Rule(r"\{[#.:=](?! )", blank, until(r"\}|(?=`)", blank, LINE_END)),
    *html.rules(may_be_stray=True),
    Rule(r"^ {0,80}\[(?!\^)[^\]`\n]{1,200}\]:(?! \S{1,99} [^\W\d])", stop, REST_OF_LINE),
    Rule(r"!\[\[", opaque, until(r"\]\]|(?=`)", limit=LINE_END)),
    Rule(r"\[\[[^\[\]|`\n]{0,200}\|", blank),
    Rule(r"\[\[", opaque, until(r"\]\]|(?=`)", limit=LINE_END), only_if=is_closed(r"\]\]")),
    Rule(r"\[[\^!]", blank, until(r"\]:?|(?=[\s`])", blank)),
    _TARGET,
    Rule(r"(?<=\])\[", blank, _until_bracket(blank), only_if=is_closed(r"\]")),
    Rule(r"!?\[", opaque, _until_bracket(opaque), only_if=_is_label, otherwise=Rule("", blank)),
    Rule(r"\]", blank),
    # An emoji's name, and Obsidian's names of blocks and of fields.
    Rule(r"(?<!\S)(?::[a-z][\w+-]{0,40}:?|\^[\w-]{1,64})|^ {0,80}[\w-]{1,64}::", opaque),
    Rule(r"\*{1,3}(?! )|(?<=\S)\*{1,3}|~~|==(?=\w)|(?<=\w)==", silent),
    UNDERSCORES,
    Rule(r"\|", stop),
]
TEXT = Mode(keep, _RULES, r"`$\\\[\]!*_~:|=(^" + html.STARTS)

OPTIONS = Mode(blank, [Rule(rf"\b(?:title|caption)=[\"'](?={PHRASE})", stop, html.quoted_prose)])
"""The rest of a line that opens an admonition or the like."""

_PROSE_KEYS = "title|subtitle|description|summary|abstract|excerpt|caption|titre|sous-titre|resume"
_TWO_WORDS = r"(?=[^\n\[{#]{0,200}?[^\W\d][,:]? [^\W\d])"
_VALUE = one_line([], "")
FRONT_MATTER = Mode(
    blank,
    [
        Rule(rf"^[ \t-]{{0,40}}(?:{_PROSE_KEYS}) ?[:=]", stop, _VALUE),
        Rule(rf"^[ \t-]{{0,40}}[\w -]{{1,64}}[:=] {_TWO_WORDS}", stop, _VALUE),
        Rule(rf"^[ \t]{{1,40}}(?![ \t-])(?![^\n]{{0,64}}[:=]){_TWO_WORDS}", blank, _VALUE),
    ],
    r"\n",
)
