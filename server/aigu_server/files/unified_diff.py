"""A unified diff of two texts that have the same lines, however long they are.

difflib needs both whole, and can take quadratic time to find what is known here.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby

_CONTEXT = 3


def unified_diff(name: str, pieces: Iterable[tuple[str, str]]) -> Iterator[str]:
    """Yield the lines of the diff between the joined first and second parts of `pieces`."""
    header = [f"--- {name}\n", f"+++ {name}\n"]
    hunk: list[tuple[str, str]] = []
    first, unchanged, has_change = 1, 0, False
    for pair in _lines(pieces):
        hunk.append(pair)
        unchanged = unchanged + 1 if pair[0] == pair[1] else 0
        has_change = has_change or not unchanged
        if unchanged > (2 * _CONTEXT if has_change else _CONTEXT):
            if has_change:
                yield from chain(header, _hunk(first, hunk[: _CONTEXT - unchanged]))
                header = []
            first += len(hunk) - _CONTEXT
            hunk, unchanged, has_change = hunk[-_CONTEXT:], _CONTEXT, False
    if has_change:
        yield from chain(header, _hunk(first, hunk[: len(hunk) - max(unchanged - _CONTEXT, 0)]))


def _lines(pieces: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    old_rest = new_rest = ""
    for old, new in pieces:
        *old_lines, old_rest = (old_rest + old).split("\n")
        *new_lines, new_rest = (new_rest + new).split("\n")
        yield from ((a + "\n", b + "\n") for a, b in zip(old_lines, new_lines, strict=True))
    if old_rest:
        ending = "\n\\ No newline at end of file\n"
        yield old_rest + ending, new_rest + ending


def _hunk(first: int, pairs: list[tuple[str, str]]) -> Iterator[str]:
    yield f"@@ -{first},{len(pairs)} +{first},{len(pairs)} @@\n"
    for is_same, run in groupby(pairs, key=lambda pair: pair[0] == pair[1]):
        old, new = zip(*run, strict=True)
        yield from ((" " if is_same else "-") + line for line in old)
        yield from () if is_same else ("+" + line for line in new)
