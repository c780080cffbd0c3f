"""The browsers' framing: each message follows its length, given in four bytes."""

import json
import struct
from typing import BinaryIO

from aigu_server.lsp.framing import MAX_MESSAGE_BYTES, OversizedError

# A browser closes the port, and so ends the server, if it is sent more.
_MOST_BYTES_SENT = 1024 * 1024
_LENGTH = struct.Struct("=I")
_REQUEST_FAILED = -32803


class NativeMessaging:
    """The streams between a browser and its native-messaging host."""

    def __init__(self, source: BinaryIO, sink: BinaryIO) -> None:
        self._source, self._sink = source, sink

    def read(self) -> bytes | None:
        """Return the next message."""
        prefix = self._source.read(_LENGTH.size)
        if len(prefix) < _LENGTH.size:
            return None
        (length,) = _LENGTH.unpack(prefix)
        if length > MAX_MESSAGE_BYTES:
            while length and (skipped := self._source.read(min(length, 1 << 20))):
                length -= len(skipped)
            raise OversizedError(f"a message has at most {MAX_MESSAGE_BYTES:,} bytes")
        data = self._source.read(length)
        return data if len(data) == length else None

    def write(self, data: bytes) -> None:
        """Send one message or, if a browser would not take it, one that says so."""
        if len(data) > _MOST_BYTES_SENT:
            data = _apology(data)
        self._sink.write(_LENGTH.pack(len(data)) + data)
        self._sink.flush()


def _apology(data: bytes) -> bytes:
    """Return an error in the place of a reply, and a warning in the place of anything else."""
    message = json.loads(data)
    text = f"the answer has {len(data):,} bytes, and a browser takes at most 1 MB"
    if "method" not in message:
        error = {"code": _REQUEST_FAILED, "message": text}
        reply = json.dumps({"jsonrpc": "2.0", "id": message.get("id"), "error": error}).encode()
        # It is still too large if the request's id was.
        if len(reply) <= _MOST_BYTES_SENT:
            return reply
    warning = {"method": "window/showMessage", "params": {"type": 2, "message": f"Aigu: {text}"}}
    return json.dumps({"jsonrpc": "2.0", **warning}).encode()
