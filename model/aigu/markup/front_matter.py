"""The settings at the top of a page, in YAML, TOML or JSON. Some of their values are printed."""

import re
from typing import NamedTuple

from aigu.markup import templates
from aigu.markup.escapes import BACKSLASH, without_backslash
from aigu.markup.file_names import is_file_name, is_path
from aigu.markup.scanner import HIDDEN, REST_OF_LINE, Mode, Rule, keep, opaque, stop

OPENER = re.compile(
    r"""\ufeff?(?:(?:---(?:json|js|toml|yaml)?|\+\+\+|;;;) *\n(?! *\n)|(?=\{\s*"[^"\n]*" *:))"""
)
CLOSER = re.compile(r"(?:---|\.\.\.|\+\+\+|;;;) *$")

_PRINTED = re.compile(
    r"(?:sub|link|short)?title|description|summary|abstract|excerpt|caption|titre|sous-titre|resume"
)
LOOKED_UP = re.compile(
    r"(?:.*[._-])?(?:id|identifier|key|ref|slug|url|link|path|dir|folder|dossier|file|fichier|src"
    r"|parent|menus?|layout|template|class|font)"
    r"|(?:main|sans|mono|math)font|cssclass(?:es)?|eleventynavigation|pageref|permalink|alias(?:es)?"
    r"|tags?|categor(?:y|ies?)|series|taxonomies|type|collection|resources|bibliography|csl"
    r"|redirect[_-]\w+|header-includes|script|command"
)
"""Keys whose value is a name, which another page or a program spells too."""

_KEY = re.compile(
    r"""(?P<indent>[ \t]*)[-{, \t]*(?P<key>"[^"]*"|'[^']*'|[\w.][\w .-]{0,63}?)"""
    r""" ?(?:=|:(?=\s|$)|(?<=["']):) *(?P<quote>["']?)"""
)
_TABLE = re.compile(r"(?:[ \t]+(?=\[[\[\w.-]+\]+ *$))?\[\[?([\w.-]+)")
_TWO_WORDS = re.compile(r"[^\[{#]{0,200}?[^\W\d][,:]?\s[^\W\d]")
_IN_TABLE = "["
_IN_VALUE = [Rule(r"\[\[[^\]\n]{0,200}\]\]", opaque), *templates.EXPRESSIONS]


def _quoted(escape: Rule, closer: str) -> Mode:
    return Mode(keep, [escape, Rule(closer, stop, REST_OF_LINE), *_IN_VALUE])


_VALUES = {
    "": Mode(keep, _IN_VALUE),
    # A quote that is not followed by more settings may be an apostrophe.
    "'": _quoted(Rule("''", lambda _: "' "), r"'(?= {0,9}(?:[,}#]|$))"),
    '"': _quoted(Rule(BACKSLASH.pattern, without_backslash), '"'),
}


class Setting(NamedTuple):
    """What a line is."""

    mode: Mode
    prefix: str
    """What comes before its value."""
    names: str | None
    """If the lines under it hold names, its indent; they are indented further."""


def read(line: str, names: str | None) -> Setting:
    """Return what a line is, given the `names` of the one before."""
    if table := _TABLE.match(line):
        holds_names = any(map(LOOKED_UP.fullmatch, table[1].lower().split(".")))
        return Setting(HIDDEN, "", _IN_TABLE if holds_names else None)
    if names not in (None, _IN_TABLE) and line.strip():
        names = names if line.startswith((f"{names} ", f"{names}\t", f"{names}- ")) else None
    if not (found := _KEY.match(line)):
        goes_on = line[:1].isspace() and not line.lstrip().startswith(("-", '"'))
        is_prose = goes_on and names is None and _has_words(line)
        return Setting(_VALUES[""] if is_prose else HIDDEN, "", names)
    key, value = found["key"].strip("\"'").lower(), line[found.end() :]
    if names is None and LOOKED_UP.fullmatch(key):
        return Setting(HIDDEN, "", found["indent"])
    value = value.rpartition(found["quote"])[0] or value if found["quote"] else value
    if _PRINTED.fullmatch(key):
        is_prose = not (is_path(value) or (value.startswith(("[", "{")) and not found["quote"]))
    else:
        is_prose = names is None and _has_words(value)
    return Setting(_VALUES[found["quote"]] if is_prose else HIDDEN, found[0], names)


def _has_words(value: str) -> bool:
    return bool(_TWO_WORDS.match(value)) and not is_file_name(value.partition(" #")[0])
