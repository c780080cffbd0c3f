"""The home folder as Emacs and Vim see it. On Windows, neither agrees with Python."""

import os
import re
import sys
from collections.abc import Callable
from pathlib import Path

from aigu_server.install import registry
from aigu_server.install.common import user_folder

_EMACS_KEY = r"SOFTWARE\GNU\Emacs"
_DRIVE_C = Path("C:/")


def of_emacs() -> list[Path]:
    """Return Emacs's home, then the folders that have been taken for it."""
    if sys.platform != "win32":
        return [Path.home()]
    registered = (registry.read(_EMACS_KEY, "HOME", of_machine=each) for each in (False, True))
    old_style = _DRIVE_C if (_DRIVE_C / ".emacs").exists() else None
    roaming = user_folder("APPDATA", "AppData/Roaming")
    return _paths(os.environ.get("HOME"), *registered, old_style, roaming, Path.home())


def of_vim() -> list[Path]:
    """Return Vim's home, then the folders that have been taken for it."""
    if sys.platform != "win32":
        return [Path.home()]
    # Vim expands a variable at the start, as in %USERPROFILE%\vim.
    home = re.sub(
        r"^%(\w+)%", lambda name: os.environ.get(name[1].upper(), name[0]), os.getenv("HOME", "")
    )
    drive = os.environ.get("HOMEDRIVE")
    on_drive = drive and drive + (os.environ.get("HOMEPATH") or "\\")
    return _paths(home, on_drive, Path.home())


def in_use(folders: list[Path], has_plugin: Callable[[Path], bool]) -> list[Path]:
    """Choose where a plugin goes, given the editor's folder in each of those homes.

    A copy from an earlier set-up is kept up to date, since an init file may load it by its path.
    """
    # Git Bash sets HOME for itself alone: an editor from the Start menu has the next home.
    is_git_bash = sys.platform == "win32" and "MSYSTEM" in os.environ and "HOME" in os.environ
    from_menu = [folder for folder in folders[1:2] if is_git_bash]
    return list(dict.fromkeys([folders[0], *from_menu, *filter(has_plugin, folders)]))


def _paths(*folders: str | Path | None) -> list[Path]:
    return [Path(folder) for folder in folders if folder]
