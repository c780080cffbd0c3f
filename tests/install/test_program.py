"""The program that set-up records, however Aigu was started."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from aigu_server import VERSION
from aigu_server.cli import CommandError
from aigu_server.commands import doctor
from aigu_server.install import program
from aigu_server.install.applications import APPLICATIONS

NAME = "aigu.exe" if sys.platform == "win32" else "aigu"
CLI = "import sys\ndef main(): print(__file__, *sys.argv[1:])\n"


def executable(path, contents=b"launcher"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(contents)
    path.chmod(0o755)
    return path


def on_path_findings():
    return [finding.text for finding in doctor._program() if "PATH" in finding.text]


@pytest.mark.parametrize("told", ["aigu", "aigu.exe"])
def test_on_windows_it_ends_with_exe_and_doctor_knows_its_copy(tmp_path, monkeypatch, told):
    script = executable(tmp_path / "Scripts/aigu.exe")
    executable(tmp_path / "Scripts/aigu", b"a shell script")
    copy = executable(tmp_path / "bin/aigu.exe")
    on_path_findings()
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(sys, "argv", [str(script.with_name(told))])
    monkeypatch.setenv("PATH", str(copy.parent))
    assert program.lasting_program() == str(script)
    assert on_path_findings() == []
    executable(copy, b"for another Python")
    assert on_path_findings() == [f"Another aigu comes first on the PATH: {copy}"]


def test_a_frozen_build_is_its_own_program(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", str(executable(tmp_path / "unpacked" / NAME)))
    monkeypatch.setattr(sys, "argv", ["aigu"])
    monkeypatch.setenv("PATH", "")
    assert program.lasting_program() == sys.executable
    first, on_path = doctor._program()
    assert first.text == f"Aigu {VERSION} stand-alone: {sys.executable}"
    assert f"add {tmp_path / 'unpacked'} to the PATH" in on_path.advice


def test_python_m_gives_the_installed_script(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setattr(sys, "argv", [str(program._PACKAGES / "aigu_server/__main__.py")])
    assert Path(program.lasting_program()) == Path(sysconfig.get_path("scripts"), NAME)


@pytest.mark.posix("the launcher is a shell script")
def test_python_m_from_a_folder_gets_a_launcher_that_works_anywhere(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(program._PACKAGES))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "l'été dernier"))
    monkeypatch.setattr(sys, "argv", ["__main__.py"])
    launcher = program.lasting_program()
    (tmp_path / "argparse.py").write_text("raise SystemExit('a file of the project')")
    said = subprocess.check_output([launcher, "--version"], env={}, cwd=tmp_path, text=True)
    assert said == f"aigu {VERSION}\n"
    assert program.remove_kept_program()
    assert not os.path.exists(launcher)


def test_on_windows_there_must_be_an_exe(tmp_path, monkeypatch):
    monkeypatch.setattr(
        sysconfig, "get_paths", lambda *_: dict.fromkeys(["purelib", "scripts"], str(tmp_path))
    )
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(sys, "argv", ["__main__.py"])
    with pytest.raises(CommandError, match="uv tool install"):
        program.lasting_program()


def cached(cache, place, monkeypatch):
    """Make an environment as uvx or pipx does, whose one package is a link into the cache."""
    environment = cache / place
    venv.create(environment, symlinks=True)
    (cache / "CACHEDIR.TAG").touch()
    executable(cache / "unpacked/aigu_server/cli.py", CLI.encode())
    [packages] = environment.glob("lib/*/site-packages")
    (packages / "aigu_server").symlink_to(cache / "unpacked/aigu_server")
    (packages / "aigu_server/__init__.py").touch()
    monkeypatch.setattr(program, "_PACKAGES", packages)
    monkeypatch.setattr(sys, "argv", [str(executable(environment / "bin/aigu"))])
    return environment


@pytest.mark.posix("symbolic links")
@pytest.mark.parametrize("place", ["archive-v0/hash", "hash"], ids=["uvx", "pipx run"])
def test_an_aigu_from_a_cache_outlives_it_and_is_replaced_by_the_next(tmp_path, monkeypatch, place):
    kept = set()
    for cache in (tmp_path / "cache", tmp_path / "later"):
        cached(cache, place, monkeypatch)
        kept.add(program.lasting_program())
        assert program.lasting_program() in kept
        shutil.rmtree(cache)
        [launcher] = kept
        file, word = subprocess.check_output([launcher, "serve"], text=True).split()
        assert (Path(file).is_relative_to(tmp_path / "data/aigu/program"), word) == (True, "serve")
    assert program.remove_kept_program()
    assert list((tmp_path / "data/aigu").iterdir()) == []


@pytest.mark.posix("symbolic links")
def test_on_windows_the_kept_launcher_names_the_kept_python(tmp_path, monkeypatch):
    environment = cached(tmp_path / "cache", "hash", monkeypatch)
    executable(environment / "Scripts/aigu.exe", b"MZ#!%s/python.exe\nPK" % bytes(environment))
    monkeypatch.setattr(sys, "platform", "win32")
    launcher = Path(program.lasting_program())
    assert launcher.read_bytes() == b"MZ#!%s/python.exe\nPK" % bytes(tmp_path / "data/aigu/program")


@pytest.mark.parametrize("name", ["emacs", "vim", "neovim"])
def test_doctor_tells_of_a_program_that_has_moved(tmp_path, monkeypatch, name):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    path = executable(tmp_path / "Téléchargements" / NAME)
    APPLICATIONS[name].install(str(path))
    assert not any(finding.is_problem for finding in APPLICATIONS[name].check())
    path.unlink()
    [problem] = [finding for finding in APPLICATIONS[name].check() if finding.is_problem]
    assert problem.text.endswith(f"start {path}, which is not there")
