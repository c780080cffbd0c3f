"""What follows from the way a document is stored."""

from dataclasses import dataclass
from pathlib import PurePath

from aigu.text.letters import WRITTEN
from aigu_server.files.declarations import is_for_french

_ENCRYPTED = (".gpg", ".pgp", ".asc", ".age", ".enc", ".cpt")
# Where password managers put the plain copy that they hand to an editor.
_SCRATCH_FOLDERS = ("pass.", "gopass-", "passage.")


@dataclass(frozen=True)
class Storage:
    """By default, a plain file that can hold any letter."""

    lacks: str = ""
    """The letters that its encoding cannot hold."""
    is_encrypted: bool = False
    """If so, none of its words may reach the personal dictionary, which is plain text."""
    is_read_only: bool = False


def names_a_secret(path: str) -> bool:
    """Tell whether a path is that of an encrypted file, or of its decrypted copy."""
    place = PurePath(path.lower())
    is_scratch = place.parent.name.startswith(_SCRATCH_FOLDERS)
    return is_scratch or place.name.rstrip("~").endswith(_ENCRYPTED)


def plain_name(path: str) -> str:
    """Return a path without the suffix of its encryption, which hides its language."""
    return path.rpartition(".")[0] if path.lower().endswith(_ENCRYPTED) else path


def letters_lacking(encoding: str | None) -> str:
    """Return those of Aigu's letters that a declared encoding rules out."""
    if encoding is None:
        return ""
    holder = encoding if is_for_french(encoding) else "ascii"
    return "".join(letter for letter in WRITTEN if not letter.encode(holder, "ignore"))
