"""Changing a few bytes of a file that is held whole."""

from collections.abc import Iterable

Patch = tuple[int, int, bytes]
"""The start and end of some bytes, and what takes their place."""


def patched(data: bytes, patches: Iterable[Patch]) -> bytes:
    """Return `data` with patches that do not overlap."""
    parts: list[bytes] = []
    done = 0
    for start, end, new in sorted(patches):
        parts += data[done:start], new
        done = end
    return b"".join([*parts, data[done:]])
