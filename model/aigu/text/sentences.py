"""Prose as the selectors read it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from aigu.text.tokens import FIXED, TOKEN, pieces

FRENCH, MIXED, FOREIGN = range(3)


class Setting(NamedTuple):
    """The language of a sentence's document, and of the passage around it."""

    document: int = FRENCH
    passage: int = FRENCH


IN_FRENCH = Setting()


class Sentence(NamedTuple):
    """Tokens, where each starts, and whether the sentence is known to stop after them."""

    tokens: list[str]
    starts: list[int]
    finished: bool
    setting: Setting = IN_FRENCH
    is_foreign: bool = False
    """Whether it stands in foreign text, and no part of it is plainly French."""
    keeps_length: bool = False
    """Whether it stands in a table whose columns a ligature would put out of line."""


def read_sentences(
    prose: str, spans: Iterable[tuple[int, int]], offset: int = 0, *, finished: bool = True
) -> Iterator[Sentence]:
    """Read `spans` of a prose view that starts at `offset`. Unless `finished`, it may yet go on."""
    for start, end in spans:
        matches = list(TOKEN.finditer(prose, start, end))
        tokens = [match[0] for match in matches]
        starts = [offset + match.start() for match in matches]
        keeps_length = prose.find(FIXED, start, end) >= 0
        for first, last in pieces(tokens):
            closed = finished or end < len(prose) or last < len(tokens)
            yield Sentence(
                tokens[first:last], starts[first:last], closed, keeps_length=keeps_length
            )
