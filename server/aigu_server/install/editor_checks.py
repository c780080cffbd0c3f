"""What `aigu doctor` finds out about an editor and its plugin."""

import re
import subprocess
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from aigu_server.install.common import Finding, read_text
from aigu_server.install.copies import Copy
from aigu_server.install.locations import Locations, is_program

_PROTOCOL = re.compile(r"(?:defconst aigu--protocol|PROTOCOL =) (\d+)")
_MOST_CONFIG_FILES = 2000


class Editor(NamedTuple):
    """An editor whose plugin is a folder of files."""

    name: str
    locations: Locations
    oldest: tuple[int, ...]
    shipped: Path
    sources: str
    """The pattern of the plugin's files."""
    copy: Copy
    recorded: str
    """The program that set-up told the plugin to start, or nothing."""
    managed: list[Path]
    """The plugins that a package manager installed."""
    configuration: Iterable[Path] = ()
    starter: Path | None = None
    """What turns the plugin on without configuration; None if it needs nothing."""
    comes_with_systems: bool = False
    """If so, its being there says nothing of what the user wants."""

    def wants_plugin(self) -> bool:
        """Tell whether the editor is here, with no plugin from a package manager."""
        return bool(self.locations.programs()) and not self.managed


def check_editor(editor: Editor) -> Iterator[Finding]:
    """Yield the findings about the program, each copy of the plugin, and the configuration."""
    has_copy = editor.copy.exists()
    is_installed = has_copy or bool(editor.managed)
    program = next(iter(editor.locations.programs()), None)
    if program is None:
        yield Finding(f"{editor.name} is not on the PATH", "Ignore this unless you use it.")
    elif is_installed or not editor.comes_with_systems:
        yield _check_version(editor, program)
    if has_copy:
        yield check_copy(editor.name, editor.shipped, editor.sources, editor.copy.folder)
        yield from check_recorded(editor.name, editor.recorded)
    yield from (_check_managed(editor, folder) for folder in editor.managed)
    if has_copy and editor.managed:
        advice = f"Run `{_setup(editor.name)} --remove`, or uninstall the other."
        yield Finding(f"{editor.name} has the plugin twice", advice, True)
    if program or is_installed:
        yield from _check_configuration(editor, is_installed=is_installed)


def check_copy(name: str, shipped: Path, sources: str, folder: Path) -> Finding:
    """Compare a plugin that set-up installed with the one that this version ships."""
    text, is_current = _plugin(name, shipped, sources, folder)
    return Finding(text) if is_current else Finding(text, f"Run `{_setup(name)}` again.", True)


def check_recorded(name: str, program: str) -> Iterator[Finding]:
    """Tell if the program that set-up recorded has since been moved or deleted."""
    if program and not is_program(program):
        text = f"{name} was told to start {program}, which is not there"
        yield Finding(text, f"Run `{_setup(name)}` again.", True)


def remind_of_configuration(editor: Editor) -> None:
    """Tell of lines that would fail now that the plugin is gone."""
    if not editor.managed and (mention := _mention(editor)):
        print(f"{mention} still names Aigu: take those lines out.")


def _setup(name: str) -> str:
    return f"aigu setup {name.lower().replace(' ', '')}"


def _check_version(editor: Editor, program: str) -> Finding:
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


def _protocol(folder: Path, sources: str) -> int:
    found = filter(None, (_PROTOCOL.search(read_text(file)) for file in folder.glob(sources)))
    return next((int(match[1]) for match in found), 1)


def _plugin(name: str, shipped: Path, sources: str, folder: Path) -> tuple[str, bool]:
    """Describe a plugin, and tell whether it is the one that this version ships."""
    is_current = all(
        read_text(file) == read_text(folder / file.relative_to(shipped))
        for file in shipped.glob(sources)
    )
    age = "this version" if is_current else "from another version, or damaged"
    return f"{name} plugin, {age} (protocol {_protocol(folder, sources)}): {folder}", is_current


def _check_managed(editor: Editor, folder: Path) -> Finding:
    text, is_current = _plugin(editor.name, editor.shipped, editor.sources, folder)
    if is_current:
        return Finding(text)
    # Imported late: doctor must also run where the server cannot.
    from aigu_server.lsp.plugins import PROTOCOL_VERSIONS

    if _protocol(folder, editor.sources) not in PROTOCOL_VERSIONS:
        advice = f"This Aigu speaks protocols up to {max(PROTOCOL_VERSIONS)}: upgrade it."
        return Finding(text, advice, True)
    advice = "Aigu speaks its protocol. To have the same version of both, update the older one."
    return Finding(text, advice)


def _mention(editor: Editor) -> Path | None:
    files = islice(editor.configuration, _MOST_CONFIG_FILES)
    return next((file for file in files if re.search(r"\baigu\b", read_text(file))), None)


def _check_configuration(editor: Editor, *, is_installed: bool) -> Iterator[Finding]:
    setup = _setup(editor.name)
    if mention := _mention(editor):
        yield Finding(f"{editor.name}'s configuration names Aigu: {mention}")
    if not is_installed:
        advice = f"Run `{setup}`, unless you load it from a clone or do not want it."
        yield Finding(f"No {editor.name} plugin was found", advice)
    elif not mention and editor.starter and not editor.starter.exists():
        advice = f"Add the lines that `{setup}` prints, unless they are elsewhere."
        yield Finding(f"Nothing in {editor.name}'s usual configuration turns Aigu on", advice)
