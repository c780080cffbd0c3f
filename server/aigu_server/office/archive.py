"""Reading a zip archive that may be damaged, or made to fill the memory."""

import posixpath
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import BinaryIO
from urllib.parse import unquote

from aigu_server.office import repacking
from aigu_server.office.errors import OfficeError, damaged, encrypted

MOST_BYTES = 1_000_000_000
"""The limit on the unpacked size of all members."""
MOST_XML_BYTES = 250_000_000
"""The limit on those that may be read into memory."""

_XML = (".xml", ".rels", ".xhtml", ".html", ".htm", ".opf", ".ncx")
_BLOCK = 1 << 20
_IS_ENCRYPTED = 1
_LOCAL_HEADER = 30
_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OverflowError)


class Archive:
    """The members of a zip file, by names whose case does not matter."""

    def __init__(self, name: str, source: BinaryIO, start: int = 0) -> None:
        self.name = name
        self._source, self._start = source, start
        try:
            self._zip = zipfile.ZipFile(source)
        except _FAULTS as error:
            raise damaged(name, "the archive is cut short, or its index is unreadable") from error
        self._members = {_path(info.filename): info for info in self._zip.infolist()}
        self._by_lower_case = {path.lower(): info for path, info in self._members.items()}
        self._unread = MOST_XML_BYTES
        self._counted: set[str] = set()

    def __contains__(self, member: str) -> bool:
        return member.lower() in self._by_lower_case

    def __iter__(self) -> Iterator[str]:
        return iter(self._members)

    def check(self) -> None:
        """Refuse the archive unless it is within the limits, and each member is whole."""
        infos = self._zip.infolist()
        if sum(info.file_size for info in infos) > MOST_BYTES:
            raise self._too_large("it unpacks", MOST_BYTES)
        xml = (info for info in infos if info.filename.lower().endswith(_XML))
        if sum(info.file_size for info in xml) > MOST_XML_BYTES:
            raise self._too_large("its text unpacks", MOST_XML_BYTES)
        for info in infos:
            if self._members[_path(info.filename)] is not info and info.file_size:
                raise damaged(self.name, f"it has two members named {info.filename!r}")
        spans = sorted((info.header_offset, _LOCAL_HEADER + info.compress_size) for info in infos)
        for (start, size), (following, _) in pairwise([*spans, (self._zip.start_dir, 0)]):
            if start < self._start or start + size > following:
                raise damaged(self.name, "its members overlap")
        for member in self:
            for _ in self.blocks(member):
                pass

    def blocks(self, member: str, size: int = _BLOCK) -> Iterator[bytes]:
        """Yield a member's bytes: never more than the index says that it has."""
        info = self._info(member)
        if info.flag_bits & _IS_ENCRYPTED:
            raise encrypted(self.name)
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise damaged(self.name, f"{member!r} is compressed in a way that documents never are")
        try:
            with self._zip.open(info) as file:
                while block := file.read(size):
                    yield block
        except _FAULTS as error:
            raise damaged(self.name, f"{member!r} cannot be unpacked") from error

    def read(self, member: str) -> bytes:
        """Return a member's bytes."""
        info = self._info(member)
        # A chapter of a book may have any name, so `check` cannot count them all.
        if info.filename not in self._counted:
            self._counted.add(info.filename)
            self._unread -= info.file_size
        if self._unread < 0:
            raise self._too_large("its text unpacks", MOST_XML_BYTES)
        return b"".join(self.blocks(member))

    def linked(self, member: str, target: str) -> str | None:
        """Return the member that a link in `member` points at, if there is one."""
        for written in (unquote(target), target):
            path = posixpath.normpath(posixpath.join("/", posixpath.dirname(member), written))[1:]
            if path in self:
                return _path(self._info(path).filename)
        return None

    def write(self, changed: Mapping[str, bytes], sink: BinaryIO) -> None:
        """Write the archive again, with new contents for some members."""
        contents = {self._info(member): data for member, data in changed.items()}
        try:
            repacking.repack(self._zip, self._source, self._start, contents, sink)
        except repacking.LayoutError as error:
            raise damaged(self.name, "its index does not match its members") from error

    def _info(self, member: str) -> zipfile.ZipInfo:
        if member not in self:
            raise damaged(self.name, f"{member!r} is missing")
        return self._members.get(member) or self._by_lower_case[member.lower()]

    def _too_large(self, subject: str, limit: int) -> OfficeError:
        size = f"{limit // 1_000_000:,} MB"
        return OfficeError(f"{self.name} is too large: {subject} to more than the limit of {size}")


def _path(filename: str) -> str:
    return filename.replace("\\", "/").lstrip("/")
