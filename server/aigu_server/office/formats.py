"""Telling archives by their first bytes, and naming the formats that Aigu cannot read."""

from pathlib import PurePath
from typing import BinaryIO

from aigu_server.office.errors import UnsupportedFormatError, damaged, encrypted, unsupported

SUFFIXES = frozenset(
    {".docx", ".docm", ".dotx", ".dotm", ".xlsx", ".xlsm", ".xltx", ".xltm"}
    | {".pptx", ".pptm", ".potx", ".potm", ".ppsx", ".ppsm"}
    | {".odt", ".ott", ".odm", ".ods", ".ots", ".odp", ".otp", ".odg", ".otg", ".epub"}
)

_ZIP = b"PK\3\4"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_HEAD = 1024
_COMPOUND_FILE_SEARCHED = 1 << 25
# The stream that marks each format, its suffixes, its name, and the format to save it in.
_OLD_FORMATS = (
    ("WordDocument", (".doc", ".dot"), "a Word 97-2003 document (.doc)", ".docx"),
    (
        "PowerPoint Document",
        (".ppt", ".pps", ".pot"),
        "a PowerPoint 97-2003 presentation (.ppt)",
        ".pptx",
    ),
    ("Workbook", (".xls", ".xlt"), "an Excel 97-2003 workbook (.xls)", ".xlsx"),
)


def suffix_of(name: str) -> str:
    """Return a file's suffix in lower case."""
    return PurePath(name).suffix.lower()


def is_archive(name: str, source: BinaryIO) -> bool:
    """Tell whether a file is a zip archive. Refuse it if it is a document of another make."""
    head, suffix = source.read(_HEAD), suffix_of(name)
    if head.startswith(_ZIP):
        return True
    if head.startswith(b"%PDF-") or (suffix == ".pdf" and b"%PDF-" in head):
        raise unsupported(name, "a PDF file", "accent the document that it was made from")
    if head.startswith(b"\xffWPC"):
        raise unsupported(name, "a WordPerfect document", "save it as .docx first")
    if head.startswith(_COMPOUND_FILE):
        _refuse_compound_file(name, head + source.read(_COMPOUND_FILE_SEARCHED))
    if suffix in SUFFIXES and not head.startswith(b"{\\rtf"):
        if not head:
            raise UnsupportedFormatError(f"{name} is empty")
        raise damaged(name, f"it is not a zip archive, as every {suffix} file is")
    return False


def _refuse_compound_file(name: str, data: bytes) -> None:
    """Office keeps its old formats in this container, and its new ones if they have a password."""

    def has(stream: str) -> bool:
        return (stream + "\0").encode("utf-16-le") in data

    if has("EncryptedPackage"):
        raise encrypted(name)
    # The suffix comes first, as a document may embed one of another kind.
    named = [old for old in _OLD_FORMATS if suffix_of(name) in old[1]]
    for _, _, kind, modern in named or [old for old in _OLD_FORMATS if has(old[0])]:
        raise unsupported(name, kind, f"save it as {modern} first")
    if suffix_of(name) in SUFFIXES:
        raise encrypted(name)
