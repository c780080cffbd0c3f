"""What the commands need of a file, whatever its format."""

import codecs
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import BinaryIO, NamedTuple

from aigu.markup.scanner import Scanner
from aigu_server.files import streaming
from aigu_server.files.text_files import TextFile

Piece = tuple[str, str]
"""A stretch of text, before and after."""
Pieces = Iterable[Piece]


class Passage(NamedTuple):
    """A stretch of a document's text, cut between sentences."""

    text: str
    prose: str
    """Its prose view."""
    in_its_form: Callable[[str], str] = str
    """Returns a word as the file can hold it here."""


class Document(ABC):
    """A file's text, and the way to write it back."""

    name: str
    size: int
    """About how many characters its passages hold."""
    is_archive = False
    """Whether its bytes are no text, so that it can be neither shown nor joined to another."""
    needs_its_source = False
    """Whether `write` reads the file again."""
    unread = ""
    """What to say after its name, if some or all of its text is not read."""

    @abstractmethod
    def passages(self, cut_sentences: streaming.Cutter) -> Iterator[Passage]:
        """Yield the whole text."""

    @abstractmethod
    def write(self, pieces: Pieces, sink: BinaryIO) -> None:
        """Write the file with its new text, given a piece for each passage."""

    def show(self, pieces: Pieces, sink: BinaryIO) -> None:
        """Like `write`, for a reader that takes all bytes for UTF-8."""
        self.write(pieces, sink)

    def for_diff(self, pieces: Pieces) -> tuple[Pieces, str]:
        """Return what a diff compares, and the encoding to print it in."""
        return pieces, "utf-8"

    def warnings(self) -> list[str]:
        """Return what the user should know, once the passages have been converted."""
        return []


class TextDocument(Document):
    """A text file, read in steady memory."""

    def __init__(self, file: TextFile, scanner: Scanner) -> None:
        self.name, self.size = file.name, file.size
        self.file, self.scanner = file, scanner
        if scanner.unread and any(block.strip() for block in file.blocks()):
            self.unread = scanner.unread

    def passages(self, cut_sentences: streaming.Cutter) -> Iterator[Passage]:
        """See `Document`."""
        for text, prose in streaming.passages(self.file.blocks(), self.scanner, cut_sentences):
            yield Passage(text, prose, self.file.in_its_form)

    def write(self, pieces: Pieces, sink: BinaryIO) -> None:
        """See `Document`."""
        encoder = codecs.getincrementalencoder(self.file.encoding)()
        sink.write(self.file.byte_order_mark)
        for _, after in pieces:
            sink.write(encoder.encode(after))

    def show(self, pieces: Pieces, sink: BinaryIO) -> None:
        """See `Document`."""
        for _, after in pieces:
            sink.write(after.encode())

    def for_diff(self, pieces: Pieces) -> tuple[Pieces, str]:
        """A patch must match the file's bytes, but UTF-16 is unreadable at a terminal."""
        file = self.file
        mark = file.byte_order_mark.decode() if file.encoding == "utf-8" else ""
        encoding = "utf-8" if file.encoding.startswith("utf") else file.encoding
        return chain([(mark, mark)], pieces), encoding

    def warnings(self) -> list[str]:
        """See `Document`."""
        letters = ", ".join(sorted(self.file.lacking))
        message = f"{self.name} is in {self.file.encoding}, which has no {letters}; see --encoding"
        return [message] if letters else []
