"""Where the plugins are: in this package, and in each editor's folders."""

import os
from pathlib import Path


def shipped(editor: str) -> Path:
    """Return the folder of the plugin that comes with this version: "emacs" or "vim"."""
    package = Path(__file__).parent
    in_wheel = package / "editors"
    return (in_wheel if in_wheel.is_dir() else package.parents[1] / "editors") / editor


def _folder(variable: str, default: str) -> Path:
    return Path(os.environ.get(variable) or Path.home() / default)


def emacs_home() -> Path:
    """Return the folder that Emacs takes for the user's."""
    classic, modern = Path.home() / ".emacs.d", _folder("XDG_CONFIG_HOME", ".config") / "emacs"
    is_classic = classic.exists() or (Path.home() / ".emacs").exists() or not modern.exists()
    return classic if is_classic else modern


def emacs_plugin() -> Path:
    """Return where `aigu setup emacs` installs."""
    return emacs_home() / "site-lisp" / "aigu"


def _neovim_name() -> str:
    return os.environ.get("NVIM_APPNAME") or "nvim"


def neovim_config() -> Path:
    """Return the folder of Neovim's configuration."""
    default = "AppData/Local" if os.name == "nt" else ".config"
    return _folder("XDG_CONFIG_HOME", default) / _neovim_name()


def neovim_data() -> Path:
    """Return the folder in which Neovim and its plugin managers install."""
    if os.name == "nt":
        return _folder("XDG_DATA_HOME", "AppData/Local") / f"{_neovim_name()}-data"
    return _folder("XDG_DATA_HOME", ".local/share") / _neovim_name()


def neovim_plugin() -> Path:
    """Return where `aigu setup neovim` installs."""
    return neovim_data() / "site" / "pack" / "aigu" / "start" / "aigu"
