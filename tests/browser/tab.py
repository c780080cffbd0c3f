"""A field in a real browser, behind the interface of `editors`."""

import json
import re
from contextlib import contextmanager
from typing import NamedTuple

import pytest

from browsers import keys
from editors import Editor
from stumbles import learned_words
from support import eventually

PLAIN = ["input", "textarea", "contenteditable"]
RICH = ["prosemirror", "lexical", "quill", "ckeditor", "tinymce", "codemirror"]
KINDS = {
    "chromium": [*PLAIN, "iframe", "shadow", "react", *RICH],
    "firefox": [*PLAIN, "prosemirror", "ckeditor"],
}

MOVES = f"←→⇤⇥{keys.UP}{keys.DOWN}{keys.TOP}{keys.BOTTOM}{keys.SELECT_LEFT}"
USUAL_SITE = {"on": True, "codeEditors": False, "language": ""}

in_both_browsers = pytest.mark.parametrize("browser", KINDS, indirect=True)


def in_fields(*, but=()):
    """Run a test in each kind of field of each browser."""
    pairs = [(name, kind) for name, kinds in KINDS.items() for kind in kinds if kind not in but]
    return pytest.mark.parametrize(("browser", "kind"), pairs, indirect=["browser"])


class Part(NamedTuple):
    """Something that Aigu has drawn. Its kind is "underline", or else its ARIA role."""

    kind: str
    text: str
    middle: list[float]


class Tab(Editor):
    KEYS, UNDO = "⌫⌦⌧←→⇤⇥", keys.UNDO

    def __init__(self, browser, address):
        self.browser, self.address = browser, address
        self.eval, self.type = browser.eval, browser.type
        self._has_site = False
        # A new page costs more than most tests, so they share one.
        if self.eval("window.mount && location.href") != address:
            self.reload()

    def reload(self):
        self.browser.open(self.address)
        self.call("mount", "input")

    def call(self, function, *arguments):
        return self.eval(f"{function}(...{json.dumps(arguments)})")

    def mount(self, kind, text=""):
        """Put a new field on the page, with the caret at the end of `text`."""
        if kind == "codemirror" and not self._has_site:
            self.set_site(codeEditors=True)
        self.call("mount", kind, text)
        if text:
            self.press(keys.BOTTOM)

    def set_site(self, **choices):
        self._has_site = bool(choices)
        self.browser.store(sites={"127.0.0.1": choices})
        eventually(lambda: json.loads(self.eval("probe().site ?? '{}'")), USUAL_SITE | choices)

    def state(self):
        """What the toolbar was last told of the field."""
        return self.eval("probe().state")

    def text(self):
        return self.eval("field.text()")

    def asked(self):
        """How many requests this page has made of the host."""
        return int(self.eval("probe().asked ?? 0"))

    def learned(self):
        return learned_words(self.browser.dictionary)

    def drawn(self, *kinds):
        return [Part(*part) for part in self.eval("drawn()") if part[0] in kinds]

    def underlined(self):
        return [part.text for part in self.drawn("underline")] + self.eval("highlighted()")

    def point_of(self, word):
        """The middle of a word. In a form control it must be underlined."""
        places = [part.middle for part in self.drawn("underline") if part.text == word]
        return places[0] if places else self.call("pointOf", word)

    def click(self, selector):
        self.browser.click(*self.call("middleOf", selector))

    @contextmanager
    def edits_held(self):
        """Keep any reply that has edits on its way, until the block ends."""
        self.eval("probe().hold = 'yes'")
        try:
            yield
        finally:
            self.eval("delete probe().hold")
        self.rest()

    @contextmanager
    def late_edit(self, keys):
        """Type `keys`, whose accents arrive only after the block."""
        with self.edits_held():
            self.type(keys)
            eventually(lambda: self.eval("probe().holding"), "yes")
            yield

    def press(self, typed):
        """Editors hear that the caret has moved only once no key is waiting, so stop there too."""
        for part in re.findall(f"[{MOVES}]+|[^{MOVES}]+", typed):
            super().press(part)

    def rest(self):
        self.eval("rest()")

    def paste(self, text):
        self.call("copy", text)
        self.press(keys.COPY + keys.PASTE)

    def command(self, name):
        """Press a shortcut, and wait until it has come round by the background script."""
        asked = self.asked()
        self.browser.command(name)
        eventually(lambda: self.asked() > asked, True)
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
        self.eval("window.field && delete probe().delay && delete window.onSend")
        self.call("mount", "input")
        if self._has_site:
            self.set_site()
        if self.learned():
            self.browser.dictionary.write_text("")
        assert self.eval("errors.splice(0)") == []
