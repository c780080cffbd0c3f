"""Passing over the strings and comments of a long program, many times faster than its lexer.

The aim is only to know which lines start outside them. Each language lists the constructs that can
span lines, and those that can hide an opener. Whatever is unusual is left to the lexer.
"""

import re
from collections.abc import Iterable
from functools import cache
from string import ascii_letters
from typing import NamedTuple

# A line that starts with code is the best place to start a lexer, if there is one this near.
_CODE_WITHIN = 3000


class _Construct(NamedTuple):
    opener: str
    """Its first character is literal, which makes the search several times quicker."""
    rest: str = "(?!)"
    """If this does not follow the opener, the lexer must look."""


def _comment(opener: str) -> _Construct:
    return _Construct(opener, ".*")


def _between(opener: str, closer: str) -> _Construct:
    return _Construct(opener, f"(?s:.*?){closer}")


def _nesting(opener: str, closer: str) -> _Construct:
    """A comment that may hold another, though only the lexer follows it then."""
    return _Construct(opener, f"(?:(?!{opener})(?s:.))*?{closer}")


def _string(quote: str) -> _Construct:
    return _Construct(quote, rf"[^{quote}\\\n]*(?:\\.[^{quote}\\\n]*)*{quote}")


def _long_string(quote: str) -> _Construct:
    return _Construct(quote, rf"[^{quote}\\]*(?:\\(?s:.)[^{quote}\\]*)*{quote}")


def _triple(quote: str) -> _Construct:
    """Languages differ on a backslash before a quote, and on a fourth quote."""
    plain = rf"[^{quote}\\]*"
    inside = rf"{plain}(?:(?:\\[^{quote}]|{quote}(?!{quote}{quote})){plain})*"
    return _Construct(quote * 3, f"(?!{quote}){inside}{quote * 3}(?!{quote})")


def _here_document(opener: str) -> _Construct:
    return _Construct(
        rf"""{opener}['"\\]?(?P<name>[^\W\d]\w*)\b['"]?""",
        r"(?!.*<<)(?s:.*?)\n[ \t]*(?P=name)[ ;,)]*(?=\n)",
    )


_HASH, _SLASHES, _DASHES = _comment("#"), _comment("//"), _comment("--")
_HASH_AFTER_BLANK = _comment(r"#(?<![^\s;]#)")
_BLOCK, _NESTING_BLOCK = _between(r"/\*", r"\*/"), _nesting(r"/\*", r"\*/")
_STRINGS = _string('"'), _string("'")
_LONG_STRINGS = _long_string('"'), _long_string("'")
_TRIPLES = _triple('"'), _triple("'")
_CHARACTER = _Construct(r"'(?:[^'\\\n]|\\.\w*)'", "")
_ESCAPE = _Construct(r"\\.", "")
# A slash where an operand is due.
_REGEX = _Construct(
    r"/(?:(?<=[(,=:\[!&|?;~\n]/)|(?<=[(,=:&|?;~>\s] /)|(?<=return /))",
    r"(?:[^/\\\n\[]|\\.|\[(?:[^\]\\\n]|\\.)*\])+/",
)
_TEMPLATE = _Construct("`", r"(?:[^`\\$]|\\(?s:.)|\$(?!\{)|\$\{[^{}`]*\})*`")
_SHELL_STRING = _Construct(
    '"',
    r"""(?:[^"\\$`]|\\(?s:.)|\$(?![({])|\$\{[^"{}]*\}|\$\((?:[^"'()<]|"[^"'()]*")*\))*\"""",
)
# What follows the bracket of Ruby's %w( or of Perl's q{, if the line closes it.
_CLOSED_ON_THE_LINE = r"[^\n(){}\[\]<>]*(?<!\\)[)}\]>]"
_YAML_VALUE = r"(?:(?<=[:,\s-] .)|(?<=[\[{\n].))"

