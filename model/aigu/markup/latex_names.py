"""What LaTeX's commands and environments take, and what a document declares of its own."""

import re
from collections.abc import Iterator

STYLES = (
    "emph|text(?:bf|it|sl|sc|sf|rm|up|md|normal)?|underline|uline|mbox|alert|bsc|hl|MakeUppercase"
    "|ul|dropcap|yinipar"
)
SWITCHES = "em|it|bf|sc|(?:bf|md)series|(?:it|sc|sl)shape|small|[lL]arge|LARGE|[hH]uge"
# The sentence runs through these too, but a word does not.
APART = "text(?:super|sub)script|up|enquote|og|fg|noindent"
STYLES_WITH_A_SETTING = "textcolor|colorbox|href|hyperlink"
CITATIONS = "[A-Za-z]{0,9}[cC]ite[a-z]{0,9}|bibitem"
TEXT_IN_MATHS = "text(?:bf|it|sl|rm|up|normal)?|[mh]box|(?:short)?intertext"
TITLES = (
    "part|chapter|(?:sub){0,2}section|(?:sub)?paragraph|(?:sub|frame|framesub)?title|caption"
    "|footnote|footnotetext|marginpar|author|date|thanks|opening|closing|signature|todo|institute"
    "|subfloat|subfigure|subtable|subcaption(?:box)?"
)
STATEMENTS = "th(?:eo|m)|lem|def|prop|cor|ex[aeo]|rem|proof|preuve|dem"
TITLED = "frame|(?:alert|example)?block"
TEXT_COMES_SECOND = (
    "href|textcolor|colorbox|hyperlink|hypertarget|foreignlanguage|parbox|captionof|newtheorem"
)
NOT_PROSE = (
    "[A-Za-z]{0,9}(?:ref|cite)[a-z]{0,9}|label|input[a-z]{0,9}|include[a-z]{0,9}|use[a-z]{1,12}|url"
    "|path|documentclass|bib[a-z]{1,14}|addbibresource|lst[a-z]{1,14}|texttt|index|[gG]ls[a-z]{0,9}"
    "|(?:re)?new[a-z]{1,14}|set[a-z]{1,14}|[a-z]{1,9}setup|graphicspath|mintinline|tikz[a-z]{0,5}"
    "|(?:Require|Provides|Load|Declare|Define|New|Renew)[A-Za-z]{1,24}|providecommand|(?:sub)?import"
    "|subfile|[vV]erbatim[iI]nput|Sexpr|SweaveOpts|pgf[a-z]{1,20}|definecolor|directlua|selectlanguage"
)
BARE_ARGUMENT = "input|include|openin|openout|font|usefont|special"
DRAWING = "tikz|node|draw|fill|filldraw|coordinate|shade|clip|addplot3?|foreach"
PROSE_KEYS = "description|caption|(?:sub)?title|name|text|plural|first"

MATHS_ENVIRONMENTS = (
    "equation|align|alignat|aligned|flalign|gather|multline|eqnarray|math|displaymath|dmath"
)
# The declaration is often in another file, so a name that speaks of code is enough.
RAW_ENVIRONMENTS = (
    r"[A-Za-z]{0,12}(?:[vV]erbatim|[lL]isting|[cC]ode|[cC]onsole|minted)[a-z]{0,6}|alltt|comment"
    "|filecontents|tikzpicture|tikzcd|circuitikz|pspicture|forest|asy|algorithmic|S(?:in|out)put"
    "|python|pyblock|sage(?:block|silent)|gnuplot|shell|bash|terminal|sql|Highlighting"
)

DECLARING = (
    "newminted",
    "newmintinline",
    "newmint",
    "lstnewenvironment",
    "DefineVerbatimEnvironment",
    "CustomVerbatimEnvironment",
    "newtcblisting",
    "NewTCBListing",
    "DeclareTCBListing",
    "excludecomment",
    "newenvironment",
    "DefineShortVerb",
    "MakeShortVerb",
    "lstMakeShortInline",
)
DECLARATION = (
    rf"\\(?:{'|'.join(DECLARING)})(?![A-Za-z])"
    r"(?= ?(?:\[[^\]\n]{0,99}\])? ?(?:\{[^{}\n]{1,40}\}|[|!+@]))"
)
_DECLARED = re.compile(r"\\(\w+) ?(?:\[([^\]]*)\])? ?(?:\{\\?([^{}]+)\}|(.))(.{0,150})", re.DOTALL)
_OPENS_CODE = re.compile(r"[^\n]*\n?[^\n]*?\\(?:[vV]erbatim|alltt|comment|begin\{alltt)")


def declared_by(match: re.Match[str]) -> Iterator[str]:
    """Yield the environment, the \\command or the mark that a `DECLARATION` makes verbatim."""
    if not (found := _DECLARED.match(match.string, match.start(), match.start() + 290)):
        return
    command, option, name, mark, rest = found.groups("")
    if command == "newminted":
        yield option or name + "code"
    elif command.startswith("newmint"):
        yield "\\" + (option or name + command.removeprefix("newmint"))
    elif command != "newenvironment" or _OPENS_CODE.match(rest.partition("\\newenv")[0]):
        yield name or mark
