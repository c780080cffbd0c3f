"""`aigu clip` on real displays of the tests' own: Xvfb, and Sway without a screen."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import unicodedata
from pathlib import Path

import pytest

from support import eventually, require, run

XCLIP = ["xclip", "-selection", "clipboard"]
PNG = b"\x89PNG\r\n\x1a\n\0\0deja"


class Desktop:
    def __init__(self, variables, copy, paste, text_type):
        self.variables, self._copy, self._paste, self.text_type = variables, copy, paste, text_type

    def copy(self, data, kind=None):
        data, quiet = data.encode() if isinstance(data, str) else data, subprocess.DEVNULL
        command = [*self._copy, kind or self.text_type]
        subprocess.run(command, input=data, stdout=quiet, stderr=quiet, check=True)
        eventually(lambda: self.paste(kind) == data, True)

    def paste(self, kind=None):
        return subprocess.run([*self._paste, kind or self.text_type], capture_output=True).stdout


def x11(folder):
    require(shutil.which("xclip"), "xclip")
    command = [require(shutil.which("Xvfb"), "Xvfb"), "-displayfd", "1", "-noreset"]
    server = subprocess.Popen([*command, "-screen", "0", "64x64x8"], stdout=subprocess.PIPE)
    variables = {"DISPLAY": f":{int(server.stdout.readline())}"}
    return server, Desktop(variables, [*XCLIP, "-t"], [*XCLIP, "-o", "-t"], "UTF8_STRING")


def wayland(folder):
    require(shutil.which("wl-copy"), "wl-clipboard")
    (folder / "config").write_text("xwayland disable\nswaybg_command -\n")
    # Sway does not run as root.
    user = "nobody" if os.geteuid() == 0 else None
    if user:
        shutil.chown(folder, user)
    command = [require(shutil.which("sway"), "sway"), "-c", folder / "config"]
    headless = {"WLR_BACKENDS": "headless", "WLR_RENDERER": "pixman", "XDG_RUNTIME_DIR": folder}
    server = subprocess.Popen(command, env=headless, user=user, group=65534 if user else None)
    variables = {"WAYLAND_DISPLAY": str(folder / "wayland-1"), "XDG_RUNTIME_DIR": str(folder)}
    eventually((folder / "wayland-1").exists, True)
    paste = ["wl-paste", "-n", "-t"]
    return server, Desktop(variables, ["wl-copy", "-t"], paste, "text/plain;charset=utf-8")


@pytest.fixture(autouse=True)
def no_desktop(monkeypatch):
    """The clipboard of whoever runs the tests is out of reach."""
    require(sys.platform == "linux", "Linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(params=[x11, wayland])
def desktop(request, monkeypatch, no_desktop):
    with tempfile.TemporaryDirectory() as folder:
        server, desktop = request.param(Path(folder))
        for name, value in desktop.variables.items():
            monkeypatch.setenv(name, value)
        with server:
            yield desktop
            server.terminate()


def test_only_accents_change(desktop):
    text = "\ufeff  Il a deja ete la.\r\n\tVoir https://x.fr/ete 😀\rle coeur\u00a0!\n\n"
    desktop.copy(text)
    assert b"has its accents" in run("clip").stdout
    expected = text.replace("deja ete la", "déjà été là").replace("coeur", "cœur")
    assert desktop.paste().decode() == expected
    assert b"needs no accents" in run("clip").stdout


def test_the_dictionary_and_the_options_apply(desktop):
    run("words", "add", "Zébulone")
    run("words", "add", "--never", "deja")
    desktop.copy("Zebulone a deja ete chez sa soeur, `tres` tot")
    run("clip", "--no-ligatures", "--language", "markdown")
    assert desktop.paste().decode() == "Zébulone a deja été chez sa soeur, `tres` tôt"


def test_decomposed_text_stays_decomposed(desktop):
    desktop.copy(unicodedata.normalize("NFD", "Il a déjà ete"))
    run("clip")
    assert desktop.paste().decode() == unicodedata.normalize("NFD", "Il a déjà été")


def test_a_text_larger_than_a_pipe(desktop):
    padding = "0123456789 " * 30_000
    desktop.copy(f"Il a deja ete\n{padding}\ntres tot")
    run("clip")
    assert desktop.paste().decode() == f"Il a déjà été\n{padding}\ntrès tôt"


def test_what_is_not_text_is_left_alone(desktop):
    assert b"holds no text" in run("clip", status=1).stderr
    for data, kind, reason, status in [
        (PNG, "image/png", b"holds no text", 1),
        (b"file:///tmp/deja ete", "text/uri-list", b"holds files", 1),
        (b"secret", "x-kde-passwordManagerHint", b"holds a password", 1),
        (b"d\xe9j\xe0 ete", None, b"is not UTF-8", 2),
    ]:
        desktop.copy(data, kind)
        assert reason in run("clip", status=status).stderr
        assert desktop.paste(kind) == data


def test_what_is_copied_meanwhile_wins(desktop, dictionary):
    # Reading the dictionary, a pipe here, holds the command while the user copies again.
    dictionary.parent.mkdir(parents=True)
    os.mkfifo(dictionary)
    desktop.copy("Il a deja ete")
    with subprocess.Popen(["aigu", "clip"], stderr=subprocess.PIPE) as clip:
        with dictionary.open("w"):
            desktop.copy("autre chose")
        assert b"changed meanwhile" in clip.communicate()[1]
    assert desktop.paste() == b"autre chose"


@pytest.mark.parametrize("desktop", [x11], indirect=True)
def test_an_old_program_that_offers_only_latin_1(desktop):
    desktop.copy(b"Il a d\xe9j\xe0 ete", "STRING")
    run("clip")
    assert desktop.paste().decode() == "Il a déjà été"


def test_it_says_what_is_missing(desktop, monkeypatch):
    with monkeypatch.context() as changed:
        changed.setenv("PATH", sysconfig.get_path("scripts"))
        package = b"xclip" if "DISPLAY" in desktop.variables else b"wl-clipboard"
        assert b"install your system's package " + package in run("clip", status=2).stderr
        for name in desktop.variables:
            changed.delenv(name)
        assert b"there is no desktop" in run("clip", status=2).stderr
