"""What happens when a word is finished: the last few words are read again and respelled."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from aigu.restorer import Restorer, Word
from aigu.text.letters import strip
from aigu.text.sentences import Sentence
from aigu.text.tokens import matched_length, sentence_spans
from aigu.usage import Usage
from aigu_server.editing.buffer import Buffer
from aigu_server.settings import Settings

TRIGGERS = ' \n\r\t.,;:!?)]}"»”…\u00a0\u202f'
CONTEXT = 320
"""Characters read on each side of the words to decide."""

_UNFINISHED = re.compile(f"[^{re.escape(TRIGGERS)}]*")
_UNBROKEN = re.compile(r"\S*")
_SPACED_WORD = re.compile(r"(?<!\S)\S*?[^\W\d]\S*")
_STOP = re.compile(r"[.!?…][\s»”\")\]]*$")
_NEXT_WORD = re.compile(r"[^\w.!?…]*(\w*)")
# A word that will be read again is not respelled on a near tie, so that it seldom changes twice.
_CLEAR_LEAD = 0.7
_MOST_OFFERS = 40
_LONG_WORD = 30


class Revision(NamedTuple):
    """A word that is to change, or to gain or lose its underline."""

    start: int
    old: str
    new: str
    doubtful: bool = False


class Round:
    """One reading of what was typed lately."""

    def __init__(
        self, buffer: Buffer, restorer: Restorer, usages: Sequence[Usage], settings: Settings
    ) -> None:
        self._document, self._view = buffer.document, buffer.view
        self._authorship, self._usage = buffer.authorship, buffer.usage
        self._restorer, self._usages, self._settings = restorer, usages, settings

    def run(self, cursor: int, *, settle: bool, everywhere: bool) -> list[Revision]:
        """Revise the live words near `cursor`, or all of them.

        The word at the cursor is left for later, unless it is to `settle`.
        """
        zones: list[list[int]] = []
        for start, end in self._authorship.live:
            if zones and start - zones[-1][1] < CONTEXT // 4:
                zones[-1][1] = end
            else:
                zones.append([start, end])
        revisions = []
        for start, end in zones:
            at_cursor = start <= cursor <= end + 2
            if at_cursor or everywhere:
                revisions += self._revise(start, end, cursor if at_cursor else None, settle)
        self._authorship.forget_oldest()
        # One revision for each word, even where two zones share it: two would garble it.
        return sorted({revision.start: revision for revision in revisions}.values())

    def _revise(self, start: int, end: int, cursor: int | None, settle: bool) -> list[Revision]:
        authorship = self._authorship
        start = authorship.word_start(start)
        end = max(end, cursor or 0)
        if authorship.word_start(end) < end:
            end += len(authorship.word_at(end))
        # A steady origin lets the network go on from where it was in a very long sentence.
        origin = max(start - CONTEXT, 0) // 256 * 256
        prose = self._view.prose(origin, end + CONTEXT)

        unfinished = range(0)
        if cursor is not None and not settle:
            before = self._document.text(cursor - CONTEXT, cursor)[::-1]
            if length := matched_length(_UNFINISHED, before):
                unfinished = range(cursor - length, cursor + 1)
        frontier = unfinished.start if unfinished and cursor == end else end
        sentences = list(self._sentences(prose, origin, start, frontier))
        window = range(0) if cursor is None else self._window(prose, origin, cursor)

        revisions = list(self._withdrawals(prose, origin, start, end))
        patient = range(0) if settle or not sentences or sentences[-1].finished else window
        for sentence in sentences:
            for old, word in self._choose(sentence, range(start, end), unfinished):
                can_wait = word.start in patient
                # The newest word is often unsure for want of the next one: no underline yet.
                may_doubt = not (can_wait and word.start == sentence.starts[-1])
                revisions += self._decide(old, word, can_wait=can_wait, may_doubt=may_doubt)
        self._retire(start, end, window)
        return revisions

    def _retire(self, start: int, end: int, window: range) -> None:
        """Close what is outside the window, but for offers that have not come back."""
        authorship = self._authorship
        still_live = [(max(window.start, start), window.stop)] if window else []
        for mark in authorship.marks.values():
            if start <= mark.start < end:
                mark.settled = mark.settled or mark.start not in window
                if mark.unanswered > _MOST_OFFERS:
                    mark.unanswered = 0
                elif mark.unanswered:
                    still_live.append((mark.start, mark.start + len(mark.shown)))
        was_live = [span for span in authorship.live if span[1] > start and span[0] < end]
        authorship.live.remove(start, end)
        for low, high in still_live:
            for first, last in was_live:
                authorship.live.add(max(low, first), min(high, last))

    def _sentences(self, prose: str, origin: int, start: int, frontier: int) -> Iterator[Sentence]:
        """Yield the sentences from `start` to `frontier`, with what follows if it belongs."""
        is_name = self._restorer.model.entries.is_name
        cut = frontier - origin
        spans = list(sentence_spans(prose + " ", is_name))
        first = next(low for low, high in spans if high > start - origin)
        rest = prose[cut : next(high for _, high in spans if high >= cut)]
        following = _NEXT_WORD.match(rest)
        word = following[1] if following else ""
        # What follows a half-typed sentence is often another one, and would mislead.
        if _STOP.search(rest[-20:]) and (not word[:1].isupper() or is_name(word)):
            cut += len(rest)
        for sentence in self._restorer.read(prose[first:cut] + " ", origin + first, finished=False):
            if sentence.starts[-1] >= start and sentence.starts[0] < frontier:
                yield sentence

    def _window(self, prose: str, origin: int, cursor: int) -> range:
        """Return the stretch that the next round may still rewrite."""
        reach = _LONG_WORD * (self._settings.window + 1)
        before = prose[max(cursor - origin - reach, 0) : cursor - origin]
        # What touches the cursor may yet turn out to be an address.
        touching = matched_length(_UNBROKEN, self._document.text(cursor - CONTEXT, cursor)[::-1])
        finished = before[: max(len(before) - touching, 0)]
        *_, (opening, _) = sentence_spans(finished, self._restorer.model.entries.is_name)
        words = [match.start() for match in _SPACED_WORD.finditer(finished, opening)]
        kept = words[max(len(words) + 1 - self._settings.window, 0) :]
        return range(cursor - len(before) + kept[0] if kept else cursor - touching, cursor)

    def _choose(
        self, sentence: Sentence, zone: range, unfinished: range
    ) -> Iterator[tuple[str, Word]]:
        """Yield each word that may be rewritten, with its text and the model's choice."""
        authorship = self._authorship
        tokens, open_words = list(sentence.tokens), {}
        for at, (start, token) in enumerate(zip(sentence.starts, sentence.tokens, strict=True)):
            if start in zone and start not in unfinished and self._is_live_word(start, token):
                if authorship.is_ours_to_write(start, token):
                    open_words[at] = token
                else:
                    self._note_users_spelling(start, token)
            # Aigu's own accents are no evidence.
            mark = authorship.marks.get(start)
            if mark and mark.own and not mark.locked and mark.shown == token:
                tokens[at] = strip(token)
        if open_words:
            bare = sentence._replace(tokens=tokens)
            words = self._restorer.choose([bare], self._usages, min(open_words), typing=True)
            chosen = {word.start: word for word in words}
            for at, token in open_words.items():
                start = sentence.starts[at]
                yield token, chosen.get(start) or _bare(start, token)

    def _is_live_word(self, start: int, token: str) -> bool:
        end = start + len(token)
        if not (self._authorship.live.overlaps(start, end) and token.isalpha()):
            return False
        return token.isascii() or self._document.text(start, end) == token

    def _note_users_spelling(self, start: int, token: str) -> None:
        if not token.isascii() and start not in self._authorship.marks:
            self._authorship.mark(start)
            entry = self._restorer.model.entries.get(token)
            self._usage.observe_word(entry, token.lower())

    def _decide(
        self, old: str, word: Word, *, can_wait: bool = False, may_doubt: bool = False
    ) -> Iterator[Revision]:
        marks = self._authorship.marks
        new = old if can_wait and word.confidence < _CLEAR_LEAD else word.choice
        doubtful = (
            may_doubt and self._settings.doubts and word.confidence < self._settings.doubt_threshold
        )
        if new == old and not doubtful and word.start not in marks:
            return
        mark = self._authorship.mark(word.start)
        if new != old or doubtful or mark.doubtful:
            yield Revision(word.start, old, new, doubtful)
        mark.doubtful = doubtful
        mark.offer(new)

    def _withdrawals(self, prose: str, origin: int, start: int, end: int) -> Iterator[Revision]:
        """Take accents back from what has turned out to be an address or code."""
        authorship = self._authorship
        for mark in [mark for mark in authorship.marks.values() if start <= mark.start < end]:
            at = mark.start
            if not prose[at - origin].isalpha() and authorship.live.overlaps(at, at + 1):
                old = authorship.word_at(at)
                if authorship.is_ours_to_write(at, old):
                    yield from self._decide(old, _bare(at, old))


def _bare(start: int, word: str) -> Word:
    return Word(start, start + len(word), strip(word), 1.0, ())
