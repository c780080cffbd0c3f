"""Neovim: the plugin as a package, with a file that turns it on."""

import os
import sys
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from aigu_server.install import vim
from aigu_server.install.common import Finding, announce, quoted, user_folder
from aigu_server.install.copies import Copy
from aigu_server.install.editor_checks import Editor, check_editor, remind_of_configuration
from aigu_server.install.locations import Locations
from aigu_server.install.plugin_folders import shipped

name = "Neovim"

_STARTER = "plugin/start.lua"
_SETUP = 'require("aigu").setup({})'


def _name() -> str:
    return os.environ.get("NVIM_APPNAME") or "nvim"


def _base(variable: str, default: str) -> Path:
    if sys.platform == "win32" and not os.environ.get(variable):
        return user_folder("LOCALAPPDATA", "AppData/Local")
    return user_folder(variable, default)


def _config() -> Path:
    return _base("XDG_CONFIG_HOME", ".config") / _name()


def _data() -> Path:
    suffix = "-data" if sys.platform == "win32" else ""
    return _base("XDG_DATA_HOME", ".local/share") / f"{_name()}{suffix}"


def _plugin() -> Copy:
    return vim.package_in(_data() / "site")


def is_present() -> bool:
    """Tell whether Neovim is here, and has no other copy of the plugin."""
    return _editor().wants_plugin()


def is_set_up() -> bool:
    """Tell whether the plugin has been copied."""
    return _plugin().exists()


def install(program: str) -> None:
    """Copy the plugin, and print the lines that configure it."""
    plugin, files = _plugin(), vim.files_for(program)
    # A user who has deleted the starter does not want it back.
    if starts := (plugin.folder / _STARTER).exists() or not plugin.exists():
        start = f"-- From `aigu setup neovim`.\nif not package.loaded.aigu then\n  {_SETUP}\nend\n"
        files[_STARTER] = start.encode()
    plugin.write(files)
    announce(plugin.folder, starts, "init.lua", "you use lazy.nvim")
    # lazy.nvim takes Neovim's own packages off the runtime path.
    print(f"vim.opt.runtimepath:append({quoted(plugin.folder)})\n{_SETUP}\n-- {vim.CYCLE_KEY}")


def remove() -> bool:
    """Delete the plugin."""
    if found := vim.remove_package(_plugin()):
        remind_of_configuration(_editor())
    return found


def check() -> Iterator[Finding]:
    """Check Neovim, the plugin and the configuration."""
    return check_editor(_editor())


def _editor() -> Editor:
    clones = ("lazy/*", "plugged/*", "site/pack/*/*/*", "pack/*/*/*")
    patterns = [f"{clone}/editors/vim/lua/aigu" for clone in clones]
    found = chain.from_iterable(root.glob(p) for root in (_data(), _config()) for p in patterns)
    own = ("init.*", "lua/**/*.lua", "plugin/**/*.*", "after/**/*.*")
    return Editor(
        name=name,
        locations=Locations(("nvim",), windows=("Neovim/bin/nvim.exe",)),
        oldest=(0, 7),
        shipped=shipped("vim"),
        sources="**/*.*",
        copy=_plugin(),
        recorded=vim.recorded_program(_plugin()),
        managed=[folder.parents[1] for folder in found],
        configuration=chain(*map(_config().glob, own)),
        starter=_plugin().folder / _STARTER,
    )
