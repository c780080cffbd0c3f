"""Word, Excel, PowerPoint, LibreOffice and EPUB documents: zip archives of XML parts.

A reader for each format notes the paragraphs, and the place of each of their letters. `Document`
shows them as one plain text, and writes the letters that changed back into those places.
"""

from typing import BinaryIO

from aigu_server.office.document import Document
from aigu_server.office.errors import OfficeError, UnsupportedFormatError
from aigu_server.office.formats import SUFFIXES, is_archive

__all__ = ["SUFFIXES", "Document", "OfficeError", "UnsupportedFormatError", "read"]


def read(name: str, source: BinaryIO) -> Document | None:
    """Return the document in a seekable file, or None, with the file rewound, if there is none."""
    start = source.tell()
    try:
        if is_archive(name, source):
            from aigu_server.office.packages import read_package

            source.seek(start)
            return read_package(name, source)
        return None
    except OSError as error:
        raise OfficeError(f"cannot read {name}: {error.strerror}") from error
    finally:
        source.seek(start)
