"""Copying a zip archive byte for byte, but for the contents of some members.

`zipfile` would compress every member again, and write headers of its own. Here, only the
checksums, sizes and offsets that the new contents make wrong are patched. The layout is that of
section 4.3 of PKWARE's APPNOTE.
"""

import struct
import zlib
from bisect import bisect_left
from collections.abc import Callable, Mapping
from itertools import accumulate, product
from typing import BinaryIO, NamedTuple
from zipfile import ZIP_STORED, ZipFile, ZipInfo

_LOCAL_HEADER, _INDEX_ENTRY = 30, 46
_ENTRY, _DESCRIPTOR = b"PK\1\2", b"PK\7\x08"
_END, _END_64, _LOCATOR_64 = b"PK\5\6", b"PK\6\6", b"PK\6\7"
_HAS_DESCRIPTOR = 8
_LONGEST_DESCRIPTOR = 24
_ZIP_64 = 1
_SEE_ZIP_64 = 0xFFFFFFFF
_BLOCK = 1 << 20

_Field = tuple[str, int]
"""The format and the place of a number in a record."""


class LayoutError(Exception):
    """The archive is not laid out as its index says."""


class _Member(NamedTuple):
    start: int
    end: int
    record: bytes
    """The header, data and descriptor that take the place of those from `start` to `end`."""
    facts: tuple[int, int, int]
    """Its checksum, size and packed size."""


def repack(
    archive: ZipFile,
    source: BinaryIO,
    start: int,
    contents: Mapping[ZipInfo, bytes],
    sink: BinaryIO,
) -> None:
    """Write the archive, which is at `start` in `source`, with new `contents` for some members."""
    try:
        members = {info: _member(source, info, data) for info, data in contents.items()}
        source.seek(archive.start_dir)
        index = bytearray(source.read())
        if members:
            _patch_index(index, archive, members)
    except struct.error as error:
        raise LayoutError from error
    for member in sorted(members.values()):
        _copy(source, start, member.start, sink)
        sink.write(member.record)
        start = member.end
    _copy(source, start, archive.start_dir, sink)
    sink.write(index)


def _copy(source: BinaryIO, start: int, end: int, sink: BinaryIO) -> None:
    source.seek(start)
    for at in range(start, end, _BLOCK):
        sink.write(source.read(min(_BLOCK, end - at)))


def _member(source: BinaryIO, info: ZipInfo, data: bytes) -> _Member:
    packed = data
    if info.compress_type != ZIP_STORED:
        compressor = zlib.compressobj(wbits=-zlib.MAX_WBITS)
        packed = compressor.compress(data) + compressor.flush()
    facts = zlib.crc32(data), len(data), len(packed)
    source.seek(info.header_offset)
    header = bytearray(source.read(_LOCAL_HEADER))
    flags, name_length, extra_length = struct.unpack_from("<H18xHH", header, 6)
    header += source.read(name_length + extra_length)
    end = source.seek(info.compress_size, 1)
    sizes = _fields(header, (22, 18), _LOCAL_HEADER + name_length, len(header))
    for (form, at), fact in zip([("<I", 14), *sizes], facts, strict=True):
        # Where a descriptor follows the data, the header may hold zeros.
        if not flags & _HAS_DESCRIPTOR or struct.unpack_from(form, header, at)[0]:
            struct.pack_into(form, header, at, fact)
    old = new = b""
    if flags & _HAS_DESCRIPTOR:
        old, new = _descriptors(source.read(_LONGEST_DESCRIPTOR), info, facts)
    return _Member(info.header_offset, end + len(old), bytes(header) + packed + new, facts)


def _descriptors(found: bytes, info: ZipInfo, facts: tuple[int, int, int]) -> tuple[bytes, bytes]:
    """Return the descriptor that `found` opens with, and a new one in the same one of its forms."""
    checksum, size, packed_size = facts
    for mark, form in product((_DESCRIPTOR, b""), ("<III", "<IQQ")):
        old = mark + struct.pack(form, info.CRC, info.compress_size, info.file_size)
        if found.startswith(old):
            return old, mark + struct.pack(form, checksum, packed_size, size)
    raise LayoutError


def _fields(record: bytearray, places: tuple[int, ...], extra: int, end: int) -> list[_Field]:
    """Return where numbers are kept: at their `places`, or else in turn in the Zip64 field."""
    while extra + 4 <= end:
        kind, length = struct.unpack_from("<HH", record, extra)
        if kind == _ZIP_64:
            break
        extra += 4 + length
    wide_places = iter(range(extra + 4, end - 7, 8))
    fields = []
    for place in places:
        if struct.unpack_from("<I", record, place)[0] != _SEE_ZIP_64:
            fields.append(("<I", place))
        elif wide_place := next(wide_places, None):
            fields.append(("<Q", wide_place))
        else:
            raise LayoutError
    return fields


def _patch_index(index: bytearray, archive: ZipFile, members: Mapping[ZipInfo, _Member]) -> None:
    shift = _shifts(sorted(members.values()))
    at = 0
    for info in archive.infolist():
        if not index.startswith(_ENTRY, at):
            raise LayoutError
        name_length, extra_length, comment_length = struct.unpack_from("<HHH", index, at + 28)
        extra = at + _INDEX_ENTRY + name_length
        *sizes, offset = _fields(index, (at + 24, at + 20, at + 42), extra, extra + extra_length)
        _add(index, offset, shift(info.header_offset))
        if member := members.get(info):
            for (form, place), fact in zip([("<I", at + 16), *sizes], member.facts, strict=True):
                struct.pack_into(form, index, place, fact)
        at = extra + extra_length + comment_length
    growth = shift(archive.start_dir)
    if index.startswith(_END_64, at):
        _add(index, ("<Q", at + 48), growth)
        at += 12 + struct.unpack_from("<Q", index, at + 4)[0]
    if index.startswith(_LOCATOR_64, at):
        _add(index, ("<Q", at + 8), growth)
        at += 20
    if not index.startswith(_END, at):
        raise LayoutError
    if struct.unpack_from("<I", index, at + 16)[0] != _SEE_ZIP_64:
        _add(index, ("<I", at + 16), growth)


def _shifts(members: list[_Member]) -> Callable[[int], int]:
    """Return what tells how far a place in the archive moves."""
    starts = [member.start for member in members]
    growths = (len(member.record) - (member.end - member.start) for member in members)
    totals = list(accumulate(growths, initial=0))
    return lambda place: totals[bisect_left(starts, place)]


def _add(record: bytearray, field: _Field, amount: int) -> None:
    form, at = field
    struct.pack_into(form, record, at, struct.unpack_from(form, record, at)[0] + amount)
