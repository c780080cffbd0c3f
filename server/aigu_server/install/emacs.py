"""Emacs: the plugin in site-lisp/, and a small package that turns it on."""

import json
import os
import re
import sys
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from aigu_server.install import homes
from aigu_server.install.common import Finding, announce, quoted, read_text
from aigu_server.install.copies import Copy, files_in
from aigu_server.install.editor_checks import Editor, check_editor, remind_of_configuration
from aigu_server.install.locations import Locations
from aigu_server.install.plugin_folders import shipped

name = "Emacs"

_LOCATIONS = Locations(
    ("emacs",),
    macos=("Emacs.app/Contents/MacOS/Emacs",),
    windows=("Emacs/emacs-*/bin/emacs.exe", "Emacs/x86_64/bin/emacs.exe"),
)
_FIRST_PARTS = ("about", "changes", "edits", "options", "server", "sync", "triggers")
_FIRST_FILES = ("aigu.el", *(f"aigu-{part}.el" for part in _FIRST_PARTS))
_AUTOLOADS, _DESCRIPTION = "aigu-start-autoloads.el", "aigu-start-pkg.el"
_WINDOWS_INIT_FILES = (".emacs.el", ".emacs.elc", "_emacs", "_emacs.el", "_emacs.elc")


def _folder_in(home: Path) -> Path:
    """Return what Emacs calls `user-emacs-directory`."""
    modern = Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config", "emacs")
    signs = (".emacs.d", ".emacs", *(_WINDOWS_INIT_FILES if sys.platform == "win32" else ()))
    is_classic = any((home / sign).exists() for sign in signs) or not modern.exists()
    return home / ".emacs.d" if is_classic else modern


def _folders() -> list[Path]:
    """Return the folder that Emacs reads, then the others where the plugin goes or already is."""
    return homes.in_use([_folder_in(home) for home in homes.of_emacs()], _has_our_files)


def _plugin(folder: Path) -> Copy:
    return Copy(folder / "site-lisp" / "aigu", _FIRST_FILES)


def _starter(folder: Path) -> Copy:
    return Copy(folder / "elpa" / "aigu-start-1", (_AUTOLOADS, _DESCRIPTION))


def _has_our_files(folder: Path) -> bool:
    return _plugin(folder).exists() or _starter(folder).exists()


def _delete_compiled_files(plugin: Copy) -> None:
    """Emacs would go on loading what the user compiled from an earlier copy."""
    for file in plugin.own_files():
        (plugin.folder / file).with_suffix(".elc").unlink(missing_ok=True)


def _lines(plugin: Copy, program: str) -> str:
    return (
        f"(add-to-list 'load-path {quoted(plugin.folder)})\n(require 'aigu)\n"
        f'(setq aigu-command \'({quoted(program)} "serve"))\n(global-aigu-mode)'
    )


def _recorded_program(starter: Copy) -> str:
    command = re.search(r'\'\((".*") "serve"\)', read_text(starter.folder / _AUTOLOADS))
    try:
        return str(json.loads(command[1])) if command else ""
    except ValueError:
        return ""


def _install_in(folder: Path, program: str) -> bool:
    """Copy the plugin, and tell whether it will turn itself on."""
    plugin, starter = _plugin(folder), _starter(folder)
    # Emacs loads the autoloads of every package in elpa/, before the init file.
    autoloads = (
        ";; From `aigu setup emacs'.  -*- lexical-binding: t; coding: utf-8 -*-\n"
        "(add-hook 'after-init-hook (lambda ()\n"
        f"(unless (or (fboundp 'aigu-mode) (not (file-exists-p {quoted(plugin.folder)})))\n"
        f"{_lines(plugin, program)})))\n"
    )
    description = '(define-package "aigu-start" "1" "Turn Aigu on unless the init file does")\n'
    # A user who has deleted the starter does not want it back.
    if starts := (starter.folder / _AUTOLOADS).exists() or not plugin.exists():
        starter.write({_AUTOLOADS: autoloads.encode(), _DESCRIPTION: description.encode()})
    _delete_compiled_files(plugin)
    plugin.write(files_in(shipped("emacs"), "*.el"))
    return starts


def is_present() -> bool:
    """Tell whether Emacs is here, and has no other copy of the plugin."""
    return _editor().wants_plugin()


def is_set_up() -> bool:
    """Tell whether the plugin has been copied."""
    return any(map(_has_our_files, _folders()))


def install(program: str) -> None:
    """Copy the plugin, and print the lines that configure it."""
    folder, *others = _folders()
    for other in others:
        _install_in(other, program)
        print(f"Installed {_plugin(other).folder}, for an Emacs that has another home.")
    starts = _install_in(folder, program)
    announce(_plugin(folder).folder, starts, "init file", "you have turned package.el off")
    print(_lines(_plugin(folder), program))
    if sys.platform == "darwin":
        print(';; M-" gives a word its next spelling. Where Option is not Meta, C-x " does.')


def remove() -> bool:
    """Delete the plugin and what turns it on."""
    found = False
    for folder in _folders():
        _delete_compiled_files(_plugin(folder))
        found = any([_starter(folder).remove(), _plugin(folder).remove(), found])
    if found:
        remind_of_configuration(_editor())
    return found


def check() -> Iterator[Finding]:
    """Check Emacs, the plugin and the configuration."""
    return check_editor(_editor())


def _editor() -> Editor:
    home = homes.of_emacs()[0]
    folder = _folder_in(home)
    clones = ("elpa/*", "straight/repos/*", "elpaca/repos/*", ".local/straight/repos/*")
    found = chain.from_iterable(folder.glob(f"{clone}/editors/emacs/aigu.el") for clone in clones)
    own = ("*.el", "*.org", "lisp/**/*.el", "modules/**/*.el", "personal/**/*.el")
    elsewhere = ("[._]emacs", "[._]emacs.el", ".spacemacs", ".doom.d/*.el", ".config/doom/*.el")
    return Editor(
        name=name,
        locations=_LOCATIONS,
        oldest=(28, 1),
        shipped=shipped("emacs"),
        sources="*.el",
        copy=_plugin(folder),
        recorded=_recorded_program(_starter(folder)),
        managed=[file.parent for file in found],
        configuration=chain(*map(home.glob, elsewhere), *map(folder.glob, own)),
        starter=_starter(folder).folder / _AUTOLOADS,
    )
