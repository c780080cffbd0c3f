"""The few letters by which two texts differ, for formats that spell a letter in their own way."""

import re
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from itertools import zip_longest

_WORD = re.compile(r"\S+")

Patch = tuple[int, int, bytes]
"""The start and end of some bytes, and what takes their place."""


def changed_letters(before: str, after: str) -> Iterator[tuple[int, str]]:
    """Yield the offset of each character that changes, and what it becomes: maybe none, or two.

    The two texts have the same spaces.
    """
    if before == after:
        return
    for old, new in zip(_WORD.finditer(before), _WORD.finditer(after), strict=True):
        if old[0] != new[0]:
            for at, letters in enumerate(_aligned(old[0], new[0])):
                if letters != old[0][at]:
                    yield old.start() + at, letters


def _aligned(old: str, new: str) -> list[str]:
    """Return what each character of `old` becomes."""
    if len(old) == len(new):
        return list(new)
    letters, ahead = [""] * len(old), ""
    for _, start, end, first, last in SequenceMatcher(None, old, new, False).get_opcodes():
        for at, letter in zip_longest(range(start, end), new[first:last]):
            if at is None and not end:
                ahead += letter
            elif letter:
                letters[end - 1 if at is None else at] += letter
    return [ahead + letters[0], *letters[1:]]


def patched(data: bytes, patches: Iterable[Patch]) -> bytes:
    """Return `data` with patches that do not overlap."""
    parts: list[bytes] = []
    done = 0
    for start, end, new in sorted(patches):
        parts += data[done:start], new
        done = end
    return b"".join([*parts, data[done:]])
