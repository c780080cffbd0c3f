"""LibreOffice, which installs and removes an extension by its program `unopkg`."""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from aigu_server import VERSION
from aigu_server.cli import CommandError
from aigu_server.files.atomic import replacing
from aigu_server.install.common import Finding, data_folder
from aigu_server.install.copies import Files, files_in
from aigu_server.install.plugin_folders import shipped

name = "LibreOffice"

_ID = "org.aigu.writer"
_PROGRAM_FILE = "program.txt"
_PATIENCE_SECONDS = 120
_SYSTEM = Path("/")
_ON_LINUX = ("usr/lib*/libreoffice", "usr/local/lib*/libreoffice", "opt/libreoffice*")
_REGISTRY_KEY = r"SOFTWARE\LibreOffice\UNO\InstallPath"
_AGAIN = "Run `aigu setup libreoffice` again."
_IN_SANDBOX = (
    "LibreOffice as a Snap or a Flatpak may not start other programs, so Aigu cannot work there. "
    "Use LibreOffice from its makers' or your distribution's ordinary package."
)


def _package() -> Path:
    return data_folder() / "aigu.oxt"


def _files(program: str) -> Files:
    """Return the extension, as it is for this version, this system and this `program`."""
    files = files_in(shipped("libreoffice"))
    files = {name: data for name, data in files.items() if "__pycache__" not in name}
    # On a Mac, Option with a letter types a character.
    cycle_key = "S_SHIFT_MOD3" if sys.platform == "darwin" else "Q_MOD2"
    for file, blank, text in [
        ("description.xml", b"@VERSION@", VERSION),
        ("registry/Accelerators.xcu", b"@CYCLE_KEY@", cycle_key),
    ]:
        files[file] = files[file].replace(blank, text.encode())
    return files | {_PROGRAM_FILE: os.fsencode(program)}


def write_package(path: Path, program: str = "") -> None:
    """Write the extension to `path`. With no `program` to run, it looks for `aigu` by itself."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as file, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for file_name, data in _files(program).items():
            archive.writestr(file_name, data)


def _packed_files() -> Files:
    """Return what set-up last packed; a damaged package has nothing."""
    try:
        with zipfile.ZipFile(_package()) as archive:
            return {name: archive.read(name) for name in archive.namelist()}
    except (OSError, zipfile.BadZipFile):
        return {}


def _registered_folders() -> Iterator[Path]:
    if sys.platform == "win32":
        import winreg

        for root in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            for view in (winreg.KEY_WOW64_64KEY, winreg.KEY_WOW64_32KEY):
                with (
                    contextlib.suppress(OSError),
                    winreg.OpenKey(root, _REGISTRY_KEY, access=winreg.KEY_READ | view) as key,
                ):
                    yield Path(winreg.QueryValueEx(key, "")[0])
    yield from ()


def _usual_folders(system: str) -> Iterator[Path]:
    """Yield the folders where LibreOffice may keep its programs, the newest version first."""
    if system == "win32":
        yield from _registered_folders()
        names = ("ProgramW6432", "ProgramFiles", "ProgramFiles(x86)")
        homes = [Path(os.environ[name]) for name in names if name in os.environ]
        places = [(home, "LibreOffice*/program") for home in homes]
    elif system == "darwin":
        bundle = "Applications/LibreOffice*.app/Contents/MacOS"
        places = [(_SYSTEM, bundle), (Path.home(), bundle)]
    else:
        places = [(_SYSTEM, f"{pattern}/program") for pattern in _ON_LINUX]
    for home, pattern in places:
        found = home.glob(pattern)
        yield from sorted(found, key=lambda path: [*map(int, re.findall(r"\d+", str(path)))])[::-1]


def find_unopkg(system: str = sys.platform) -> str | None:
    """Return LibreOffice's installer. Outside Linux it is seldom on the PATH."""
    launchers = filter(None, map(shutil.which, ("soffice", "libreoffice")))
    beside = [Path(launcher).resolve().parent for launcher in launchers]
    # On Windows, unopkg.exe has no console and reports in a window.
    installer = "unopkg.com" if system == "win32" else "unopkg"
    folders = [*map(Path, os.get_exec_path()), *beside, *_usual_folders(system)]
    programs = (folder / installer for folder in folders)
    return next((str(path) for path in programs if os.access(path, os.X_OK)), None)


def _is_sandboxed() -> bool:
    flatpak = "app/org.libreoffice.LibreOffice"
    traces = ("snap/libreoffice", f"var/lib/flatpak/{flatpak}")
    own = Path.home() / ".local/share/flatpak" / flatpak
    return own.exists() or any((_SYSTEM / trace).exists() for trace in traces)


def _is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def environment() -> dict[str, str]:
    """Return the variables for a program of LibreOffice's, whose Python is not ours."""
    variables = {key: text for key, text in os.environ.items() if not key.startswith("PYTHON")}
    if sys.platform != "win32":
        # It takes its library from the first python3 on the PATH, and crashes on any but its own.
        variables["PATH"] = os.pathsep.join(["/usr/bin", *os.get_exec_path()])
    return variables


