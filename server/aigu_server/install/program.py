"""The program that set-up tells editors and browsers to start.

They need its full path, since one that is started from a menu or from the Dock does not have the
shell's PATH. That path must still be there tomorrow, however Aigu was started today.
"""

import filecmp
import os
import shlex
import shutil
import sys
import sysconfig
from pathlib import Path

import aigu
import aigu_server
from aigu_server.cli import CommandError
from aigu_server.install.common import data_folder, read_text
from aigu_server.install.locations import is_program, on_path

_PACKAGES = Path(aigu_server.__file__).parents[1]
"""The folder from which this code was imported."""
_ORIGIN = ".aigu-origin"


def is_stand_alone() -> bool:
    """Tell whether this is the build that carries its own Python."""
    return bool(getattr(sys, "frozen", False))


def own_program() -> str | None:
    """Return the program of the Aigu that is running, or None if it has none."""
    if is_stand_alone():
        return os.path.abspath(sys.executable)
    # What the user ran is best: a link in ~/.local/bin outlives the environment behind it.
    started = Path(os.path.abspath(sys.argv[0]))
    # On Windows, Python is told the name without its extension.
    if sys.platform == "win32" and started.suffix.lower() != ".exe":
        started = started.with_name(f"{started.name}.exe")
    if started.name.lower().startswith("aigu") and is_program(started):
        return str(started)
    return _installed_script()


def lasting_program() -> str:
    """Return a program that runs this Aigu from now on, making one if need be."""
    if environment := cached_environment():
        return _keep(environment)
    if program := own_program():
        return program
    if sys.platform == "win32":
        raise CommandError(
            "editors need aigu.exe, which this Python does not have: install Aigu with "
            "`uv tool install` or `pipx install`, and run `aigu setup` from there"
        )
    roots = [_PACKAGES, Path(aigu.__file__).parents[1], *_python_path()]
    return _write_launcher(Path(sys.executable), roots)


def cached_environment() -> Path | None:
    """Return the environment that `uvx` or `pipx run` made for this run, and may delete."""
    folders = (folder for folder in _PACKAGES.resolve().parents if (folder / "pyvenv.cfg").exists())
    environment = None if is_stand_alone() else next(folders, None)
    # Both mark their cache, which is one level up for pipx and two for uv.
    if environment and any((cache / "CACHEDIR.TAG").exists() for cache in environment.parents[:2]):
        return environment
    return None


def is_the_command(program: str) -> bool:
    """Tell whether typing `aigu` runs `program`. On Windows, uv and pipx put a copy on the PATH."""
    command = on_path("aigu")
    if command is None or not os.path.exists(program):
        return False
    return os.path.samefile(command, program) or filecmp.cmp(command, program, shallow=False)


def remove_kept_program() -> bool:
    """Delete what `lasting_program` made, say so, and tell whether it was there."""
    if found := _kept().exists():
        if sys.platform == "win32" and _PACKAGES.is_relative_to(_kept()):
            print(f"To finish, delete {_kept()}: a running program cannot delete itself.")
        else:
            _delete_kept()
            print(f"Removed {_kept()}")
    return found


def _kept() -> Path:
    return data_folder() / "program"


def _python_path() -> list[Path]:
    folders = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    return [Path(folder).absolute() for folder in folders if folder]


def _installed_script() -> str | None:
    """Return the `aigu` that pip installed with this code, for a run by `python -m`."""
    is_windows = sys.platform == "win32"
    # Without today's PYTHONPATH or folder, that script would run another Aigu, or none.
    if not is_windows and _PACKAGES in (Path.cwd(), *_python_path()):
        return None
    user, usual = sysconfig.get_paths(sysconfig.get_preferred_scheme("user")), sysconfig.get_paths()
    for paths in (user, usual) if Path(user["purelib"]) == _PACKAGES else (usual, user):
        if is_program(script := Path(paths["scripts"], "aigu.exe" if is_windows else "aigu")):
            return str(script)
    return None


def _keep(environment: Path) -> str:
    """Copy an environment out of its cache, in the place of an earlier one."""
    kept, draft = _kept(), _kept().with_suffix(".new")
    origin = f"{aigu_server.VERSION} {environment} {(environment / 'pyvenv.cfg').stat().st_mtime}"
    if read_text(kept / _ORIGIN) != origin:
        shutil.rmtree(draft, ignore_errors=True)
        try:
            _copy(environment, draft)
            (draft / _ORIGIN).write_text(origin, "utf-8")
            _delete_kept()
            draft.rename(kept)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    if sys.platform == "win32":
        # uv's launcher finds Python beside itself. pip's ends with Python's full path.
        script = Path("Scripts", "aigu.exe")
        made_for = os.fsencode(environment)
        launcher = (environment / script).read_bytes().replace(made_for, os.fsencode(kept))
        if launcher != (kept / script).read_bytes():
            (kept / script).write_bytes(launcher)
        return str(kept / script)
    return _write_launcher(kept / "bin" / "python", [])


def _copy(environment: Path, copy: Path) -> None:
    """Python itself stays a link. So would packages, where uv is told to link them to its cache."""
    packages = _PACKAGES.resolve()

    def without_packages(folder: str, names: list[str]) -> list[str]:
        return [name for name in names if Path(folder, name) == packages]

    shutil.copytree(environment, copy, symlinks=True, ignore=without_packages)
    shutil.copytree(packages, copy / packages.relative_to(environment))


def _delete_kept() -> None:
    """Move it away first: Windows refuses that while it runs, and so leaves it whole."""
    old = _kept().with_suffix(".old")
    shutil.rmtree(old, ignore_errors=True)
    try:
        _kept().rename(old)
    except FileNotFoundError:
        return
    except PermissionError as error:
        advice = "close the editors and browsers that use Aigu, and try again"
        raise CommandError(f"cannot change {_kept()}: {error.strerror}; {advice}") from None
    shutil.rmtree(old, ignore_errors=True)


def _write_launcher(python: Path, roots: list[Path]) -> str:
    """`roots` replace the current folder on Python's path: it may be a stranger's project."""
    code = (
        f"import sys; sys.path[:1] = {list(dict.fromkeys(map(str, roots)))!r}; "
        "sys.argv = sys.argv[1:]; from aigu_server.cli import main; sys.exit(main())"
    )
    launcher = _kept() / "bin" / "aigu"
    launcher.parent.mkdir(parents=True, exist_ok=True)
    command = shlex.join([str(python), "-c", code, str(launcher)])
    launcher.unlink(missing_ok=True)
    launcher.write_bytes(os.fsencode(f'#!/bin/sh\nexec {command} "$@"\n'))
    launcher.chmod(0o755)
    return str(launcher)
