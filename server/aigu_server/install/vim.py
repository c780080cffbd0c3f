"""Vim: the plugin as a package, which Vim loads unasked."""

import os
import sys
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from aigu_server.install import homes
from aigu_server.install.common import Finding, read_text, user_folder
from aigu_server.install.copies import Copy, Files, files_in, remove_empty_folders
from aigu_server.install.editor_checks import Editor, check_editor
from aigu_server.install.locations import Locations
from aigu_server.install.plugin_folders import shipped

name = "Vim"

CYCLE_KEY = "F2, or the next function key that is free, gives a word its next spelling."

_LOCATIONS = Locations(
    ("vim",), macos=("MacVim.app/Contents/MacOS/Vim",), windows=("Vim/vim*/vim.exe", "Vim/vim.exe")
)
_FIRST_PARTS = (
    *("about", "buffers", "changes", "commands", "config"),
    *("edits", "keys", "positions", "server", "sync"),
)
_FIRST_FILES = (
    *(f"autoload/aigu/{part}.vim" for part in _FIRST_PARTS),
    *(f"lua/aigu/{part}.lua" for part in (*_FIRST_PARTS, "health", "init")),
    *("autoload/aigu.vim", "doc/aigu.txt", "doc/tags", "program.txt"),
    *("plugin/aigu.lua", "plugin/aigu.vim", "plugin/start.lua"),
)


def package_in(folder: Path) -> Copy:
    """Return the plugin in a folder of Vim's or Neovim's 'packpath'."""
    return Copy(folder / "pack" / "aigu" / "start" / "aigu", _FIRST_FILES)


def files_for(program: str) -> Files:
    """Return the plugin's files, with one that tells it where the program is."""
    return files_in(shipped("vim")) | {"program.txt": os.fsencode(program)}


def recorded_program(plugin: Copy) -> str:
    """Return the program that a copy of the plugin was told of."""
    return read_text(plugin.folder / "program.txt")


def remove_package(plugin: Copy) -> bool:
    """Delete the plugin, and pack/aigu/ around it."""
    found = plugin.remove()
    remove_empty_folders(plugin.folder.parent, up_to=plugin.folder.parents[1])
    return found


def _folder_in(home: Path) -> Path:
    if sys.platform == "win32":
        return home / "vimfiles"
    classic, modern = home / ".vim", user_folder("XDG_CONFIG_HOME", ".config") / "vim"
    is_classic = (home / ".vimrc").exists() or (classic / "vimrc").exists()
    return modern if (modern / "vimrc").exists() and not is_classic else classic


def _folders() -> list[Path]:
    """Return the folder that Vim reads, then the others where the plugin belongs or already is."""
    candidates = [_folder_in(home) for home in homes.of_vim()]
    return homes.in_use(candidates, has_plugin=lambda folder: package_in(folder).exists())


def is_present() -> bool:
    """Tell whether Vim is here, and has no other copy of the plugin."""
    return _editor().wants_plugin()


def is_set_up() -> bool:
    """Tell whether the plugin has been copied."""
    return any(package_in(folder).exists() for folder in _folders())


def install(program: str) -> None:
    """Copy the plugin, and print the lines that configure it."""
    for plugin in map(package_in, _folders()):
        plugin.write(files_for(program))
        print(f"Installed {plugin.folder}. Aigu is on from the editor's next start.")
    print(CYCLE_KEY)
    print("To tell prose from code better, add to your vimrc:\n\nfiletype on")


def remove() -> bool:
    """Delete the plugin."""
    removed = [remove_package(package_in(folder)) for folder in _folders()]
    return any(removed)


def check() -> Iterator[Finding]:
    """Check Vim and the plugin."""
    return check_editor(_editor())


def _editor() -> Editor:
    folder, clones = _folders()[0], ("plugged/*", "bundle/*", "pack/*/*/*")
    found = chain.from_iterable(folder.glob(f"{clone}/editors/vim/autoload") for clone in clones)
    return Editor(
        name=name,
        locations=_LOCATIONS,
        oldest=(9, 0),
        shipped=shipped("vim"),
        sources="**/*.vim",
        copy=package_in(folder),
        recorded=recorded_program(package_in(folder)),
        managed=[autoload.parent for autoload in found],
        comes_with_systems=True,
    )
