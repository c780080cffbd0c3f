"""Vim: the plugin as a package, which Vim loads unasked."""

import os
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from aigu_server.install.common import Finding, user_folder
from aigu_server.install.copies import Copy, Files, files_in, remove_empty_folders
from aigu_server.install.editor_checks import Editor, check_editor
from aigu_server.install.plugin_folders import shipped

CYCLE_KEY = "F2, or the next function key that is free, gives a word its next spelling."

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


def remove_package(plugin: Copy) -> bool:
    """Delete the plugin, and pack/aigu/ around it."""
    found = plugin.remove()
    remove_empty_folders(plugin.folder.parent, up_to=plugin.folder.parents[1])
    return found


def _home() -> Path:
    classic = Path.home() / ("vimfiles" if os.name == "nt" else ".vim")
    modern = user_folder("XDG_CONFIG_HOME", ".config") / "vim"
    is_classic = (Path.home() / ".vimrc").exists() or (classic / "vimrc").exists()
    return modern if (modern / "vimrc").exists() and not is_classic else classic


def install(program: str) -> None:
    """Copy the plugin, and print the lines that configure it."""
    plugin = package_in(_home())
    plugin.write(files_for(program))
    print(f"Installed {plugin.folder}. Aigu is on from the editor's next start.")
    print(CYCLE_KEY)
    print("To tell prose from code better, add to your vimrc:\n\nfiletype on")


def remove() -> bool:
    """Delete the plugin."""
    return remove_package(package_in(_home()))


def check() -> Iterator[Finding]:
    """Check Vim and the plugin."""
    clones = ("plugged/*", "bundle/*", "pack/*/*/*")
    found = chain.from_iterable(_home().glob(f"{clone}/editors/vim/autoload") for clone in clones)
    editor = Editor(
        name="Vim",
        program="vim",
        oldest=(9, 0),
        shipped=shipped("vim"),
        sources="**/*.vim",
        copy=package_in(_home()),
        managed=[folder.parent for folder in found],
        comes_with_systems=True,
    )
    return check_editor(editor)
