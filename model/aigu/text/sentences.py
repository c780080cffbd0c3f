"""Prose as the selectors read it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from aigu.text.tokens import TOKEN, pieces, sentence_spans


class Sentence(NamedTuple):
    """Tokens, where each starts, and whether the sentence is known to stop after them."""

    tokens: list[str]
    starts: list[int]
    finished: bool


def read_sentences(
    prose: str, is_name: Callable[[str], bool], offset: int = 0, *, finished: bool = True
) -> Iterator[Sentence]:
    """Cut a prose view that starts at `offset`. Unless `finished`, its end may yet go on."""
    for start, end in sentence_spans(prose, is_name):
        matches = list(TOKEN.finditer(prose, start, end))
        tokens = [match[0] for match in matches]
        starts = [offset + match.start() for match in matches]
        for first, last in pieces(tokens):
            closed = finished or end < len(prose) or last < len(tokens)
            yield Sentence(tokens[first:last], starts[first:last], closed)
