"""The part of a release that must be done on each system: Linux, Windows or macOS.

standalone.py build WHEEL   beside the wheel, make the stand-alone archive and its VS Code package
standalone.py test WHEEL    test the wheel and that archive here; other arguments go to pytest

It needs only Python with pip, and works in build/. `scripts/release` makes the wheel.
"""

import argparse
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

from releasing.names import this_system

ROOT = Path(__file__).absolute().parents[1]
WORK = ROOT / "build" / "-".join(this_system())
PYTHON = WORK / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

FREEZER = ["pyinstaller==6.22.3", "pyinstaller-hooks-contrib==2026.11"]
TEST_TOOLS = ["hypothesis", "pytest>=8.4", "pytest-rerunfailures", "pytest-timeout", "pytest-xdist"]


def _run(*command: str | Path, **variables: str) -> None:
    environment = os.environ | variables
    # Without its bytecode kept, each start of Aigu in the tests would compile NumPy again.
    for name in ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE"):
        environment.pop(name, None)
    if status := subprocess.run(command, cwd=ROOT, env=environment).returncode:
        sys.exit(status)


def _install(*requirements: str | Path) -> None:
    pip = [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    _run(*pip, "install", "--quiet", "--no-compile", "--no-warn-script-location", *requirements)


def build(wheel: Path) -> None:
    """Freeze the wheel in a new environment, so that nothing else can get into the build."""
    shutil.rmtree(WORK, ignore_errors=True)
    venv.create(WORK / "venv", symlinks=os.name != "nt")
    _install(wheel, *FREEZER)
    folders = [f"--distpath={WORK}", f"--workpath={WORK / 'pyinstaller'}"]
    _run(PYTHON, "-m", "PyInstaller", "--log-level=WARN", *folders, "scripts/releasing/aigu.spec")
    _run(PYTHON, "scripts/pack_release.py", wheel.parent, WORK / "aigu")


def test(wheel: Path, options: list[str]) -> None:
    """Run the tests that need no editor, in the environment where `build` installed the wheel."""
    if not PYTHON.exists():
        sys.exit(f"Run this first: standalone.py build {wheel}")
    _install(*TEST_TOOLS)
    lines = (ROOT / "tests" / "release" / "on-every-system.txt").read_text("utf-8").splitlines()
    selection = [word for line in lines for word in line.partition("#")[0].split()]
    marks = "not slow and not extra" + (" and not posix" if os.name == "nt" else "")
    pytest = ["-m", "pytest", "-q", "-p", "release.utf8_mode", "-m", marks, *selection]
    _run(PYTHON, *pytest, *options, AIGU_RELEASE=str(wheel.parent), PYTHONUTF8="1")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("step", choices=["build", "test"])
    parser.add_argument("wheel", type=Path)
    parser.add_argument("options", nargs=argparse.REMAINDER)
    given = parser.parse_args()
    if not given.wheel.is_file():
        sys.exit(f"There is no wheel at {given.wheel}")
    if given.step == "build":
        build(given.wheel.absolute())
    else:
        test(given.wheel.absolute(), given.options)
