"""VS Code and its kin, which install and remove an extension by their command line."""

import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

from aigu_server.cli import CommandError, complain
from aigu_server.install import vsix
from aigu_server.install.common import Finding, data_folder, read_text, user_folder
from aigu_server.install.editor_checks import check_copy, check_recorded
from aigu_server.install.locations import Locations
from aigu_server.install.plugin_folders import shipped

name = "VS Code"

_ID = "aigu.aigu"
_LOCATIONS = Locations(
    ("code", "code-insiders", "codium", "code-server"),
    # In the bundle of Insiders, the command is `code` too.
    macos=(
        "Visual Studio Code*.app/Contents/Resources/app/bin/code",
        "VSCodium*.app/Contents/Resources/app/bin/codium",
    ),
    windows=(
        "Microsoft VS Code/bin/code.cmd",
        "Microsoft VS Code Insiders/bin/code-insiders.cmd",
        "VSCodium/bin/codium.cmd",
    ),
)
_PATIENCE_SECONDS = 120


def _package() -> Path:
    return data_folder() / "aigu.vsix"


def _copies() -> list[Path]:
    """Return the extension as those editors have installed it, the latest of each."""
    homes = [
        *Path.home().glob(".vscode*"),
        user_folder("XDG_DATA_HOME", ".local/share") / "code-server",
    ]
    copies = (
        [copy for copy in home.glob(f"extensions/{_ID}-*") if not _is_uninstalled(copy)]
        for home in sorted(homes)
    )
    return [max(found, key=os.path.getmtime) for found in copies if found]


def _is_uninstalled(copy: Path) -> bool:
    """The editor takes an extension off its list, but deletes the folder only at its next start."""
    listing = read_text(copy.with_name("extensions.json"))
    return bool(listing) and copy.name not in listing


def _carries_server(copy: Path) -> bool:
    return (copy / vsix.SERVER_FOLDER).is_dir()


def _run(editor: str, *arguments: str) -> str | None:
    """Return what the editor prints, or None after telling the user why it failed."""
    command = [editor, *arguments]
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_PATIENCE_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        complain(f"{editor} does not run: {error}")
        return None
    said = (done.stdout + done.stderr).decode(errors="replace").strip()
    if done.returncode:
        complain(f"{editor} {arguments[0]} failed: {said}")
        return None
    return said


def is_present() -> bool:
    """Tell whether such an editor is here, and has no extension that carries its own server."""
    return bool(_LOCATIONS.programs()) and not any(map(_carries_server, _copies()))


def is_set_up() -> bool:
    """Tell whether set-up has installed the extension: only its copies record a program."""
    return any((copy / "program.txt").exists() for copy in _copies())


def install(program: str) -> None:
    """Pack the extension, and have each editor install it."""
    vsix.write(_package(), program)
    by_hand = f"in the editor, run “Extensions: Install from VSIX…” and choose {_package()}"
    if not (editors := _LOCATIONS.programs()):
        raise CommandError(f"neither code, codium nor code-server is on the PATH; {by_hand}")
    has_failed = False
    for editor in editors:
        if _run(editor, "--install-extension", str(_package()), "--force") is None:
            has_failed = True
        else:
            print(f"Installed the extension with {editor}. Reload any window that is open.")
    if has_failed:
        raise CommandError(by_hand)


def remove() -> bool:
    """Have each editor uninstall the extension, and delete its package."""
    if not (_package().exists() or is_set_up()):
        return False
    # The user may since have replaced our copy with the package that carries its own server.
    is_replaced = not is_set_up() and any(map(_carries_server, _copies()))
    for editor in [] if is_replaced else _LOCATIONS.programs():
        has_it = _ID in (_run(editor, "--list-extensions") or "").split()
        if has_it and _run(editor, "--uninstall-extension", _ID) is not None:
            print(f"Removed the extension from {editor}. Reload any window that is open.")
    if _package().exists():
        _package().unlink()
        print(f"Removed {_package()}")
    if left := [copy for copy in _copies() if not _carries_server(copy)]:
        raise CommandError(f"{left[0]} is still installed: uninstall Aigu in the Extensions view")
    return True


def check() -> Iterator[Finding]:
    """Check each copy of the extension."""
    copies = _copies()
    for folder in copies:
        if _carries_server(folder):
            yield Finding(f"{name} plugin, with an Aigu of its own: {folder}")
        else:
            yield check_copy(name, shipped("vscode"), "out/*.js", folder)
            yield from check_recorded(name, read_text(folder / "program.txt"))
    if not copies:
        advice = "Run `aigu setup vscode`, unless you do not want it."
        yield Finding("No VS Code plugin was found", advice)
