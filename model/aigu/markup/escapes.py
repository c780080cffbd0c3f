"""Escapes in strings, shown as what they stand for and at their own length."""

import re

from aigu.markup.scanner import letter, opaque

BACKSLASH = re.compile(
    r"\\(?:u[0-9a-fA-F]{4}|U[0-9a-fA-F]{4}(?:[0-9a-fA-F]{4})?|x[0-9a-fA-F]{2}|.)"
)
_CONTROLS = {"n": "\n", "r": " ", "t": " ", "_": " "}


def without_backslash(escape: str) -> str:
    """Return what a `BACKSLASH` stands for."""
    code = int(escape[2:], 16) if len(escape) > 2 else ord(_CONTROLS.get(escape[1], escape[1]))
    is_half_an_emoji = 0xD800 <= code < 0xE000
    return opaque(escape) if is_half_an_emoji or code > 0xFFFF else standing_for(chr(code), escape)


def standing_for(character: str, escape: str) -> str:
    """Return a character at the length of its escape, and next to what it opens or closes."""
    if character in "<{[&":
        return character.rjust(len(escape))
    return letter(character, len(escape))
