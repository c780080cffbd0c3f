"""A bare LSP editor that types at the end of a document.

As a program, it types its standard input through `aigu serve` and prints the result.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from typing import Any

AIGU = ("aigu", "serve")
_WORD_KEYS = re.compile(r"[^\s.,;:!?)\]}\"»”…]*.?", re.DOTALL)


class Editor:
    """A server process with an empty personal dictionary, and one open document."""

    def __init__(self, command: Sequence[str] = AIGU) -> None:
        self._data = tempfile.TemporaryDirectory()
        environment = os.environ | {"XDG_DATA_HOME": self._data.name}
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment)
        self.lines = [""]
        self._name: dict[str, Any] = {}
        self._count = 0
        capabilities = {"general": {"positionEncodings": ["utf-32"]}}
        self._request("initialize", {"processId": None, "capabilities": capabilities})
        self._send("initialized", {})

    def _send(self, method: str, params: object, **more: object) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def _request(self, method: str, params: object) -> Any:
        assert self.process.stdout
        self._count += 1
        self._send(method, params, id=self._count)
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            while self.process.stdout.readline().strip():
                pass
            message = json.loads(self.process.stdout.read(length))
            if "method" not in message:
                return message["result"]

    def open(self, text: str = "", language: str = "plaintext") -> None:
        """Close the open document, and open another."""
        if self._name:
            self._send("textDocument/didClose", {"textDocument": self._name})
        self._name, self.lines = {"uri": f"file:///{self._count}", "version": 0}, text.split("\n")
        item = self._name | {"languageId": language, "text": text}
        self._send("textDocument/didOpen", {"textDocument": item})

    def _end(self) -> dict[str, int]:
        return {"line": len(self.lines) - 1, "character": len(self.lines[-1])}

    def _change(self, extent: dict[str, dict[str, int]], text: str) -> None:
        row, start, end = (
            extent["start"]["line"],
            extent["start"]["character"],
            extent["end"]["character"],
        )
        self.lines[row : row + 1] = (self.lines[row][:start] + text + self.lines[row][end:]).split(
            "\n"
        )
        changes = [{"range": extent, "text": text}]
        self._send(
            "textDocument/didChange", {"textDocument": self._name, "contentChanges": changes}
        )

    def type(self, text: str, pause: float = 0) -> list[float]:
        """Type `text`, a word to a change. Return the seconds from each word's end to its reply."""
        waits = []
        for keys in filter(None, _WORD_KEYS.findall(text)):
            time.sleep(pause)
            started = time.perf_counter()
            self._change({"start": self._end(), "end": self._end()}, keys)
            options = {"tabSize": 4, "insertSpaces": True}
            params = {
                "textDocument": self._name,
                "position": self._end(),
                "ch": keys[-1],
                "options": options,
            }
            edits = self._request("textDocument/onTypeFormatting", params)
            if len(keys) > 1:
                waits.append(time.perf_counter() - started)
            for edit in reversed(edits or []):
                self._change(edit["range"], edit["newText"])
        return waits

    def type_in_field(self, there: str, text: str, pause: float = 0) -> list[float]:
        """The same through `aigu/field`, key by key, in a new field that holds `there`."""
        field, waits = {"id": str(self._count), "text": there}, []

        def report(typed: bool) -> list[dict[str, Any]]:
            params = field | {"cursor": len(field["text"]), "typed": typed}
            return list(self._request("aigu/field", params)["edits"])

        report(typed=False)
        for keys in filter(None, _WORD_KEYS.findall(text)):
            for key in keys[:-1]:
                field["text"] += key
                report(typed=True)
            time.sleep(pause)
            started = time.perf_counter()
            field["text"] += keys[-1]
            edits = report(typed=True)
            if len(keys) > 1:
                waits.append(time.perf_counter() - started)
            for edit in edits:
                before, after = field["text"][: edit["start"]], field["text"][edit["end"] :]
                field["text"] = before + edit["text"] + after
            if edits:
                report(typed=False)
        return waits

    def close(self) -> None:
        """End the server."""
        self.process.kill()
        self.process.wait()
        self._data.cleanup()


if __name__ == "__main__":
    editor = Editor()
    editor.open()
    editor.type(sys.stdin.buffer.read().decode())
    editor.close()
    sys.stdout.buffer.write("\n".join(editor.lines).encode())
