"""Rules that several languages share."""

import re
from collections.abc import Callable

from aigu.markup import grids, skimming
from aigu.markup.scanner import (
    AHEAD,
    LINE_END,
    PARAGRAPH_END,
    REST_OF_LINE,
    Context,
    Guard,
    Mode,
    Rule,
    TableScanner,
    ahead_of,
    blank,
    glued,
    keep,
    left_as_it_is,
    line_before,
    opaque,
    silent,
    stop,
    until,
)

OFF = r"aigu:[ \t]?off\b"
ON = r"aigu:[ \t]?on\b"
SWITCHED_OFF = skimming.Stretch("aigu:", OFF, lambda _: ON)


def switch(comment: str) -> Rule:
    """Return the rule for `aigu: off` after `comment`, the pattern that opens one."""
    opener = rf"(?:{comment})[ \t]{{0,20}}"
    return Rule(opener + OFF, stop, until(opener + ON, stop))


LETTER = r"[^\W\d_]"
WORD = r"[^\W\d_]{1,40}(?:['’-][^\W\d_]{1,40}){0,3}"
PHRASE = r"(?:[A-ZÀ-Ý][a-zà-ÿ'’]|[^\"\n<>{}=_]{0,60}?[^\W\d_][,:!?]? [^\W\d_])"
"""Opens a value that is meant to be read: it has a capital, or a second word."""

# Four words, so that the first is still in the window when they turn out to be prose.
_PROSE = re.compile(
    rf"(?<![^\s(])(?:(?=(?:\S{{1,40}}\s){{0,2}}[^\W\d_]{{3}})(?:{WORD},?\s){{3}}"
    rf"|{WORD} (?=\S{{3,40}}\.\s)){WORD}[,.!?]?\s"
)
_BLANK_LINE = re.compile(r"\n[ \t]*\n")


def is_closed(closer: str | Callable[[re.Match[str]], str], *, on_the_line: bool = False) -> Guard:
    """Return a guard that tells an opener from a stray mark.

    While its closer may yet come, it is an opener until what follows it reads as prose.
    """

    def guard(match: re.Match[str], context: Context) -> bool:
        ahead = ahead_of(match)
        inside, *rest = ahead.split("\n", 1) if on_the_line else _BLANK_LINE.split(ahead, 1)
        if re.search(closer if isinstance(closer, str) else closer(match), inside):
            return True
        is_at_end = len(match[0]) + len(ahead) < AHEAD
        is_alone = match[0] == "`" and ahead[:1].isspace()
        if rest or is_alone or (is_at_end and context.facts is not None):
            return False
        return not _PROSE.search(inside)

    return guard


def enclosed(opener: str, closer: str, *, on_the_line: bool = False) -> Rule:
    """Return the rule for code between two marks, of which the first may be a stray one."""
    mode = until(closer, limit=LINE_END if on_the_line else PARAGRAPH_END)
    return Rule(opener, opaque, mode, only_if=is_closed(closer, on_the_line=on_the_line))


# Passed over whole, so that its _ * and ~ are not taken for markup; it is hidden later.
URL = Rule(r"://[^\s<>\[\](){}\"`]{0,290}", keep)

UNDERSCORES = Rule(
    r"(?<![\w/.])_{1,3}(?=[^\W_]{1,64}_{0,3}(?!\w))|(?<=[^\s_])_{1,3}(?![\w/]|\.\w)", silent
)


def inside_a_word(marks: str) -> Rule:
    """Return the rule for emphasis between two letters. Without a partner it is an operator."""

    def has_partner(match: re.Match[str], context: Context) -> bool:
        line = line_before(match) + match[0] + ahead_of(match).partition("\n")[0]
        mark, run = re.escape(match[0][0]), re.escape(match[0])
        return len(re.findall(rf"(?<!{mark})(?:(?<=\S){run}|{run}(?=\S))(?!{mark})", line)) % 2 == 0

    pattern = rf"(?<={LETTER})(?:{marks})(?={LETTER})"
    return Rule(pattern, silent, only_if=has_partner, otherwise=Rule("", glued))


def _same_backticks(match: re.Match[str]) -> str:
    return f"(?<!`){match[0]}(?!`)"


_has_closing_backticks = is_closed(_same_backticks)
BACKTICKS = Rule(
    "`{1,80}",
    opaque,
    lambda match: until(_same_backticks(match), limit=PARAGRAPH_END),
    only_if=lambda match, context: len(match[0]) > 2 or _has_closing_backticks(match, context),
    otherwise=Rule("", blank),
)

MATHS_MARKS = ((r"\$\$", r"\$\$"), (r"\\\(", r"\\\)"), (r"\\\[", r"\\\]"))
MATHS = [
    Rule(
        opener,
        opaque,
        until(closer, limit=PARAGRAPH_END, escapes=True),
        only_if=None if opener == closer else is_closed(closer),
        otherwise=Rule("", blank),
    )
    for opener, closer in MATHS_MARKS
]

# Where a dollar sign may be money: "5 $", "5$" and an unclosed "$5" are not maths.
DOLLAR_MATHS = [
    Rule(r"(?<![\w$])\$(?=\S)[^$`\n]{1,290}(?<=\S)\$(?!\w)", opaque),
    Rule(r"(?<![\w$])(?<!\d\s)\$ (?=[^$`\n]{0,99}[\\^_=+<>])[^$`\n]{1,280}\$", opaque),
    Rule(
        r"(?<![\w$])\$(?=[^\s\d.,;:!?)`A-Z]|[A-Z](?![A-Z]))",
        opaque,
        until(r"\$|(?=`)", limit=PARAGRAPH_END),
        only_if=is_closed(r"\A[^$`]*[^\s$`]\$(?!\w)"),
    ),
]

_FENCE = Rule(r"^```(?=\w{0,20} ?$)", stop, until(r"^[ \t>]{0,40}`{3,40}[ \t]{0,40}$", stop))
_QUOTED_CODE = enclosed(r"(?<![\w`])`(?=[^\s`])", "`(?!`)", on_the_line=True)
_ANY_COMMENT = r"^[^\w\n]{0,12}|[#%;]|//|/\*|<!--"
# After a number, the sign is that of a price which the line had no room for.
_PROMPT = r"^(?<!\d\n)(?<!\d \n) {0,8}(?:[\w.-]{1,40}@[\w.-]{1,40}:\S{1,80})?\$ (?=[a-z.])"
_WIKI_FILE = r"\[\[(?i:fi(?:le|chier)|image|m[eé]dia):[^|\]\n]{1,240}"
PLAIN_RULES = [
    switch(_ANY_COMMENT),
    _FENCE,
    _QUOTED_CODE,
    grids.grid([_QUOTED_CODE]),
    Rule(_PROMPT, stop, REST_OF_LINE),
    Rule(_WIKI_FILE, opaque),
]
PLAIN_STARTS = r"`#%;/<\["
PLAIN = TableScanner(
    Mode(keep, PLAIN_RULES, PLAIN_STARTS),
    skimmer=lambda text: (skimming.restart(text, [SWITCHED_OFF], fences=True), frozenset()),
)
NOTHING = left_as_it_is("its type is unknown; see --language")
"""For a file that may be anything."""

_COMMENT_LINE = r"^[ \t]{0,80}(?:#|//|--|;|%){1,4} "
_COMMENT = Rule(_COMMENT_LINE, blank, until(LINE_END, keep))
_CODE = Rule(r"\S{1,200}", stop)
UNKNOWN_CODE = TableScanner(Mode(blank, [switch(_COMMENT_LINE), _COMMENT, _CODE]))
