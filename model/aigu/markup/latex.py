"""LaTeX, with Beamer, TikZ and Sweave."""

import re
import unicodedata
from functools import cache

from aigu.markup import file_names, skimming
from aigu.markup import latex_names as names
from aigu.markup.common import MATHS_MARKS, SWITCHED_OFF, is_closed, switch
from aigu.markup.grids import lone_letter
from aigu.markup.scanner import (
    LINE_END,
    PARAGRAPH_END,
    Context,
    Fill,
    Mode,
    Rule,
    TableScanner,
    ahead_of,
    balanced,
    blank,
    glued,
    keep,
    letter,
    opaque,
    silent,
    stop,
    until,
)

_NAME_END = r"(?![A-Za-z@])\*?"
_GAP = r"[ \t]{0,9}(?:%?\n[ \t]{0,40})?"
_OVERLAY = r"(?:<[^<>\n]{0,40}>)?"
_OPTION = r"(?:\[[^\]\n]{0,200}\])?"
_ONE_WORD_TITLE = r"[A-ZÀ-Ý][a-zà-ÿ]{2,40}\}"
_TITLE_OPTION = r" ?\[(?![^\]\n]{0,200}=)"

_MARKS = {"'": "\u0301", "`": "\u0300", "^": "\u0302", '"': "\u0308", "~": "\u0303", "c": "\u0327"}
_BASE = r"(?:[A-Za-z]|\\i(?![A-Za-z]) ?)"
_ACCENT = rf"""\\(?:['`^"~](?:\{{{_BASE}\}}|{_BASE})|c(?:\{{[cC]\}}| [cC]))"""
_FOREIGN_LETTER = r"\\(?:[=.]\w|[=.uvHkrdbc]\{\w\}|(?:ss|aa|AA|[oOlLij])(?![A-Za-z])(?:\{\})?)"
_LIGATURE = r"\\(?:oe|OE|ae|AE)(?![A-Za-z])(?:\{\}| )?"


def _escaped_letter(text: str) -> str:
    command = re.sub(r"[\\{} ]", "", text)
    ligature = {"oe": "œ", "OE": "Œ", "ae": "æ", "AE": "Æ"}.get(command)
    composed = ligature or unicodedata.normalize("NFC", command[1] + _MARKS[command[0]])
    return letter(composed[0], len(text))


def _prose(*, brace: Fill | None = None, bracket: bool = False, has_title: bool = False) -> Mode:
    """Return a mode for prose up to a closer. All have one pattern, which is slow to compile."""
    is_inner = bool(brace) or bracket
    title = Rule(r"\](?=\{)", stop, _TITLE, leave=True)
    rules = [
        Rule(r"\}", brace or silent, leave=bool(brace)),
        title if has_title else Rule(title.pattern, stop if bracket else blank, leave=bracket),
        Rule(r"\]", stop if bracket else keep, leave=bracket),
        Rule(r"\n(?=[ \t]{0,200}\n)", keep, leave=is_inner),
        *_TEXT,
        # Two groups in a row are more likely two arguments than one word.
        Rule(r"(?<=\})\{", blank, (lambda _: _group(blank)) if is_inner else None),
        Rule(r"\{", silent, (lambda _: _group(silent)) if is_inner else None),
    ]
    return Mode(keep, rules, _STARTS)


@cache
def _group(ending: Fill) -> Mode:
    return _prose(brace=ending)


@cache
def _optional_title() -> Mode:
    return _prose(bracket=True, has_title=True)


@cache
def _printed_option() -> Mode:
    return _prose(bracket=True)


