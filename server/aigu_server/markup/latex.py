"""LaTeX."""

import re
import unicodedata
from functools import cache

from aigu_server.markup.common import MATHS, switch
from aigu_server.markup.scanner import (
    LINE_END,
    PARAGRAPH_END,
    Fill,
    Mode,
    Rule,
    TableScanner,
    balanced,
    blank,
    keep,
    letter,
    opaque,
    silent,
    stop,
    until,
)

_STYLES = (
    "emph|text(?:bf|it|sl|sc|sf|rm|up|md|normal|superscript)?|underline|uline|enquote|mbox|alert"
    "|bsc|og|fg|hl|em|it|bf|sc|(?:bf|md)series|(?:it|sc|sl)shape|small|[lL]arge|noindent"
)
_TITLES = (
    "part|chapter|(?:sub){0,2}section|(?:sub)?paragraph|(?:sub|frame|framesub)?title|caption"
    "|footnote|footnotetext|marginpar|author|date|thanks|opening|closing|signature|todo"
)
_STATEMENTS = "th(?:eo|m)|lem|def|prop|cor|ex[aeo]|rem|proof|preuve|dem"
_TEXT_COMES_SECOND = "href|textcolor|colorbox|hyperlink|hypertarget|foreignlanguage|parbox"
_NOT_PROSE = (
    "[A-Za-z]{0,9}(?:ref|cite)[a-z]{0,9}|label|input|include[a-z]{0,9}|use[a-z]{1,12}|url|path"
    "|documentclass|bib[a-z]{1,14}|addbibresource|lst[a-z]{1,14}|texttt|index|gls[a-z]{0,9}"
    "|(?:re)?new[a-z]{1,14}|set[a-z]{1,14}|[a-z]{1,9}setup|graphicspath|mintinline|tikz[a-z]{0,5}"
)
_RAW_ENVIRONMENTS = (
    "[BLvV]?[vV]?erbatim|lstlisting|minted|alltt|comment|filecontents|tikzpicture|tikzcd|equation"
    "|align|alignat|aligned|flalign|gather|multline|eqnarray|math|displaymath|algorithmic|pycode"
)
_NAME_END = r"(?![A-Za-z@])\*?"
_OPTION = r"(?:\[[^\]\n]{0,200}\])?"
_TITLE_OPTION = r"\[(?![^\]\n]{0,200}=)"

_MARKS = {"'": "\u0301", "`": "\u0300", "^": "\u0302", '"': "\u0308", "~": "\u0303", "c": "\u0327"}
_BASE = r"(?:[A-Za-z]|\\i(?![A-Za-z]) ?)"
_ACCENT = rf"""\\(?:['`^"~](?:\{{{_BASE}\}}|{_BASE})|c(?:\{{[cC]\}}| [cC]))"""
_LIGATURE = r"\\(?:oe|OE|ae|AE)(?![A-Za-z])(?:\{\}| )?"


def _escaped_letter(text: str) -> str:
    command = re.sub(r"[\\{} ]", "", text)
    ligature = {"oe": "œ", "OE": "Œ", "ae": "æ", "AE": "Æ"}.get(command)
    composed = ligature or unicodedata.normalize("NFC", command[1] + _MARKS[command[0]])
    return letter(composed[0], len(text))


@cache
def _group(ending: Fill) -> Mode:
    """Prose up to the matching brace."""
    return _prose_until(Rule(r"\}", ending, leave=True))


def _prose_until(*closers: Rule) -> Mode:
    unclosed = Rule(PARAGRAPH_END, keep, leave=True)
    nested = Rule(r"\{", silent, lambda _: _group(silent))
    return Mode(keep, [*closers, unclosed, *_TEXT, nested], _STARTS + r"\n\]")


@cache
def _optional_title() -> Mode:
    title = Rule(r"\]\{", stop, lambda _: _group(stop), leave=True)
    return _prose_until(title, Rule(r"\]", stop, leave=True))


