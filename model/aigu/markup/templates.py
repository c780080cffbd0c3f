"""What template languages put in a page: Jinja, Twig, Liquid, ERB, PHP, Vue, Svelte, Blade…"""

import re

from aigu.markup.common import PHRASE, PLAIN_RULES, PLAIN_STARTS, WORD, is_closed
from aigu.markup.scanner import (
    LINE_END,
    REST_OF_LINE,
    Context,
    Mode,
    Rule,
    TableScanner,
    ahead_of,
    balanced,
    blank,
    keep,
    opaque,
    stop,
    until,
)

_STATEMENT = until(r"%\}", blank, r"(?=\n[ \t]{0,200}\n[ \t]{0,200}[<\n])")
_BRACES = balanced("{", "}")
_PLAIN_WORDS = re.compile(rf"[-+=~> ]{{0,3}}(?:{WORD},? ){{2}}{WORD}(?:[ .,](?![^}}]*[=(|?])|\}})")
_is_closed_brace = is_closed(r"\}")


def _is_expression(match: re.Match[str], context: Context) -> bool:
    return _is_closed_brace(match, context) and not _PLAIN_WORDS.match(ahead_of(match))


def _translated(match: re.Match[str]) -> Mode:
    closer = Rule(f"{match[0][-1]}|{LINE_END}", stop, _STATEMENT, leave=True)
    return Mode(keep, [closer, Rule(r"%\(\w{1,64}\)\w|%\w{1,64}%?|\{\w{0,64}\}", opaque)])


EXPRESSIONS = [
    Rule(r"\{%", blank, _STATEMENT),
    Rule(r"\{(?=\{)|[$#%*@]\{", opaque, _BRACES),
    Rule("<%", opaque, until("%>")),
    Rule(r"<\?", blank, until(r"\?>", blank)),
    Rule(r"\[%", opaque, until(r"%\]", limit=LINE_END)),
    Rule(r"%\(\w{1,64}\)\w", opaque),
]
"""Those that are plain wherever they stand, even in an attribute."""

BRACES = Rule(r"\{(?![ \t]{0,9}\n)", opaque, _BRACES, only_if=_is_expression)

IN_TEXT = [
    Rule(rf"\{{%-? ?trans(?:late)? [\"'](?={PHRASE})", stop, _translated),
    Rule(r"\{#-? |#\}", stop),
    Rule(r"\[\[ [^\]\n]{1,99} \]\]", opaque),
    *EXPRESSIONS,
    BRACES,
]

_ARGUMENTS = balanced("(", ")", blank)
_BLOCK_NAMES = "if|else|elseif|for|foreach|while|switch|case|unless|set|include|section|defer"
DIRECTIVES = [
    Rule(r"@php\b(?! ?\()", stop, until("@endphp", blank)),
    Rule(r"@(?:code|functions)\s{0,9}\{", stop, balanced("{", "}", blank, "(?!)")),
    Rule(r"^[ \t]{0,80}@(?:model|using|inject|inherits|page|layout|let) ", stop, REST_OF_LINE),
    Rule(rf"(?<![\w.])(?:[@#](?:{_BLOCK_NAMES}|else if) ?|@[\w.]{{0,64}})\(", blank, _ARGUMENTS),
    Rule(r"^[^<>\n]{0,99}\w [-+]?= [^<\n]{0,190}(?<!\s);[ \t]{0,9}$", stop),
]
"""Blade, Razor, Angular and Velocity."""

STARTS = r"{<\[$#%*@"

TEXT = TableScanner(Mode(keep, [*IN_TEXT, *PLAIN_RULES], STARTS + PLAIN_STARTS))
"""A template of plain text, such as a mail's."""
