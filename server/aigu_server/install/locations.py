"""Finding an application's program. On macOS and Windows it is seldom on the PATH."""

import os
import sys
from pathlib import Path
from typing import NamedTuple

from aigu_server.install.common import user_folder


class Locations(NamedTuple):
    """Where an application's program may be."""

    commands: tuple[str, ...]
    macos: tuple[str, ...] = ()
    """Patterns in the Applications folders."""
    windows: tuple[str, ...] = ()
    """Patterns in the folders where installers put programs, for all users or for one."""

    def programs(self) -> list[str]:
        """Return each program that is there, those on the PATH first."""
        found = [program for command in self.commands if (program := on_path(command))]
        linked = {os.path.realpath(program) for program in found}
        for path in self._off_path():
            if path.is_file() and os.path.realpath(path) not in linked:
                found.append(str(path))
                linked.add(os.path.realpath(path))
        return found

    def _off_path(self) -> list[Path]:
        patterns = {"darwin": self.macos, "win32": self.windows}.get(sys.platform, ())
        matches = (folder.glob(pattern) for folder in _program_folders() for pattern in patterns)
        # Where a folder is named for its version, the latest comes first.
        return [path for paths in matches for path in sorted(paths, reverse=True)]


def _program_folders() -> list[Path]:
    if sys.platform == "win32":
        shared = map(os.environ.get, ("PROGRAMW6432", "PROGRAMFILES", "PROGRAMFILES(X86)"))
        local = user_folder("LOCALAPPDATA", "AppData/Local")
        return [*(Path(folder) for folder in shared if folder), local / "Programs", local]
    return [Path("/Applications"), Path.home() / "Applications"]


def on_path(command: str) -> str | None:
    """Return a command's program.

    On Windows, `shutil.which` would also look in the current folder, and in Python 3.12.0 would
    give the shell script `code` for `code.cmd`.
    """
    suffixes = (".exe", ".cmd", ".bat") if sys.platform == "win32" else ("",)
    folders = filter(None, os.get_exec_path())
    paths = (os.path.join(folder, command + suffix) for folder in folders for suffix in suffixes)
    return next((os.path.abspath(path) for path in paths if is_program(path)), None)


def is_program(path: str | Path) -> bool:
    """Tell whether a file can be run."""
    return os.path.isfile(path) and os.access(path, os.X_OK)
