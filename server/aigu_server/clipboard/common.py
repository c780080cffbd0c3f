"""What the clipboards of all systems have in common."""

from enum import Enum, auto
from typing import Protocol


class ClipboardError(Exception):
    """The clipboard cannot be read or written."""


class Content(Enum):
    """What a clipboard holds. It may offer one thing in several forms."""

    TEXT = auto()
    FORMATTING = auto()
    FILES = auto()
    SECRET = auto()
    """What a password manager has marked as such."""


class Clipboard(Protocol):
    """One system's clipboard."""

    def contents(self) -> set[Content]:
        """Return the forms that are on offer."""

    def read(self) -> str:
        """Return the text, with its own line ends."""

    def write(self, text: str) -> None:
        """Put plain text in the place of everything."""
