"""Finding the parts of a LibreOffice file."""

from aigu_server.office.archive import Archive
from aigu_server.office.calc import CalcReader
from aigu_server.office.errors import damaged, encrypted, unsupported
from aigu_server.office.paragraphs import Contents
from aigu_server.office.parts import attributes_of, root_of

_MANIFEST = "META-INF/manifest.xml"


def refuse_if_encrypted(archive: Archive) -> None:
    """Raise an error if the file has a password."""
    if _MANIFEST in archive and attributes_of(archive, _MANIFEST, "manifest:encryption-data"):
        raise encrypted(archive.name)


def read(archive: Archive) -> Contents:
    """Return the paragraphs of the body, then those of headers, footers and master pages."""
    kind = archive.read("mimetype") if "mimetype" in archive else b""
    if b"vnd.sun.xml" in kind:
        raise unsupported(archive.name, "an OpenOffice.org 1 document", "save it again first")
    if b"opendocument.formula" in kind or b"opendocument.base" in kind:
        raise unsupported(archive.name, "a LibreOffice formula or database", "it has no paragraphs")
    if root_of(archive, "content.xml") != "office:document-content":
        raise damaged(archive.name, "'content.xml' holds no document")
    reader = CalcReader()
    if "styles.xml" in archive:
        reader.read(archive, "styles.xml")
    on_every_page, reader.paragraphs = reader.paragraphs, []
    reader.read(archive, "content.xml")
    reader.protect_linked_headings()
    return Contents(reader.paragraphs + on_every_page, reader.book.protect())
