"""Telling which kind of document an archive holds, and handing it to that kind's reader."""

from typing import BinaryIO

from aigu_server.office import epub, opendocument, openxml
from aigu_server.office.archive import Archive
from aigu_server.office.document import Document
from aigu_server.office.errors import OfficeError, damaged, unsupported
from aigu_server.office.formats import SUFFIXES, suffix_of

_APPLE = {
    ".pages": ("a Pages document", "export it as .docx first"),
    ".numbers": ("a Numbers spreadsheet", "export it as .xlsx first"),
    ".key": ("a Keynote presentation", "export it as .pptx first"),
}
_FIRST_MEMBERS = (b"[Content_Types].xml", b"_rels/.rels", b"mimetypeapplication/")
_SIGNATURES = ("_xmlsignatures/", "meta-inf/documentsignatures.xml", "meta-inf/signatures.xml")


def read_package(name: str, source: BinaryIO) -> Document | None:
    """Return the document in a zip archive, or None if the archive is of some other kind."""
    start, head = source.tell(), source.read(100)
    is_expected = suffix_of(name) in SUFFIXES
    try:
        archive = Archive(name, source, start)
    except OfficeError:
        if is_expected or any(member in head for member in _FIRST_MEMBERS):
            raise
        return None
    kind = next(archive.blocks("mimetype", 100), b"") if "mimetype" in archive else b""
    _refuse_other_formats(archive, kind)
    has_manifest = "META-INF/manifest.xml" in archive
    if b"epub" in kind or (is_expected and "META-INF/container.xml" in archive):
        read = epub.read
    elif b"opendocument" in kind or (is_expected and has_manifest):
        # Before the check, to which an encrypted member looks damaged.
        opendocument.refuse_if_encrypted(archive)
        read = opendocument.read
    elif openxml.is_in(archive, is_expected=is_expected):
        read = openxml.read
    elif is_expected:
        archive.check()
        raise damaged(name, "the archive holds no document")
    else:
        return None
    archive.check()
    return Document(archive, read(archive), is_signed=_is_signed(archive))


def _refuse_other_formats(archive: Archive, kind: bytes) -> None:
    name, suffix = archive.name, suffix_of(archive.name)
    if suffix in _APPLE:
        raise unsupported(name, *_APPLE[suffix])
    if "Index/Document.iwa" in archive:
        apple = "a Pages, Numbers or Keynote document"
        raise unsupported(name, apple, "export it as .docx, .xlsx or .pptx first")
    if "xl/workbook.bin" in archive:
        raise unsupported(name, "a binary Excel workbook (.xlsb)", "save it as .xlsx first")
    if b"vnd.sun.xml" in kind:
        raise unsupported(name, "an OpenOffice.org 1 document", "save it as .odt or .ods first")
    if b"opendocument.formula" in kind or b"opendocument.base" in kind:
        raise unsupported(name, "a LibreOffice formula or database", "it has no paragraphs")


def _is_signed(archive: Archive) -> bool:
    signatures = (member for member in archive if member.lower().startswith(_SIGNATURES))
    return any(b"SignatureValue" in archive.read(member) for member in signatures)
