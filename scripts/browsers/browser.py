"""What the drivers of Chromium and Firefox have in common."""

import json
import os
import shlex
import sysconfig
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, TypeVar

from browsers.builds import build_extension
from browsers.keys import Key, key_for, shortcut

AIGU = str(Path(sysconfig.get_path("scripts")) / "aigu")

Started = TypeVar("Started", bound="Browser")


class Browser(ABC):
    """A headless browser with one tab, for a new user whose home is `home`."""

    name: str

    def __init__(self, home: Path, probe: Path | None = None) -> None:
        self.home = home
        self.dictionary = home / "data" / "aigu" / "words.txt"
        self.extension = build_extension(home / "extension", self.name, probe)
        self.manifest = json.loads((self.extension / "manifest.json").read_bytes())
        self._environment = os.environ | {"HOME": str(home), "XDG_DATA_HOME": str(home / "data")}
        self._cleanup = ExitStack()

    def __enter__(self: Started) -> Started:
        try:
            self._start()
        except BaseException:
            self._cleanup.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def _register_host(self, folder: Path, **allowed: list[str]) -> None:
        """Let the browser start `aigu host`, through a script that notes each process's id."""
        launcher, ids = self.home / "host", self.home / "host-ids"
        ids.touch()
        launcher.write_text(
            f"#!/bin/sh\necho $$ >>{shlex.quote(str(ids))}\nexec {shlex.quote(AIGU)} host\n"
        )
        launcher.chmod(0o755)
        manifest = {"name": "aigu", "description": "Aigu", "type": "stdio", "path": str(launcher)}
        folder.mkdir(parents=True)
        (folder / "aigu.json").write_text(json.dumps(manifest | allowed))

    def hosts_started(self) -> list[int]:
        """Return the process id of every host that this browser has started."""
        return [int(line) for line in (self.home / "host-ids").read_text().split()]

    def hosts(self) -> list[int]:
        """Return those that still run."""
        return [host for host in self.hosts_started() if Path(f"/proc/{host}/exe").exists()]

    def type(self, keys: str, gap: float = 0) -> None:
        """Press a key every `gap` seconds, whether or not the page has taken the last one."""
        self.press([key_for(key) for key in keys], gap)

    def command(self, name: str) -> None:
        """Press the shortcut of one of the extension's commands."""
        self.press([shortcut(self.manifest["commands"][name]["suggested_key"]["default"])])

    @abstractmethod
    def _start(self) -> None: ...

    @abstractmethod
    def open(self, address: str) -> None:
        """Load a page in the tab."""

    @abstractmethod
    def eval(self, expression: str) -> Any:
        """Return the value of a JavaScript expression in the page, awaited if it is a promise."""

    @abstractmethod
    def press(self, keys: Sequence[Key], gap: float = 0) -> None:
        """As `type`."""

    @abstractmethod
    def compose(self, text: str, *, commit: bool = False) -> None:
        """Show `text` as an input method's unfinished text, or else finish with it."""

    @abstractmethod
    def click(self, x: float, y: float) -> None:
        """Click at a point of the page."""

    @abstractmethod
    def store(self, **items: object) -> None:
        """Write to the extension's storage, as its options page does."""

    @abstractmethod
    def screenshot(self, path: Path) -> None:
        """Save a picture of the page."""
