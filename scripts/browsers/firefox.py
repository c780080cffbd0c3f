"""Firefox, driven by Marionette, with keys that enter by the window as a keyboard's do."""

import json
import shutil
import subprocess
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from marionette_driver.addons import Addons
from marionette_driver.marionette import Marionette

from browsers.browser import Browser
from browsers.keys import Key

PREFERENCES = {
    # The system picks a port, and Firefox writes it in the profile.
    "marionette.port": 0,
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.region.update.enabled": False,
    "browser.safebrowsing.update.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "toolkit.telemetry.enabled": False,
}
# Only keys that are marked as a test's get the system's bindings, such as Ctrl+Backspace.
KEYBOARD = """
const keyboard = (window.testKeyboard ??= Cc["@mozilla.org/text-input-processor;1"]
  .createInstance(Ci.nsITextInputProcessor));
keyboard.beginInputTransactionForTests(window);
"""
PRESS = """
const [keys, gap, done] = arguments, started = Date.now();
(async () => {
  for (const [index, [key, code, keyCode, modifiers]] of keys.entries()) {
    const wait = started + index * gap - Date.now();
    if (gap) await new Promise((wake) => window.setTimeout(wake, wait));
    const inits = [...modifiers.map((key) => ({ key })), { key, code, keyCode }];
    const events = inits.map((init) => new window.KeyboardEvent("", init));
    for (const event of events) keyboard.keydown(event);
    for (const event of events.reverse()) keyboard.keyup(event);
  }
})().then(done, (error) => done({ error: String(error) }));
"""
ALLOW_IN_PRIVATE_WINDOWS = """
const [id, done] = arguments;
const { ExtensionPermissions } = ChromeUtils.importESModule(
  "resource://gre/modules/ExtensionPermissions.sys.mjs");
ExtensionPermissions.add(id, { permissions: ["internal:privateBrowsingAllowed"], origins: [] })
  .then(() => done());
"""
COMPOSE = """
const [text, commit, done] = arguments;
if (commit) keyboard.commitCompositionWith(text);
else {
  keyboard.setPendingCompositionString(text);
  keyboard.appendClauseToPendingComposition(text.length, keyboard.ATTR_RAW_CLAUSE);
  keyboard.setCaretInPendingComposition(text.length);
  keyboard.flushPendingComposition();
}
done();
"""


def find_firefox() -> str | None:
    """Return the program's path."""
    return shutil.which("firefox-esr") or shutil.which("firefox")


class Firefox(Browser):
    name = "firefox"
    find_program = staticmethod(find_firefox)
    preferences: Mapping[str, object] = PREFERENCES

    def _start(self) -> None:
        self._id = self.manifest["browser_specific_settings"]["gecko"]["id"]
        hosts = self.home / ".mozilla" / "native-messaging-hosts"
        self._register_host(hosts, allowed_extensions=[self._id])
        self.marionette = Marionette("127.0.0.1", port=self._launch())
        self.marionette.start_session()
        self._cleanup.callback(self.marionette.delete_session)
        self.marionette.timeout.script = 600
        self._in_window(ALLOW_IN_PRIVATE_WINDOWS, self._id)
        Addons(self.marionette).install(str(self.extension), temp=True)
        self._wait_for_first_run()

    def _wait_for_first_run(self) -> None:
        """That page would otherwise take the focus at any moment."""
        while len(self.marionette.window_handles) < 2:
            time.sleep(0.05)

    def _launch(self) -> int:
        profile = self.home / "profile"
        profile.mkdir()
        lines = (
            f'user_pref("{key}", {json.dumps(value)});\n' for key, value in self.preferences.items()
        )
        (profile / "user.js").write_text("".join(lines))
        flags = ["--headless", "--no-remote", "--marionette", "--remote-allow-system-access"]
        process = subprocess.Popen(
            [self.find_program() or self.name, *flags, "--profile", profile],
            env=self._environment | {"MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"},
            stdout=self._cleanup.enter_context((self.home / "firefox.log").open("wb")),
            stderr=subprocess.STDOUT,
        )
        self._cleanup.callback(process.wait)
        self._cleanup.callback(process.terminate)
        port = profile / "MarionetteActivePort"
        while not (port.exists() and port.read_text()):
            if process.poll() is not None:
                raise RuntimeError(f"Firefox did not start: see {self.home / 'firefox.log'}")
            time.sleep(0.05)
        return int(port.read_text())

    def _in_window(self, script: str, *arguments: object) -> None:
        self.marionette.set_context("chrome")
        try:
            if failure := self.marionette.execute_async_script(script, arguments):
                raise RuntimeError(failure)
        finally:
            self.marionette.set_context("content")

    def open(self, address: str) -> None:
        self.marionette.navigate(address)
        self.marionette.switch_to_window(self.marionette.current_window_handle, focus=True)
        self._in_window("window.gBrowser.selectedBrowser.focus(); arguments[0]();")

    @contextmanager
    def private_window(self) -> Iterator[None]:
        """Use a private window's tab for the time of the block."""
        first = self.marionette.current_window_handle
        self.marionette.switch_to_window(self.marionette.open("window", private=True)["handle"])
        try:
            yield
        finally:
            self.marionette.close()
            self.marionette.switch_to_window(first)

    def eval(self, expression: str) -> Any:
        return self.marionette.execute_script(f"return ({expression});", sandbox=None)

    def press(self, keys: Sequence[Key], gap: float = 0) -> None:
        described = [[key.name, key.code, key.number, list(key.modifiers)] for key in keys]
        self._in_window(KEYBOARD + PRESS, described, gap * 1000)

    def compose(self, text: str, *, commit: bool = False) -> None:
        self._in_window(KEYBOARD + COMPOSE, text, commit)

    def click(self, x: float, y: float) -> None:
        mouse = self.marionette.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(round(x), round(y)).click().perform()

    def store(self, **items: object) -> None:
        self._in_window(
            """const [id, items, done] = arguments;
            const { ExtensionStorageIDB: storage } = ChromeUtils.importESModule(
              "resource://gre/modules/ExtensionStorageIDB.sys.mjs");
            const { extension } = WebExtensionPolicy.getByID(id);
            storage.open(storage.getStoragePrincipal(extension))
              .then((base) => base.set(items))
              .then((changes) => changes && storage.notifyListeners(id, changes))
              .then(() => done());""",
            self._id,
            items,
        )

    def screenshot(self, path: Path) -> None:
        path.write_bytes(self.marionette.screenshot(format="binary", full=False))
