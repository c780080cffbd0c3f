"""What the set-up of every editor and browser uses."""

import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, Protocol

from aigu_server.personal import word_file


class Finding(NamedTuple):
    """One line of the report of `aigu doctor`."""

    text: str
    advice: str = ""
    is_problem: bool = False


class Application(Protocol):
    """An editor, a browser or an office suite."""

    @property
    def name(self) -> str:
        """Return its name as people write it."""

    def is_present(self) -> bool:
        """Tell whether it is on this machine, and did not get Aigu by other means."""

    def is_set_up(self) -> bool:
        """Tell whether set-up has been run for it."""

    def install(self, program: str) -> None:
        """Set it up to run `program`, and print what is left for the user to do."""

    def remove(self) -> bool:
        """Undo `install`, print what was done, and tell whether anything was there."""

    def check(self) -> Iterator[Finding]:
        """Yield what `aigu doctor` says of it."""


def user_folder(variable: str, default: str) -> Path:
    """Return the folder that an environment variable names, or else `default` in the home."""
    return Path(os.environ.get(variable) or Path.home() / default)


def data_folder() -> Path:
    """Return Aigu's own folder, which holds the personal dictionary."""
    return word_file.default_path().absolute().parent


def quoted(text: object) -> str:
    """Return a string as Lisp and Lua write it."""
    return json.dumps(str(text), ensure_ascii=False)


def read_text(path: Path) -> str:
    """Return a file's text, or nothing if it cannot be read."""
    try:
        return path.read_text("utf-8", "replace")
    except OSError:
        return ""


def announce(plugin: Path, starts: bool, init_file: str, exception: str) -> None:
    """Introduce the lines that configure a plugin, which may or may not turn itself on."""
    if starts:
        print(f"Installed {plugin}. Aigu is on from the editor's next start.")
        print(f"To configure it, or if {exception}, add to your {init_file}:\n")
    else:
        print(f"Installed {plugin}. Add to your {init_file}:\n")
