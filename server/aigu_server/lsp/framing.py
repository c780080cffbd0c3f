"""How messages are told apart on a stream of bytes."""

from typing import BinaryIO, Protocol

from aigu_server.editing.document import MAX_CHARACTERS

MAX_MESSAGE_BYTES = 6 * MAX_CHARACTERS


class OversizedError(Exception):
    """A message is too large to be read. The next one may be fine."""


class Framing(Protocol):
    """A client's two streams."""

    def read(self) -> bytes | None:
        """Wait for the next message, and return its JSON, or None once the client has gone."""

    def write(self, data: bytes) -> None:
        """Send one message's JSON."""


class Headers:
    """LSP's way: each message follows a Content-Length header."""

    def __init__(self, source: BinaryIO, sink: BinaryIO) -> None:
        self._source, self._sink = source, sink

    def read(self) -> bytes | None:
        """Return the next message, passing over whatever is not a header."""
        length = None
        while header := self._source.readline(4096):
            # After a wrong length, the next header follows the rest of the body on its line.
            _, found, value = header.lower().rpartition(b"content-length:")
            if found:
                length = int(value) if value.strip().isdigit() and len(value) < 20 else None
            elif not header.strip() and length is not None:
                if length > MAX_MESSAGE_BYTES:
                    raise OversizedError(f"a message has at most {MAX_MESSAGE_BYTES:,} bytes")
                return self._source.read(length)
        return None

    def write(self, data: bytes) -> None:
        """Send one message."""
        self._sink.write(b"Content-Length: %d\r\n\r\n%s" % (len(data), data))
        self._sink.flush()
