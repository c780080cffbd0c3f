"""`aigu setup libreoffice`, its removal and its check."""

import ast
import os
import sys
import zipfile

import pytest

from aigu_server import VERSION
from aigu_server.cli import CommandError
from aigu_server.install import libreoffice
from support import ROOT, require
from writer.driver import AIGU, environment_in


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch, dictionary):
    for name, value in environment_in(tmp_path).items():
        monkeypatch.setenv(name, value)
    return tmp_path


@pytest.fixture
def no_libreoffice(home, monkeypatch):
    """A machine whose root is the test's folder."""
    monkeypatch.setenv("PATH", str(home / "bin"))
    monkeypatch.setattr(libreoffice, "_SYSTEM", home)


def program(path, script=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


def findings():
    return [(finding.text, finding.is_problem) for finding in libreoffice.check()]


def test_from_nothing_to_installed_and_back(home, capsys):
    require(libreoffice.is_present(), "LibreOffice")
    assert findings() == [("Aigu is not set up for LibreOffice", False)]
    assert not libreoffice.remove()
    assert list(home.iterdir()) == []
    # The PATH starts with the tests' own Python, on which LibreOffice's would crash.
    libreoffice.install(AIGU)
    assert "start it again" in capsys.readouterr().out
    assert findings() == [
        (f"LibreOffice extension, this version: it starts {AIGU}", False),
        ("LibreOffice lists the extension", False),
    ]
    assert libreoffice.remove()
    assert not libreoffice.is_set_up()
    libreoffice.write_package(home / "data/aigu/aigu.oxt", AIGU)
    assert ("LibreOffice does not list the extension", True) in findings()


def test_the_package_has_the_version_and_only_sources_for_an_old_python(home):
    libreoffice.write_package(home / "aigu.oxt")
    with zipfile.ZipFile(home / "aigu.oxt") as archive:
        files = {name: archive.read(name).decode() for name in archive.namelist()}
    assert f'<version value="{VERSION}"/>' in files["description.xml"]
    assert "@" not in files["registry/Accelerators.xcu"]
    allowed = {*sys.stdlib_module_names, "aigu_writer", "uno", "unohelper"}
    for source in (ROOT / "editors/libreoffice").rglob("*.py"):
        name = source.relative_to(ROOT / "editors/libreoffice").as_posix()
        for node in ast.walk(ast.parse(files[name], feature_version=(3, 8))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                module = getattr(node, "module", None) or node.names[0].name
                assert module.partition(".")[0] in allowed


@pytest.mark.usefixtures("no_libreoffice")
@pytest.mark.parametrize(
    ("system", "older", "newer"),
    [
        ("linux", "opt/libreoffice7.6/program/unopkg", "opt/libreoffice25.2/program/unopkg"),
        ("linux", "opt/libreoffice7.6/program/unopkg", "usr/lib64/libreoffice/program/unopkg"),
        ("darwin", "opt/unopkg", "Applications/LibreOffice.app/Contents/MacOS/unopkg"),
        ("win32", "PF/LibreOffice/program/unopkg.exe", "PF/LibreOffice/program/unopkg.com"),
    ],
)
def test_unopkg_is_found_off_the_path(home, monkeypatch, system, older, newer):
    monkeypatch.setenv("ProgramFiles", str(home / "PF"))
    assert libreoffice.find_unopkg(system) is None
    program(home / older)
    assert str(program(home / newer)) == libreoffice.find_unopkg(system)


@pytest.mark.usefixtures("no_libreoffice")
def test_without_libreoffice_it_says_what_to_do(home):
    assert findings() == []
    with pytest.raises(CommandError, match=r"Extensions > Add, and then .*aigu\.oxt"):
        libreoffice.install(AIGU)
    assert libreoffice.remove()
    (home / "snap/libreoffice").mkdir(parents=True)
    with pytest.raises(CommandError, match="Snap or a Flatpak"):
        libreoffice.install(AIGU)


@pytest.mark.usefixtures("no_libreoffice")
@pytest.mark.parametrize("user", [0, 1000])
def test_only_root_installs_for_everybody(home, monkeypatch, capsys, user):
    monkeypatch.setattr(os, "geteuid", lambda: user)
    program(home / "bin/unopkg", f'echo "$@" >{home}/asked')
    libreoffice.install(AIGU)
    assert ("--shared" in (home / "asked").read_text()) == (user == 0)
    assert ("for all users" in capsys.readouterr().out) == (user == 0)


@pytest.mark.usefixtures("no_libreoffice")
@pytest.mark.parametrize(
    ("complaint", "advice"),
    [("remove /x/.lock", "After a crash"), ("no com.sun.star.loader.Python", "python3-uno")],
)
def test_a_failure_comes_with_its_remedy(home, complaint, advice):
    program(home / "bin/unopkg", f"echo {complaint} >&2; exit 1")
    with pytest.raises(CommandError, match=f"(?s){complaint}.*{advice}"):
        libreoffice.install(AIGU)
    with pytest.raises(CommandError, match=advice):
        libreoffice.remove()
    assert libreoffice.is_set_up()


@pytest.mark.usefixtures("no_libreoffice")
def test_doctor_sees_an_old_extension_a_moved_program_and_a_damaged_package(home):
    listing = "Identifier: org.aigu.writer\n  Version: 0.0.1\n  is registered: yes"
    program(home / "bin/unopkg", f"echo '{listing}'")
    libreoffice.install(str(home / "gone"))
    assert findings() == [
        (f"LibreOffice starts {home / 'gone'}, which is not there", True),
        (f"LibreOffice has the extension 0.0.1, not {VERSION}", True),
    ]
    (home / "data/aigu/aigu.oxt").write_text("cut short")
    assert "or damaged" in findings()[0][0]
