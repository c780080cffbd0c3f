"""What a text's first lines say of its language."""

import re
from functools import cache

from aigu.markup.common import WORD
from aigu.markup.file_names import is_file_name
from aigu.markup.scanner import plain_line_ends

OPENING = 4000
"""How much of a text is read to tell its language."""

UNREADABLE = "?"
"""The language of a text that is plainly in a format which has no scanner."""

_SHEBANG = re.compile(r"#!\s*(?:\S*/)?(?:env\s+(?:-\S+\s+)*)?([a-zA-Z]*)")
_INTERPRETERS = {"node": "javascript", "deno": "typescript", "rscript": "r", "dash": "sh"}
_TAG = (
    r"<(?i:!doctype html|(?:html|head|body|title|div|p|h\d|ul|li|a|span|section|main|table|td|form"
    r"|label|button|template|script|nav|article|header|footer|img)[\s>])"
)
_EXPRESSION = re.compile(r"\{\{.*?\}\}|\{%.*?%\}|<%.*?%>")
_SIGNATURES = {
    "xml": re.compile(r"<\?xml"),
    "php": re.compile(r"<\?php"),
    "html": re.compile(rf"(?:\{{[%{{#].*\n\s*)*{_TAG}"),
    "latex": re.compile(
        r"(?:%.*\n\s*)*\\(?:documentclass|usepackage|begin|chapter|(?:sub)*section)\b"
    ),
    "mail": re.compile(r"(?:From \S+ .*\d\d:\d\d|(?:From|Return-Path|Delivered-To): .*@)"),
    "vtt": re.compile(r"WEBVTT\b"),
    "ass": re.compile(r"\[Script Info\]"),
    "srt": re.compile(r"\d+\s+\d+:\d\d:\d\d[,.]\d+ *-->"),
    UNREADABLE: re.compile(r"\{\\rtf|-----BEGIN |#EXTM3U|(?i:\[playlist\])|%PDF-|%!PS"),
}
# What one markup has, anywhere in a text, and prose has not. Those that come first win a tie.
_MARKS = {
    "asciidoc": r"""
        ^\[(?:source|listing|literal|quote|verse|cols=|NOTE|TIP|WARNING|IMPORTANT|CAUTION)\b.*\]\ *$
        | ^(?:image|include|ifn?def|video|toc)::.*\[.*\]\ *$ | ^\|===
        | ^\[\[[\w-]+\]\]\ *\n[=.] | ^={1,5}\ \w.*[^=\s]\ *$ | ^:[\w-]+:\ *$
        | (?:^\ *|^\..+|:\ *)\n(?:----|\.\.\.\.)\ *\n(?=\ *\S)(?:.*\n){1,60}?(?:----|\.\.\.\.)\ *$
        | <<[\w\#./-]+(?:,[^<>\n]{1,99})?>> | \b(?:xref|link|footnote):\S{0,200}\[ | \(\(\(\w
    """,
    "mediawiki": r"""
        ^={2,6}[^=\n]+={2,6}\ *$ | '''[^'\n]{1,99}''' | ^\{\| | <(?:ref|nowiki|syntaxhighlight)\b
        | \[\[(?i:fi(?:le|chier)|image|cat[eé]gor(?:y|ie)): | \{\{[\w\ '-]{1,64}\s?\|
    """,
    "org": r"^\ *\#\+\w+[:\ ] | ^\ *:PROPERTIES: | \[\[[^\]\n]{1,200}\]\[",
    "rst": r"^\.\.\ (?:[\w:-]+::|_\w) | (?<!\w):\w{1,20}:`\w | `_{1,2}(?!\w) | \w::\ *\n\ *\n\ +\S",
    "latex": r"\\(?:begin|(?:sub)*section|emph|textbf|cite|ref|label)\{",
    "markdown": r"""
        ^\ *(?:```|~~~)\w | \]\([^\s()]{1,200}\) | ^\[[^\]\n]+\]:\ \S+\ *$ | \A---\ *\n[\w-]+:
    """,
    "html": r"</(?:p|div|li|td|h\d|span|a|pre|script)>",
    # Textile, Jira, BBCode, Texinfo, roff, Perl's POD, Trac and MoinMoin.
    UNREADABLE: r"""
        ^(?:h[1-6]|b[cq]|pre)\.{1,2}\ \S | \{(?:code|noformat)[:}] | \[/(?i:code|url|img|quote)\]
        | ^@(?:node|example|chapter|end)\b | ^\.(?:TH|SH|PP|nf|EX)\b | ^=(?:head\d|pod|cut|over)\b
        | ^\{\{\{
    """,
}
_ASCIIDOC = re.compile(
    r"^(?:\[(?:source|listing|literal)\b.*\]\s*\n(?:\.\w.*\n)?[-.]{4}"
    r"|(?:image|include)::.+\]\s*$)",
    re.MULTILINE,
)
_FENCED = re.compile(r"^```.*?(?:^```|\Z)|`[^`\n]*`", re.MULTILINE | re.DOTALL)
_COMMENT = re.compile(r"\s*(?:#|//|/?\*\*|/\*|;|%|-- )")
_CODE = re.compile(
    r"""
    ^\s*(?: [{}<\\@] | \[[^\]]*\]\s*$ | [\w.\[\]-]+\s*[:+?]?=(?!>)
      | [A-Z][A-Z-]+[:;]\S | "[^"]*"\s*:
      | (?:cd|echo|rm|mkdir|cp|mv|export|set|source|sudo|if|def|import|from|print|let|var|end)\b )
    | \S;\s*$ | [{(\[]\s*$ | \w\([^()\s]{4,}\) | \w[,;\t]\w+[,;\t]\w | ^[\w!.-]*[*/][\w*./-]*\s*$
    """,
    re.VERBOSE,
)
_ITEM = re.compile(r"\s*(?:[-*•]|\d+[.)]) +(?![\w-]+:)[^\W\d]")
_PLAIN_WORD = re.compile(rf"(?<![^\s(«\"]){WORD}(?![^\s,.;:!?)»\"…])")
_SMALL_WORD = re.compile(
    r"(?i:\b(?:l[ea]|les|d[eu]|des|une?|et|[aà]|aux?|en|est|sont|ils?|elles?|on|je|tu|nous|vous|ce|[cç]a"
    r"|qu[ei]|pour|par|pas|sur|dans|avec|mon|ma|mes|son|sa|ses|the|of|and|to|is)\b|\b[cdjlmnst]['’]\w)"
)


