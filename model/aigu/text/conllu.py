"""Reading CoNLL-U, the format of Universal Dependencies."""

from collections.abc import Iterable, Iterator

ID, FORM, _LEMMA, UPOS, _XPOS, FEATS = range(6)
_COLUMNS = 10

Block = list[list[str]]
"""A sentence's lines, split at tabs; a comment or the closing blank line is a single column."""


def read_blocks(lines: Iterable[str], name: str) -> Iterator[Block]:
    """Yield each sentence of lines that have no line ends."""
    block: Block = []
    for number, line in enumerate(lines, 1):
        row = [line] if line.startswith("#") or not line.strip() else line.split("\t")
        if line.strip() and not line.startswith("#") and (len(row) != _COLUMNS or not row[FORM]):
            raise ValueError(f"{name}:{number}: CoNLL-U has {_COLUMNS} tab-separated columns")
        block.append(row)
        if not line.strip():
            yield block
            block = []
    if block:
        yield block


def word_rows(block: Block) -> Block:
    """Return the rows of words: no comments, contractions or empty nodes."""
    return [row for row in block if len(row) == _COLUMNS and row[ID].isdigit()]
