"""Where the text parts of a saved mail are, in its bytes.

Python's `email` reads the headers. It cannot be left to do the rest, since it forgets where each
part was, and writes a message back in its own way.
"""

import re
from collections.abc import Iterator
from email.message import Message
from email.parser import BytesHeaderParser
from typing import BinaryIO, NamedTuple

_BLANK_LINE = re.compile(rb"^\r?\n", re.MULTILINE)
_NEXT_MESSAGE = re.compile(rb"\n(?=From \S+ [^\n]{0,200}\d\d:\d\d)")
_BLOCK = 1 << 16
_DEEPEST = 20
_UNENCODED = ("", "7bit", "8bit", "binary")


class Part(NamedTuple):
    """A text part, whose body is at `start:end` of its message."""

    start: int
    end: int
    is_html: bool
    charset: str
    transfer: str
    is_signed: bool


def messages(source: BinaryIO, start: int) -> Iterator[bytes]:
    """Yield the one message of a mail, or each of a mailbox. Others may move `source` meanwhile."""
    source.seek(start)
    if source.read(5) != b"From ":
        source.seek(start)
        yield source.read()
        return
    rest = b""
    while True:
        source.seek(start)
        # Ever larger reads, so that a long message is not searched over and over.
        block = source.read(max(_BLOCK, len(rest)))
        start, rest, done = start + len(block), rest + block, 0
        for separator in _NEXT_MESSAGE.finditer(rest):
            yield rest[done : separator.end()]
            done = separator.end()
        rest = rest[done:]
        if not block:
            yield rest
            return


def text_parts(message: bytes) -> Iterator[Part]:
    """Yield the plain and HTML parts of a message that are no attachments, in order."""
    return _parts(message, 0, len(message), 0, is_signed=False)


def _parts(data: bytes, start: int, end: int, depth: int, *, is_signed: bool) -> Iterator[Part]:
    blank = _BLANK_LINE.search(data, start, end)
    if not blank or depth > _DEEPEST:
        return
    headers = BytesHeaderParser().parsebytes(
        data[start : blank.end()].removeprefix(b"\xef\xbb\xbf")
    )
    if headers.get_content_disposition() == "attachment" or headers.get_filename():
        return
    kind, start = headers.get_content_type(), blank.end()
    transfer = re.sub(
        r'\(.*\)|[\s";]', "", str(headers.get("content-transfer-encoding", ""))
    ).lower()
    is_signed = is_signed or kind == "multipart/signed" or "content-md5" in headers
    if kind in ("text/plain", "text/html"):
        charset = headers.get_content_charset("us-ascii")
        yield Part(start, end, kind == "text/html", charset, transfer, is_signed)
    elif kind == "message/rfc822" and transfer in _UNENCODED:
        yield from _parts(data, start, end, depth + 1, is_signed=is_signed)
    elif kind.startswith("multipart/") and kind not in ("multipart/encrypted", "multipart/digest"):
        for span in _between_boundaries(data, start, end, headers):
            yield from _parts(data, *span, depth + 1, is_signed=is_signed)


def _between_boundaries(
    data: bytes, start: int, end: int, headers: Message
) -> Iterator[tuple[int, int]]:
    if not (boundary := headers.get_boundary()):
        return
    name = re.escape(boundary.encode(errors="replace"))
    opened = None
    lines = re.compile(rb"^--%s(--)?[ \t]*\r?$\n?" % name, re.MULTILINE)
    for line in lines.finditer(data, start, end):
        if opened is not None:
            # The line end before a boundary belongs to the boundary.
            yield opened, line.start() - (2 if data.endswith(b"\r\n", 0, line.start()) else 1)
        if line[1]:
            return
        opened = line.end()
    if opened is not None:
        yield opened, end
