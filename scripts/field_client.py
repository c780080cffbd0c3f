"""The smallest client of `aigu/field`: it types standard input into a field, and prints that."""

import json
import sys
from subprocess import PIPE, Popen
from typing import Any

server = Popen(["aigu", "serve"], stdin=PIPE, stdout=PIPE)


def request(method: str, **params: object) -> Any:
    assert server.stdin and server.stdout
    body = json.dumps({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.stdin.flush()
    while True:
        length = int(server.stdout.readline().split(b":")[1])
        while server.stdout.readline().strip():
            pass
        message = json.loads(server.stdout.read(length))
        if "method" not in message:  # The others are news for the user.
            return message["result"]


def report(text: str, typed: bool, **more: str) -> str:
    """Tell the server what the field holds, and return that with its edits made."""
    reply = request("aigu/field", id="note", text=text, cursor=len(text), typed=typed, **more)
    for edit in reply["edits"]:
        text = text[: edit["start"]] + edit["text"] + text[edit["end"] :]
    return report(text, typed=False) if reply["edits"] else text


# Python counts code points, which LSP calls UTF-32.
request("initialize", capabilities={"general": {"positionEncodings": ["utf-32"]}})
field = report("", typed=False)
for key in sys.stdin.read():
    field = report(field + key, typed=True)
print(report(field, typed=False, action="settle"))
server.communicate()
