"""Inside a comment or a docstring: what is prose, and what a tool reads or a reader would run."""

import re
from typing import NamedTuple

from aigu.markup.common import OFF, ON
from aigu.markup.scanner import blank, opaque, stop


class Reading(NamedTuple):
    """What holds from one line of comment to the next."""

    is_off: bool = False
    hidden_until: str = ""
    """The pattern of the line that ends an example or the like."""

    def after_code(self) -> "Reading":
        """Nothing but `aigu: off` outlasts its comment."""
        return Reading(self.is_off)


_LINE = re.compile(r"[^\n]+\n?|\n")
_SWITCH = re.compile(f"(?P<off>{OFF})|{ON}")
_MARKER = re.compile(r"""[ \t]*(?:[rRuU]?(?:\"{3}|'{3})|\#+['!]?|/[/*]+[!<]?|\*+|--+|[;%]+|!)?""")
_COMMENT_END = re.compile(r"""(?:\*/|\"{3}|'{3}|-\}|\*\))\s*$""")

_TOOLS = (
    "shellcheck|noqa|nosec|nolint|NOLINT\\w*|NOSONAR|noinspection|pragma|coverage|istanbul|c8|jshint"
    "|jslint|eslint|tslint|stylelint|prettier|biome|deno|swiftlint|hadolint|yamllint|cppcheck|cspell"
    "|codespell|clang|doctest|changeset|rollback|liquibase|cgo|SBATCH|PBS|BSUB|OAR|compdef|autoload"
)
_KEYS = (
    "type|pylint|pyright|mypy|ruff|flake8|fmt|isort|cython|distutils|rubocop|typed|luacheck|stylua"
    "|selene|phpcs|vim?|ex|(?:en)?coding|name|spell-?checker|cSpell|renovate|yaml-language-server"
    "|Provides|Required-\\w+|Package-Requires|SPDX-[\\w-]+"
)
_DIRECTIVE = re.compile(
    rf"""
    \ ?(?:(?:{_TOOLS})\b | (?:{_KEYS}):)
    | [a-z][\w-]*:[^\s/] | \ ?[\w.-]+=\S | \ ?\+\w | .*-\*-      # go:embed, syntax=…, +build
    | \ [a-z][\w-]*:\ +\S+\s*$                                   # a key and its one-word value
    | \|\ ?[\w.-]+: | \$(?:\ -|\w) | !\ *\w+\ +\w+\ *=           # knitr, Grid Engine, OpenMP
    | (?:export|extern|line|sys)\ \S+\s*$ | \ ?(?:globals?|exported)\ \w+(?:[:,]\ ?\w+)*\s*(?:\*/)?$
    """,
    re.VERBOSE,
)
_NEXT_TAG = r"^(?=\ ?[@\\]\w)"
_EXAMPLES = [
    (re.compile(opener), closer)
    for opener, closer in [
        (r"\s*(?:>>>|(?:iex|julia|irb|ghci|scala)(?:\(\w+\))?>|\$ [a-z./])", r"^\s*$"),
        (r"\s*(?:```(?!.*`)|~~~)", r"^\s*(?:```|~~~)"),
        (r"\s*[@\\](?:code|verbatim)\b(?!.*end)", r"[@\\]end(?:code|verbatim)"),
        (r"\s*@(?:examples?|examplesIf|usage|swagger|openapi)\b", _NEXT_TAG),
        (r".*<(?:pre|code)\b(?!.*</(?:pre|code)>)[^<>]*>\s*(?:\{@code)?$", "</(?:pre|code)>"),
        (r".*\{@(?:code|snippet)[^}]*$", r"^\ ?\}"),
        # An annotation whose arguments go on.
        (r"\s*@[\w\\.]+\((?!.*\)\s*(?:\*/)?$)", rf"^\s*$|^\ ?[)}}]|{_NEXT_TAG}"),
        (r" /// \w+$", "^ ///$"),
        (r" (?:BEGIN INIT INFO|Local Variables:)", "END INIT INFO|End:"),
        (r"\s*#(?:include|cgo|define)\b", "(?!)"),
    ]
]
_GO_OUTPUT = re.compile(r"\s*// (?:Unordered o|O)utput:")
_LITERAL_BLOCK = re.compile(
    r"\s*\.\. (?:code|sourcecode|math|doctest|test)[\w-]*::|(?!\s*\.\. ).*::$"
)
_NOT_PROSE = re.compile(
    r"""
    (?P<marker> ^[ \t]{0,200}(?:[rRuU](?=["']))?[-#/*;%!"'<{(|=]+ | [-*/"'>})#|]{2,9}[ \t]{0,9}$ )
    | (?P<line> >>>.* | \.\.\.\ .* | \b(?:noqa|type:|pylint:|eslint-|coding[:=]).* )
    # Code that was commented out: a statement, what is assigned to, a call.
    | (?<=[-\#/*;%])[ \t]{0,40}(?:
        [a-zà-ÿ}][^\n]{0,200}(?:[)\]];|\{)[ \t]{0,9}$ | (?:return|import)\ \S{1,99}[ \t]{0,9}$
        | (?:(?:const|let|var)\ )?[a-zà-ÿ_][\w.]{0,60}\ [-+]?=\  )
    | (?<=//)\t.*
    | @[\w\\.]{1,99}\(.*
    | \b[a-zà-ÿ]\w{0,60}\((?!(?:[lnstv]?e|t?rice|euse|[eè]re)?[sx]?\))[^ )\n]{0,99}\)
    # Quoted code: GNU's way, closed, still being typed, or after a stray mark.
    | `[^\s`']{1,99}'(?![^`\n]*`) | `+[^`\n]*`+ | `+[^\s`]\S*(?:\ \S+){0,2}\ ?$ | `\S*
    | :(?:param|type|raises?|var|key|arg|ivar)\ [^:\n]{0,99}:? | :rtype:.* | (?<!\w):\w{1,20}:
    # A tag, then a type and a name.
    | [@\\](?:(?:t?param|arg|argument|throws|exception|prop|property|field|var|typedef|type)
        (?:\[[\w,]{1,9}\])?\ +(?:(?:\{[^\n]{0,99}?\}|\[[^\]\n]{0,99}\]|\S{1,99}(?=\ +\$))\ +)?\S+
      | (?:see|link|ref|p|c|a|name|class|alias|module|memberof|extends|covers|depends|group|package
        |namespace|function|method|event|fires|dataProvider|rdname|inheritParams|defgroup|ingroup
        |page|section|file|fn|struct|enum)\ +[a-zA-Z]\S*
      | (?:import\w*|export|cast|generic|overload)\ .* | [a-zA-Z]+\ +[a-z]\S*[ \t]*$ )
    | \{@[^}\n]{0,99}\}? | <(?:code|c|tt)>[^<\n]{0,99} | </?\w[^<>\n]{0,99}>
    | \[[\w.:]{1,64}\](?!\()
    # An argument's name in a docstring.
    | ^\ {4,40}[a-z]\w*(?:(?:\ \([^)\n]{0,99}\))?:|(?:,\ \w+)*\ :\ [a-zA-Z{][\w.\[\]]*(?=,|\s*$))
    """,
    re.VERBOSE | re.MULTILINE,
)


