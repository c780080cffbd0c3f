"""Neovim: the plugin as a package, with a file that turns it on."""

import os
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from aigu_server.install import vim
from aigu_server.install.common import Finding, announce, quoted, user_folder
from aigu_server.install.copies import Copy
from aigu_server.install.editor_checks import Editor, check_editor, remind_of_configuration
from aigu_server.install.plugin_folders import shipped

_STARTER = "plugin/start.lua"
_SETUP = 'require("aigu").setup({})'


def _name() -> str:
    return os.environ.get("NVIM_APPNAME") or "nvim"


def _config() -> Path:
    default = "AppData/Local" if os.name == "nt" else ".config"
    return user_folder("XDG_CONFIG_HOME", default) / _name()


def _data() -> Path:
    if os.name == "nt":
        return user_folder("XDG_DATA_HOME", "AppData/Local") / f"{_name()}-data"
    return user_folder("XDG_DATA_HOME", ".local/share") / _name()


def _plugin() -> Copy:
    return vim.package_in(_data() / "site")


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
        name="Neovim",
        program="nvim",
        oldest=(0, 7),
        shipped=shipped("vim"),
        sources="**/*.*",
        copy=_plugin(),
        managed=[folder.parents[1] for folder in found],
        configuration=chain(*map(_config().glob, own)),
        starter=_plugin().folder / _STARTER,
    )
