"""A small LSP editor. It keeps its own text and counts its own columns."""

import json
import queue
import re
import subprocess
import threading

CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
LITERALS = {"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}}
LINE_END = re.compile(r"\r\n|\r|\n")


def position(text, offset, encoding):
    *before, line = LINE_END.split(text[:offset])
    codec, width = CODECS[encoding]
    return {"line": len(before), "character": len(line.encode(codec)) // width}


def offset_of(text, place, encoding):
    start = [0, *(match.end() for match in LINE_END.finditer(text))][place["line"]]
    codec, width = CODECS[encoding]
    return start + len(text[start:].encode(codec)[: place["character"] * width].decode(codec))


class Client:
    def __init__(
        self, command=("aigu", "serve"), *, encoding=None, settings=None, start=True, can=LITERALS
    ):
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe)
        self.encoding = encoding or "utf-16"
        self.inbox, self.notifications, self.last_id = queue.Queue(), [], 0
        threading.Thread(target=self._read, daemon=True).start()
        if start:
            capabilities = {"general": {"positionEncodings": [encoding]}} if encoding else {}
            params = {"capabilities": capabilities | can, "initializationOptions": settings}
            self.capabilities = self.request("initialize", params)["capabilities"]
            self.notify("initialized", {})

    def _read(self):
        length = 0
        while line := self.process.stdout.readline():
            if line.startswith(b"Content-Length"):
                length = int(line.split(b":")[1])
            elif line == b"\r\n":
                self.inbox.put(json.loads(self.process.stdout.read(length)))

    def write(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def notify(self, method, params, **more):
        self.write(
            json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        )

    def reply(self):
        while "method" in (message := self.inbox.get(timeout=60)):
            self.notifications.append(message)
        return message

    def ask(self, method, params):
        self.last_id += 1
        self.notify(method, params, id=self.last_id)
        return self.reply()

    def request(self, method, params):
        reply = self.ask(method, params)
        assert "error" not in reply, reply
        return reply["result"]

    def notification(self, method):
        while not any(message["method"] == method for message in self.notifications):
            self.notifications.append(self.inbox.get(timeout=60))
        found = next(message for message in self.notifications if message["method"] == method)
        self.notifications.remove(found)
        return found["params"]

    def open(self, text="", uri="file:///note.txt", language="plaintext", **habits):
        item = {"uri": uri, "languageId": language, "version": 0, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})
        return Page(self, uri, text, **habits)

    def leave(self):
        self.request("shutdown", None)
        self.notify("exit", None)
        self.process.wait(30)

    def kill(self):
        self.process.kill()
        self.process.wait()


class Page:
    """An open document, with the cursor at its end."""

    def __init__(self, client, uri, text, *, full_text=False, batch=False):
        self.client, self.uri, self.text, self.cursor = client, uri, text, len(text)
        self.full_text, self.batch = full_text, batch
        self.name = {"textDocument": {"uri": uri}}

    def at(self, offset):
        return position(self.text, offset, self.client.encoding)

    def span(self, start, end):
        return {"start": self.at(start), "end": self.at(end)}

    def replace(self, start, end, new):
        change = {"range": self.span(start, end), "text": new}
        self.text = self.text[:start] + new + self.text[end:]
        if self.cursor >= end:
            self.cursor += len(new) - (end - start)
        changes = [{"text": self.text} if self.full_text else change]
        name = {"uri": self.uri, "version": 1}
        self.client.notify(
            "textDocument/didChange", {"textDocument": name, "contentChanges": changes}
        )

    def request(self, method, **params):
        return self.client.request(f"textDocument/{method}", self.name | params)

    def apply(self, edits):
        encoding = self.client.encoding
        spans = [
            [offset_of(self.text, e["range"][end], encoding) for end in ("start", "end")]
            for e in edits
        ]
        for (start, end), edit in reversed(list(zip(spans, edits, strict=True))):
            self.replace(start, end, edit["newText"])

    def type(self, keys, *, drop=False):
        provider = self.client.capabilities["documentOnTypeFormattingProvider"]
        triggers = provider["firstTriggerCharacter"] + "".join(provider["moreTriggerCharacter"])
        for burst in (
            re.findall(rf"[^{re.escape(triggers)}]*.?", keys, re.S)[:-1] if self.batch else keys
        ):
            self.replace(self.cursor, self.cursor, burst)
            if burst[-1] in triggers:
                options = {"tabSize": 4, "insertSpaces": True}
                edits = self.request(
                    "onTypeFormatting", position=self.at(self.cursor), ch=burst[-1], options=options
                )
                self.apply([] if drop else edits)
        return self.text

    def press(self, keys):
        """Type the keys of `stumbles`."""
        for key in keys:
            at = self.cursor
            moves = {"←": at - 1, "→": at + 1, "⇤": 0, "⇥": len(self.text)}
            word = re.search(r"\w*\W*$", self.text[:at]).start()
            erasures = {"⌫": (at - 1, at), "⌦": (at, at + 1), "⌧": (word, at)}
            if key in moves:
                self.cursor = moves[key]
            elif key in erasures:
                self.replace(*erasures[key], "")
            else:
                self.type(key)
        return self.text
