"""Talking to a registered host as the extension does, to see whether it works."""

import io
import json
import subprocess
from collections.abc import Sequence
from typing import Any

from aigu_server import VERSION
from aigu_server.lsp.framing import OversizedError
from aigu_server.lsp.native_messaging import NativeMessaging

_PATIENCE_SECONDS = 30
# Several words, since the personal dictionary may hold some of them back.
_SAMPLE = "Il a deja ete tres occupe a l'ecole."
_FIELD = {"id": "doctor", "text": _SAMPLE, "cursor": 0, "typed": False, "private": True}
_REQUESTS: dict[str, object] = {
    "initialize": {"capabilities": {}},
    "aigu/field": _FIELD | {"action": "accent"},
}


def fault(program: str, arguments: Sequence[str]) -> str | None:
    """Return what is wrong with a host, as in "does not start", or None if it gives accents."""
    sent = io.BytesIO()
    for number, (method, params) in enumerate(_REQUESTS.items()):
        request = {"jsonrpc": "2.0", "id": number, "method": method, "params": params}
        NativeMessaging(io.BytesIO(), sent).write(json.dumps(request).encode())
    try:
        done = subprocess.run(
            [program, *arguments],
            input=sent.getvalue(),
            capture_output=True,
            timeout=_PATIENCE_SECONDS,
        )
    except OSError as error:
        return f"does not run: {error.strerror}"
    except subprocess.TimeoutExpired:
        return f"does not answer in {_PATIENCE_SECONDS} s"
    match _replies(done.stdout):
        case [{"result": {"serverInfo": {"version": version}}}, *_] if version != VERSION:
            return f"is Aigu {version}, not {VERSION}"
        case [_, {"result": {"edits": [_, *_]}}]:
            return None
        case [*_, {"error": {"message": message}}]:
            return f"answers with an error: {message}"
        case [_, _]:
            return "gives no accents"
    last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    return f"fails: {last_words}" if last_words else "does not answer as Aigu does"


def _replies(output: bytes) -> list[Any]:
    framing = NativeMessaging(io.BytesIO(output), io.BytesIO())
    try:
        messages = [json.loads(data) for data in iter(framing.read, None)]
    except (OversizedError, ValueError):
        return []
    return [message for message in messages if isinstance(message, dict) and "id" in message]
