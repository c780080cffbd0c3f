"""The words of a document, as runs of letters."""

import re

from aigu.text.letters import LIGATURES
from aigu.text.tokens import MAX_WORD_LENGTH, matched_length
from aigu_server.editing.document import Document

WORD = re.compile(r"[\w\u0300-\u036f]*")


def leading_word(text: str) -> str:
    """Return the letters that `text` starts with."""
    return text[: matched_length(WORD, text)]


def word_at(document: Document, start: int) -> str:
    """Return the letters from `start` to the end of their word."""
    return leading_word(document.text(start, start + MAX_WORD_LENGTH + 1))


def word_start(document: Document, offset: int) -> int:
    """Return the start of the word that `offset` is in or just after."""
    return offset - len(leading_word(document.text(offset - MAX_WORD_LENGTH, offset)[::-1]))


def accents_of(word: str) -> set[tuple[int, str]]:
    """Return each accented letter of a word, with its place among the bare letters."""
    accents, place = set(), 0
    for letter in word:
        if not letter.isascii():
            accents.add((place, letter))
        place += len(LIGATURES.get(letter, letter))
    return accents