def read(comment: str, reading: Reading | None = None) -> tuple[str, Reading]:
    """Return the view of some lines of comment, and what holds after them."""
    is_off, hidden_until = reading or Reading()
    views: list[str] = []
    for line in _LINE.findall(comment):
        is_hidden, hidden_until = _hiding(line, hidden_until)
        view = stop(line) if is_hidden else _NOT_PROSE.sub(_hide, line)
        start = 0
        for switch in _SWITCH.finditer(line):
            views += (blank if is_off else str)(view[start : switch.start()]), stop(switch[0])
            start, is_off = switch.end(), bool(switch["off"])
        views.append((blank if is_off else str)(view[start:]))
        if _COMMENT_END.search(line[-40:]):
            hidden_until = ""
    return "".join(views), Reading(is_off, hidden_until)


def _hide(match: re.Match[str]) -> str:
    return blank(match[0]) if match.lastgroup else opaque(match[0])


def _hiding(line: str, hidden_until: str) -> tuple[bool, str]:
    """Tell whether a line is hidden, and until what line the following ones are."""
    marker = _MARKER.match(line)
    is_marked = bool(marker and marker[0].strip())
    body = line[marker.end() if marker and is_marked else 0 :].rstrip()[:300]
    if hidden_until:
        closer = re.search(hidden_until, body)
        if not closer or closer[0]:
            return True, "" if closer else hidden_until
    if _GO_OUTPUT.match(line):
        return True, "(?!)"
    for opener, until in _EXAMPLES:
        if opener.match(body):
            return True, until
    if _LITERAL_BLOCK.match(body):
        # The later lines of a docstring have no marker to count from.
        counted = line if line.lstrip().lstrip("rRuU").startswith(("'", '"')) else body
        indent = len(counted) - len(counted.lstrip())
        return body.lstrip().startswith(".."), rf"^(?=\s{{0,{indent}}}\S)"
    return is_marked and bool(_DIRECTIVE.match(body)), ""
