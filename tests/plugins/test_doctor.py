import os
import shutil
import sysconfig
import zipfile

import pytest

from aigu_server.commands.doctor import _model
from support import ROOT, run
from vscode_editor import code_server


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)


def doctor(*arguments, status=0):
    return run("doctor", *arguments, status=status).stdout.decode()


def test_it_leads_from_nothing_to_a_working_installation(tmp_path):
    assert "Run `aigu setup emacs`" in doctor()
    lines = run("setup", "emacs").stdout.decode().partition("\n\n")[2]
    assert "aigu setup emacs" not in doctor()
    # As an earlier release left it, which an upgrade does not turn on.
    shutil.rmtree(tmp_path / ".emacs.d" / "elpa")
    assert b"Add to your init file" in run("setup", "emacs").stdout
    assert "Add the lines that `aigu setup emacs` prints" in doctor()
    (tmp_path / ".emacs").write_text(lines)
    report = doctor()
    assert "Emacs plugin, this version" in report
    assert "aigu setup emacs" not in report


def test_an_outdated_plugin_and_a_second_copy(tmp_path):
    run("setup", "neovim")
    [server] = tmp_path.rglob("server.lua")
    server.write_text("-- of an earlier release")
    assert "Run `aigu setup neovim` again" in doctor(status=1)
    run("setup", "neovim")
    assert "PROBLEM" not in doctor()
    shutil.copytree(ROOT / "editors", tmp_path / "data" / "nvim" / "lazy" / "aigu" / "editors")
    assert "has the plugin twice" in doctor(status=1)


@pytest.mark.extra
def test_vim_and_vscode(tmp_path, monkeypatch):
    monkeypatch.setenv(
        "PATH", os.pathsep.join([os.path.dirname(code_server()), os.environ["PATH"]])
    )
    for editor, name, file in [("vim", "Vim", "keys.vim"), ("vscode", "VS Code", "extension.js")]:
        assert f"No {name} plugin was found" in doctor()
        run("setup", editor)
        assert f"{name} plugin, this version (protocol " in doctor()
        next(tmp_path.rglob(file)).write_text("of an earlier release")
        assert f"Run `aigu setup {editor}` again" in doctor(status=1)
        run("setup", editor)
        assert "PROBLEM" not in doctor()


def test_setup_vscode_tries_every_editor_and_says_what_is_left_to_do(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{sysconfig.get_path('scripts')}")
    assert b"nor code-server is on the PATH" in run("setup", "vscode", status=2).stderr
    assert zipfile.is_zipfile(tmp_path / "data" / "aigu" / "aigu.vsix")
    for name, script in [("code", "echo the disk is full; exit 1"), ("codium", "exit 0")]:
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    done = run("setup", "vscode", status=2)
    assert b"codium" in done.stdout
    assert b"the disk is full" in done.stderr
    assert b"Install from VSIX" in done.stderr


def test_an_editor_that_is_too_old_or_absent(tmp_path, monkeypatch):
    (tmp_path / "emacs").write_text("#!/bin/sh\necho GNU Emacs 27.2\n")
    (tmp_path / "emacs").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{sysconfig.get_path('scripts')}")
    report = doctor(status=1)
    assert "Emacs 27.2" in report
    assert "needs Emacs 28.1 or later" in report


def test_a_bad_model_and_a_bad_dictionary(tmp_path, dictionary):
    dictionary.parent.mkdir(parents=True)
    dictionary.write_text("always Zoé\nsometimes this\n")
    report = doctor("--model", tmp_path / "nowhere", status=1)
    assert "does not load" in report
    assert "1 entries" in report
    assert "Correct or delete that line" in report


def test_a_bad_model_from_the_environment_names_its_variable(tmp_path, monkeypatch):
    monkeypatch.setenv("AIGU_MODEL", str(tmp_path / "nowhere"))
    [finding] = _model(None)
    assert finding.is_problem
    assert "nowhere, which AIGU_MODEL names, does not load" in finding.text
