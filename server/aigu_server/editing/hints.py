"""Underlines: words that Aigu was unsure of, and accents missing from text already there."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import NamedTuple

from aigu.restorer import Word
from aigu.text.letters import strip
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.passages import is_missing
from aigu_server.editing.words import word_at
from aigu_server.editing.workspace import Workspace

MAX_HINTS = 500
REACH = 100_000
"""Hints are given this far on each side of the last edit."""
_STEP = 2000


class Hint(NamedTuple):
    """A word to underline."""

    start: int
    end: int
    code: str
    message: str


def missing_accent(word: Word) -> Hint:
    """Return the hint for a bare word that wants accents."""
    return Hint(word.start, word.end, "missing-accent", f"Missing accent: {word.choice}")


def doubts(buffer: Buffer) -> Iterator[Hint]:
    """Yield the typed words whose spelling was a close call."""
    cursor = buffer.cursor
    for start, word in buffer.doubts.within(cursor - REACH, cursor + REACH)[-MAX_HINTS:]:
        if buffer.is_doubtful(start, word_at(buffer.document, start)):
            yield Hint(
                start, start + len(word), "doubtful", "Aigu is unsure of this word's accents"
            )


class MissingAccents:
    """Finds missing accents a sentence at a time, and remembers the sentences it has read."""

    def __init__(self) -> None:
        self._known: dict[int, list[Word]] = {}

    def find(self, workspace: Workspace, buffer: Buffer) -> Generator[None, None, list[Hint]]:
        """Return the hints, pausing between sentences. The buffer must not change meanwhile."""
        restorer, usages, cursor = workspace.restorer, workspace.usages(buffer), buffer.cursor
        start, stop = max(cursor - REACH, 0), min(cursor + REACH, len(buffer.document))
        elsewhere = buffer.language.elsewhere(restorer, cursor, cursor)
        hints, used = [], {}
        while start < stop:
            prose = buffer.view.prose(start, start + _STEP)
            sentences = list(restorer.read(prose, start, elsewhere))
            start += _STEP
            if start < stop and len(sentences) > 1:
                start = sentences.pop().starts[0]
            for sentence in sentences:
                origin = sentence.starts[0]
                local = sentence._replace(starts=[at - origin for at in sentence.starts])
                key = hash((*local.tokens, *local.starts, *local[3:]))
                if key not in self._known:
                    words = restorer.choose([local], usages)
                    self._known[key] = [word for word in words if word.choice != strip(word.choice)]
                    yield
                used[key] = self._known[key]
                for found in used[key]:
                    word = replace(found, start=origin + found.start, end=origin + found.end)
                    is_sure = word.confidence >= workspace.settings.doubt_threshold
                    is_open = buffer.backlog.has(word.start, word.end)
                    if is_sure and not is_open and is_missing(buffer, word):
                        hints.append(missing_accent(word))
            yield
        self._known = used
        return sorted(sorted(hints, key=lambda hint: abs(hint.start - cursor))[:MAX_HINTS])
