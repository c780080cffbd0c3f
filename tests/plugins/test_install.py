"""The wheel, unpacked away from the checkout, holds all that Aigu needs."""

import os
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from editors import neovim_program
from support import ROOT

MAIN = """
import sys, aigu, aigu_server.cli
assert "unpacked" in aigu.__file__
sys.exit(aigu_server.cli.main())
"""


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unpacked")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder],
        cwd=ROOT,
        check=True,
    )
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder)
    return folder


@pytest.fixture
def installed(unpacked, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    environment = os.environ | {
        "PYTHONPATH": f"{unpacked}{os.pathsep}{sysconfig.get_path('purelib')}"
    }

    def run(*arguments, stdin=""):
        command = [sys.executable, "-S", "-c", MAIN, *arguments]
        return subprocess.check_output(
            command, input=stdin, text=True, cwd=tmp_path, env=environment
        )

    return run


def test_the_wheel_restores(installed, unpacked):
    assert installed("restore", stdin="l'eleve a deja pense a ca") == "l'élève a déjà pensé à ça"
    assert any(unpacked.glob("*.dist-info/licenses/NOTICE.md"))


def test_setup_emacs_prints_lines_that_work(installed, tmp_path):
    (tmp_path / ".emacs").write_text(";; mine\n")
    lines = installed("setup", "emacs").partition("\n\n")[2]
    form = f"(progn {lines} (princ global-aigu-mode))"
    assert subprocess.check_output(["emacs", "-Q", "--batch", "--eval", form], text=True) == "t"
    assert (tmp_path / ".emacs").read_text() == ";; mine\n"


def test_setup_neovim_prints_lines_that_work(installed, tmp_path):
    (tmp_path / "init.lua").write_text(installed("setup", "neovim").partition("\n\n")[2])
    check = ["-c", "help aigu-typing", "-c", "Aigu", "-c", "qall"]
    command = [neovim_program("system"), "--headless", "-u", tmp_path / "init.lua", *check]
    assert subprocess.run(command, capture_output=True, text=True).stderr == "Aigu is off here"
