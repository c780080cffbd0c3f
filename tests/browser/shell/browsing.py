"""What a user does with the extension's button and pages, in Chromium."""

import json
import os
import shutil
import signal
from contextlib import contextmanager, suppress

from browsers.chromium import ORIGIN, Chromium, find_chromium
from support import eventually, require

SITE = "127.0.0.1"
BARE, ACCENTED = "l'eleve a deja pense a ca. ", "l'élève a déjà pensé à ça. "
OFF = {"on": False, "codeEditors": False, "language": ""}


@contextmanager
def started(home, *, in_french=False):
    require(find_chromium(), "Chromium")
    browser = Chromium(home)
    if in_french:
        # Debian's Chromium speaks only English, unless another package is installed.
        shutil.rmtree(browser.extension / "_locales" / "en")
        manifest = browser.manifest | {"default_locale": "fr"}
        (browser.extension / "manifest.json").write_text(json.dumps(manifest))
    with browser:
        eventually(lambda: len(browser.context.pages), 2)
        welcome = Page(browser, browser.context.pages[1])
        eventually(lambda: welcome.eval("document.querySelector('#state')?.className"), "pill on")
        yield browser, welcome


class Page:
    """Playwright's page, with calls that wait."""

    def __init__(self, browser, page):
        self.browser, self.page = browser, page

    def __getattr__(self, name):
        method = getattr(self.page, "evaluate" if name == "eval" else name)
        return lambda *arguments, **options: self.browser.run(method(*arguments, **options))

    def shows(self, selector, text):
        eventually(lambda: self.inner_text(selector), text)

    def texts(self, selector):
        return self.browser.run(self.page.locator(selector).all_inner_texts())


def own_page(browser, name):
    tab = Page(browser, browser.run(browser.context.new_page()))
    tab.goto(f"{ORIGIN}{name}.html")
    return tab


def popup(browser):
    """A headless browser has no toolbar. In a tab behind, the popup too sees the tab in front."""
    count = len(browser.context.pages)
    browser.in_background("() => chrome.tabs.create({ url: 'popup.html', active: false })")
    eventually(lambda: len(browser.context.pages), count + 1)
    tab = Page(browser, browser.context.pages[-1])
    tab.wait_for_selector(".pill")
    return tab


def button(browser):
    """Return the toolbar button's title and badge."""
    return browser.in_background(
        """async () => {
          const [{ id: tabId }] = await chrome.tabs.query({ active: true });
          const { action } = chrome;
          return Promise.all([action.getTitle({ tabId }), action.getBadgeText({ tabId })]);
        }"""
    )


def stored(browser, key):
    return browser.in_background("key => chrome.storage.local.get(key)", key).get(key)


def visit(browser, pages, kind="textarea", text=""):
    browser.open(pages)
    browser.eval(f"mount({kind!r}, {text!r})")


def types(browser, keys, expected):
    browser.type(keys)
    eventually(lambda: browser.eval("field.text()"), expected)


def stop_hosts(browser):
    for host in browser.hosts():
        with suppress(ProcessLookupError):
            os.kill(host, signal.SIGKILL)
    eventually(browser.hosts, [])


@contextmanager
def without_host(browser):
    manifest = browser.home / "profile" / "NativeMessagingHosts" / "aigu.json"
    away = manifest.rename(manifest.with_suffix(".away"))
    stop_hosts(browser)
    try:
        yield
    finally:
        away.rename(manifest)
