"""Where Aigu should turn itself on."""

from aigu.markup import scanner_for, scanner_named
from aigu.markup.common import NOTHING
from aigu_server.editing.storage import plain_name

_PROSE = (
    "prose",
    "markdown",
    "gitcommit",
    "org",
    "latex",
    "mail",
    "rst",
    "asciidoc",
    "typst",
    "mdx",
    "mediawiki",
    "srt",
    "vtt",
    "ass",
    "guess",
)


def reason_to_stay_off(language: str, path: str, opening: str) -> str | None:
    """Return why a buffer should get accents only if the user asks, or None if it is prose."""
    scanner = scanner_for(language, plain_name(path), opening)
    if scanner is NOTHING:
        return "nothing says that this file is prose: its type is unknown"
    # Emacs gives a mode's parents, and calls HTML and the like text too.
    if "text" in language.split()[1:] or any(scanner is scanner_named(kind) for kind in _PROSE):
        return None
    return "this is code or data, where only comments and printed text can get accents"
