"""Changing a few bytes of a mail's part under quoted-printable or base64, and little else."""

import base64
import re
from collections import deque
from collections.abc import Sequence

from aigu_server.files.patches import Patch, patched

QUOTED_PRINTABLE, BASE64 = "quoted-printable", "base64"

_WIDEST, _SLACK = 76, 10
_WIDEST_IN_ANY_MAIL = 998
_LINE = re.compile(rb"(?=[\s\S])([^\n]*?)(=[ \t]*(?:\r?\n|\Z)|\r?\n|\Z)")
_ESCAPE = re.compile(rb"=([0-9A-Fa-f]{2})")
_UNIT = re.compile(rb"=[0-9A-Fa-f]{2}|.", re.DOTALL)
# At the start of a line these may pass for a boundary, a new message, or the end of one.
_RISKY_STARTS = (b"-", b"F", b".")


def decoded(body: bytes, transfer: str) -> bytes:
    """Return the bytes that a part's body stands for. Raises `ValueError` if it is damaged."""
    if transfer == BASE64:
        letters = b"".join(body.split())
        return base64.b64decode(letters + b"=" * (-len(letters) % 4), validate=True)
    if transfer == QUOTED_PRINTABLE:
        return b"".join(_unquoted(*line) for line in _LINE.findall(body))
    return body


def with_patches(body: bytes, transfer: str, patches: Sequence[Patch], newline: bytes) -> bytes:
    """Return a body with patches, which are in order, made to its decoded bytes."""
    if transfer == BASE64:
        return _base64_like(body, patched(decoded(body, transfer), patches), newline)
    if transfer == QUOTED_PRINTABLE:
        return _quoted_with(body, deque(patches), newline)
    return patched(body, patches)


def _unquoted(line: bytes, ending: bytes) -> bytes:
    data = _ESCAPE.sub(lambda escape: bytes([int(escape[1], 16)]), line)
    return data if ending.startswith(b"=") else data + ending


def _quoted_with(body: bytes, patches: deque[Patch], newline: bytes) -> bytes:
    lines = []
    offset = 0
    for line, ending in _LINE.findall(body):
        length = len(_unquoted(line, ending))
        if patches and patches[0][0] < offset + length:
            units = _patched_units(line, offset, patches)
            # A mailer that does not wrap its lines gets none wrapped.
            is_wrapped = len(line) <= _WIDEST + _SLACK
            line = _wrapped(units, ending, newline) if is_wrapped else b"".join(units)
        lines.append(line + ending)
        offset += length
    return b"".join(lines)


def _patched_units(line: bytes, offset: int, patches: deque[Patch]) -> list[bytes]:
    """Return what a line writes for each byte. A letter's bytes may go on to the next line."""
    units = _UNIT.findall(line)
    for at in range(offset, offset + len(units)):
        if patches and patches[0][0] <= at:
            start, end, new = patches[0]
            units[at - offset] = b"".join(map(_quoted, new)) if at == start else b""
            if at == end - 1:
                patches.popleft()
    return [unit for unit in units if unit]


def _quoted(byte: int) -> bytes:
    return bytes([byte]) if bytes([byte]).isalpha() else b"=%02X" % byte


def _wrapped(units: list[bytes], ending: bytes, newline: bytes) -> bytes:
    lines = []
    while sum(map(len, units)) + ending.startswith(b"=") > _WIDEST:
        cut = len(units) - 1
        while sum(map(len, units[:cut])) >= _WIDEST:
            cut -= 1
        cut = next((at for at in range(cut, 0, -1) if units[at] not in _RISKY_STARTS), cut)
        lines.append(b"".join(units[:cut]) + b"=" + newline)
        units = units[cut:]
    return b"".join(lines + units)


def _base64_like(body: bytes, data: bytes, newline: bytes) -> bytes:
    """Encode `data` with the line width of `body`, and the space around it."""
    first, *others = body.split()
    width = len(first) if others else _WIDEST if len(first) <= _WIDEST else _WIDEST_IN_ANY_MAIL - 2
    letters = base64.b64encode(data)
    lines = newline.join(letters[at : at + width] for at in range(0, len(letters), width))
    return body[: len(body) - len(body.lstrip())] + lines + body[len(body.rstrip()) :]
