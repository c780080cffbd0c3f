"""The browser extension that this version ships, as a folder or as an .xpi file."""

import base64
import hashlib
import json
import zipfile
import zlib
from pathlib import Path
from typing import Any

from aigu_server import VERSION
from aigu_server.files.atomic import replacing
from aigu_server.install.common import data_folder
from aigu_server.install.copies import Copy, Files, files_in, remove_empty_folders
from aigu_server.install.plugin_folders import shipped


def _manifest(target: str) -> dict[str, Any]:
    """Return the manifest for "chromium", "firefox" or "thunderbird"."""
    folder = shipped("browser") / "manifests"
    common, own = (json.loads((folder / f"{n}.json").read_bytes()) for n in ("common", target))
    return {**common, **own, "version": VERSION}


def files(target: str) -> Files:
    """Return every file of the extension for a target."""
    written = json.dumps(_manifest(target), indent=2) + "\n"
    return files_in(shipped("browser") / "extension") | {"manifest.json": written.encode()}


def chromium_id() -> str:
    """Return the id that Chromium derives from the key: its hash, with a to p for digits."""
    digest = hashlib.sha256(base64.b64decode(_manifest("chromium")["key"])).hexdigest()
    return "".join(chr(ord("a") + int(digit, 16)) for digit in digest[:32])


def mozilla_id(target: str) -> str:
    """Return the add-on's id in "firefox" or "thunderbird"."""
    return str(_manifest(target)["browser_specific_settings"]["gecko"]["id"])


def _folder() -> Path:
    return data_folder() / "extensions"


class Unpacked:
    """The folder that a browser built on Chromium loads, and goes on reading."""

    def __init__(self, browser: str) -> None:
        self.path = _folder() / browser
        self._copy = Copy(self.path)

    def exists(self) -> bool:
        """Tell whether set-up has written it."""
        return self._copy.exists()

    def is_current(self) -> bool:
        """Tell whether it is the one that this version ships."""
        return files("chromium").items() <= files_in(self.path).items()

    def write(self) -> None:
        """Write it afresh."""
        self._copy.write(files("chromium"))

    def remove(self) -> bool:
        """Delete it, say so, and tell whether it was there."""
        found = self._copy.remove()
        remove_empty_folders(_folder(), up_to=_folder())
        return found


class Xpi:
    """The file that Firefox or Thunderbird installs."""

    def __init__(self, target: str) -> None:
        self.path = _folder() / f"aigu-{target}.xpi"
        self._target = target

    def exists(self) -> bool:
        """Tell whether set-up has written it."""
        return self.path.exists()

    def is_current(self) -> bool:
        """Tell whether it is the one that this version ships."""
        try:
            with zipfile.ZipFile(self.path) as archive:
                packed = {name: archive.read(name) for name in archive.namelist()}
        except (OSError, zipfile.BadZipFile, zlib.error):
            return False
        return packed == files(self._target)

    def write(self) -> None:
        """Write it afresh."""
        _folder().mkdir(parents=True, exist_ok=True)
        with replacing(self.path) as file, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as xpi:
            for name, contents in files(self._target).items():
                xpi.writestr(name, contents)

    def remove(self) -> bool:
        """Delete it, say so, and tell whether it was there."""
        if found := self.exists():
            self.path.unlink()
            print(f"Removed {self.path}")
        remove_empty_folders(_folder(), up_to=_folder())
        return found


Extension = Unpacked | Xpi
