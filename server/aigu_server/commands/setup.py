"""`aigu setup`: copying a plugin to where its editor looks. No configuration is ever edited."""

import json
import os
import re
import shutil
import sys
from argparse import Namespace
from pathlib import Path

import aigu_server


def _shipped(editor: str) -> Path:
    package = Path(aigu_server.__file__).parent
    in_wheel = package / "editors"
    return (in_wheel if in_wheel.is_dir() else package.parents[1] / "editors") / editor


def _folder(variable: str, default: str) -> Path:
    return Path(os.environ.get(variable) or Path.home() / default)


def run(arguments: Namespace) -> int:
    """Install one plugin, and print the lines that turn it on."""
    # An editor started from a desktop menu may not have the shell's PATH.
    program = json.dumps(os.path.abspath(sys.argv[0]), ensure_ascii=False)
    (_emacs if arguments.editor == "emacs" else _neovim)(program)
    return 0


def _emacs(program: str) -> None:
    classic, modern = Path.home() / ".emacs.d", _folder("XDG_CONFIG_HOME", ".config") / "emacs"
    is_classic = classic.exists() or (Path.home() / ".emacs").exists() or not modern.exists()
    target = (classic if is_classic else modern) / "site-lisp" / "aigu"
    target.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(_shipped("emacs") / "aigu.el", target / "aigu.el")
    (target / "aigu.elc").unlink(missing_ok=True)
    print(f"Installed {target / 'aigu.el'}. Add to your init file:\n")
    print(f"(add-to-list 'load-path {json.dumps(str(target), ensure_ascii=False)})")
    print(f"(require 'aigu)\n(setq aigu-command '({program} \"serve\"))\n(global-aigu-mode)")


def _neovim(program: str) -> None:
    name = os.environ.get("NVIM_APPNAME") or "nvim"
    data = _folder("XDG_DATA_HOME", ".local/share") / name
    if os.name == "nt":
        data = _folder("XDG_DATA_HOME", "AppData/Local") / f"{name}-data"
    target = data / "site" / "pack" / "aigu" / "start" / "aigu"
    shutil.copytree(_shipped("vim"), target, dirs_exist_ok=True, copy_function=shutil.copyfile)
    _write_help_tags(target / "doc")
    print(f"Installed {target}. Add to your init.lua:\n")
    print(f'require("aigu").setup({{ cmd = {{ {program}, "serve" }} }})')
    print('vim.keymap.set({ "i", "n" }, "<M-a>", "<Plug>(aigu-cycle)")')


def _write_help_tags(folder: Path) -> None:
    tags = re.findall(r"\*(\S+)\*", (folder / "aigu.txt").read_text("utf-8"))
    (folder / "tags").write_text("".join(f"{tag}\taigu.txt\t/*{tag}*\n" for tag in sorted(tags)))
