"""Text that a program fills in and shows: placeholders, plural forms, some HTML and Markdown."""

from functools import cache

from aigu.markup import html
from aigu.markup.common import LETTER, URL, inside_a_word
from aigu.markup.scanner import Mode, Rule, balanced, blank, keep, opaque, silent, stop, until


@cache
def _branch() -> Mode:
    """One of ICU's forms. The first goes on with what is before it, the last with what follows."""
    ends = [Rule(r"\}(?=\s{0,99}\})", blank, leave=True), Rule(r"\}", stop, leave=True)]
    return Mode(keep, [*ends, Rule("#", opaque), *_RULES], _STARTS)


@cache
def _forms(opening: str) -> Mode:
    """Fluent's and Java's forms, which have no braces of their own."""
    return Mode(keep, [Rule(r"\}", blank, leave=True), Rule(opening, stop), *_RULES])


_BRANCHES = Mode(
    blank,
    [
        # An ending, for the word before the choice: eleve{n, plural, one {} other {s}}.
        Rule(r"\{(?:[lnstv]?e?[sx]?|e?nt|[eè]res?|rices?|euses?)\}", blank),
        Rule(r"\{", blank, lambda _: _branch()),
        Rule(r"\}", blank, leave=True),
    ],
)
_PRINTF = r"%(?:\(\w{1,64}\)|<\w{1,64}>)?[-+#\d.$*]{0,9}(?:@(?:\w{1,64}@)?|\w{1,64}%?)"
_LONE_TAGS = f"w?br|code|kbd|{html.BLOCKS}|{html.CODE_BLOCKS}"
_STARTS = r"{}%$#@:`<&\[\]*|"
_RULES = [
    URL._replace(pattern=r"://[^\s<>\[\](){}\"`|]{0,290}"),
    Rule(r"\{\s{0,9}[\w.]{1,64} ?,\s{0,9}(?:plural|select(?:ordinal)?) ?,", blank, _BRANCHES),
    Rule(r"\{\d{1,2}, ?choice,", blank, lambda _: _forms(r"\|?-?[\d.]{1,9}[#<≤]")),
    Rule(r"\{[^{}\n]{1,120}->", blank, lambda _: _forms(r"\*?\[[^\]\n]{1,64}\]")),
    Rule(r"[%$#]?\{", opaque, balanced("{", "}")),
    Rule(r"\$t\(|@(?:\.\w{1,20})?:\(", opaque, balanced("(", ")")),
    Rule("%%", lambda _: "% "),
    Rule(rf"{_PRINTF}|(?<!\w):\w{{1,64}}:?|\$\w{{1,64}}\$?", opaque),
    Rule("`{1,2}", opaque, until("`{1,2}")),
    Rule(r"\]\([^\s()]{0,280}\)", blank),
    Rule(r"\[\[[^\]\n]{1,99}\]\]|\[[a-z][\w.]{0,40}\](?!\()", opaque),
    Rule(r"\[/\w{1,40}\]|\[[a-z][\w -]{0,60}=[^\]\n]{0,220}\]", blank),
    Rule(r"</?\d{1,2}>", silent),
    # What is to be filled in, as no tag closes it: <nom du fichier>.
    Rule(rf"<(?!(?i:{_LONE_TAGS})\b)[\w -]{{1,60}}>(?!.{{0,200}}</)", opaque),
    *html.tags(others=blank),
    inside_a_word(r"\*{1,3}"),
    Rule(r"\*{1,3}(?! )|(?<=\S)\*{1,3}", silent),
    Rule(r"\|", stop),
]

CELL = Mode(keep, _RULES, _STARTS)
"""A value in a table."""

_UNCLOSED_ENTITY = r"[aeiouAEIOU](?:acute|grave|circ|uml)|[cC]cedil|nbsp|amp\b"
_MENU_KEY = Rule(rf"(?:&&?|~)(?!{_UNCLOSED_ENTITY})(?={LETTER}{{1,64}}(?![\w;=]))", silent)
# GTK's mark. Anywhere else in a word, it cannot be told from a name's underscore.
_FIRST_LETTER_KEY = Rule(r"(?<![\w/.])_(?=[A-ZÀ-Ý][a-zà-ÿ]{1,64}(?!\w))", blank)
MESSAGE_STARTS = _STARTS + "~_"
MESSAGE = Mode(keep, [_MENU_KEY, _FIRST_LETTER_KEY, *_RULES], MESSAGE_STARTS)
"""A translation, where a mark may tell a menu's key."""
