"""Writer on a display of its own, in a home of its own. Keys come from the X server."""

import contextlib
import json
import os
import shutil
import signal
import socket
import subprocess
import sysconfig
import tempfile
import textwrap
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from aigu_server.install import libreoffice
from aigu_server.install.plugin_folders import shipped

AIGU = str(Path(sysconfig.get_path("scripts")) / "aigu")
PROGRAMS = ("soffice", "unopkg", "Xvfb", "openbox", "xdotool")
PATIENCE = 90

UNDO, REDO, BOLD, SELECT_ALL, PASTE, SAVE, CYCLE = "↶↷𝐁∀⎗⎙↻"
UP, DOWN, SELECT_LEFT, TOP, BOTTOM = "↑↓⇐⇱⇲"
_KEYS = {
    "\n": "Return",
    "\t": "Tab",
    "⌫": "BackSpace",
    "⌦": "Delete",
    "⌧": "ctrl+BackSpace",
    "←": "Left",
    "→": "Right",
    "⇤": "Home",
    "⇥": "End",
    UP: "Up",
    DOWN: "Down",
    SELECT_LEFT: "shift+Left",
    TOP: "ctrl+Home",
    BOTTOM: "ctrl+End",
    UNDO: "ctrl+z",
    REDO: "ctrl+y",
    BOLD: "ctrl+b",
    SELECT_ALL: "ctrl+a",
    PASTE: "ctrl+v",
    SAVE: "ctrl+s",
    CYCLE: "alt+q",
}
# In milliseconds. Writer drops a key that is pressed again the moment it is released.
_SHORTEST_GAP = 6
_LAYOUT = """xkb_keymap {
  xkb_keycodes { include "evdev" }; xkb_types { include "complete" };
  xkb_compat { include "complete" }; xkb_symbols { include "pc+us" %s };
};"""
_NEW = "private:factory/swriter"
_QUIET = {
    "Office.Common/Misc": {"FirstRun": "false", "ShowTipOfTheDay": "false"},
    "Office.Common/Save/Document": {"WarnAlienFormat": "false"},
    "Office.Jobs/Jobs/org.openoffice.Office.Jobs:Job['UpdateCheck']/Arguments": {
        "AutoCheckEnabled": "false"
    },
    "Office.Writer/AutoFunction/Completion": {"Enable": "false"},
    "Office.Writer/AutoFunction/Format/ByInput": {"Enable": "false"},
    "Setup/Product": {"ooSetupLastVersion": "99.9"},
}
_PROBE_MANIFEST = """<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
  <manifest:file-entry manifest:full-path="probe.py"
      manifest:media-type="application/vnd.sun.star.uno-component;type=Python"/>
  <manifest:file-entry manifest:full-path="Jobs.xcu"
      manifest:media-type="application/vnd.sun.star.configuration-data"/>
</manifest:manifest>"""
# Writer keeps letters back for a moment when it has seen more keys coming.
_IS_AT_REST = """
import time
documents = [document for document in aigu._documents if document.is_open]
is_behind = any(d._has_news or d._keys._may_correct_until > time.monotonic() for d in documents)
aigu.main._jobs.empty() and not is_behind and not aigu._server._unanswered
"""


def environment_in(home: Path) -> dict[str, str]:
    """Return the variables that keep LibreOffice and Aigu inside `home`, even for root."""
    return {
        "HOME": str(home),
        "XDG_CONFIG_HOME": str(home / ".config"),
        "XDG_DATA_HOME": str(home / "data"),
        "UNO_SHARED_PACKAGES_CACHE": (home / "shared").as_uri(),
    }


def wait_until(is_done: Callable[[], object]) -> None:
    """Wait for a condition."""
    deadline = time.monotonic() + PATIENCE
    while not is_done():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Writer is not ready after {PATIENCE} s")
        time.sleep(0.02)


