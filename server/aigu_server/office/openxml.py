"""Finding the parts of a Word, PowerPoint or Excel file.

Parts are known by their outermost element, since their names differ from program to program.
"""

import re
from collections import defaultdict

from aigu_server.office import excel
from aigu_server.office.archive import Archive
from aigu_server.office.drawings import DrawingReader
from aigu_server.office.errors import damaged
from aigu_server.office.paragraphs import Contents
from aigu_server.office.parts import root_of
from aigu_server.office.word import StyleReader, WordReader

_FOLDERS = ("word/", "ppt/", "xl/")
# Data for programs, the file's properties, and Word's building blocks.
_NOT_SHOWN = re.compile(r"(?:^|/)(?:customxml|docprops|glossary|embeddings|media)/", re.IGNORECASE)
_STORIES = ("w:document", "w:footnotes", "w:endnotes", "w:hdr", "w:ftr", "w:comments")
_DRAWINGS = (
    *("p:sld", "p:notes", "p:cmLst", "p:sldLayout", "p:sldMaster", "p:notesMaster"),
    *("p:handoutMaster", "xdr:wsDr", "c:chartSpace", "c:userShapes"),
    *("dgm:dataModel", "dgm:drawing"),
)
_NUMBER = re.compile(r"\d+")


def is_in(archive: Archive, *, is_expected: bool) -> bool:
    """Tell whether an archive is Office's. Installers and XPS files use the same packaging."""
    has_types = "[Content_Types].xml" in archive
    has_folder = any(member.lower().startswith(_FOLDERS) for member in archive)
    return has_types + has_folder + is_expected >= 2


def read(archive: Archive) -> Contents:
    """Return the paragraphs of all the parts, those of the main text first."""
    parts: dict[str, list[str]] = defaultdict(list)
    for member in sorted(archive, key=lambda name: _NUMBER.sub(lambda m: m[0].zfill(9), name)):
        if member.lower().endswith(".xml") and not _NOT_SHOWN.search(member):
            parts[root_of(archive, member)].append(member)
    if parts["w:document"]:
        contents = _read_word(archive, parts)
    elif parts["x:workbook"]:
        contents = excel.read(archive, parts)
    elif parts["p:presentation"] or parts["p:sld"]:
        contents = Contents([])
    else:
        raise damaged(archive.name, "its main part is missing")
    drawings = DrawingReader()
    for root in _DRAWINGS:
        for part in parts[root]:
            drawings.read(archive, part)
    contents.paragraphs += drawings.paragraphs
    return contents


def _read_word(archive: Archive, parts: dict[str, list[str]]) -> Contents:
    styles = StyleReader()
    # A second part may repeat the styles, for Word 2010's effects.
    for part in parts["w:styles"][:1]:
        styles.read(archive, part)
    reader = WordReader(styles)
    for root in _STORIES:
        for part in parts[root]:
            reader.read(archive, part)
    return Contents(reader.paragraphs)
