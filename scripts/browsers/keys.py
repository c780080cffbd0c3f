"""Keys, one character each. A character that is not in `NAMED` is the key that types it."""

from typing import NamedTuple


class Key(NamedTuple):
    name: str
    """As in a `KeyboardEvent`."""
    number: int = 0
    """Its `keyCode`, which editors still read."""
    modifiers: tuple[str, ...] = ()

    @property
    def code(self) -> str:
        """Where the key is on an American keyboard, if any test cares."""
        if len(self.name) > 1:
            return {"Dead": "BracketLeft", "Shift": "ShiftLeft"}.get(self.name, self.name)
        if self.name == " ":
            return "Space"
        return f"Key{chr(self.number)}" if chr(self.number).isalpha() else ""


UNDO, REDO, BOLD, SELECT_ALL, COPY, PASTE = "↶↷𝐁∀⎘⎗"
TAB, ESCAPE, DEAD, UP, DOWN, SELECT_LEFT, TOP, BOTTOM = "↹⎋◌↑↓⇐⇱⇲"
NAMED = {
    "\n": Key("Enter", 13),
    "⌫": Key("Backspace", 8),
    "⌦": Key("Delete", 46),
    "⌧": Key("Backspace", 8, ("Control",)),
    "←": Key("ArrowLeft", 37),
    "→": Key("ArrowRight", 39),
    "⇤": Key("Home", 36),
    "⇥": Key("End", 35),
    UP: Key("ArrowUp", 38),
    DOWN: Key("ArrowDown", 40),
    TOP: Key("Home", 36, ("Control",)),
    BOTTOM: Key("End", 35, ("Control",)),
    SELECT_LEFT: Key("ArrowLeft", 37, ("Shift",)),
    TAB: Key("Tab", 9),
    ESCAPE: Key("Escape", 27),
    DEAD: Key("Dead", 219),
    UNDO: Key("z", 90, ("Control",)),
    REDO: Key("Z", 90, ("Control", "Shift")),
    BOLD: Key("b", 66, ("Control",)),
    SELECT_ALL: Key("a", 65, ("Control",)),
    COPY: Key("c", 67, ("Control",)),
    PASTE: Key("v", 86, ("Control",)),
}


def key_for(character: str) -> Key:
    """Return the key that `character` stands for."""
    has_number = character.isascii() and (character.isalnum() or character == " ")
    return NAMED.get(character) or Key(character, ord(character.upper()) if has_number else 0)


def shortcut(description: str) -> Key:
    """Return the key that an extension's manifest describes, as in "Alt+Shift+A"."""
    *modifiers, name = description.replace("Ctrl", "Control").split("+")
    return key_for(" " if name == "Space" else name)._replace(modifiers=tuple(modifiers))
