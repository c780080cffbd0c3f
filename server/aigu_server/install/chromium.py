"""Chrome, Chromium, Edge and Brave, which load the extension from a folder."""

import os
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from aigu_server.install import extension
from aigu_server.install.browser import PASTE_A_PATH, Browser
from aigu_server.install.common import user_folder
from aigu_server.install.locations import Locations
from aigu_server.install.registration import Registration, WindowsRegistration


@dataclass(frozen=True)
class Chromium(Browser):
    """A browser built on Chromium, with the folder of its profiles on each system."""

    linux: str
    macos: str
    windows: str

    def _extension(self) -> extension.Extension:
        return extension.Unpacked(self.word)

    def _profiles(self) -> Path:
        if sys.platform == "win32":
            return user_folder("LOCALAPPDATA", "AppData/Local") / self.windows / "User Data"
        if sys.platform == "darwin":
            return Path.home() / "Library" / "Application Support" / self.macos
        variable = "CHROME_CONFIG_HOME" if "CHROME_CONFIG_HOME" in os.environ else "XDG_CONFIG_HOME"
        return user_folder(variable, ".config") / self.linux

    def _registration(self) -> Registration:
        # Except on Linux, Brave looks where Chrome does.
        if self == BRAVE and sys.platform in ("darwin", "win32"):
            return CHROME._registration()
        if sys.platform == "win32":
            return WindowsRegistration.of(self.windows)
        return Registration(self._profiles() / "NativeMessagingHosts")

    def _family(self) -> Iterable[Browser]:
        return CHROME, CHROMIUM, EDGE, BRAVE

    def _id(self) -> str:
        return extension.chromium_id()

    def _origin(self) -> str:
        return f"chrome-extension://{self._id()}/"

    def _allowed(self) -> dict[str, list[str]]:
        return {"allowed_origins": [self._origin()]}

    def _host_arguments(self, manifest: Path) -> tuple[str, ...]:
        return (self._origin(),)

    def _lists_of_extensions(self) -> Iterable[Path]:
        return self._profiles().glob("*/*Preferences")

    def _clicks(self) -> str:
        scheme = "chrome" if self == CHROMIUM else self.word
        side = "on the left" if self == EDGE else "at the top right"
        return f"""\
1. Type {scheme}://extensions in the address bar, and press Enter.
2. Turn on “Developer mode” (Mode développeur), {side}, and leave it on.
3. Click “Load unpacked” (Charger l'extension non empaquetée), and choose this folder.
   In the window that opens, {PASTE_A_PATH}:

   {self._extension().path}

4. Reload the pages that were already open.

If Aigu is already on that page, just click the round arrow on its card to reload it."""


CHROME = Chromium(
    "Chrome",
    Locations(
        ("google-chrome", "google-chrome-stable"),
        macos=("Google Chrome.app/Contents/MacOS/Google Chrome",),
        windows=("Google/Chrome/Application/chrome.exe",),
    ),
    flatpaks=("com.google.Chrome",),
    snap=None,
    linux="google-chrome",
    macos="Google/Chrome",
    windows=r"Google\Chrome",
)
CHROMIUM = Chromium(
    "Chromium",
    Locations(
        ("chromium", "chromium-browser"),
        macos=("Chromium.app/Contents/MacOS/Chromium",),
        windows=("Chromium/Application/chrome.exe",),
    ),
    flatpaks=("org.chromium.Chromium",),
    snap="chromium",
    linux="chromium",
    macos="Chromium",
    windows="Chromium",
)
EDGE = Chromium(
    "Edge",
    Locations(
        ("microsoft-edge", "microsoft-edge-stable"),
        macos=("Microsoft Edge.app/Contents/MacOS/Microsoft Edge",),
        windows=("Microsoft/Edge/Application/msedge.exe",),
    ),
    flatpaks=("com.microsoft.Edge",),
    snap=None,
    linux="microsoft-edge",
    macos="Microsoft Edge",
    windows=r"Microsoft\Edge",
)
BRAVE = Chromium(
    "Brave",
    Locations(
        ("brave-browser", "brave"),
        macos=("Brave Browser.app/Contents/MacOS/Brave Browser",),
        windows=("BraveSoftware/Brave-Browser/Application/brave.exe",),
    ),
    flatpaks=("com.brave.Browser",),
    snap="brave",
    linux="BraveSoftware/Brave-Browser",
    macos="BraveSoftware/Brave-Browser",
    windows=r"BraveSoftware\Brave-Browser",
)
