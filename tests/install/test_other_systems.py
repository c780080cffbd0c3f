"""Set-up on Windows and macOS, simulated: their folders, their variables and a registry."""

import contextlib
import json
import sys
from pathlib import Path

import pytest

from aigu_server.install import homes, locations
from aigu_server.install.applications import APPLICATIONS

pytestmark = pytest.mark.posix("it pretends to be the other systems")

EMACS, VIM = ".emacs.d/site-lisp/aigu/aigu.el", "vimfiles/pack/aigu/start/aigu/program.txt"
EMACS_KEY = r"SOFTWARE\GNU\Emacs"
VARIABLES = ("HOME", "HOMEDRIVE", "MSYSTEM", "XDG_CONFIG_HOME", "NVIM_APPNAME")


class Registry(dict):
    """What Aigu uses of `winreg`. Each key, with its root, has a dictionary of values."""

    HKEY_CURRENT_USER, HKEY_LOCAL_MACHINE, REG_SZ, REG_EXPAND_SZ = "user", "machine", 1, 2

    def OpenKey(self, root, key):
        if (root, key) not in self:
            raise FileNotFoundError(key)
        return contextlib.nullcontext(self[root, key])

    def QueryValueEx(self, values, name):
        if name not in values:
            raise FileNotFoundError(name)
        return values[name], self.REG_SZ

    def SetValue(self, root, key, _, value):
        self[root, key] = {"": value}

    def DeleteKey(self, root, key):
        del self[root, key]


@pytest.fixture(autouse=True)
def machine(tmp_path, monkeypatch):
    for name in VARIABLES:
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setattr(Path, "home", lambda: tmp_path / "profile")


