"""Reading a text of any length in steady memory."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from aigu.markup.scanner import REACH, Scanner
from aigu.text.addresses import mask_addresses
from aigu.text.tokens import sentence_spans

BLOCK = 1 << 17
_LONGEST_REMAINDER = 20_000

Cutter = Callable[[str], Iterator[tuple[int, int]]]


def in_blocks(text: str) -> Iterator[str]:
    """Yield a text that is held whole as a file would."""
    return (text[at : at + BLOCK] for at in range(0, len(text), BLOCK))


def passages(
    blocks: Iterable[str], scanner: Scanner, cut_sentences: Cutter = sentence_spans
) -> Iterator[tuple[str, str]]:
    """Yield the text again, cut between sentences, each piece with its prose view."""
    state = scanner.initial
    behind = unscanned = text = view = ""
    for block in chain(blocks, [None]):
        unscanned += block or ""
        stop = len(unscanned) - (0 if block is None else REACH)
        if stop > 0:
            scanned, state = scanner.scan(
                behind + unscanned, len(behind), len(behind) + stop, state
            )
            done, unscanned = unscanned[: len(scanned)], unscanned[len(scanned) :]
            behind, text, view = (behind + done)[-REACH:], text + done, view + scanned
        # Short texts stay whole, so that their end may inform their beginning.
        if block is None or len(text) > _LONGEST_REMAINDER:
            cut = len(text) if block is None else _last_cut(view, cut_sentences)
            yield text[:cut], mask_addresses(view[:cut])
            text, view = text[cut:], view[cut:]


def _last_cut(view: str, cut_sentences: Cutter) -> int:
    origin = len(view) - _LONGEST_REMAINDER // 4
    starts = [origin + start for start, _ in cut_sentences(view[origin:])]
    # The last boundary may depend on what has not been read yet.
    if len(starts) > 2:
        return starts[-2]
    return max(view.rfind(" ", origin), view.rfind("\n", origin)) + 1 or origin