def _arguments(fill: Fill, *prose: Rule) -> Mode:
    groups = [
        Rule(re.escape(pair[0]), fill, balanced(pair[0], pair[1], fill)) for pair in ("{}", "[]")
    ]
    return Mode(fill, [*prose, *groups, Rule("", fill, leave=True)])


# What an unknown command takes may be a key or a file name: it is prose only if it has two words.
_SENTENCE = Rule(r"\{(?=[^{}=\\]{0,200}?[^\W\d] [^\W\d])", blank, lambda _: _group(blank))
_UNKNOWN_ARGUMENTS = _arguments(opaque, _SENTENCE)


def _raw_environment(match: re.Match[str]) -> Mode:
    return until(re.escape(match[0].replace("begin", "end", 1)), stop)


RAW_ENVIRONMENT = Rule(rf"\\begin\{{(?:{_RAW_ENVIRONMENTS})\*?\}}", stop, _raw_environment)

_COMMENT = Mode(
    keep,
    [
        Rule(LINE_END, keep, leave=True),
        Rule(rf"{_ACCENT}|{_LIGATURE}", _escaped_letter),
        # Most likely code that was commented out.
        Rule(r"[\\$]|![Tt]", blank, until(LINE_END, blank)),
    ],
    r"\n\\$!",
)

_STARTS = r"\\{}$%~&`"
_TEXT = [
    switch("%{1,9}"),
    Rule(r"%[ \t]{0,40}\n", blank),
    Rule("%", blank, _COMMENT),
    Rule(rf"\{{(?:{_ACCENT}|{_LIGATURE})\}}|{_ACCENT}|{_LIGATURE}", _escaped_letter),
    *MATHS,
    Rule(r"\$", opaque, until(r"\$", limit=PARAGRAPH_END, escapes=True)),
    Rule(
        rf"\\(?:verb\*?|lstinline{_OPTION})[^\sA-Za-z{{\[]",
        opaque,
        lambda match: until(re.escape(match[0][-1]), limit=LINE_END),
    ),
    RAW_ENVIRONMENT,
    Rule(
        rf"\\begin\{{(?:{_STATEMENTS})[a-z*]{{0,12}}\}}{_TITLE_OPTION}",
        stop,
        lambda _: _optional_title(),
    ),
    Rule(r"\\(?:begin|end)(?=\{)", stop, _arguments(blank, _SENTENCE)),
    Rule(rf"\\(?:{_STYLES})\*?\{{", silent, lambda _: _group(silent)),
    Rule(rf"\\(?:{_STYLES}){_NAME_END}", blank),
    Rule(rf"\\(?:{_TITLES}){_NAME_END}{_TITLE_OPTION}", stop, lambda _: _optional_title()),
    Rule(rf"\\(?:{_TITLES}){_NAME_END}{_OPTION}\{{", stop, lambda _: _group(stop)),
    Rule(rf"\\(?:item|par){_NAME_END}|&", stop),
    Rule(rf"\\(?:{_TEXT_COMES_SECOND}){_OPTION}\{{", blank, balanced("{", "}", blank)),
    Rule(r"\\hyperref\[", blank, balanced("[", "]", blank)),
    Rule(rf"\\(?:label|index|cite[pt]?|[vh]space){_NAME_END}", blank, _arguments(blank)),
    Rule(rf"\\(?:{_NOT_PROSE}){_NAME_END}", opaque, _arguments(opaque)),
    Rule(r"\\[A-Za-z@]{1,64}\*?", opaque, _UNKNOWN_ARGUMENTS),
    Rule(r"\\_", lambda _: "__"),
    Rule(r"\\[%&$#]", lambda text: " " + text[1]),
    Rule(r"\\[-/]", silent),
    Rule(rf"\\\\{_OPTION}|\\.|~", blank),
    Rule("``", lambda _: '" '),
]

SCANNER = TableScanner(Mode(keep, [*_TEXT, Rule("[{}]", silent)], _STARTS))
