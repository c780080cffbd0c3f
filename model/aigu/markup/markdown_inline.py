"""The text of a Markdown block, with maths, templates and the usual extensions."""

import re

from aigu.markup import grids, html, links
from aigu.markup.common import (
    BACKTICKS,
    DOLLAR_MATHS,
    LETTER,
    MATHS,
    PHRASE,
    UNDERSCORES,
    URL,
    inside_a_word,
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
    silent,
    Mode(
        silent,
        [
            Rule(r"\\.|<[^<>\n]{0,290}>", silent),
            Rule(r"(?<=\s)[\"']", silent, lambda match: until(match[0], silent, escapes=True)),
            Rule(r"\(", silent, balanced("(", ")", silent)),
            Rule(r"\)", silent, leave=True),
        ],
    ),
    only_if=lambda match, _: bool(_INLINE_TARGET.match(match[0] + ahead_of(match))),
    otherwise=Rule("", blank, balanced("(", ")", blank, "(?=`)"), only_if=is_closed(r"\)")),
)

_OPENING_BRACKET = Rule(
    r"!?\[", opaque, _until_bracket(opaque), only_if=_is_label, otherwise=Rule("", blank)
)

# Dataview and Logseq look a field up by its name, and by its value if that is one word.
_IN_NAME = r"[\w/\u2300-\u27bf\u2b50\ufe0f\U0001f300-\U0001faff-]{1,40}"
_FIELD_NAME = rf"[*_]{{0,2}}{_IN_NAME}(?:[ '’]{_IN_NAME}){{0,4}}[*_]{{0,2}}::"
_ONE_WORD = r"(?: {0,9}[\w-]{1,64}(?:, ?[\w-]{1,40}){0,4} {0,9}(?=[\])\n]))?"
FIELD = re.compile(rf" *{_FIELD_NAME}{_ONE_WORD}")

_RULES = [
    # The text of one of MyST's roles: {doc}`le guide <guide>`.
    Rule(
        r"\{(?:doc|ref|numref|term|download|any)\}`(?=[^`<]{1,200}\s<[^`<>]{1,80}>`)",
        blank,
        Mode(keep, [Rule(r"<[^`<>]{1,80}>`", blank, leave=True)]),
    ),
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
    Rule(rf"\[{_FIELD_NAME}{_ONE_WORD}|\({_FIELD_NAME}(?= ){_ONE_WORD}", stop),
    Rule(r"\[[\^!]", blank, until(r"\]:?|(?=[\s`])", blank)),
    _TARGET,
    Rule(r"(?<=\])\[", blank, _until_bracket(blank), only_if=is_closed(r"\]")),
    _OPENING_BRACKET._replace(
        pattern=rf"(?<={LETTER})\[(?=[^\[\]\n]{{1,99}}\]\()", otherwise=Rule("", silent)
    ),
    _OPENING_BRACKET,
    Rule(r"\](?=\()|\]\{\.[\w-]{1,40}\}", silent),
    Rule(r"\]", blank),
    # An emoji's name, and Obsidian's names of blocks.
    Rule(r"(?<!\S)(?::[a-z][\w+-]{0,40}:?|\^[\w-]{1,64})", opaque),
    inside_a_word(r"\*{1,3}|~~|=="),
    Rule(r"\*{1,3}(?! )|(?<=\S)\*{1,3}|~~|==(?=\w)|(?<=\w)==", silent),
    UNDERSCORES,
    grids.CELL,
    grids.FIRST_CELL,
]
TEXT = Mode(keep, _RULES, r"`$\\\[\]!*_~:|=(^" + html.STARTS)
ROW = grids.rows([*grids.GAPS, *_RULES])
"""A line of one of Pandoc's drawn tables."""

OPTIONS = Mode(blank, [Rule(rf"\b(?:title|caption)=[\"'](?={PHRASE})", stop, html.quoted_prose)])
"""The rest of a line that opens an admonition or the like."""
