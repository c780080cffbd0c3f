"""A saved mail or mailbox whose parts are encoded, each in its own charset."""

import codecs
import re
from collections.abc import Iterator
from functools import partial
from typing import BinaryIO, NamedTuple

from aigu.markup import html, mail
from aigu_server.files import mime, streaming, transfer_encodings
from aigu_server.files.documents import Document, Passage, Pieces
from aigu_server.files.patches import Patch, patched
from aigu_server.files.text_files import within_encoding
from aigu_server.files.transfer_encodings import BASE64, QUOTED_PRINTABLE
from aigu_server.office.changes import changes

_READABLE = (QUOTED_PRINTABLE, BASE64, "", "7bit", "8bit", "binary")
# In these, the bytes of a letter depend on what comes before it.
_SHIFTING = ("iso2022", "utf-7", "hz", "utf-32", "utf-8-sig", "idna", "punycode")
_BLOCKQUOTE = re.compile(r"<(/?)blockquote\b[^<>]*>", re.IGNORECASE)


class _Body(NamedTuple):
    part: mime.Part
    text: str
    encoding: str


def is_encoded(source: BinaryIO, start: int, *, or_restricted: bool) -> bool:
    """Tell whether a mail has an encoded text part; `or_restricted`, one that is no simple text."""
    charsets = set()
    for message in mime.messages(source, start):
        for part in mime.text_parts(message):
            charsets.add(part.charset)
            is_restricted = part.transfer == "7bit" or len(charsets - {"us-ascii"}) > 1
            if part.transfer in (QUOTED_PRINTABLE, BASE64) or (or_restricted and is_restricted):
                return True
    return False


class MailDocument(Document):
    """The text parts of a mail, read a message at a time. Headers stay as they are."""

    needs_its_source = True

    def __init__(self, name: str, source: BinaryIO, start: int) -> None:
        self.name, self._source, self._start = name, source, start
        self.size = source.seek(0, 2) - start
        self._lacking: dict[str, set[str]] = {}
        self._unread: dict[str, None] = {}

    def passages(self, cut_sentences: streaming.Cutter) -> Iterator[Passage]:
        """See `Document`. A line end follows each part."""
        for message in mime.messages(self._source, self._start):
            for part, text, encoding in self._bodies(message):
                limit = "7-bit text" if part.transfer == "7bit" else part.charset
                form = partial(
                    within_encoding,
                    encoding=_writable(part, encoding),
                    lacking=self._lacking.setdefault(limit, set()),
                )
                text += "\n"
                read = _without_quotations(text) if part.is_html else text
                scanner = (html.SCANNER if part.is_html else mail.BODY).for_finished([read])
                done = 0
                for _, prose in streaming.passages(
                    streaming.in_blocks(read), scanner, cut_sentences
                ):
                    yield Passage(text[done : done + len(prose)], prose, form)
                    done += len(prose)

    def write(self, pieces: Pieces, sink: BinaryIO) -> None:
        """See `Document`."""
        pieces = iter(pieces)
        for message in mime.messages(self._source, self._start):
            patches = []
            for body in self._bodies(message):
                length, parts = 0, []
                while length <= len(body.text):
                    before, after = next(pieces, (body.text[length:] + "\n",) * 2)
                    length += len(before)
                    parts.append(after)
                if (text := "".join(parts)[:-1]) != body.text:
                    patches.append(_patch(message, body, text))
            sink.write(patched(message, patches))

    def warnings(self) -> list[str]:
        """See `Document`."""
        lacking = (
            f"{self.name} has a part in {limit}, which has no {', '.join(sorted(letters))}; "
            "those letters stay bare"
            for limit, letters in self._lacking.items()
            if letters
        )
        unread = (f"{self.name} has a part that is left as it is: {why}" for why in self._unread)
        return [*unread, *lacking]

    def _bodies(self, message: bytes) -> Iterator[_Body]:
        for part in mime.text_parts(message):
            body = _decoded(message, part)
            if isinstance(body, str):
                self._unread[body] = None
            else:
                yield body


def _decoded(message: bytes, part: mime.Part) -> _Body | str:
    """Return a part's text, or the reason why it cannot be changed."""
    if part.is_signed:
        return "it is signed"
    if part.transfer not in _READABLE:
        return f"its transfer encoding, {part.transfer!r}, is unknown"
    try:
        data = transfer_encodings.decoded(message[part.start : part.end], part.transfer)
    except ValueError:
        return f"it is not valid {part.transfer}"
    try:
        encoding = _reading_encoding(part.charset, data)
        text = data.decode(encoding)
        if not encoding.startswith(_SHIFTING) and text.encode(encoding) == data:
            return _Body(part, text, encoding)
    except UnicodeError:
        return f"it is not valid {part.charset}"
    except (LookupError, ValueError):
        pass
    return f"Aigu cannot write its charset, {part.charset!r}"


def _reading_encoding(charset: str, data: bytes) -> str:
    encoding = codecs.lookup(charset).name
    if encoding == "utf-16":
        return "utf-16-le" if data.startswith(codecs.BOM_UTF16_LE) else "utf-16-be"
    # Mailers often call Windows-1252, with its curly apostrophe, Latin-1.
    is_windows = encoding == "iso8859-1" and not re.search(rb"[\x81\x8d\x8f\x90\x9d]", data)
    return "cp1252" if is_windows else encoding


def _writable(part: mime.Part, encoding: str) -> str:
    """Return the encoding whose letters a part may be given."""
    if part.transfer == "7bit":
        return "ascii"
    return part.charset if encoding == "cp1252" else encoding


def _without_quotations(page: str) -> str:
    """Blank what an HTML reply quotes, which stays as its writer sent it."""
    parts: list[str] = []
    depth = done = 0
    for tag in _BLOCKQUOTE.finditer(page):
        between = page[done : tag.start()]
        parts += " " * len(between) if depth else between, tag[0]
        depth, done = max(depth - 1, 0) if tag[1] else depth + 1, tag.end()
    return "".join(parts) + (" " * (len(page) - done) if depth else page[done:])


def _patch(message: bytes, body: _Body, text: str) -> Patch:
    part, old, encoding = body
    patches: list[Patch] = []
    done = end = 0
    for at, letters in changes([(old, text)]):
        start = end + len(old[done:at].encode(encoding))
        done, end = at + 1, start + len(old[at].encode(encoding))
        patches.append((start, end, letters.encode(encoding)))
    newline = b"\r\n" if message.endswith(b"\r\n", 0, part.start) else b"\n"
    encoded = message[part.start : part.end]
    return (
        part.start,
        part.end,
        transfer_encodings.with_patches(encoded, part.transfer, patches, newline),
    )
