"""Telling code by its style's name, or by its font."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from aigu_server.office.paragraphs import Role

_NEW_WORD = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|_20_|[_\d-]")
_CODE = re.compile(
    r"\b(?:(?:inline|source)?code(?:block|char|snippet)?(?! +(?:postal|civil|de|du)\b)|verbatim"
    r"|source text|texte source|teletype|user entry|(?:program)?listing|console|terminal"
    r"|macro text|html (?:pre\w*|préformaté|keyboard|typewriter|sample|variable))\b",
    re.IGNORECASE,
)
_PREFORMATTED = re.compile(r"preformatted|préformaté", re.IGNORECASE)
_MONOSPACE = re.compile(
    r"mono(?:space|spaced)?\b|courier|consol|menlo|monaco|cousine|\bcode\b|sans typewriter|fixedsys"
    r"|iosevka|\bhack\b|anonymous pro|letter gothic|cascadia|\bterminal\b",
    re.IGNORECASE,
)
# In these, "a" is drawn as an alpha, and "à" as an arrow.
_SYMBOLS = re.compile(
    r"""\s*["']?(?:symbol(?: ?mt)?|w(?:ing|eb)dings[ \d]*|(?:itc )?zapf ?dingbats|mt extra)"""
    r"""["']?\s*(?:,|$)""",
    re.IGNORECASE,
)
_LONGEST_LINEAGE = 50


class Look(NamedTuple):
    """What formatting says of a text."""

    is_fixed: bool = False
    is_monospace: bool | None = None
    """None where no font is set."""

    def under(self, inner: "Look") -> "Look":
        """Return this look, with that of a style or an element inside it on top."""
        return _stacked(self, inner)

    @property
    def role(self) -> Role:
        """What text of this look is."""
        return Role.FIXED if self.is_fixed else Role.MONOSPACE if self.is_monospace else Role.PROSE


PLAIN_LOOK = Look()
FIXED_LOOK = Look(is_fixed=True)


@cache
def _stacked(outer: Look, inner: Look) -> Look:
    font = outer.is_monospace if inner.is_monospace is None else inner.is_monospace
    return Look(outer.is_fixed or inner.is_fixed, font)


@lru_cache(maxsize=256)
def look_of_font(font: str | None) -> Look:
    """Return the look of a font, or of a list of fonts."""
    return Look(bool(_SYMBOLS.match(font)), bool(_MONOSPACE.search(font))) if font else PLAIN_LOOK


@lru_cache(maxsize=256)
def look_of_name(name: str) -> Look:
    """Return what the name of a style says: "Source Code", "HTMLCode", "inline-code"."""
    if _CODE.search(_NEW_WORD.sub(" ", name)):
        return FIXED_LOOK
    # Writer gives this style to the whole of a text file that it opens.
    return Look(is_monospace=True) if _PREFORMATTED.search(name) else PLAIN_LOOK


@dataclass
class Style:
    """A style's own look, and the style that it is based on."""

    look: Look = PLAIN_LOOK
    parent: Hashable = None


class Styles:
    """The styles of a document."""

    def __init__(self) -> None:
        self._styles: dict[Hashable, Style] = {}
        self._looks: dict[Hashable, Look] = {}

    def define(self, key: Hashable, name: str) -> Style:
        """Return a new style, to be filled in before any look is asked for."""
        self._looks.clear()
        style = self._styles[key] = Style(look_of_name(name))
        return style

    def look(self, key: Hashable, name: str = "") -> Look:
        """Return the look of a style with all that it inherits; if it is unknown, of its name."""
        if key not in self._looks:
            style = self._styles.get(key)
            look = PLAIN_LOOK if style else look_of_name(name)
            # Styles may be based on each other in a circle.
            for _ in range(_LONGEST_LINEAGE):
                if style:
                    look, style = style.look.under(look), self._styles.get(style.parent)
            self._looks[key] = look
        return self._looks[key]
