"""Reading files however they were saved, and writing them back the same way."""

import codecs
import contextlib
import re
import sys
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import BinaryIO

from aigu.text.letters import strip
from aigu_server.files.declarations import ASCII, declared_encoding, is_for_french
from aigu_server.files.sources import (
    STANDARD_INPUT,
    FileError,
    UnreadKindError,
    open_source,
    shown_name,
)
from aigu_server.files.streaming import BLOCK

__all__ = ["STANDARD_INPUT", "FileError", "TextFile", "as_text", "open_text"]

_MARKS = (
    # In a UTF-8 console, PowerShell 5.1 pipes that console's mark, and then that of the text.
    (codecs.BOM_UTF8 * 2, "utf-8"),
    (codecs.BOM_UTF8 + codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROLS = bytes([*range(1, 8), *range(14, 27), *range(28, 32)])
_WINDOWS_ONLY = re.compile(rb"[\x80-\x9f]")
_NOT_WINDOWS = re.compile(rb"[\x81\x8d\x8f\x90\x9d]")
_UTF8_ACCENT = re.compile(rb"\xc3[\xa0-\xbc]")
_HIGH_BYTES = re.compile(rb"[\x80-\xff]+")
_MARKS_OF_THE_WEST = rb"[\x80\x85\x91-\x97\x99\xa0-\xbf\xd7\xf7]"
_LETTER = rb"[\x8c\x9c\xc0-\xff]"
# In the West, accented letters stand beside plain ones. Other scripts are all high bytes.
_WESTERN = re.compile(
    rb"(?<=[A-Za-z])%(letter)s{1,3}(?!%(letter)s)|(?<![\xc0-\xff])%(letter)s{1,3}(?=[A-Za-z])"
    rb"|(?<![\x81-\x84\x86-\x90\xc0-\xff])[\xc0\xd4\xe0\xe8\xe9\xf4](?![\xc0-\xff])"
    rb"|(?:(?<![\x81-\x84\x86-\x90\xc0-\xff])|(?<=[ A-Za-z][\xe0-\xff]))%(mark)s"
    % {b"letter": _LETTER, b"mark": _MARKS_OF_THE_WEST}
)
_WESTERN_SHARE = 0.9
_COMPOSED = re.compile("[àâçéèêëîïôùû]")
_DECOMPOSED = re.compile("[a-zA-Z][\u0300-\u0302\u0308\u0327]")


@dataclass
class TextFile:
    """An open file, and how its text is stored."""

    name: str
    source: BinaryIO
    start: int
    size: int
    encoding: str
    byte_order_mark: bytes = b""
    decomposed: bool = False
    lacking: set[str] = field(default_factory=set)
    """Letters that were wanted, and that the encoding cannot hold."""
    is_ascii: bool = False

    def blocks(self) -> Iterator[str]:
        """Yield the text from its start, a block at a time."""
        decoder = codecs.getincrementaldecoder(self.encoding)()
        position = self.source.seek(self.start + len(self.byte_order_mark))
        try:
            while data := self.source.read(BLOCK):
                yield decoder.decode(data)
                position += len(data)
            yield decoder.decode(b"", final=True)
        except UnicodeError as error:
            place = position - self.start + getattr(error, "start", 0)
            raise FileError(
                f"{self.name} is not valid {self.encoding} near byte {place}; see --encoding"
            ) from error

    def in_its_form(self, word: str) -> str:
        """Return a word as this file would hold it, without the accents that its encoding lacks."""
        if self.encoding.startswith("utf"):
            return unicodedata.normalize("NFD", word) if self.decomposed else word
        return within_encoding(word, self.encoding, self.lacking)


def within_encoding(word: str, encoding: str, lacking: set[str]) -> str:
    """Return a word without the accents that an encoding lacks, and add those to `lacking`."""
    for letter in set(word):
        if not letter.encode(encoding, "ignore"):
            lacking.add(letter)
            word = re.sub(f"{letter}[a-z]?", lambda match: strip(match[0]), word)
    return word


def encoding_named(name: str) -> str:
    """Return Python's own name for a text encoding."""
    try:
        "".encode(name)
    except (LookupError, ValueError) as error:
        raise FileError(f"there is no text encoding called {name}") from error
    return codecs.lookup(name).name


@contextlib.contextmanager
def open_text(name: str, encoding: str | None = None) -> Iterator[TextFile]:
    """Open a file, or standard input for "-", once the whole of it is known to be text."""
    with open_source(name) as source:
        yield as_text(name, source, encoding)


def as_text(given_name: str, source: BinaryIO, encoding: str | None) -> TextFile:
    """Read a source through, to tell how its text is stored."""
    name = shown_name(given_name)
    start = source.tell()
    head = source.read(4096)
    size = source.seek(0, 2) - start
    encoding = encoding and encoding_named(encoding).removesuffix("-sig")
    mark, marked = next(
        ((m, e) for m, e in _MARKS if head.startswith(m) and e.startswith(encoding or "")),
        (b"", None),
    )
    if encoding in ("utf-16", "utf-32"):
        encoding += "-be" if head.startswith(b"\0") else "-le"
    file = TextFile(
        name, source, start, size, marked or encoding or _unmarked_utf16(head) or "utf-8", mark
    )
    if not (marked or encoding) and file.encoding == "utf-8":
        is_piped = given_name == STANDARD_INPUT and source is not sys.stdin.buffer
        file.encoding = _byte_encoding(file, is_piped=is_piped)
    composed = decomposed = 0
    file.is_ascii = True
    for text in file.blocks():
        if "\0" in text:
            raise _binary(name)
        if not text.isascii():
            file.is_ascii = False
            composed += len(_COMPOSED.findall(text))
            decomposed += len(_DECOMPOSED.findall(text))
    file.decomposed = decomposed > composed
    return file


def _binary(name: str) -> UnreadKindError:
    return UnreadKindError(f"{name} is a binary file", "binary")


def _unmarked_utf16(head: bytes) -> str | None:
    for encoding, high, low in (
        ("utf-16-le", head[1::2], head[::2]),
        ("utf-16-be", head[::2], head[1::2]),
    ):
        readable = len(low.translate(None, b"\0" + _CONTROLS))
        if high.count(0) > 0.7 * len(high) and readable > 0.95 * len(low):
            return encoding
    return None


def _byte_encoding(file: TextFile, *, is_piped: bool) -> str:
    """Choose between UTF-8, Windows-1252, Latin-1 and what the file declares."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    is_utf8, has_utf8, windows, not_windows, controls = True, False, False, False, 0
    high = western = 0
    sample = b""
    file.source.seek(file.start)
    declared = declared_encoding(file.source.read(BLOCK).decode("latin-1"))
    file.source.seek(file.start)
    for data in chain(iter(lambda: file.source.read(BLOCK), b""), [b""]):
        controls += len(data) - len(data.translate(None, _CONTROLS))
        if b"\0" in data or controls > 2 + file.size // 50:
            raise _binary(file.name)
        try:
            decoder.decode(data, final=not data)
        except UnicodeDecodeError:
            is_utf8 = False
        if not data.isascii():
            has_utf8 = has_utf8 or bool(_UTF8_ACCENT.search(data))
            windows = windows or bool(_WINDOWS_ONLY.search(data))
            not_windows = not_windows or bool(_NOT_WINDOWS.search(data))
            high += 1 if is_utf8 else sum(map(len, _HIGH_BYTES.findall(data)))
            western += 0 if is_utf8 else sum(map(len, _WESTERN.findall(data)))
            sample += data if not is_utf8 and len(sample) < BLOCK else b""
    if is_utf8 and (high or not declared):
        return "utf-8"
    if declared and is_for_french(declared):
        return declared
    if is_utf8:
        return ASCII
    if not has_utf8 and declared in (None, ASCII) and (older := _older(file, sample, is_piped)):
        return older
    if (declared and declared != ASCII) or (not has_utf8 and western < _WESTERN_SHARE * high):
        found = declared or "GBK, Shift-JIS, Windows-1251 or the like"
        raise FileError(f"{file.name} is left as it is: it is in {found}; see --encoding")
    # A file that mixes UTF-8 with something else is refused when it is decoded.
    if has_utf8:
        return "utf-8"
    return "cp1252" if windows and not not_windows else "iso8859-1"


def _older(file: TextFile, sample: bytes, is_piped: bool) -> str | None:
    """Refuse a file in Mac Roman or a DOS code page, unless it is a Windows console's own pipe."""
    from aigu_server.files import code_pages, shells

    console = shells.console_encoding() if is_piped else None
    found = code_pages.older_encoding(
        sample, console if console and is_for_french(console) else None
    )
    if found and found != console:
        raise FileError(
            f"{file.name} is left as it is: it seems to be in {code_pages.OLDER[found]}; "
            f"if so, add --encoding {found}"
        )
    return found
