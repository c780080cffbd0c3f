"""These tests check the files that `scripts/release` has built, and that script runs them."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from aigu_server import VERSION
from support import ROOT

sys.path.append(str(ROOT / "scripts"))


@pytest.fixture(scope="session")
def release():
    folder = Path(os.environ.get("AIGU_RELEASE") or ROOT / "dist")
    assert any(folder.glob(f"aigu-{VERSION}-*.whl")), "Run scripts/release first"
    return folder


@pytest.fixture(scope="session")
def standalone(release, tmp_path_factory):
    """The program of this system's archive, unpacked in a folder with a French name."""
    from releasing.names import this_system

    folder = tmp_path_factory.mktemp("standalone") / "Téléchargements de Zoé"
    shutil.unpack_archive(release / this_system().archive(VERSION), folder)
    return folder / "aigu" / ("aigu.exe" if os.name == "nt" else "aigu")


@pytest.fixture(scope="session")
def path_without_python(tmp_path_factory):
    """A PATH with the system's programs, which editors need, but with no Python and no Aigu."""
    if os.name == "nt":
        path = os.path.join(os.environ["SYSTEMROOT"], "system32")
    else:
        path = tmp_path_factory.mktemp("bin")
        for folder in os.defpath.split(os.pathsep):
            for program in Path(folder).iterdir():
                link = path / program.name
                if not (link.is_symlink() or link.name.startswith(("py", "aigu"))):
                    link.symlink_to(program)
    assert not any(shutil.which(name, path=path) for name in ("python", "python3", "aigu"))
    return str(path)


@pytest.fixture
def home(tmp_path, monkeypatch, path_without_python):
    """The home of a new user, who has no Python."""
    for name in list(os.environ):
        if name.startswith(("AIGU_MODEL", "PYTHON", "XDG_CONFIG", "NVIM_", "CHROME_")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("PATH", path_without_python)
    for name in ("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path))
    # Where LibreOffice installs root's extensions, which would otherwise go to every user.
    monkeypatch.setenv("UNO_SHARED_PACKAGES_CACHE", (tmp_path / "shared").as_uri())
    monkeypatch.chdir(tmp_path)
    return tmp_path
