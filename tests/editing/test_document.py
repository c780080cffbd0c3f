import random

import pytest

from aigu_server.editing import document
from aigu_server.editing.changes import smallest_changes
from aigu_server.editing.document import Document, TooLargeError
from aigu_server.editing.spans import Spans
from lsp_client import position

PIECES = ["a", "é", "😀", "\n", "\r", "\r\n", "\x0c", "\x85", "\u2028", " ", "mot ", "€"]


def noise(chance, most):
    return "".join(chance.choices(PIECES, k=chance.randrange(most)))


@pytest.mark.parametrize("encoding", document.ENCODINGS)
def test_random_edits_keep_text_and_positions(encoding, monkeypatch):
    monkeypatch.setattr(document, "_BLOCK", 8)
    chance = random.Random(3)
    text, ours = "", Document("", encoding)
    for _ in range(2000):
        start = chance.randint(0, len(text))
        end = min(start + chance.choice([0, 1, 3, 40]), len(text))
        new = noise(chance, 14)
        text = text[:start] + new + text[end:]
        ours.replace(start, end, new)
        assert ours.text() == text
        offset = chance.randint(0, len(text))
        assert ours.text(offset, offset + 20) == text[offset : offset + 20]
        if text[offset - 1 : offset + 1] != "\r\n":
            line, column = position(text, offset, encoding).values()
            assert ours.position_at(offset) == (line, column)
            assert ours.offset_at(line, column) == offset


def test_positions_past_the_end_are_the_end():
    ours = Document("ab\r\n😀c\n")
    assert [
        ours.offset_at(*place) for place in [(0, 9), (1, 1), (1, 10**30), (2, 0), (10**30, 0)]
    ] == [2, 4, 6, 7, 7]


def test_the_size_limit_leaves_the_text_whole(monkeypatch):
    monkeypatch.setattr(document, "MAX_CHARACTERS", 5)
    ours = Document("abc")
    with pytest.raises(TooLargeError):
        ours.replace(0, 0, "def")
    assert ours.text() == "abc"


def test_smallest_changes_lead_to_the_new_text():
    chance = random.Random(4)
    for _ in range(2000):
        common = noise(chance, 6)
        text, new = (noise(chance, 5) + common + noise(chance, 5) for _ in range(2))
        for start, end, letters in smallest_changes(text, new, chance.randrange(9)):
            text = text[:start] + letters + text[end:]
        assert text == new


def test_an_insertion_is_placed_between_words():
    assert smallest_changes("un livre", "un le livre", 0) == [(3, 3, "le ")]


def test_spans_follow_edits():
    chance = random.Random(5)
    spans, flags = Spans(), [False] * 60
    for _ in range(2000):
        start = chance.randint(0, len(flags))
        end, length = min(start + chance.randrange(4), len(flags)), chance.randrange(4)
        flag = chance.random() < 0.6
        flags[start:end] = [flag] * length
        spans.remove(start, end, length - (end - start))
        spans.add(start, start + length * flag)
        assert [at for low, high in spans for at in range(low, high)] == [
            at for at, f in enumerate(flags) if f
        ]
        if part := flags[start : start + 3]:
            assert spans.covers(start, start + len(part)) == all(part)
            assert spans.overlaps(start, start + len(part)) == any(part)
