"""A unified diff of two texts that have the same lines, however long they are.

difflib needs both whole, and can take quadratic time to find what is known here.
"""

import tempfile
from collections.abc import Iterable, Iterator
from itertools import chain, groupby

_CONTEXT = 3
_PAIRS_IN_MEMORY = 10_000

_Pair = tuple[str, str]


def unified_diff(name: str, pieces: Iterable[_Pair]) -> Iterator[str]:
    """Yield the lines of the diff between the joined first and second parts of `pieces`."""
    header = [f"--- {name}\n", f"+++ {name}\n"]
    pairs: list[_Pair] = []
    first, set_aside, unchanged, has_change = 1, 0, 0, False
    # A hunk opens with its length, and may be as long as the text: its start waits on the disk.
    with tempfile.SpooledTemporaryFile(1 << 20) as aside:

        def hunk(rest: list[_Pair]) -> Iterator[str]:
            length = set_aside + len(rest)
            yield f"@@ -{first},{length} +{first},{length} @@\n"
            aside.seek(0)
            yield from (line.decode(errors="surrogatepass") for line in aside)
            aside.seek(0)
            aside.truncate()
            yield from _marked(rest)

        for pair in _lines(pieces):
            pairs.append(pair)
            unchanged = unchanged + 1 if pair[0] == pair[1] else 0
            has_change = has_change or not unchanged
            if unchanged > (2 * _CONTEXT if has_change else _CONTEXT):
                if has_change:
                    yield from chain(header, hunk(pairs[: _CONTEXT - unchanged]))
                    header = []
                first += set_aside + len(pairs) - _CONTEXT
                pairs, set_aside, unchanged, has_change = pairs[-_CONTEXT:], 0, _CONTEXT, False
            elif not unchanged and len(pairs) > _PAIRS_IN_MEMORY:
                aside.write("".join(_marked(pairs)).encode(errors="surrogatepass"))
                pairs, set_aside = [], set_aside + len(pairs)
        if has_change:
            yield from chain(header, hunk(pairs[: len(pairs) - max(unchanged - _CONTEXT, 0)]))


def _lines(pieces: Iterable[_Pair]) -> Iterator[_Pair]:
    old_rest = new_rest = ""
    for old, new in pieces:
        *old_lines, old_rest = (old_rest + old).split("\n")
        *new_lines, new_rest = (new_rest + new).split("\n")
        yield from ((a + "\n", b + "\n") for a, b in zip(old_lines, new_lines, strict=True))
    if old_rest:
        ending = "\n\\ No newline at end of file\n"
        yield old_rest + ending, new_rest + ending


def _marked(pairs: list[_Pair]) -> Iterator[str]:
    for is_same, run in groupby(pairs, key=lambda pair: pair[0] == pair[1]):
        old, new = zip(*run, strict=True)
        yield from ((" " if is_same else "-") + line for line in old)
        yield from () if is_same else ("+" + line for line in new)
