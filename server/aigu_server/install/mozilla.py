"""Firefox and Thunderbird, which install the extension from an .xpi file."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from aigu_server.install import extension
from aigu_server.install.browser import PASTE_A_PATH, Browser
from aigu_server.install.common import user_folder
from aigu_server.install.locations import Locations
from aigu_server.install.registration import Registration, WindowsRegistration

_FIREFOX_CLICKS = """\
Mozilla has not signed this add-on, so ordinary Firefox keeps it only until you quit.

1. Type about:debugging#/runtime/this-firefox in the address bar, and press Enter.
2. Click “Load Temporary Add-on…” (Charger un module complémentaire temporaire…),
   and choose this file. In the window that opens, {paste}:

   {file}

3. Reload the pages that were already open.

Firefox ESR, Developer Edition and Nightly can keep it for good. There, instead:

1. Open about:config, and set xpinstall.signatures.required to false. Firefox will then
   accept any unsigned add-on that you agree to install.
2. Open about:addons, click the cog, then “Install Add-on From File…”
   (Installer un module depuis un fichier…), and choose the same file.
3. Click “Add” (Ajouter), and reload the pages that were already open."""

_THUNDERBIRD_CLICKS = """\
1. Open the menu ≡, then “Add-ons and Themes” (Modules complémentaires et thèmes).
2. Click the cog, then “Install Add-on From File…” (Installer un module depuis un fichier…),
   and choose this file. In the window that opens, {paste}:

   {file}

3. Click “Add” (Ajouter), and start a new message."""


@dataclass(frozen=True)
class Mozilla(Browser):
    """Firefox or Thunderbird."""

    macos_hosts: str
    profiles: tuple[str, ...]
    """The folders of its profiles on all systems, from the home."""
    clicks: str

    def _extension(self) -> extension.Extension:
        return extension.Xpi(self.word)

    def _registration(self) -> Registration:
        if sys.platform == "win32":
            return WindowsRegistration.of("Mozilla")
        if sys.platform == "darwin":
            return Registration(Path.home() / self.macos_hosts / "NativeMessagingHosts")
        # Even a Firefox whose profiles are in ~/.config looks here.
        return Registration(Path.home() / ".mozilla" / "native-messaging-hosts")

    def _family(self) -> Iterable[Browser]:
        return FIREFOX, THUNDERBIRD

    def _id(self) -> str:
        return extension.mozilla_id(self.word)

    def _allowed(self) -> dict[str, list[str]]:
        # One registration may serve both programs.
        return {"allowed_extensions": sorted({FIREFOX._id(), THUNDERBIRD._id()})}

    def _host_arguments(self, manifest: Path) -> tuple[str, ...]:
        return str(manifest), self._id()

    def _lists_of_extensions(self) -> Iterable[Path]:
        config = user_folder("XDG_CONFIG_HOME", ".config")
        folders = [config / self.word, config / "mozilla" / self.word]
        for folder in (*folders, *(Path.home() / place for place in self.profiles)):
            yield from folder.glob("*/extensions.json")

    def _clicks(self) -> str:
        return self.clicks.format(paste=PASTE_A_PATH, file=self._extension().path)

    def _sandbox_advice(self, kind: str) -> str:
        if (self, kind) == (FIREFOX, "Snap"):
            return (
                "On Ubuntu, it asks once whether it may start Aigu: allow that. If the extension "
                "still says “not connected”, use Firefox from Mozilla's own package."
            )
        return super()._sandbox_advice(kind)


FIREFOX = Mozilla(
    "Firefox",
    Locations(
        ("firefox", "firefox-esr"),
        macos=("Firefox*.app/Contents/MacOS/firefox",),
        windows=("*Firefox*/firefox.exe",),
    ),
    flatpaks=("org.mozilla.firefox",),
    snap="firefox",
    macos_hosts="Library/Application Support/Mozilla",
    profiles=(
        ".mozilla/firefox",
        "snap/firefox/common/.mozilla/firefox",
        "Library/Application Support/Firefox/Profiles",
        "AppData/Roaming/Mozilla/Firefox/Profiles",
    ),
    clicks=_FIREFOX_CLICKS,
)
THUNDERBIRD = Mozilla(
    "Thunderbird",
    Locations(
        ("thunderbird",),
        macos=("Thunderbird*.app/Contents/MacOS/thunderbird",),
        windows=("*Thunderbird*/thunderbird.exe",),
    ),
    flatpaks=("org.mozilla.Thunderbird", "org.mozilla.thunderbird", "org.mozilla.thunderbird_esr"),
    snap="thunderbird",
    macos_hosts="Library/Mozilla",
    profiles=(
        ".thunderbird",
        "Library/Thunderbird/Profiles",
        "AppData/Roaming/Thunderbird/Profiles",
    ),
    clicks=_THUNDERBIRD_CLICKS,
)