def language_of(opening: str) -> str | None:
    """Return the language that a text plainly opens in. An unknown interpreter's is "prog"."""
    opening = opening.lstrip("\ufeff \t\r\n")
    if shebang := _SHEBANG.match(opening):
        return _INTERPRETERS.get(shebang[1].lower(), shebang[1].lower()) or "prog"
    return next((name for name, mark in _SIGNATURES.items() if mark.match(opening)), None)


def markup_of(text: str) -> str | None:
    """Return the markup of which a text has the most marks, if it has any."""
    text = plain_line_ends(text)
    counts = {name: len(marks.findall(text)) for name, marks in _marks().items()}
    likeliest = max(counts, key=counts.__getitem__)
    return likeliest if counts[likeliest] else None


@cache
def _marks() -> dict[str, re.Pattern[str]]:
    return {name: re.compile(marks, re.VERBOSE | re.MULTILINE) for name, marks in _MARKS.items()}


def is_plainly_asciidoc(opening: str) -> bool:
    """Tell AsciiDoc from a text that merely has titles or rulers like it."""
    return bool(_ASCIIDOC.search(opening))


def has_tags(opening: str) -> bool:
    """Tell whether a template is one of HTML."""
    return bool(re.search(_TAG, opening))


def without_expressions(opening: str) -> str:
    """Return a template's own text."""
    return _EXPRESSION.sub("", opening)


def reads_as_prose(opening: str, *, unless_shown_otherwise: bool = False) -> bool:
    """Tell sentences and notes from code and data. Comments, which any file has, do not count."""
    prose = code = other = 0
    for line in _FENCED.sub("", opening).splitlines():
        words = len(_PLAIN_WORD.findall(line))
        if _COMMENT.match(line):
            continue
        if _CODE.search(line) or is_file_name(line):
            code += max(len(line.split()), 3)
        elif _ITEM.match(line) or (words > 2 and (_SMALL_WORD.search(line) or _is_sentence(line))):
            prose += words
        else:
            other += words
    if unless_shown_otherwise:
        return code <= prose + other
    return prose > 2 * code and 2 * prose > other


def _is_sentence(line: str) -> bool:
    return line.lstrip()[:1].isupper() and line.rstrip().endswith((".", "!", "?"))
