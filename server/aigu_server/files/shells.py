"""What the shells of Windows do otherwise than those of Unix: wildcards, consoles and pipes."""

import codecs
import contextlib
import os
import sys
from typing import IO, Any

_OLD_POWERSHELL = ("powershell.exe", "powershell_ise.exe")


def expanded(name: str) -> list[str]:
    """Return the names that a Unix shell would have passed for an argument, with `*`, `?` or `~`.

    Square brackets are common in names, and are no wildcard on Windows.
    """
    # A folder's last backslash, before the closing quote, turns that quote into a part of its name.
    name = name.removesuffix('"')
    if name == "~" or name.startswith(("~/", "~\\")):
        name = os.path.expanduser(name)
    if not {"*", "?"} & set(name.removeprefix("\\\\?\\")):
        return [name]
    import glob

    return sorted(glob.glob(name.replace("[", "[[]"), recursive=True)) or [name]


def is_old_powershell(stream: IO[Any]) -> bool:
    """Tell whether a standard stream is a pipe that Windows PowerShell 5.1 made."""
    if sys.platform == "win32":
        from aigu_server.files import windows

        with contextlib.suppress(OSError, AttributeError):
            return windows.maker_of_pipe(stream.fileno()) in _OLD_POWERSHELL
    return False


def takes_text_only(stream: IO[Any]) -> bool:
    """Tell whether what reads a standard stream will decode it as UTF-8, whatever it holds."""
    if sys.platform == "win32":
        from aigu_server.files import windows

        with contextlib.suppress(OSError):
            if windows.is_console(stream.fileno()):
                return True
    return is_old_powershell(stream)


def announce_utf8(stream: IO[Any]) -> None:
    """PowerShell 5.1 reads a program's output in the console's code page, unless it has a BOM.

    It drops the mark itself.
    """
    if is_old_powershell(stream):
        stream.write("\ufeff")
        stream.flush()


def may_lose_accents() -> bool:
    """PowerShell 5.1 pipes text in ASCII, with "?" for the rest, and may do so through others."""
    return sys.platform == "win32"


def console_encoding() -> str | None:
    """Return the encoding in which a Windows console's own commands write to a pipe."""
    if sys.platform == "win32":
        from aigu_server.files import windows

        with contextlib.suppress(LookupError):
            return codecs.lookup(f"cp{windows.console_code_page()}").name
    return None