_LANGUAGES: dict[str, tuple[_Construct, ...]] = {
    "python python2 cython toml": (_HASH, *_TRIPLES, *_STRINGS),
    "c cpp objective-c cuda arduino": (
        *(_SLASHES, _BLOCK, _string('"'), _CHARACTER),
        _between(r'R"(?P<name>[^\s()\\"]{0,16})\(', r'\)(?P=name)"'),
    ),
    "java protobuf json": (_SLASHES, _BLOCK, _triple('"'), *_STRINGS),
    "csharp": (
        *(_SLASHES, _BLOCK, _triple('"'), _string('"'), _CHARACTER),
        _Construct(r'@\$?"', r'[^"]*(?:""[^"]*)*"(?!")'),
    ),
    "kotlin scala swift": (_SLASHES, _NESTING_BLOCK, _triple('"'), _string('"'), _CHARACTER),
    "dart": (_SLASHES, _NESTING_BLOCK, *_TRIPLES, *_STRINGS),
    "go": (_SLASHES, _BLOCK, *_STRINGS, _between("`", "`")),
    "rust": (
        *(_SLASHES, _NESTING_BLOCK, _long_string('"'), _CHARACTER),
        _between(r'r(?<![^\Wbc]r)(?P<name>#*)"', '"(?P=name)'),
    ),
    "javascript typescript jsx tsx": (_SLASHES, _BLOCK, *_STRINGS, _TEMPLATE, _REGEX),
    "css": (_BLOCK, *_STRINGS),
    "scss less": (_comment("//(?<![:(]//)"), _BLOCK, *_STRINGS),
    "php": (
        *(_SLASHES, _comment(r"#(?!\[)"), _BLOCK, *_LONG_STRINGS, _long_string("`")),
        *(_here_document("<<< *"), _between(r"\?>", r"<\?")),
    ),
    "bash": (
        *(_HASH_AFTER_BLANK, _ESCAPE, _SHELL_STRING, _Construct(r"\$'", _long_string("'").rest)),
        *(_between("'", "'"), _string("`"), _here_document("<<(?<!<<<)-? *")),
    ),
    "ruby": (
        *(_HASH_AFTER_BLANK, *_STRINGS, _string("`"), _REGEX),
        *(_here_document("<<[-~]?"), _Construct(r"""<<[-~]?["'`]""")),
        _Construct(r"%(?:[qQwWiIrxs][^\w\s]|[(\[{<|!])", _CLOSED_ON_THE_LINE),
        *(_between(r"=begin(?<![^\n]=begin)", r"\n=end"), _Construct("__END__")),
    ),
    "perl": (
        *(_HASH_AFTER_BLANK, *_STRINGS, _string("`"), _REGEX),
        *(_here_document("<<~? ?"), _Construct(r"""<<~? ?["'`]""")),
        _Construct(r"q(?<![\w$@%]q)[qwrx]? *[^\w\s=,;)}]", _CLOSED_ON_THE_LINE),
        *(_between(r"=(?<![^\n]=)[a-z]", r"\n=cut"), _Construct("__(?:END|DATA)__")),
    ),
    "lua": (
        _between(r"--\[(?P<level>=*)\[", r"\](?P=level)\]"),
        _between(r"\[(?P<name>=*)\[", r"\](?P=name)\]"),
        *(_DASHES, *_STRINGS),
    ),
    "splus": (_HASH, _Construct(r"""r(?<!\wr)["']-*[(\[{]"""), *_LONG_STRINGS, _string("`")),
    "julia": (_nesting("#=", "=#"), _HASH, _triple('"'), _long_string('"'), _CHARACTER),
    "sql postgresql plpgsql tsql": (
        *(_DASHES, _NESTING_BLOCK, _Construct("'", r"[^']*(?<!\\)'"), _string('"')),
        _between(r"\$(?P<name>\w*)\$", r"\$(?P=name)\$"),
    ),
    "yaml": (
        _HASH_AFTER_BLANK,
        _Construct('"' + _YAML_VALUE, _long_string('"').rest),
        _Construct("'" + _YAML_VALUE, "[^']*(?:''[^']*)*'(?!')"),
        *(
            _Construct(
                rf"{mark}(?<=\s.)[-+\d]* *(?:#.*)?\n",
                rf"(?: *\n)*(?P<{name}> +)\S.*(?:\n(?:(?P={name}).*| *(?=\n|\Z)))*",
            )
            for mark, name in ((r"\|", "literal"), (">", "folded"))
        ),
    ),
    "emacs-lisp common-lisp scheme clojure": (
        *(_comment(";"), _ESCAPE, _long_string('"'), _nesting(r"\#\|", r"\|\#")),
        _Construct(r"""\?(?<![^\s(]\?)[";]"""),
    ),
    "haskell": (
        _nesting(r"\{-", r"-\}"),
        _DASHES,
        _string('"'),
        _CHARACTER,
        _Construct(r"\[\w+\|"),
    ),
    "matlab octave": (_between(r"%\{ *\n", r"%\}"), _comment("%")),
    "fortran ini properties": (),
}


class Skimmer:
    """Finds the lines of a program that start outside every string and comment."""

    def __init__(self, constructs: Iterable[_Construct]) -> None:
        alternatives = (
            f"{opener}(?:{rest}|(?P<unusual{number}>))"
            for number, (opener, rest) in enumerate(constructs)
        )
        self._pattern = re.compile("|".join(alternatives) or "(?!)")

    def last_plain_line(self, text: str, start: int, end: int) -> tuple[int, int]:
        """Return a late line where a lexer may start, and how far the text was understood.

        That is up to `end`, or to the first unusual thing. `start` must be such a line too.
        """
        line = outside = start
        for match in self._pattern.finditer(text, start, end):
            first, last = match.span()
            if (break_ := text.rfind("\n", outside, first)) >= 0:
                # What opens a long string decides, with the code before it, if it is a docstring.
                is_short = match.lastgroup is None and text.find("\n", first, last) < 0
                is_far = is_short and first - line > _CODE_WITHIN
                line = break_ + 1 if is_far else _last_line_of_code(text, outside, first) or line
            if (match.lastgroup or "").startswith("unusual"):
                return line, first
            outside = last
        return _last_line_of_code(text, outside, end) or line, end


def _last_line_of_code(text: str, start: int, end: int) -> int:
    """Return the start of the last line of code between those offsets, or else 0."""
    # Letters just before a quote may belong to the string, as in r"…".
    break_ = text[start:end].rstrip(ascii_letters).rstrip().rfind("\n")
    return start + break_ + 1 if break_ >= 0 else 0


@cache
def skimmer_of(language: str) -> Skimmer | None:
    """Return the skimmer for a language, by the first of Pygments' names for it."""
    known = (found for names, found in _LANGUAGES.items() if language in names.split())
    constructs = next(known, None)
    return None if constructs is None else Skimmer(constructs)
