"""Where a round reads, and which words it may rewrite. Every offset is the document's."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice, takewhile

from aigu.restorer import Restorer
from aigu.text.sentences import Sentence
from aigu.text.tokens import matched_length
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.spans import Spans
from aigu_server.editing.words import word_at, word_start

TRIGGERS = ' \n\r\t.,;:!?)]}"»”…\u00a0\u202f'
CONTEXT = 320
"""Characters read on each side of the words to decide."""

_UNFINISHED = re.compile(f"[^{re.escape(TRIGGERS)}]*")
_UNBROKEN = re.compile(r"\S*")
_HIDDEN = re.compile(r"[^\w\r\n]*")
_SPACED_WORD = re.compile(r"(?<!\S)\S*?[^\W\d]\S*")
_STOP = re.compile(r"[.!?…][\s»”\")\]]*$")
_NEXT_WORD = re.compile(r"([^\w.!?…]*)(\w*)")
_USUAL_WORD = 15
_ZONE_GAP = CONTEXT // 4
# After a replacement all over the text, the farther places wait for later rounds.
_ZONES_AT_ONCE = 4


class Excerpt:
    """A stretch of the prose view."""

    def __init__(self, buffer: Buffer, start: int, end: int) -> None:
        self.start = start
        self.prose = buffer.view.prose(start, end)
        self.end = start + len(self.prose)

    def text(self, start: int, end: int) -> str:
        """Return the prose from `start` to `end`."""
        return self.prose[max(start - self.start, 0) : max(end - self.start, 0)]

    def spaced_words(self, start: int, end: int) -> list[tuple[int, int]]:
        """Return the spans of the words from `start` to `end`, as spaces part them."""
        found = _SPACED_WORD.finditer(self.prose, start - self.start, end - self.start)
        return [(self.start + word.start(), self.start + word.end()) for word in found]

    def hidden_from(self, end: int) -> int:
        """Return where the stretch of one line starts that has no prose, and reaches `end`."""
        return end - matched_length(_HIDDEN, self.text(end - CONTEXT, end)[::-1])

    def unbroken(self, start: int, end: int) -> tuple[int, int]:
        """Widen a span to the nearest spaces."""
        before, after = self.text(start - CONTEXT, start)[::-1], self.text(end, end + CONTEXT)
        return start - matched_length(_UNBROKEN, before), end + matched_length(_UNBROKEN, after)


@dataclass
class Window:
    """One place's share of a round."""

    zone: range
    excerpt: Excerpt
    sentences: list[Sentence]
    open: Spans
    """What may be rewritten now."""
    kept: list[tuple[int, int]]
    """What the next round will read again."""
    typing_at: int | None
    """The cursor, if it is in a sentence that may yet go on."""

    def can_wait(self, start: int) -> bool:
        """Tell whether the word at `start` will be read again with more context."""
        return self.typing_at is not None and any(low <= start < high for low, high in self.kept)