_TITLE = Mode(blank, [Rule(r"\{", stop, lambda _: _group(stop), leave=True)])
# The rest of the word that a dropped capital opens.
_INITIAL = Mode(
    keep,
    [
        Rule(r"\}{1,2} ?\{", silent, lambda _: _group(silent), leave=True),
        Rule(rf"\\(?:textcolor\{{[\w!]{{1,40}}\}}|{names.STYLES})\{{", silent),
        Rule(rf"\{{(?:{_ACCENT}|{_LIGATURE})\}}|{_ACCENT}|{_LIGATURE}", _escaped_letter),
        Rule(r"\\[A-Za-z]{1,64}(?:\{[^{}]{0,99}\})?", opaque),
        Rule(rf"\}}|{LINE_END}", silent, leave=True),
    ],
)


_NOT_WORDS = re.compile(r"\$[^$]*\$?|\\\(.*?\\\)|\\(?:label|ref|cite)\w*\{[^{}]*\}|\\\w+")
_TWO_WORDS = re.compile(r"[^\W\d][,:;!?]?[ \n~]+[^\W\d]|[^\W\d]['’][^\W\d]")
_SETTING = re.compile(r"(?:^|,)\s*[\w /.-]{1,40}=")


# Options have spaces too (sharp corners), but seldom a capital or one of these words.
_FRENCH_OPTION = re.compile(
    r"^[A-ZÀ-Ý][a-zà-ÿ'’]"
    r"|\b(?:[dl]['’]|(?:l[ea]|les|d[eu]|des|une?|et|[aà]|aux?|en|sur|par|pour) )"
)


def _argument(match: re.Match[str]) -> str:
    depth, argument = 0, _NOT_WORDS.sub("x", ahead_of(match))
    for bracket in re.finditer(r"[][{}]", argument):
        depth += 1 if bracket[0] in "[{" else -1
        if depth < 0:
            return argument[: bracket.start()]
    return argument


def _is_sentence(match: re.Match[str], context: Context) -> bool:
    """An argument may be a key, a file's name or settings: it is prose only if it has two words."""
    argument = _argument(match)
    setting, words = _SETTING.search(argument), _TWO_WORDS.search(re.sub("[{}]", "", argument))
    is_name = file_names.is_file_name(argument) or (setting and len(setting[0].split()) < 4)
    return bool(words) and not is_name


def _is_title(match: re.Match[str], context: Context) -> bool:
    """Tell an optional argument that is printed from a list of options."""
    argument = _argument(match)
    is_name = "=" in argument or file_names.is_file_name(argument)
    return bool(_FRENCH_OPTION.search(argument)) and not is_name


def _is_phrase(match: re.Match[str], context: Context) -> bool:
    return _is_title(match, context) and _is_sentence(match, context)


@cache
def _settings(closer: str, fill: Fill) -> Mode:
    """Keys and values, of which some are sentences: description={Un mot rare}."""
    value = Rule(
        rf"\b(?:{names.PROSE_KEYS}) ?= ?\{{(?!{_ONE_WORD_TITLE})",
        stop,
        lambda _: _group(stop),
        only_if=_is_sentence,
        otherwise=Rule("", fill, balanced("{", "}", fill)),
    )
    ends = [Rule(re.escape(closer), fill, leave=True), Rule(PARAGRAPH_END, fill, leave=True)]
    nested = Rule(r"\{", fill, lambda _: _settings("}", fill))
    return Mode(fill, [Rule(r"\\.", fill), value, _BARE_TITLE, nested, *ends])


_UP_TO_NEXT_KEY = Mode(keep, [Rule(r"(?=[,\]{}\\$%\n])", stop, leave=True)])
_BARE_TITLE = Rule(
    r"\b(?:(?:sub)?title|titre|caption|note) ?= ?"
    rf"(?:\{{(?={_ONE_WORD_TITLE})|(?=[A-ZÀ-Ý][a-zà-ÿ'’]))",
    stop,
    lambda match: _group(stop) if match[0].endswith("{") else _UP_TO_NEXT_KEY,
)
# The notes of a citation come before its keys.
_CITATION = Mode(
    blank,
    [
        Rule(rf"{_GAP}\[", stop, lambda _: _printed_option()),
        Rule(rf"{_GAP}\{{", blank, balanced("{", "}", blank)),
        Rule("", blank, leave=True),
    ],
)


