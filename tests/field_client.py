"""A text field that speaks `aigu/field`, behind the interface of `editors`."""

import re

from lsp_client import CODECS


class TextField:
    CYCLE, SAVE, UNDO = "\x01", "\x02", "\x03"

    def __init__(self, client, text="", name="note", **always):
        self.client, self.value, self.cursor = client, text, len(text)
        self.always, self.undos = {"id": name} | always, []
        self.send()

    def units(self, offset):
        codec, width = CODECS[self.client.encoding]
        return len(self.value[:offset].encode(codec)) // width

    def offset(self, units):
        codec, width = CODECS[self.client.encoding]
        return len(self.value.encode(codec)[: units * width].decode(codec))

    def ask(self, typed=False, **more):
        params = {"text": self.value, "cursor": self.units(self.cursor), "typed": typed}
        self.reply = self.client.request("aigu/field", self.always | params | more)
        return self.reply

    def send(self, typed=False, **more):
        """Report the field, make the edits, and report those."""
        first = reply = self.ask(typed, **more)
        while reply["edits"]:
            self.apply(reply["edits"])
            reply = self.ask()
        return first

    def apply(self, edits):
        self.undos.append((self.value, self.cursor))
        for edit in edits:
            self.splice(self.offset(edit["start"]), self.offset(edit["end"]), edit["text"])

    def splice(self, start, end, text):
        self.value = self.value[:start] + text + self.value[end:]
        if self.cursor >= end:
            self.cursor += len(text) - (end - start)

    def change(self, start, end, text, *, typed=True):
        self.undos.append((self.value, self.cursor))
        self.splice(start, end, text)
        self.send(typed)

    def press(self, keys):
        """Type the keys of `stumbles`, and return the text."""
        for key in keys:
            at = self.cursor
            moves = {"←": at - 1, "→": at + 1, "⇤": 0, "⇥": len(self.value)}
            word = re.search(r"\w*\W*$", self.value[:at]).start()
            erasures = {"⌫": (at - 1, at), "⌦": (at, at + 1), "⌧": (word, at)}
            if key in moves:
                self.cursor = moves[key]
                if self.reply["waiting"]:
                    self.send()
            elif key in erasures:
                self.change(*erasures[key], "")
            elif key == self.UNDO:
                self.value, self.cursor = self.undos.pop()
                self.send()
            elif key in (self.CYCLE, self.SAVE):
                self.send(action="cycle" if key == self.CYCLE else "settle")
            else:
                self.change(at, at, key)
        return self.value

    type = press

    def paste(self, text):
        self.change(self.cursor, self.cursor, text, typed=False)

    def undo_all(self):
        while self.value:
            self.press(self.UNDO)

    def expect(self, text):
        assert self.value == text

    def rest(self):
        """Every key has had its reply already."""

    def words(self, spans):
        return [self.value[self.offset(s["start"]) : self.offset(s["end"])] for s in spans]