def _run(unopkg: str, command: str, *arguments: str) -> tuple[bool, str]:
    """Return whether a command worked, and what it said."""
    # LibreOffice lets root install only for all users.
    whose = ["--shared"] if _is_root() else []
    try:
        done = subprocess.run(
            [unopkg, command, *whose, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env=environment(),
            timeout=_PATIENCE_SECONDS,
        )
    except OSError as error:
        return False, f"{unopkg} does not run: {error.strerror}"
    except subprocess.TimeoutExpired:
        return False, f"{unopkg} does not answer in {_PATIENCE_SECONDS} s"
    # On Windows, some versions write UTF-16.
    said = (
        output.decode("utf-16-le" if b"\0" in output else "utf-8", "replace")
        for output in (done.stdout, done.stderr)
    )
    return done.returncode == 0, "\n".join(said).strip()


def _advice_on(complaint: str) -> str:
    if ".lock" in complaint:
        return "Quit LibreOffice, and try again. After a crash, start it and quit it once."
    if re.search("python|loader|bad_alloc", complaint, re.IGNORECASE):
        return (
            "LibreOffice needs its support for Python: install python3-uno (Debian, Ubuntu) "
            "or libreoffice-pyuno (Fedora, openSUSE), and try again."
        )
    return "Quit LibreOffice, and try again."


def is_present() -> bool:
    """Tell whether LibreOffice is on this machine."""
    return find_unopkg() is not None


def is_set_up() -> bool:
    """Tell whether set-up has been run for it."""
    return _package().exists()


def install(program: str) -> None:
    """Pack the extension, and have LibreOffice install it."""
    write_package(_package(), program)
    by_hand = f"in LibreOffice choose Tools > Extensions > Add, and then {_package()}"
    if not (unopkg := find_unopkg()):
        if _is_sandboxed():
            raise CommandError(_IN_SANDBOX)
        raise CommandError(f"LibreOffice was not found. If it is installed, {by_hand}")
    is_done, said = _run(unopkg, "add", "--force", str(_package()))
    if not is_done:
        raise CommandError(
            f"LibreOffice did not install the extension:\n{said}\n{_advice_on(said)}\nOr {by_hand}"
        )
    whom = " for all users, since you are root" if _is_root() else ""
    print(f"Installed the extension in LibreOffice{whom}.")
    print("If LibreOffice is open, quit it and start it again. Writer then has an Aigu menu.")


def remove() -> bool:
    """Have LibreOffice remove the extension, and delete its package."""
    # Without the package, the user installed it by other means.
    if not is_set_up():
        return False
    if unopkg := find_unopkg():
        is_done, said = _run(unopkg, "list")
        if is_done and _ID in said:
            is_done, said = _run(unopkg, "remove", _ID)
            if is_done:
                print("Removed the extension from LibreOffice. If that is open, start it again.")
        if not is_done:
            raise CommandError(
                f"LibreOffice did not remove the extension:\n{said}\n{_advice_on(said)}"
            )
    else:
        print("If LibreOffice still lists Aigu under Tools > Extensions, remove it there.")
    _package().unlink()
    print(f"Removed {_package()}")
    return True


def check() -> Iterator[Finding]:
    """Follow the chain from LibreOffice's list of extensions to the program."""
    unopkg = find_unopkg()
    if not unopkg and _is_sandboxed():
        yield Finding("This machine has LibreOffice only in a sandbox", _IN_SANDBOX)
    if not is_set_up():
        if unopkg:
            advice = "Run `aigu setup libreoffice`, unless you do not want it."
            yield Finding("Aigu is not set up for LibreOffice", advice)
        return
    packed = _packed_files()
    program = os.fsdecode(packed.get(_PROGRAM_FILE, b""))
    if packed != _files(program):
        text = f"LibreOffice extension, from another version, or damaged: {_package()}"
        yield Finding(text, _AGAIN, True)
    elif not shutil.which(program):
        yield Finding(f"LibreOffice starts {program}, which is not there", _AGAIN, True)
    else:
        yield Finding(f"LibreOffice extension, this version: it starts {program}")
    if unopkg:
        yield _check_listing(unopkg)
    else:
        yield Finding("LibreOffice was not found", "See whether Tools > Extensions lists Aigu.")


def _check_listing(unopkg: str) -> Finding:
    is_done, said = _run(unopkg, "list")
    if not is_done:
        return Finding(f"LibreOffice does not list its extensions: {said}", _advice_on(said))
    pattern = rf"{re.escape(_ID)}\s+Version: (\S+).*?is registered: (\w+)"
    if not (entry := re.search(pattern, said, re.DOTALL)):
        return Finding("LibreOffice does not list the extension", _AGAIN, True)
    if entry[1] != VERSION:
        return Finding(f"LibreOffice has the extension {entry[1]}, not {VERSION}", _AGAIN, True)
    if entry[2] != "yes":
        advice = "Enable it under Tools > Extensions, unless you do not want it."
        return Finding("LibreOffice has the extension, but it is disabled", advice)
    return Finding("LibreOffice lists the extension")
