"""`aigu setup`: copying a plugin to where its editor looks. No configuration is ever edited."""

import json
import os
import shutil
import sys
from argparse import Namespace

from aigu_server import plugin_folders


def run(arguments: Namespace) -> int:
    """Install one plugin, and print the lines that turn it on."""
    # An editor started from a desktop menu may not have the shell's PATH.
    program = _quoted(os.path.abspath(sys.argv[0]))
    (_emacs if arguments.editor == "emacs" else _neovim)(program)
    return 0


def _quoted(text: object) -> str:
    return json.dumps(str(text), ensure_ascii=False)


def _emacs(program: str) -> None:
    target = plugin_folders.emacs_plugin()
    target.mkdir(parents=True, exist_ok=True)
    for source in plugin_folders.shipped("emacs").glob("*.el"):
        shutil.copyfile(source, target / source.name)
        (target / source.name).with_suffix(".elc").unlink(missing_ok=True)
    print(f"Installed {target}. Add to your init file:\n")
    print(f"(add-to-list 'load-path {_quoted(target)})")
    print(f"(require 'aigu)\n(setq aigu-command '({program} \"serve\"))\n(global-aigu-mode)")


def _neovim(program: str) -> None:
    source, target = plugin_folders.shipped("vim"), plugin_folders.neovim_plugin()
    shutil.copytree(source, target, dirs_exist_ok=True, copy_function=shutil.copyfile)
    print(f"Installed {target}. Add to your init.lua:\n")
    # lazy.nvim takes Neovim's own packages off the runtime path.
    print(f"vim.opt.runtimepath:append({_quoted(target)})")
    print(f'require("aigu").setup({{ cmd = {{ {program}, "serve" }} }})')
    print('vim.keymap.set({ "i", "n" }, "<M-a>", "<Plug>(aigu-cycle)")')
