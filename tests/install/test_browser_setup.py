"""`aigu setup` and `aigu doctor` for browsers, in a home of the test's own."""

import json
import shutil
import sys
import zipfile

import pytest

from aigu_server.install import extension
from aigu_server.install.applications import APPLICATIONS
from support import ROOT, run

CHROMIUM_ID = "lplnaieppaohdlnhpckkdjcobjlgcehc"
MOZILLA_HOST = ".mozilla/native-messaging-hosts/aigu.json"
CHROME_HOST = ".config/google-chrome/NativeMessagingHosts/aigu.json"
SUPPORT = "Library/Application Support"


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    for name in ("XDG_CONFIG_HOME", "CHROME_CONFIG_HOME"):
        monkeypatch.delenv(name, raising=False)
    return tmp_path


def files(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def check(name):
    findings = list(APPLICATIONS[name].check())
    lines = (f"{'PROBLEM ' * problem}{text}. {advice}" for text, advice, problem in findings)
    return "\n".join(lines)


def install(name, program=None):
    APPLICATIONS[name].install(str(program or shutil.which("aigu")))


def test_chrome_from_setup_to_removal(home):
    printed = run("setup", "chrome").stdout.decode()
    folder = home / "data/aigu/extensions/chrome"
    assert "chrome://extensions" in printed
    assert f"   {folder}\n" in printed
    assert files(folder) > files(ROOT / "editors/browser/extension")
    assert {"key", "manifest_version"} <= json.loads((folder / "manifest.json").read_text()).keys()
    host = json.loads((home / CHROME_HOST).read_text())
    assert host["allowed_origins"] == [f"chrome-extension://{CHROMIUM_ID}/"]
    assert (host["name"], host["path"]) == ("aigu", shutil.which("aigu"))

    report = run("doctor").stdout.decode()
    assert f"Chrome starts {host['path']}, which answers with accents" in report
    assert "No usual profile of Chrome lists the extension" in report
    assert not (home / "data/aigu/words.txt").exists()

    run("setup", "chrome", "--remove")
    assert not [name for name in files(home) if "aigu" in name]
    assert not folder.parent.exists()


@pytest.mark.parametrize("name", ["firefox", "thunderbird"])
def test_the_add_on_and_its_host(home, capsys, name):
    install(name)
    package = home / f"data/aigu/extensions/aigu-{name}.xpi"
    assert f"   {package}\n" in capsys.readouterr().out
    manifest = json.loads(zipfile.ZipFile(package).read("manifest.json"))
    assert ("compose" in manifest["permissions"]) == (name == "thunderbird")
    allowed = json.loads((home / MOZILLA_HOST).read_text())["allowed_extensions"]
    assert allowed == [manifest["browser_specific_settings"]["gecko"]["id"]]
    assert "answers with accents" in check(name)
    # Firefox would leave its profiles in ~/.config for an empty ~/.mozilla/firefox.
    assert [path.name for path in (home / ".mozilla").iterdir()] == ["native-messaging-hosts"]


@pytest.mark.parametrize(
    ("name", "linux", "macos"),
    [
        ("chrome", ".config/google-chrome", f"{SUPPORT}/Google/Chrome"),
        ("chromium", ".config/chromium", f"{SUPPORT}/Chromium"),
        ("edge", ".config/microsoft-edge", f"{SUPPORT}/Microsoft Edge"),
        ("brave", ".config/BraveSoftware/Brave-Browser", f"{SUPPORT}/Google/Chrome"),
        ("firefox", ".mozilla", f"{SUPPORT}/Mozilla"),
        ("thunderbird", ".mozilla", "Library/Mozilla"),
    ],
)
def test_where_each_browser_looks(home, monkeypatch, name, linux, macos):
    for platform, folder in [("linux", linux), ("darwin", macos)]:
        monkeypatch.setattr(sys, "platform", platform)
        install(name)
        [manifest] = home.rglob("aigu.json")
        assert manifest.parents[1] == home / folder
        assert APPLICATIONS[name].remove()
        assert files(home) == set()


@pytest.mark.parametrize(
    ("platform", "first", "second"),
    [("linux", "firefox", "thunderbird"), ("darwin", "brave", "chrome")],
)
def test_a_shared_registration_stays_for_the_other(home, monkeypatch, platform, first, second):
    monkeypatch.setattr(sys, "platform", platform)
    install(first)
    install(second)
    APPLICATIONS[first].remove()
    assert "answers with accents" in check(second)
    assert "starts" not in check(first)
    assert not APPLICATIONS[first].remove()
    APPLICATIONS[second].remove()
    assert files(home) == set()


def test_a_host_that_the_user_registered_is_checked_and_kept(home):
    install("chrome")
    own = json.loads((home / CHROME_HOST).read_text()) | {"description": "mine"}
    (home / CHROME_HOST).write_text(json.dumps(own))
    APPLICATIONS["chrome"].remove()
    assert files(home) == {CHROME_HOST}
    assert "answers with accents" in check("chrome")


def test_a_stale_extension_is_found_and_replaced(home, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(extension, "files_in", lambda folder: {"old/gone.js": b""})
        install("chrome")
        install("firefox")
    for name in ("chrome", "firefox"):
        assert "PROBLEM" in check(name).splitlines()[0]
        install(name)
        assert "PROBLEM" not in check(name)
    assert not (home / "data/aigu/extensions/chrome/old").exists()
    (home / "data/aigu/extensions/aigu-firefox.xpi").write_text("cut short")
    assert "or damaged" in check("firefox")


@pytest.mark.parametrize("damage", ["{", "[]", {"allowed_origins": []}, {"path": "aigu"}, None])
def test_a_damaged_registration(home, damage):
    install("chrome")
    path = home / CHROME_HOST
    if isinstance(damage, dict):
        damage = json.dumps(json.loads(path.read_text()) | damage)
    path.write_text(damage) if damage else path.unlink()
    [problem] = [line for line in check("chrome").splitlines() if "PROBLEM" in line]
    assert "Run `aigu setup chrome` again" in problem


@pytest.mark.parametrize(
    ("script", "fault"),
    [
        (None, "does not run: No such file"),
        ("echo >&2 ImportError: numpy; exit 1", "fails: ImportError: numpy"),
        ("echo Welcome; exec aigu host", "does not answer as Aigu does"),
        ("exec aigu host --model /nowhere", "fails: aigu: "),
        ('aigu host | sed \'s/"version": "./"version": "9/\'', "is Aigu 9."),
    ],
)
def test_a_host_that_does_not_work(home, script, fault):
    if script:
        (home / "host").write_text(f"#!/bin/sh\n{script}\n")
        (home / "host").chmod(0o755)
    install("chrome", home / "host")
    assert f"PROBLEM Chrome starts {home / 'host'}, which {fault}" in check("chrome")


@pytest.mark.parametrize(
    ("name", "listing", "identity"),
    [
        ("edge", ".config/microsoft-edge/Profile 2/Secure Preferences", CHROMIUM_ID),
        ("firefox", ".config/mozilla/firefox/x.default/extensions.json", "aigu@aigu.invalid"),
    ],
)
def test_it_notices_the_browser_and_then_the_extension_in_it(home, name, listing, identity):
    (home / listing).parent.mkdir(parents=True)
    (home / listing).write_text("{}")
    assert f"Run `aigu setup {name}`" in check(name)
    install(name)
    (home / listing).write_text(json.dumps({identity: {}}))
    assert f"lists the extension: {(home / listing).parent}" in check(name)


@pytest.mark.parametrize(
    ("name", "trace", "advice"),
    [
        ("chromium", "snap/chromium", "A Snap may not start other programs"),
        ("firefox", "snap/firefox", "it asks once whether it may start Aigu"),
        ("firefox", ".var/app/org.mozilla.firefox", "A Flatpak may not start other programs"),
    ],
)
def test_snap_and_flatpak_are_told_of(home, capsys, name, trace, advice):
    (home / trace).mkdir(parents=True)
    install(name)
    assert advice in capsys.readouterr().out
    assert advice in check(name)
