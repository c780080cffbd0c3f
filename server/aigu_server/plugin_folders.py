"""Where the plugins are: in this package, and in each editor's folders."""

import os
import shutil
from pathlib import Path

_VSCODES = ("code", "code-insiders", "codium", "code-server")
_IN_BUNDLE = "V*.app/Contents/Resources/app/bin"


def shipped(editor: str) -> Path:
    """Return the folder of a plugin of this version: "emacs", "vim" or "vscode"."""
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


def emacs_starter() -> Path:
    """Return the file that turns Aigu on where the init file does not."""
    return emacs_home() / "elpa" / "aigu-start-1" / "aigu-start-autoloads.el"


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


def neovim_starter() -> Path:
    """Return the file that turns Aigu on where init.lua does not."""
    return neovim_plugin() / "plugin" / "start.lua"


def vim_home() -> Path:
    """Return the folder that Vim takes for the user's."""
    classic = Path.home() / ("vimfiles" if os.name == "nt" else ".vim")
    modern = _folder("XDG_CONFIG_HOME", ".config") / "vim"
    is_classic = (Path.home() / ".vimrc").exists() or (classic / "vimrc").exists()
    return modern if (modern / "vimrc").exists() and not is_classic else classic


def vim_plugin() -> Path:
    """Return where `aigu setup vim` installs."""
    return vim_home() / "pack" / "aigu" / "start" / "aigu"


def vscode_programs() -> list[str]:
    """Return the command lines of VS Code and its kin. On macOS they are seldom on the PATH."""
    bundles = (folder / "Applications" for folder in (Path("/"), Path.home()))
    inside = (place for folder in bundles for place in folder.glob(_IN_BUNDLE))
    path = os.pathsep.join([*os.get_exec_path(), *map(str, inside)])
    return [program for name in _VSCODES if (program := shutil.which(name, path=path))]


def vscode_plugins() -> list[Path]:
    """Return the copies of the extension that those editors have installed, the latest of each."""
    homes = [
        *Path.home().glob(".vscode*"),
        _folder("XDG_DATA_HOME", ".local/share") / "code-server",
    ]
    copies = (list(home.glob("extensions/aigu.aigu-*")) for home in sorted(homes))
    return [max(found, key=os.path.getmtime) for found in copies if found]
