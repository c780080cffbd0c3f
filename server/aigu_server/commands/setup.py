"""`aigu setup`: installing a plugin where its editor looks. No configuration is ever edited."""

import json
import os
import shutil
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

from aigu_server import plugin_folders, vsix
from aigu_server.cli import CommandError, complain
from aigu_server.personal import word_file

_INSTALL_SECONDS = 120


def run(arguments: Namespace) -> int:
    """Install one plugin, and print the lines that configure it."""
    install = {"emacs": _emacs, "neovim": _neovim, "vim": _vim, "vscode": _vscode}
    # An editor started from a desktop menu may not have the shell's PATH.
    install[arguments.editor](os.path.abspath(sys.argv[0]))
    return 0


def _quoted(text: object) -> str:
    return json.dumps(str(text), ensure_ascii=False)


def _write_starter(path: Path, text: str, plugin: Path) -> bool:
    """Write what turns a plugin on, unless that is already installed without it."""
    if plugin.exists() and not path.exists():
        return False
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
    return True


def _announce(plugin: Path, starts: bool, init_file: str, exception: str) -> None:
    if starts:
        print(f"Installed {plugin}. Aigu is on from the editor's next start.")
        print(f"To configure it, or if {exception}, add to your {init_file}:\n")
    else:
        print(f"Installed {plugin}. Add to your {init_file}:\n")


def _emacs(program: str) -> None:
    target, starter = plugin_folders.emacs_plugin(), plugin_folders.emacs_starter()
    lines = (
        f"(add-to-list 'load-path {_quoted(target)})\n(require 'aigu)\n"
        f'(setq aigu-command \'({_quoted(program)} "serve"))\n(global-aigu-mode)'
    )
    # Emacs loads the autoloads of every package in elpa/, before the init file.
    autoloads = (
        ";; From `aigu setup emacs'.  -*- lexical-binding: t; coding: utf-8 -*-\n"
        "(add-hook 'after-init-hook (lambda ()\n"
        f"(unless (or (fboundp 'aigu-mode) (not (file-exists-p {_quoted(target)})))\n{lines})))\n"
    )
    if starts := _write_starter(starter, autoloads, target):
        description = '(define-package "aigu-start" "1" "Turn Aigu on unless the init file does")\n'
        starter.with_name("aigu-start-pkg.el").write_text(description)
    target.mkdir(parents=True, exist_ok=True)
    for source in plugin_folders.shipped("emacs").glob("*.el"):
        shutil.copyfile(source, target / source.name)
        (target / source.name).with_suffix(".elc").unlink(missing_ok=True)
    _announce(target, starts, "init file", "you have turned package.el off")
    print(lines)


def _copy_vim_plugin(target: Path) -> None:
    source = plugin_folders.shipped("vim")
    shutil.copytree(source, target, dirs_exist_ok=True, copy_function=shutil.copyfile)


def _neovim(program: str) -> None:
    target = plugin_folders.neovim_plugin()
    setup = f'require("aigu").setup({{ cmd = {{ {_quoted(program)}, "serve" }} }})'
    start = f"-- From `aigu setup neovim`.\nif not package.loaded.aigu then\n  {setup}\nend\n"
    starts = _write_starter(plugin_folders.neovim_starter(), start, target)
    _copy_vim_plugin(target)
    _announce(target, starts, "init.lua", "you use lazy.nvim")
    # lazy.nvim takes Neovim's own packages off the runtime path.
    print(f"vim.opt.runtimepath:append({_quoted(target)})\n{setup}")
    print('vim.keymap.set({ "i", "n" }, "<M-a>", "<Plug>(aigu-cycle)")')


def _vim(program: str) -> None:
    target = plugin_folders.vim_plugin()
    _copy_vim_plugin(target)
    (target / "program.txt").write_bytes(os.fsencode(program))
    print(f"Installed {target}. Aigu is on from the editor's next start.")
    print("It needs file type detection. For that and a cycle key, add to your vimrc:\n")
    print("filetype on\nnmap <F2> <Plug>(aigu-cycle)\nimap <F2> <Plug>(aigu-cycle)")


def _vscode(program: str) -> None:
    package = word_file.default_path().with_name("aigu.vsix")
    vsix.write(package, program)
    by_hand = f"in the editor, run “Extensions: Install from VSIX…” and choose {package}"
    editors = plugin_folders.vscode_programs()
    if not editors:
        raise CommandError(f"neither code, codium nor code-server is on the PATH; {by_hand}")
    outcomes = [_install_extension(editor, package) for editor in editors]
    if not all(outcomes):
        raise CommandError(by_hand)


def _install_extension(editor: str, package: Path) -> bool:
    command = [editor, "--install-extension", str(package), "--force"]
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_INSTALL_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        complain(f"{editor} does not run: {error}")
        return False
    if done.returncode:
        said = (done.stdout + done.stderr).decode(errors="replace").strip()
        complain(f"{editor} did not install the extension: {said}")
    else:
        print(f"Installed the extension with {editor}. Reload any window that is open.")
    return done.returncode == 0