@cache
def _arguments(fill: Fill, *, sentences: bool = False, is_first: bool = True) -> Mode:
    """What follows a command. Blanks may come before its first group, and before any one word."""
    gap = _GAP if is_first else rf"(?:{_GAP}(?=\{{[^\s{{}}\\]{{1,99}}\}}))?"
    group = Rule(rf"{gap}\{{", fill, _settings("}", fill))
    if sentences:
        prose = Rule(group.pattern, blank, lambda _: _group(blank), only_if=_is_sentence)
        group = prose._replace(otherwise=group)
    option = Rule(rf"{gap}\[", fill, _settings("]", fill))
    if sentences:
        # An environment's title may be one word, but a command's option may be a key.
        is_printed = _is_title if fill is blank else _is_phrase
        option = Rule(
            option.pattern, stop, lambda _: _printed_option(), only_if=is_printed, otherwise=option
        )
    rules = [Rule(_OVERLAY.rstrip("?"), fill), option]
    if sentences and fill is opaque:
        # The rest of a word that an unknown command opens.
        rules.append(Rule(r"(?<=\w\})[a-z]{1,64}", opaque, leave=True))
    if is_first:
        later = _arguments(fill, sentences=sentences, is_first=False)
        group = Rule(rf"{gap}(?=\{{)", fill, later, leave=True)
    return Mode(fill, [*rules, group, Rule("", fill, leave=True)])


@cache
def _statement() -> Mode:
    """A theorem's title, after which may come its label."""
    title = Rule(r"(?<=\}) ?\[", stop, lambda _: _printed_option())
    return Mode(blank, [title, *_arguments(blank, sentences=True, is_first=False).rules.values()])


_TITLES = Mode(
    blank,
    [
        Rule(r" ?(?:<[^<>\n]{0,40}>|\[[^\]\n]{0,200}\])", blank),
        Rule(r" ?\{", stop, lambda _: _group(stop)),
        Rule("", blank, leave=True),
    ],
)


@cache
def _maths(closer: str, fill: Fill = opaque, limit: str = PARAGRAPH_END) -> Mode:
    # One or two letters are a symbol: \text{d}x.
    words = Rule(
        rf"\\(?:{names.TEXT_IN_MATHS}) ?\{{(?![A-Za-z]{{1,2}}\}})", opaque, lambda _: _group(opaque)
    )
    ends = [Rule(closer, fill, leave=True), Rule(limit, fill, leave=True)]
    return Mode(fill, [*ends, words, Rule(r"\\.|%.{0,290}", fill)], r"\\$%\n")


def _environment(match: re.Match[str]) -> str:
    return match[0].partition("{")[2].partition("}")[0]


def _end_of(match: re.Match[str]) -> str:
    return rf"\\end ?\{{{re.escape(_environment(match))}\}}"


def _begin(environments: str) -> str:
    return rf"\\begin ?\{{(?:{environments})\*?\}}"


RAW_ENVIRONMENT = Rule(
    _begin(f"{names.RAW_ENVIRONMENTS}|{names.MATHS_ENVIRONMENTS}"),
    stop,
    lambda match: until(_end_of(match), stop),
)
# A listing's caption is among its options.
_LISTING = Rule(
    _begin("lstlisting") + r"(?=\[)",
    stop,
    Mode(
        blank,
        [
            Rule(r"(?<=\})\[", blank, _settings("]", blank)),
            Rule("", stop, until(r"\\end ?\{lstlisting\*?\}", stop), leave=True),
        ],
    ),
)
_CHUNK = skimming.Stretch(">>=", r"<<[^\n]{0,200}>>=", lambda _: r"(?m:^)[ \t]{0,40}@")


