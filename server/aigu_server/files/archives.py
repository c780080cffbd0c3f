"""Office documents and e-books, as the commands see every other file."""

from collections.abc import Iterator
from typing import BinaryIO

from aigu_server import office
from aigu_server.files import streaming
from aigu_server.files.documents import Document, Passage, Pieces
from aigu_server.files.sources import FileError, UnreadKindError


class OfficeDocument(Document):
    """A zip archive of XML parts."""

    is_archive = needs_its_source = True

    def __init__(self, name: str, document: office.Document) -> None:
        self.name, self.size, self._document = name, document.size, document

    def passages(self, cut_sentences: streaming.Cutter) -> Iterator[Passage]:
        """See `Document`."""
        for text, prose in self._document.passages(cut_sentences):
            yield Passage(text, prose, self._document.in_its_form)

    def write(self, pieces: Pieces, sink: BinaryIO) -> None:
        """See `Document`."""
        try:
            self._document.write(pieces, sink)
        except office.OfficeError as error:
            raise FileError(str(error)) from error

    def warnings(self) -> list[str]:
        """See `Document`."""
        return self._document.warnings


def office_document(name: str, source: BinaryIO) -> OfficeDocument | None:
    """Return the document that a source holds, if it holds one."""
    try:
        document = office.read(name, source)
    except office.UnsupportedFormatError as error:
        raise UnreadKindError(str(error), "in a format that Aigu cannot write") from error
    except office.OfficeError as error:
        raise FileError(str(error)) from error
    return None if document is None else OfficeDocument(name, document)
