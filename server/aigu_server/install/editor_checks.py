"""What `aigu doctor` finds out about each editor and its plugin."""

import re
import shutil
import subprocess
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from aigu_server import plugin_folders

_PROTOCOL = re.compile(r"(?:defconst aigu--protocol|PROTOCOL =) (\d+)")
_MOST_CONFIG_FILES = 2000


class Finding(NamedTuple):
    """One line of the report."""

    text: str
    advice: str = ""
    is_problem: bool = False


class _Editor(NamedTuple):
    name: str
    program: str
    oldest: tuple[int, ...]
    shipped: Path
    sources: str
    """The pattern of the plugin's files."""
    copied_to: Path
    managed: list[Path]
    """The plugins that a package manager installed."""
    configuration: Iterator[Path]
    starter: Path | None
    """What turns the plugin on without configuration; None if it needs nothing."""

    @property
    def setup(self) -> str:
        return f"`aigu setup {self.name.lower()}`"


def _emacs() -> _Editor:
    home, user = plugin_folders.emacs_home(), Path.home()
    clones = ("elpa/*", "straight/repos/*", "elpaca/repos/*", ".local/straight/repos/*")
    found = chain.from_iterable(home.glob(f"{clone}/editors/emacs/aigu.el") for clone in clones)
    own = ("*.el", "*.org", "lisp/**/*.el", "modules/**/*.el", "personal/**/*.el")
    elsewhere = (".emacs", ".emacs.el", ".spacemacs", ".doom.d/*.el", ".config/doom/*.el")
    return _Editor(
        "Emacs",
        "emacs",
        (28, 1),
        plugin_folders.shipped("emacs"),
        "*.el",
        plugin_folders.emacs_plugin(),
        [file.parent for file in found],
        chain(*map(user.glob, elsewhere), *map(home.glob, own)),
        plugin_folders.emacs_starter(),
    )


def _neovim() -> _Editor:
    data, config = plugin_folders.neovim_data(), plugin_folders.neovim_config()
    clones = ("lazy/*", "plugged/*", "site/pack/*/*/*", "pack/*/*/*")
    patterns = [f"{clone}/editors/vim/lua/aigu" for clone in clones]
    found = chain.from_iterable(root.glob(p) for root in (data, config) for p in patterns)
    own = ("init.*", "lua/**/*.lua", "plugin/**/*.*", "after/**/*.*")
    return _Editor(
        "Neovim",
        "nvim",
        (0, 7),
        plugin_folders.shipped("vim"),
        "**/*.lua",
        plugin_folders.neovim_plugin(),
        [folder.parents[1] for folder in found],
        chain(*map(config.glob, own)),
        plugin_folders.neovim_starter(),
    )


def _vim() -> _Editor:
    clones = ("plugged/*", "bundle/*", "pack/*/*/*")
    patterns = (f"{clone}/editors/vim/autoload" for clone in clones)
    found = chain.from_iterable(map(plugin_folders.vim_home().glob, patterns))
    return _Editor(
        "Vim",
        "vim",
        (9, 0),
        plugin_folders.shipped("vim"),
        "**/*.vim",
        plugin_folders.vim_plugin(),
        [folder.parent for folder in found],
        iter(()),
        None,
    )


def check_editors() -> Iterator[Finding]:
    """Yield the findings about every editor that has a plugin."""
    for editor in (_emacs(), _neovim(), _vim()):
        has_copy = editor.copied_to.is_dir()
        program = shutil.which(editor.program)
        if program is None:
            yield Finding(f"{editor.name} is not on the PATH", "Ignore this unless you use it.")
        # Most systems have a Vim, so its age says nothing of what the user wants.
        elif editor.name != "Vim" or has_copy or editor.managed:
            yield _check_version(editor, program)
        if has_copy:
            yield _check_copy(editor)
        yield from (_check_managed(editor, folder) for folder in editor.managed)
        if has_copy and editor.managed:
            advice = f"Delete {editor.copied_to}, or uninstall the other."
            yield Finding(f"{editor.name} has the plugin twice", advice, True)
        if program or has_copy or editor.managed:
            yield from _check_configuration(editor, is_installed=has_copy or bool(editor.managed))
    yield from _check_vscode()


def _check_vscode() -> Iterator[Finding]:
    copies = plugin_folders.vscode_plugins()
    for folder in copies:
        text, is_current = _plugin("VS Code", plugin_folders.shipped("vscode"), "out/*.js", folder)
        yield Finding(text) if is_current else Finding(text, "Run `aigu setup vscode` again.", True)
    if not copies:
        advice = "Run `aigu setup vscode`, unless you do not want it."
        yield Finding("No VS Code plugin was found", advice)


def _check_version(editor: _Editor, program: str) -> Finding:
    try:
        done = subprocess.run(
            [program, "--version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=20
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return Finding(f"{program} does not run: {error}", f"Install {editor.name} again.", True)
    version = re.search(r"\d+(?:\.\d+)+", done.stdout.decode(errors="replace"))
    if version is None:
        return Finding(f"{program} does not tell its version", f"Check that it is {editor.name}.")
    text = f"{editor.name} {version[0]}: {program}"
    if tuple(map(int, version[0].split("."))) < editor.oldest:
        oldest = ".".join(map(str, editor.oldest))
        return Finding(text, f"The plugin needs {editor.name} {oldest} or later.", True)
    return Finding(text)


def _read(path: Path) -> str:
    try:
        return path.read_text("utf-8", "replace")
    except OSError:
        return ""


def _protocol(folder: Path, sources: str) -> int:
    found = filter(None, (_PROTOCOL.search(_read(file)) for file in folder.glob(sources)))
    return next((int(match[1]) for match in found), 1)


def _plugin(name: str, shipped: Path, sources: str, folder: Path) -> tuple[str, bool]:
    """Describe a plugin, and tell whether it is the one that this version ships."""
    is_current = all(
        _read(file) == _read(folder / file.relative_to(shipped)) for file in shipped.glob(sources)
    )
    age = "this version" if is_current else "from another version, or damaged"
    return f"{name} plugin, {age} (protocol {_protocol(folder, sources)}): {folder}", is_current


def _check_copy(editor: _Editor) -> Finding:
    text, is_current = _plugin(editor.name, editor.shipped, editor.sources, editor.copied_to)
    return Finding(text) if is_current else Finding(text, f"Run {editor.setup} again.", True)


def _check_managed(editor: _Editor, folder: Path) -> Finding:
    text, is_current = _plugin(editor.name, editor.shipped, editor.sources, folder)
    if is_current:
        return Finding(text)
    advice = "Update it with your package manager, and Aigu itself, to the same version."
    theirs, ours = (_protocol(place, editor.sources) for place in (folder, editor.shipped))
    return Finding(text, advice, theirs != ours)


def _check_configuration(editor: _Editor, *, is_installed: bool) -> Iterator[Finding]:
    files = islice(editor.configuration, _MOST_CONFIG_FILES)
    mention = next((file for file in files if re.search(r"\baigu\b", _read(file))), None)
    if mention:
        yield Finding(f"{editor.name}'s configuration names Aigu: {mention}")
    if not is_installed:
        advice = f"Run {editor.setup}, unless you load it from a clone or do not want it."
        yield Finding(f"No {editor.name} plugin was found", advice)
    elif not mention and editor.starter and not editor.starter.exists():
        advice = f"Add the lines that {editor.setup} prints, unless they are elsewhere."
        yield Finding(f"Nothing in {editor.name}'s usual configuration turns Aigu on", advice)