def _up_to_same_mark(match: re.Match[str]) -> Mode:
    return until(re.escape(match[0][-1]), limit=LINE_END)


_VERBATIM_ARGUMENT = Mode(
    opaque,
    [
        Rule(r"\[[^\]\n]{0,200}\]|\{[\w+-]{1,20}\}(?=[{|!])", opaque),
        Rule(r"\{", opaque, balanced("{", "}"), leave=True),
        Rule(r"[^\s\w]", opaque, _up_to_same_mark, leave=True),
        Rule("", opaque, leave=True),
    ],
)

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

_CELL_END = r"&|\\\\|\s{0,40}\\end"
_STARTS = r"\\{}$%~&`\n\[\]<|!+@\""
_TEXT = [
    switch("%{1,9}"),
    Rule(r"%[ \t]{0,40}\n(?![ \t]{0,200}\n)", silent),
    Rule("%", blank, _COMMENT),
    Rule(rf"\{{(?:{_ACCENT}|{_LIGATURE})\}}|{_ACCENT}|{_LIGATURE}", _escaped_letter),
    Rule(_FOREIGN_LETTER, glued),
    *(Rule(opener, opaque, _maths(closer)) for opener, closer in MATHS_MARKS),
    Rule(r"\$", opaque, _maths(r"\$"), only_if=is_closed(r"(?<!\\)\$|\\text")),
    Rule(r"\\verb\*?[^\sA-Za-z]", opaque, _up_to_same_mark),
    Rule(r"\\(?:lstinline|mint|mintinline|Verb)(?![A-Za-z])", opaque, _VERBATIM_ARGUMENT),
    Rule("[|!+@]", opaque, _up_to_same_mark, only_if=lambda m, context: m[0] in context.declared),
    Rule(_CHUNK.opener, stop, lambda match: until(_CHUNK.closer(match), stop)),
    Rule(names.DECLARATION, opaque, _arguments(opaque), declares=names.declared_by),
    Rule(_begin(names.MATHS_ENVIRONMENTS), stop, lambda m: _maths(_end_of(m), stop, "(?!)")),
    _LISTING,
    RAW_ENVIRONMENT,
    Rule(_begin(names.TITLED), stop, _TITLES),
    Rule(
        _begin(f"(?:{names.STATEMENTS})[a-z]{{0,12}}") + f"(?={_TITLE_OPTION})",
        stop,
        lambda _: _statement(),
        only_if=lambda match, context: _environment(match) not in context.declared,
        otherwise=RAW_ENVIRONMENT,
    ),
    RAW_ENVIRONMENT._replace(
        pattern=_begin(r"[^{}\n*]{1,40}"),
        only_if=lambda match, context: _environment(match).rstrip("*") in context.declared,
        otherwise=Rule("", stop, _arguments(blank, sentences=True, is_first=False)),
    ),
    Rule(r"\\(?:begin|end) ?\{[^{}\n]{0,64}\}?", stop),
    Rule(rf"\\(?:{names.STYLES})\{{{lone_letter('[}]')}\}}(?= {{0,40}}(?:{_CELL_END}))", opaque),
    Rule(r"\\addcontentsline\{\w{1,9}\}\{\w{1,20}\}\{", stop, lambda _: _group(stop)),
    Rule(
        rf"\\(?:{names.STYLES}|{names.SWITCHES})\*?{_OVERLAY}\{{", silent, lambda _: _group(silent)
    ),
    Rule(
        rf"\\(?:{names.STYLES_WITH_A_SETTING}){_OPTION}\{{[^{{}}\n]{{0,99}}\}}\{{",
        silent,
        lambda _: _group(silent),
    ),
    Rule(rf"\\(?:[lL]ettrine|IEEEPARstart){_OPTION} ?\{{", blank, _INITIAL),
    Rule(
        rf"\\(?:{names.SWITCHES}|allowbreak){_NAME_END} ?"
        rf"|\\discretionary\{{-\}}\{{\}}\{{\}}|\\color\{{[\w!]{{1,40}}\}}"
        r'|\\babelhyphen\{soft\}|\\hspace\{0pt\}|(?<=[a-zà-ÿ])"-(?=[a-z])',
        silent,
    ),
    Rule(r"\\(?:text(?:super|sub)script|up)\{\w{1,2}\}", opaque),
    Rule(rf"\\(?:{names.APART})\*?\{{", blank, lambda _: _group(blank)),
    Rule(rf"\\(?:{names.STYLES}|{names.APART}){_NAME_END}", blank),
    Rule(rf"\\(?:{names.TITLES}){_NAME_END}{_TITLE_OPTION}", stop, lambda _: _optional_title()),
    Rule(rf"\\(?:{names.TITLES}){_NAME_END} ?{_OPTION}{_GAP}\{{", stop, lambda _: _group(stop)),
    Rule(
        rf"\\(?:item|par){_NAME_END}{_OVERLAY}|&{lone_letter(_CELL_END)}?|^{lone_letter('&')}", stop
    ),
    Rule(rf"\\(?:{names.TEXT_COMES_SECOND})\*? ?{_OPTION} ?\{{", blank, _settings("}", blank)),
    Rule(r"\\hyperref ?\[|(?<=\})\[(?=[a-z]{1,40}\])", blank, balanced("[", "]", blank)),
    Rule(rf"\\(?:{names.BARE_ARGUMENT})(?:\\\w{{1,64}}|\d)?[ =]{{1,9}}[^\s{{\[\\]{{1,200}}", stop),
    Rule(r"\\csname\b", opaque, until(r"\\endcsname", limit=LINE_END)),
    Rule(r"\\[egx]?def ?\\[A-Za-z@]{1,64}[^{\n]{0,40}", opaque, _arguments(opaque)),
    Rule(
        rf"\\(?:{names.DRAWING}|path(?= ?[(\[]))(?![A-Za-z@])",
        stop,
        until(";", stop, PARAGRAPH_END, escapes=True),
    ),
    Rule(rf"\\(?:{names.CITATIONS})\*?(?= ?\[)", blank, _CITATION),
    Rule(rf"\\(?:label|index|cite[pt]?|[vh]space){_NAME_END}", blank, _arguments(blank)),
    Rule(rf"\\(?:{names.NOT_PROSE}){_NAME_END}", opaque, _arguments(opaque)),
    Rule(
        r"\\[A-Za-z@]{1,64}\*?",
        opaque,
        _arguments(opaque, sentences=True),
        only_if=lambda match, context: match[0] not in context.declared,
        otherwise=Rule("", opaque, _VERBATIM_ARGUMENT),
    ),
    Rule(r"\\_", lambda _: "__"),
    Rule(r"\\[%&$#]", lambda text: " " + text[1]),
    Rule(r"\\[-/]", silent),
    Rule(rf"\\\\{_OPTION}{lone_letter('&')}?|\\.|~", blank),
    Rule("``", lambda _: '" '),
]
_DECLARATION = re.compile(names.DECLARATION)
# Declarations belong in the preamble.
_PREAMBLE = 1 << 17


def raw_environments(declared: frozenset[str] = frozenset()) -> skimming.Stretch:
    """Return what a skim must know of verbatim and the like, with those that a text declares."""
    raw = "|".join([names.RAW_ENVIRONMENTS, *map(re.escape, declared)])
    return skimming.Stretch("\\begin", _begin(raw), _end_of)


def _skim(text: str) -> tuple[int, frozenset[str]]:
    declarations = _DECLARATION.finditer(text, 0, _PREAMBLE)
    declared = frozenset(name for match in declarations for name in names.declared_by(match))
    return skimming.restart(text, [SWITCHED_OFF, raw_environments(declared), _CHUNK]), declared


SCANNER = TableScanner(_prose(), skimmer=_skim)
