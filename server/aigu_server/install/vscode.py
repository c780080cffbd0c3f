"""VS Code and its kin, which install and remove an extension by their command line."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from aigu_server.cli import CommandError, complain
from aigu_server.install import vsix
from aigu_server.install.common import Finding, data_folder, read_text, user_folder
from aigu_server.install.editor_checks import check_copy
from aigu_server.install.plugin_folders import shipped

_ID = "aigu.aigu"
_PROGRAMS = ("code", "code-insiders", "codium", "code-server")
_IN_BUNDLE = "V*.app/Contents/Resources/app/bin"
_PATIENCE_SECONDS = 120


def _package() -> Path:
    return data_folder() / "aigu.vsix"


def _programs() -> list[str]:
    """On macOS they are seldom on the PATH."""
    bundles = (folder / "Applications" for folder in (Path("/"), Path.home()))
    inside = (place for folder in bundles for place in folder.glob(_IN_BUNDLE))
    path = os.pathsep.join([*os.get_exec_path(), *map(str, inside)])
    return [program for name in _PROGRAMS if (program := shutil.which(name, path=path))]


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


def install(program: str) -> None:
    """Pack the extension, and have each editor install it."""
    vsix.write(_package(), program)
    by_hand = f"in the editor, run “Extensions: Install from VSIX…” and choose {_package()}"
    if not (editors := _programs()):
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
    # Without the package or the program's path, the user installed it by other means.
    if not (_package().exists() or any((copy / "program.txt").exists() for copy in _copies())):
        return False
    for editor in _programs():
        has_it = _ID in (_run(editor, "--list-extensions") or "").split()
        if has_it and _run(editor, "--uninstall-extension", _ID) is not None:
            print(f"Removed the extension from {editor}. Reload any window that is open.")
    if _package().exists():
        _package().unlink()
        print(f"Removed {_package()}")
    if left := _copies():
        raise CommandError(f"{left[0]} is still installed: uninstall Aigu in the Extensions view")
    return True


def check() -> Iterator[Finding]:
    """Check each copy of the extension."""
    copies = _copies()
    for folder in copies:
        yield check_copy("VS Code", shipped("vscode"), "out/*.js", folder)
    if not copies:
        advice = "Run `aigu setup vscode`, unless you do not want it."
        yield Finding("No VS Code plugin was found", advice)
