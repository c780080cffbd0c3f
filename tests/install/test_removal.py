"""Upgrading and undoing an editor's set-up touch only what set-up wrote."""

import os
import sysconfig

import pytest

from aigu_server.install.applications import APPLICATIONS
from aigu_server.lsp.plugins import PROTOCOL_VERSIONS
from support import run
from vscode_editor import code_server

FOLDERS = {
    "emacs": ".emacs.d/site-lisp/aigu",
    "neovim": "data/nvim/site/pack/aigu/start/aigu",
    "vim": ".vim/pack/aigu/start/aigu",
}


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts") + os.pathsep + os.defpath)
    for name in ("XDG_CONFIG_HOME", "CHROME_CONFIG_HOME", "NVIM_APPNAME"):
        monkeypatch.delenv(name, raising=False)
    return tmp_path


def files(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def write(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def test_with_no_name_it_undoes_everything_but_the_dictionary(home):
    assert b"Nothing was set up" in run("setup", "--remove").stdout
    assert b"say what to set up: emacs" in run("setup", status=2).stderr
    run("words", "add", "Zoé")
    write(home / ".emacs", "(require 'aigu)")
    before = files(home)
    for name in APPLICATIONS.keys() - {"vscode", "libreoffice"}:
        run("setup", name)
    printed = run("setup", "--remove").stdout.decode()
    assert files(home) == before
    assert [path.name for path in home.rglob("aigu*")] == ["aigu"]
    assert ".emacs still names Aigu" in printed
    assert "personal dictionary is kept" in printed


@pytest.mark.parametrize("name", FOLDERS)
def test_the_users_files_stay(home, name):
    run("setup", name)
    write(home / FOLDERS[name] / "aigu-mine.el")
    run("setup", name)
    assert b"left the other files" in run("setup", name, "--remove").stdout
    assert files(home) == {f"{FOLDERS[name]}/aigu-mine.el"}
    assert b"Aigu is on from the editor's next start" in run("setup", name).stdout


@pytest.mark.parametrize(
    ("name", "released"),
    [
        ("emacs", ["aigu.el", "aigu.elc", "aigu-triggers.el", "aigu-triggers.elc"]),
        ("neovim", ["lua/aigu/positions.lua", "plugin/start.lua", "doc/tags"]),
        ("vim", ["autoload/aigu/positions.vim", "program.txt"]),
    ],
)
@pytest.mark.parametrize("upgraded", [False, True])
def test_the_first_releases_copy_has_no_list_of_files(home, name, released, upgraded):
    for file in released:
        write(home / FOLDERS[name] / file, "released")
    if upgraded:
        run("setup", name)
        assert all((home / file).read_text() != "released" for file in files(home))
    run("setup", name, "--remove")
    assert files(home) == set()


@pytest.mark.parametrize("is_link", [False, True])
def test_a_clone_or_a_link_in_its_place_is_the_users(home, is_link):
    place = home / FOLDERS["vim"]
    own = home / "mine" if is_link else place
    write(own / "plugin/aigu.vim")
    if is_link:
        place.parent.mkdir(parents=True)
        place.symlink_to(own)
    else:
        (own / ".git").mkdir()
    assert b"alone" in run("setup", "vim", "--remove").stdout
    assert (place / "plugin/aigu.vim").exists()


def test_a_damaged_list_deletes_nothing_outside(home):
    run("setup", "emacs")
    for name in ("notes.el", "notes.elc"):
        write(home / name)
    with (home / FOLDERS["emacs"] / ".aigu-files").open("a") as listing:
        listing.write(f"../../../notes.el\n{home / 'notes.el'}\n\n..\n")
    run("setup", "emacs", "--remove")
    assert files(home) == {"notes.el", "notes.elc"}


@pytest.mark.extra
def test_the_extension_leaves_vs_code(home, monkeypatch):
    monkeypatch.setenv("PATH", os.path.dirname(code_server()), prepend=os.pathsep)
    run("setup", "vscode")
    assert b"Removed the extension from" in run("setup", "vscode", "--remove").stdout
    assert [finding.text for finding in APPLICATIONS["vscode"].check()] == [
        "No VS Code plugin was found"
    ]
    assert not (home / "data/aigu/aigu.vsix").exists()


def test_one_failure_does_not_stop_the_others(home, monkeypatch):
    write(home / ".vscode/extensions/aigu.aigu-0.1.0/program.txt")
    run("setup", "firefox")
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"))
    assert b"in the Extensions view" in run("setup", "--remove", status=2).stderr
    assert not (home / ".mozilla/native-messaging-hosts/aigu.json").exists()


@pytest.mark.parametrize("protocol", [*PROTOCOL_VERSIONS, max(PROTOCOL_VERSIONS) + 1])
def test_a_managed_plugin_is_a_problem_only_if_the_server_cannot_speak_to_it(home, protocol):
    clone = home / ".emacs.d/elpa/aigu/editors/emacs"
    write(clone / "aigu.el", f"(defconst aigu--protocol {protocol})")
    [finding] = [found for found in APPLICATIONS["emacs"].check() if str(clone) in found.text]
    assert f"protocol {protocol}" in finding.text
    assert finding.is_problem == (protocol not in PROTOCOL_VERSIONS)
