"""Finding the parts of a LibreOffice file."""

import re

from aigu_server.office.archive import Archive
from aigu_server.office.calc import CalcReader
from aigu_server.office.errors import damaged, encrypted
from aigu_server.office.paragraphs import Contents
from aigu_server.office.parts import root_of

_MANIFEST = "META-INF/manifest.xml"
_ENCRYPTION = re.compile(rb"[<:]encryption-data\b")
_ROOTS = ("office:document-content", "office:document-styles")


def refuse_if_encrypted(archive: Archive) -> None:
    """Raise an error if the file has a password."""
    if _ENCRYPTION.search(_manifest(archive)):
        raise encrypted(archive.name)


def read(archive: Archive) -> Contents:
    """Return the paragraphs of the body, then those of headers, footers and master pages."""
    # A template may hold styles alone.
    has_body = "content.xml" in archive or b'"content.xml"' in _manifest(archive)
    if root_of(archive, "content.xml" if has_body else "styles.xml") not in _ROOTS:
        raise damaged(archive.name, "the archive holds no document")
    reader = CalcReader()
    if "styles.xml" in archive:
        reader.read(archive, "styles.xml")
    on_every_page, reader.paragraphs = reader.paragraphs, []
    if has_body:
        reader.read(archive, "content.xml")
    reader.protect_linked_headings()
    return Contents(reader.paragraphs + on_every_page, reader.protect_cells())


def _manifest(archive: Archive) -> bytes:
    """It is not parsed: older programs leave its prefix undeclared."""
    return archive.read(_MANIFEST) if _MANIFEST in archive else b""