class Windows:
    """Finds the places where there is something to read."""

    def __init__(
        self, buffer: Buffer, restorer: Restorer, size: int, cursor: int, *, settle: bool
    ) -> None:
        self._buffer, self._restorer, self._size = buffer, restorer, size
        self._cursor, self._settle = cursor, settle
        typed = 0 if settle else matched_length(_UNFINISHED, self._before_cursor())
        self.unfinished = range(cursor - typed, cursor + 1) if typed else range(0)
        """The keys of the word at the cursor, which is left for later."""

    def _before_cursor(self) -> str:
        return self._buffer.document.text(self._cursor - CONTEXT, self._cursor)[::-1]

    def __iter__(self) -> Iterator[Window]:
        backlog = self._buffer.backlog
        zones: list[list[int]] = []
        for start, end in sorted(chain(backlog.open, backlog.edited)):
            if zones and start - zones[-1][1] < _ZONE_GAP:
                zones[-1][1] = max(zones[-1][1], end)
            else:
                zones.append([start, end])
        zones.sort(key=lambda zone: max(zone[0] - self._cursor, self._cursor - zone[1]))
        budget = len(zones) if self._settle else _ZONES_AT_ONCE
        yield from islice(filter(None, (self._window(*zone) for zone in zones)), budget)

    def _window(self, start: int, end: int) -> Window | None:
        document, authorship = self._buffer.document, self._buffer.authorship
        margin = max(CONTEXT, _USUAL_WORD * self._size)
        if not authorship.typed.overlaps(start - margin, end + margin):
            self._buffer.backlog.close(range(start, end), ())
            return None
        at_cursor = start <= self._cursor <= end + 2
        start = word_start(document, start)
        end = max(end, self._cursor) if at_cursor else end
        if word_start(document, end) < end and not (at_cursor and end == self._cursor):
            end += len(word_at(document, end))
        # A steady origin lets the network go on from where it was in a very long sentence.
        excerpt = Excerpt(self._buffer, max(start - margin, 0) // 256 * 256, end + margin)
        spans = self._restorer.model.sentence_spans(excerpt.prose + " ")
        bounds = [excerpt.start, *(min(excerpt.start + high, excerpt.end) for _, high in spans)]

        horizon = excerpt.end
        if at_cursor and not self._belongs(excerpt, end, _sentence(bounds, end - 1)[1]):
            horizon = self.unfinished.start if self.unfinished and end == self._cursor else end
        opened = self._opened(excerpt, bounds, range(start, end), max(horizon, end))
        low, high = min([start, *chain(*opened)]), max([end, *chain(*opened)])
        elsewhere = self._buffer.language.elsewhere(self._restorer, excerpt.start, excerpt.end)
        prose = excerpt.text(excerpt.start, horizon) + " "
        read = self._restorer.read(prose, excerpt.start, elsewhere, finished=False, start=low)
        sentences = list(takewhile(lambda sentence: sentence.starts[0] < high, read))

        kept = opened.within(self.unfinished.start, self.unfinished.stop)
        is_going_on = False
        if at_cursor:
            kept += opened.within(self._window_start(excerpt), high)
            is_closed = horizon <= end and bool(sentences) and sentences[-1].finished
            is_going_on = not (self._settle or is_closed)
        typing_at = self._cursor if is_going_on else None
        return Window(range(low, high), excerpt, sentences, opened, kept, typing_at)

    def _belongs(self, excerpt: Excerpt, cursor: int, sentence_end: int) -> bool:
        """Tell whether the text after the cursor goes on with its sentence.

        What follows a half-typed sentence is often another one, and would mislead.
        """
        rest = excerpt.text(cursor, sentence_end)
        following = _NEXT_WORD.match(rest)
        gap, word = following.groups() if following else ("", "")
        if word[:1].isupper() and not self._restorer.model.entries.is_name(word):
            return False
        start = cursor + len(gap)
        is_typed = self._buffer.authorship.typed.covers(start, start + len(word))
        is_on_the_line = bool(word) and not {"\r", "\n"} & set(gap)
        return (is_typed and is_on_the_line) or bool(_STOP.search(rest[-20:]))

    def _opened(self, excerpt: Excerpt, bounds: list[int], zone: range, horizon: int) -> Spans:
        """Return what was left open in a zone, and its edits with their neighbours."""
        backlog, opened = self._buffer.backlog, Spans()
        for span in backlog.open.within(zone.start, zone.stop):
            opened.add(*span)
        for start, end in backlog.edited.within(zone.start, zone.stop):
            opened.add(start, end)
            low, high = excerpt.unbroken(start, end)
            first, last = _sentence(bounds, low)[0], min(_sentence(bounds, end - 1)[1], horizon)
            left = excerpt.spaced_words(first, low)[::-1][: self._size - 1]
            right = excerpt.spaced_words(high, last)[: self._size - 1]
            opened.add(left[-1][0] if left else low, right[-1][1] if right else min(high, last))
        return opened

    def _window_start(self, excerpt: Excerpt) -> int:
        """Return where the words start that the next round may still rewrite."""
        # What touches the cursor may yet turn out to be an address.
        touching = self._cursor - matched_length(_UNBROKEN, self._before_cursor())
        before = excerpt.text(excerpt.start, touching) + " "
        *_, (opening, _) = self._restorer.model.sentence_spans(before)
        words = excerpt.spaced_words(excerpt.start + opening, touching)[::-1][: self._size - 1]
        return words[-1][0] if words else touching


def _sentence(bounds: list[int], offset: int) -> tuple[int, int]:
    at = min(max(bisect_right(bounds, offset), 1), len(bounds) - 1)
    return bounds[at - 1], bounds[at]
