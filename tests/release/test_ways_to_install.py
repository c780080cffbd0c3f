"""Each way to install Aigu gives a program that sets up every client, away from the checkout."""

import os
import subprocess
import sys

import pytest
from programs import ACCENTED, BARE, output_of

from aigu_server.install.applications import APPLICATIONS
from support import ROOT
from vscode_editor import code_server


@pytest.fixture(scope="module", params=["wheel", "git", "stand-alone"])
def program(request, release, tmp_path_factory):
    if request.param == "stand-alone":
        return request.getfixturevalue("standalone")
    source = next(release.glob("*.whl")) if request.param == "wheel" else f"git+{ROOT.as_uri()}"
    folder = tmp_path_factory.mktemp(request.param)
    places = {"UV_TOOL_DIR": str(folder / "tools"), "UV_TOOL_BIN_DIR": str(folder / "bin")}
    options = ["--quiet", "--python", sys.executable, "--no-python-downloads", "--compile-bytecode"]
    install = [sys.executable, "-m", "uv", "tool", "install", *options, source]
    subprocess.run(install, cwd=folder, env=os.environ | places, check=True)
    return folder / "bin" / "aigu"


def test_every_client_is_set_up_checked_and_removed(program, home, monkeypatch):
    monkeypatch.setenv("PATH", os.path.dirname(code_server()), prepend=os.pathsep)
    monkeypatch.setenv("EXTENSIONS_GALLERY", "{}")
    assert output_of(program, "restore", stdin=BARE) == ACCENTED
    for name in APPLICATIONS:
        output_of(program, "setup", name)

    report = output_of(program, "doctor")
    fine = [line for line in report.splitlines() if line.startswith("ok")]
    for name in APPLICATIONS:
        assert any(name in line.lower().replace(" ", "") for line in fine), report
    assert f"Firefox starts {program}, which answers with accents" in report

    output_of(program, "setup", "--remove")
    assert "Nothing was set up" in output_of(program, "setup", "--remove")
