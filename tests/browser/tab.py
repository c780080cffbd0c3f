"""A field in a real browser, behind the interface of `editors`."""

import json

import pytest

from browsers import keys
from editors import Editor
from support import eventually

PLAIN = ["input", "textarea", "contenteditable"]
RICH = ["prosemirror", "lexical", "quill", "ckeditor", "tinymce", "codemirror"]
KINDS = {
    "chromium": [*PLAIN, "iframe", "shadow", "react", *RICH],
    "firefox": [*PLAIN, "prosemirror", "ckeditor"],
}

in_both_browsers = pytest.mark.parametrize("browser", KINDS, indirect=True)


def in_fields(*, but=()):
    """Run a test in each kind of field of each browser."""
    pairs = [(name, kind) for name, kinds in KINDS.items() for kind in kinds if kind not in but]
    return pytest.mark.parametrize(("browser", "kind"), pairs, indirect=["browser"])


class Tab(Editor):
    KEYS, UNDO = "⌫⌦⌧←→⇤⇥", keys.UNDO

    def __init__(self, browser, address):
        self.browser, self.address = browser, address
        self.eval, self.type = browser.eval, browser.type
        self._has_site = False
        # A new page costs more than most tests, so they share one.
        if self.eval("window.mount && location.href") != address:
            browser.open(address)

    def call(self, function, *arguments):
        return self.eval(f"{function}(...{json.dumps(arguments)})")

    def mount(self, kind, text=""):
        """Put a new field on the page, with the caret at the end of `text`."""
        self.call("mount", kind, text)
        if kind == "codemirror":
            if not self._has_site:
                self.set_site(codeEditors=True)
            eventually(self.state, "on")
        if text:
            self.press(keys.BOTTOM)

    def set_site(self, **choices):
        self._has_site = True
        self.browser.store(sites={"127.0.0.1": choices})

    def state(self):
        """What the toolbar was last told of the field."""
        return self.eval("probe().state")

    def text(self):
        return self.eval("field.text()")

    def rest(self):
        self.eval("rest()")

    def paste(self, text):
        self.call("copy", text)
        self.press(keys.COPY + keys.PASTE)

    def command(self, name):
        """Press a shortcut, and wait until it has come round by the background script."""
        asked = self.eval("probe().asked")
        self.browser.command(name)
        eventually(lambda: self.eval("probe().asked") != asked, True)
        self.rest()

    def undo_all(self):
        for _ in range(30):
            if self.text():
                self.press(self.UNDO)
        assert self.text() == ""

    def server_id(self):
        [host] = self.browser.hosts()
        return host

    def close(self):
        self.eval("window.field && delete probe().delay")
        self.call("mount", "input")
        if self._has_site:
            self.browser.store(sites={})
        self.browser.dictionary.unlink(missing_ok=True)
        assert self.eval("errors.splice(0)") == []
