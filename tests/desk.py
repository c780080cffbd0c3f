"""A user at a keyboard, straight on the server's typing rules, with no process in between."""

from aigu.markup import scanner_for
from aigu.text.letters import letter_edits
from aigu_server.editing.gestures import Report
from aigu_server.editing.windows import TRIGGERS
from aigu_server.editing.workspace import Workspace
from aigu_server.settings import Settings


class Desk:
    def __init__(self, text="", language="", *, workspace=None, dictionary=None, **settings):
        self.problems, self.news = [], []
        self.workspace = workspace or Workspace(
            Settings(**settings), dictionary, self.problems.append, self.news.append
        )
        self.buffer = self.workspace.open(str(id(self)), text, scanner_for(language, ""))
        self.cursor = len(text)

    @property
    def text(self):
        return self.buffer.document.text()

    def replace(self, start, end, new):
        self.buffer.follow([Report(start, end, new)])
        if self.cursor >= end:
            self.cursor += len(new) - (end - start)
        elif self.cursor > start:
            self.cursor = start

    def correct(self, old, new):
        start = self.text.rindex(old)
        self.replace(start, start + len(old), new)

    def paste(self, text):
        self.replace(self.cursor, self.cursor, text)

    def apply(self, revisions):
        for start, old, new, _ in reversed(revisions):
            for low, high, letters in reversed(list(letter_edits(old, new))):
                self.replace(start + low, start + high, letters)

    def type(self, keys, *, drop=False):
        """Type `keys`, where \\b is the backspace key, and return the text."""
        for key in keys:
            self.replace(self.cursor - (key == "\b"), self.cursor, key.strip("\b"))
            if key in TRIGGERS:
                revisions = self.workspace.round(self.buffer, self.cursor)
                self.apply([] if drop else revisions)
        return self.text