class Writer:
    """In the Python that `run` takes, `doc` is the document and `view` its window."""

    def __init__(self, home: Path) -> None:
        self.home = home
        self.dictionary = home / "data" / "aigu" / "words.txt"
        self.log = home / "log.txt"
        # The one look that needs no other package.
        own = {"SAL_USE_VCLPLUGIN": "gen", "LC_ALL": "C.UTF-8"}
        self._environment = libreoffice.environment() | environment_in(home) | own
        self._processes = contextlib.ExitStack()
        self._marks = 0
        self._added_keys: set[str] = set()

    def __enter__(self) -> "Writer":
        try:
            self._install()
            self._start()
        except BaseException:
            self._processes.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._processes.close()

    def _install(self) -> None:
        self._call(AIGU, "setup", "libreoffice")
        jobs = (shipped("libreoffice") / "registry" / "Jobs.xcu").read_text("utf-8")
        with zipfile.ZipFile(probe := self.home / "probe.oxt", "w") as archive:
            archive.write(Path(__file__).with_name("probe.py"), "probe.py")
            archive.writestr("Jobs.xcu", jobs.replace("org.aigu.Start", "org.aigu.Probe"))
            archive.writestr("META-INF/manifest.xml", _PROBE_MANIFEST)
        self._call("unopkg", "add", *(["--shared"] if os.geteuid() == 0 else []), str(probe))
        items = "".join(
            f'<item oor:path="/org.openoffice.{path}">'
            f'<prop oor:name="{name}"><value>{value}</value></prop></item>'
            for path, values in _QUIET.items()
            for name, value in values.items()
        )
        profile = self.home / ".config" / "libreoffice" / "4" / "user"
        profile.mkdir(parents=True, exist_ok=True)
        (profile / "registrymodifications.xcu").write_text(
            f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>'
        )

    def _start(self) -> None:
        screen = ("-screen", "0", "1280x720x24")
        display = self._spawn("Xvfb", "-displayfd", "1", "-noreset", *screen, out=subprocess.PIPE)
        assert display.stdout
        self._environment["DISPLAY"] = f":{int(display.stdout.readline())}"
        ready = self.home / "openbox-is-ready"
        self._spawn("openbox", "--startup", f"touch {ready}")
        wait_until(ready.exists)
        # A socket's path must be short.
        folder = self._processes.enter_context(tempfile.TemporaryDirectory())
        self._environment["AIGU_PROBE"] = f"{folder}/probe"
        with socket.socket(socket.AF_UNIX) as door:
            door.bind(self._environment["AIGU_PROBE"])
            door.listen()
            door.settimeout(PATIENCE)
            self.process = self._spawn("soffice", "--writer", "--norestore", "--nologo")
            with door.accept()[0] as connection:
                connection.settimeout(PATIENCE)
                self._probe = self._processes.enter_context(connection.makefile("rw"))
        wait_until(lambda: self.run("desktop.getCurrentComponent() is not None"))
        self.run("doc = desktop.getCurrentComponent(); view = doc.CurrentController\nNone")
        self.focus()

    def _spawn(self, *command: str, out: int | None = None) -> "subprocess.Popen[bytes]":
        with self.log.open("ab") as log:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=out or log,
                stderr=log,
                env=self._environment,
                start_new_session=True,
            )
        # Xvfb cleans up after itself if it is asked politely.
        how = signal.SIGTERM if command[0] == "Xvfb" else signal.SIGKILL
        self._processes.callback(_end, process, how)
        return process

    def _call(self, *command: str) -> str:
        done = subprocess.run(
            command, env=self._environment, capture_output=True, text=True, timeout=PATIENCE
        )
        if done.returncode:
            raise RuntimeError(f"{command[0]} failed: {done.stdout}{done.stderr}")
        return done.stdout

    def run(self, source: str) -> Any:
        """Run Python inside LibreOffice, and return the value of its last line."""
        print(json.dumps(textwrap.dedent(source).strip()), file=self._probe, flush=True)
        if not (line := self._probe.readline()):
            raise RuntimeError(f"LibreOffice has ended: {self.log.read_text()}")
        answer = json.loads(line)
        if "error" in answer:
            raise RuntimeError(answer["error"])
        return answer["value"]

    def open(self, address: str = _NEW, *, beside: bool = False, read_only: bool = False) -> None:
        """Open a document in the place of the current one, or in a new window."""
        self.run(f"""
            if not {beside}: doc.setModified(False)
            frame, target = (desktop, "_blank") if {beside} else (view.Frame, "_self")
            how = struct("beans.PropertyValue", Name="ReadOnly", Value={read_only})
            doc = frame.loadComponentFromURL({address!r}, target, 0, (how,))
            view = doc.CurrentController
            None
        """)
        self.focus()

    def focus(self) -> None:
        """Give the keyboard to the window of `view`."""
        self.run("view.Frame.ContainerWindow.toFront(), view.Frame.ComponentWindow.setFocus()")
        wait_until(lambda: self.run("desktop.getCurrentFrame() == view.Frame"))
        handle = self.run("view.Frame.ContainerWindow.getWindowHandle((), 6).WindowHandle")
        self._call("xdotool", "windowactivate", "--sync", str(handle))

    def xdotool(self, *arguments: str) -> None:
        """Move the mouse, or press keys by their X names."""
        self._call("xdotool", *arguments)

    def type(self, keys: str, gap: float = 0) -> None:
        """Press keys, `gap` seconds apart, and wait until Writer has read them."""
        names = [_KEYS.get(key, f"U{ord(key):04X}") for key in keys]
        self._add_to_keyboard({key for key in keys if key not in _KEYS and not key.isascii()})
        self.xdotool("key", "--delay", str(max(round(gap * 1000), _SHORTEST_GAP)), *names, "F6")
        self._marks += 1
        wait_until(lambda: self.run("marks") >= self._marks)

    def _add_to_keyboard(self, characters: set[str]) -> None:
        """xdotool would borrow a key for each, and give it back before Writer has looked it up."""
        if characters <= self._added_keys:
            return
        self._added_keys = characters
        keys = (f"key <FK{n}> {{ [ U{ord(c):04X} ] }};" for n, c in enumerate(characters, 13))
        (layout := self.home / "layout.xkb").write_text(_LAYOUT % " ".join(keys))
        self._call("xkbcomp", str(layout), self._environment["DISPLAY"])

    def rest(self) -> None:
        """Wait until the server owes nothing."""
        wait_until(lambda: self.run(_IS_AT_REST) and self.run(_IS_AT_REST))

    def command(self, address: str) -> None:
        """Do what an entry of a menu does, such as "org.aigu:accent" or ".uno:Undo"."""
        self.run(f"""
            helper = service("frame.DispatchHelper")
            helper.executeDispatch(view.Frame, {address!r}, "", 0, ())
        """)
        self.rest()

    def text(self) -> str:
        """Return the document's main text."""
        return str(self.run("doc.Text.String"))

    def server_id(self) -> int | None:
        """Return the server's process id, if it is running."""
        number: int | None = self.run("""
            process = aigu._server._process
            process and process._child and process._child.pid
        """)
        return number

    def photograph(self, path: Path) -> None:
        """Save a picture of the screen."""
        from PIL import ImageGrab

        ImageGrab.grab(xdisplay=self._environment["DISPLAY"]).save(path)


def _end(process: "subprocess.Popen[bytes]", how: signal.Signals) -> None:
    """End a program and its children."""
    with contextlib.suppress(ProcessLookupError), process:
        os.killpg(process.pid, how)


def missing_program() -> str | None:
    """Return the name of a program that is needed, and is not installed."""
    return next((name for name in PROGRAMS if not shutil.which(name)), None)
