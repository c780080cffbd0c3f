"""Chromium, driven by Playwright, with keys sent straight by its debugging protocol."""

import asyncio
import shutil
import threading
import time
from collections.abc import Coroutine, Sequence
from pathlib import Path
from typing import Any, TypeVar

from playwright.async_api import async_playwright

from browsers.browser import Browser
from browsers.keys import Key

Result = TypeVar("Result")

ORIGIN = "chrome-extension://lplnaieppaohdlnhpckkdjcobjlgcehc/"
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
MODIFIER_BITS = {"Alt": 1, "Control": 2, "Shift": 8}


def find_chromium() -> str | None:
    """Return the program's path."""
    return shutil.which("chromium") or shutil.which("chromium-browser")


def _key_events(key: Key) -> list[dict[str, object]]:
    common: dict[str, object] = {
        "key": key.name,
        "code": key.code,
        "windowsVirtualKeyCode": key.number,
        "modifiers": sum(MODIFIER_BITS[name] for name in key.modifiers),
    }
    if "Alt" in key.modifiers:
        # Without it the browser ignores a key that the page leaves, such as an extension's.
        common["nativeVirtualKeyCode"] = key.number
    text = "\r" if key.name == "Enter" else key.name
    is_text = len(text) == 1 and not key.modifiers
    down = {"type": "keyDown", "text": text} if is_text else {"type": "rawKeyDown"}
    return [common | down, common | {"type": "keyUp"}]


class Chromium(Browser):
    """`page` and `context` are Playwright's asynchronous ones: pass their calls to `run`."""

    name = "chromium"
    window = 800, 600
    pixel_ratio = 1

    def run(self, call: Coroutine[Any, Any, Result]) -> Result:
        """Wait for one of Playwright's calls."""
        return asyncio.run_coroutine_threadsafe(call, self._loop).result()

    def _start(self) -> None:
        self._register_host(
            self.home / "profile" / "NativeMessagingHosts", allowed_origins=[ORIGIN]
        )
        # Playwright's event loop and pynvim's cannot share a thread.
        self._loop = asyncio.new_event_loop()
        threading.Thread(target=self._loop.run_forever, daemon=True).start()
        self._cleanup.callback(self._loop.call_soon_threadsafe, self._loop.stop)
        playwright = self.run(async_playwright().start())
        self._cleanup.callback(lambda: self.run(playwright.stop()))
        self.context = self.run(
            playwright.chromium.launch_persistent_context(
                self.home / "profile",
                executable_path=find_chromium(),
                args=[*OFFLINE, f"--load-extension={self.extension}"],
                ignore_default_args=["--disable-extensions"],
                env={**self._environment},
                viewport={"width": self.window[0], "height": self.window[1]},
                device_scale_factor=self.pixel_ratio,
            )
        )
        self._cleanup.callback(lambda: self.run(self.context.close()))
        self.page = self.context.pages[0]
        self.protocol = self.run(self.context.new_cdp_session(self.page))
        # The first-run page would otherwise take the focus at any moment.
        while len(self.context.pages) < 2:
            time.sleep(0.02)

    def in_background(self, function: str, argument: object = None) -> Any:
        """Call a JavaScript function in the extension's service worker."""

        async def call() -> Any:
            while not self.context.service_workers:
                await asyncio.sleep(0.02)
            return await self.context.service_workers[-1].evaluate(function, argument)

        return self.run(call())

    def open(self, address: str) -> None:
        self.run(self.page.goto(address))
        self.run(self.page.bring_to_front())

    def eval(self, expression: str) -> Any:
        return self.run(self.page.evaluate(expression))

    def press(self, keys: Sequence[Key], gap: float = 0) -> None:
        async def send() -> None:
            sent, started = [], self._loop.time()
            for index, key in enumerate(keys):
                await asyncio.sleep(started + index * gap - self._loop.time())
                for event in _key_events(key):
                    call = self.protocol.send("Input.dispatchKeyEvent", event)
                    sent.append(asyncio.create_task(call))
            await asyncio.gather(*sent)

        self.run(send())

    def compose(self, text: str, *, commit: bool = False) -> None:
        if commit:
            self.run(self.protocol.send("Input.insertText", {"text": text}))
        else:
            draft = {"text": text, "selectionStart": len(text), "selectionEnd": len(text)}
            self.run(self.protocol.send("Input.imeSetComposition", draft))

    def click(self, x: float, y: float) -> None:
        self.run(self.page.mouse.click(x, y))

    def store(self, **items: object) -> None:
        self.in_background("items => chrome.storage.local.set(items)", items)

    def screenshot(self, path: Path) -> None:
        self.run(self.page.screenshot(path=path))