@pytest.fixture
def registry(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setitem(sys.modules, "winreg", Registry())
    monkeypatch.setattr(homes, "_DRIVE_C", tmp_path / "c")
    for name in ("APPDATA", "LOCALAPPDATA", "PROGRAMFILES", "PROGRAMFILES(X86)"):
        monkeypatch.setenv(name, str(tmp_path / name))
    return sys.modules["winreg"]


def write(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


def homes_with(tmp_path, file):
    return sorted(path.relative_to(tmp_path).parts[0] for path in tmp_path.glob(f"*/{file}"))


def installs_in(name, file, tmp_path):
    APPLICATIONS[name].install("aigu.exe")
    found = homes_with(tmp_path, file)
    assert APPLICATIONS[name].is_set_up()
    assert APPLICATIONS[name].remove()
    assert homes_with(tmp_path, file) == []
    return found


def test_emacs_homes_in_their_order(registry, tmp_path, monkeypatch):
    assert installs_in("emacs", EMACS, tmp_path) == ["APPDATA"]
    write(tmp_path / "c/.emacs")
    assert installs_in("emacs", EMACS, tmp_path) == ["c"]
    for root in ("machine", "user"):
        registry[root, EMACS_KEY] = {"HOME": str(tmp_path / root)}
        assert installs_in("emacs", EMACS, tmp_path) == [root]
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    assert installs_in("emacs", EMACS, tmp_path) == ["home"]


def test_emacs_takes_its_modern_folder_only_with_no_older_init_file(registry, tmp_path):
    modern = EMACS.replace(".emacs.d", ".config/emacs")
    write(tmp_path / "APPDATA/.config/emacs/init.el")
    assert installs_in("emacs", modern, tmp_path) == ["APPDATA"]
    write(tmp_path / "APPDATA/_emacs")
    assert installs_in("emacs", EMACS, tmp_path) == ["APPDATA"]


def test_vim_homes_in_their_order(registry, tmp_path, monkeypatch):
    assert installs_in("vim", VIM, tmp_path) == ["profile"]
    monkeypatch.setenv("HOMEDRIVE", str(tmp_path))
    monkeypatch.setenv("HOMEPATH", "/network")
    assert installs_in("vim", VIM, tmp_path) == ["network"]
    monkeypatch.setenv("HOME", "%HomeDrive%/home")
    assert installs_in("vim", VIM, tmp_path) == ["home"]


def test_neovim_follows_localappdata(registry, tmp_path, monkeypatch):
    monkeypatch.delenv("XDG_DATA_HOME")
    starter = "nvim-data/site/pack/aigu/start/aigu/plugin/start.lua"
    assert installs_in("neovim", starter, tmp_path) == ["LOCALAPPDATA"]


def test_from_git_bash_an_emacs_from_the_start_menu_is_served_too(registry, tmp_path, monkeypatch):
    monkeypatch.setenv("MSYSTEM", "MINGW64")
    monkeypatch.setenv("HOME", str(tmp_path / "profile"))
    assert installs_in("emacs", EMACS, tmp_path) == ["APPDATA", "profile"]


@pytest.mark.parametrize(("name", "file"), [("emacs", EMACS), ("vim", VIM)])
def test_an_earlier_copy_in_the_profile_is_updated(registry, tmp_path, monkeypatch, name, file):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    write(tmp_path / "profile" / file, "released")
    assert any(f"Run `aigu setup {name}`" in found.advice for found in checked(name, tmp_path))
    APPLICATIONS[name].install("aigu.exe")
    assert (tmp_path / "profile" / file).read_text() == (tmp_path / "home" / file).read_text()
    assert installs_in(name, file, tmp_path) == ["home", "profile"]


def checked(name, tmp_path):
    write(tmp_path / f"bin/{name}.exe", "#!/bin/sh\necho 30.1")
    return list(APPLICATIONS[name].check())


@pytest.mark.parametrize(
    ("name", "vendor"),
    [
        ("chrome", r"Google\Chrome"),
        ("chromium", "Chromium"),
        ("edge", r"Microsoft\Edge"),
        ("brave", r"Google\Chrome"),
        ("firefox", "Mozilla"),
        ("thunderbird", "Mozilla"),
    ],
)
def test_the_registry_names_the_hosts_manifest(registry, tmp_path, name, vendor):
    APPLICATIONS[name].install(r"C:\Users\Zoé\aigu.exe")
    [(key, values)] = registry.items()
    assert key == ("user", rf"Software\{vendor}\NativeMessagingHosts\aigu")
    assert json.loads(Path(values[""]).read_bytes())["path"] == r"C:\Users\Zoé\aigu.exe"
    assert APPLICATIONS[name].remove()
    assert (registry, list((tmp_path / "data/aigu").iterdir())) == ({}, [])


def test_a_key_that_the_user_wrote_stays(registry):
    APPLICATIONS["edge"].install("aigu.exe")
    [values] = registry.values()
    values[""] = "mine.json"
    APPLICATIONS["edge"].remove()
    assert list(registry.values()) == [{"": "mine.json"}]


@pytest.mark.parametrize(
    ("name", "windows", "macos"),
    [
        ("emacs", "PROGRAMFILES/Emacs/emacs-30.1/bin/emacs.exe", "Emacs.app/Contents/MacOS/Emacs"),
        ("vim", "PROGRAMFILES/Vim/vim91/vim.exe", "MacVim.app/Contents/MacOS/Vim"),
        (
            "vscode",
            "LOCALAPPDATA/Programs/Microsoft VS Code/bin/code.cmd",
            "VSCodium.app/Contents/Resources/app/bin/codium",
        ),
        (
            "edge",
            "PROGRAMFILES(X86)/Microsoft/Edge/Application/msedge.exe",
            "Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
        ),
        (
            "firefox",
            "PROGRAMFILES/Mozilla Firefox/firefox.exe",
            "Firefox Developer Edition.app/Contents/MacOS/firefox",
        ),
    ],
)
def test_an_application_is_found_off_the_path(
    registry, tmp_path, monkeypatch, name, windows, macos
):
    for platform, file in [("win32", windows), ("darwin", f"profile/Applications/{macos}")]:
        monkeypatch.setattr(sys, "platform", platform)
        assert not APPLICATIONS[name].is_present()
        write(tmp_path / file)
        assert APPLICATIONS[name].is_present()


def test_on_windows_code_is_its_batch_file(registry, tmp_path):
    for name in ("code", "code.cmd"):
        write(tmp_path / "bin" / name)
    assert locations.on_path("code") == str(tmp_path / "bin/code.cmd")


def test_on_macos_vs_code_and_insiders_each_get_the_extension_once(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    for edition in ("", " - Insiders"):
        bundle = tmp_path / f"profile/Applications/Visual Studio Code{edition}.app"
        code = bundle / "Contents/Resources/app/bin/code"
        write(code, f"#!/bin/sh\necho 'Code{edition}' $1 >>{tmp_path}/log")
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/code-insiders").symlink_to(code)
    APPLICATIONS["vscode"].install("aigu")
    calls = sorted((tmp_path / "log").read_text().splitlines())
    assert calls == ["Code - Insiders --install-extension", "Code --install-extension"]


def test_an_extension_that_carries_its_server_is_not_setups(tmp_path):
    write(tmp_path / "bin/code", f"#!/bin/sh\necho $1 >>{tmp_path}/log")
    write(tmp_path / "data/aigu/aigu.vsix")
    write(tmp_path / "profile/.vscode/extensions/aigu.aigu-9.0.0/server/aigu")
    vscode = APPLICATIONS["vscode"]
    assert not (vscode.is_present() or vscode.is_set_up())
    assert [finding.advice for finding in vscode.check()] == [""]
    vscode.remove()
    assert not (tmp_path / "log").exists()
