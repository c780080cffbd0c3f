"""Emacs: the plugin in site-lisp/, and a small package that turns it on."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from aigu_server.install.common import Finding, announce, quoted, user_folder
from aigu_server.install.copies import Copy, files_in
from aigu_server.install.editor_checks import Editor, check_editor, remind_of_configuration
from aigu_server.install.plugin_folders import shipped

_FIRST_PARTS = ("about", "changes", "edits", "options", "server", "sync", "triggers")
_FIRST_FILES = ("aigu.el", *(f"aigu-{part}.el" for part in _FIRST_PARTS))
_AUTOLOADS, _DESCRIPTION = "aigu-start-autoloads.el", "aigu-start-pkg.el"


def _home() -> Path:
    classic, modern = Path.home() / ".emacs.d", user_folder("XDG_CONFIG_HOME", ".config") / "emacs"
    is_classic = classic.exists() or (Path.home() / ".emacs").exists() or not modern.exists()
    return classic if is_classic else modern


def _plugin() -> Copy:
    return Copy(_home() / "site-lisp" / "aigu", _FIRST_FILES)


def _starter() -> Copy:
    return Copy(_home() / "elpa" / "aigu-start-1", (_AUTOLOADS, _DESCRIPTION))


def _delete_compiled_files() -> None:
    """Emacs would go on loading what the user compiled from an earlier copy."""
    plugin = _plugin()
    for name in plugin.own_files():
        (plugin.folder / name).with_suffix(".elc").unlink(missing_ok=True)


def install(program: str) -> None:
    """Copy the plugin, and print the lines that configure it."""
    plugin, starter = _plugin(), _starter()
    folder = quoted(plugin.folder)
    lines = (
        f"(add-to-list 'load-path {folder})\n(require 'aigu)\n"
        f'(setq aigu-command \'({quoted(program)} "serve"))\n(global-aigu-mode)'
    )
    # Emacs loads the autoloads of every package in elpa/, before the init file.
    autoloads = (
        ";; From `aigu setup emacs'.  -*- lexical-binding: t; coding: utf-8 -*-\n"
        "(add-hook 'after-init-hook (lambda ()\n"
        f"(unless (or (fboundp 'aigu-mode) (not (file-exists-p {folder})))\n{lines})))\n"
    )
    description = '(define-package "aigu-start" "1" "Turn Aigu on unless the init file does")\n'
    # A user who has deleted the starter does not want it back.
    if starts := (starter.folder / _AUTOLOADS).exists() or not plugin.exists():
        starter.write({_AUTOLOADS: autoloads.encode(), _DESCRIPTION: description.encode()})
    _delete_compiled_files()
    plugin.write(files_in(shipped("emacs"), "*.el"))
    announce(plugin.folder, starts, "init file", "you have turned package.el off")
    print(lines)


def remove() -> bool:
    """Delete the plugin and what turns it on."""
    _delete_compiled_files()
    if found := any([_starter().remove(), _plugin().remove()]):
        remind_of_configuration(_editor())
    return found


def check() -> Iterator[Finding]:
    """Check Emacs, the plugin and the configuration."""
    return check_editor(_editor())


def _editor() -> Editor:
    home, user = _home(), Path.home()
    clones = ("elpa/*", "straight/repos/*", "elpaca/repos/*", ".local/straight/repos/*")
    found = chain.from_iterable(home.glob(f"{clone}/editors/emacs/aigu.el") for clone in clones)
    own = ("*.el", "*.org", "lisp/**/*.el", "modules/**/*.el", "personal/**/*.el")
    elsewhere = (".emacs", ".emacs.el", ".spacemacs", ".doom.d/*.el", ".config/doom/*.el")
    return Editor(
        name="Emacs",
        program="emacs",
        oldest=(28, 1),
        shipped=shipped("emacs"),
        sources="*.el",
        copy=_plugin(),
        managed=[file.parent for file in found],
        configuration=chain(*map(user.glob, elsewhere), *map(home.glob, own)),
        starter=_starter().folder / _AUTOLOADS,
    )
