"""What happens when a word is finished: the open words are read again and respelled."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from aigu.restorer import Restorer, Word
from aigu.text.letters import strip
from aigu.text.sentences import Sentence
from aigu.text.tokens import JOINER, pieces_of
from aigu.usage import Usage
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.windows import Window, Windows
from aigu_server.editing.words import accents_of, word_at, word_start
from aigu_server.settings import Settings

# A word that will be read again is not respelled on a near tie, so that it seldom changes twice.
_CLEAR_LEAD = 0.7


class Revision(NamedTuple):
    """A word that is to change, or to gain or lose its underline."""

    start: int
    old: str
    new: str
    doubtful: bool = False


class Round:
    """One choice of spellings for the words in the windows."""

    def __init__(
        self, buffer: Buffer, restorer: Restorer, usages: Sequence[Usage], settings: Settings
    ) -> None:
        self._buffer, self._authorship = buffer, buffer.authorship
        self._restorer, self._usages, self._settings = restorer, usages, settings
        self._is_preview = False

    def preview(self, windows: Windows) -> list[Revision]:
        """Return the respellings that `run` would give, and record nothing."""
        self._is_preview = True
        found = {r.start: r for w in windows for r in self._revisions(w, windows.unfinished)}
        return sorted(revision for revision in found.values() if revision.new != revision.old)

    def run(self, windows: Windows) -> list[Revision]:
        """Return the revisions, in order."""
        # One for each word, even where two windows share it: two would garble it.
        revisions: dict[int, Revision] = {}
        for window in windows:
            for revision in self._revisions(window, windows.unfinished):
                start, old, new, doubtful = revision
                self._buffer.backlog.decide(start, old, new)
                was_doubtful = self._buffer.doubts.get(start) is not None
                self._buffer.doubts.remove(start, start + 1)
                if doubtful:
                    self._buffer.doubts.put(start, new)
                if new != old or doubtful or was_doubtful or start in revisions:
                    revisions[start] = revision
            self._buffer.backlog.close(window.zone, window.kept)
        return sorted(revisions.values())

    def _revisions(self, window: Window, unfinished: range) -> Iterator[Revision]:
        yield from self._withdrawals(window)
        for sentence in window.sentences:
            for old, word in self._choose(sentence, window, unfinished):
                can_wait = window.can_wait(word.start)
                # An edit that touches the cursor moves it, in some editors.
                touches_cursor = word.start == window.typing_at and word.choice[0] != old[0]
                waits = can_wait and (word.confidence < _CLEAR_LEAD or touches_cursor)
                # The newest word is often unsure for want of the next one: no underline yet.
                may_doubt = not (can_wait and word.start == sentence.starts[-1])
                is_unsure = word.confidence < self._settings.doubt_threshold
                doubtful = self._settings.doubts and may_doubt and is_unsure
                yield Revision(word.start, old, old if waits else word.choice, doubtful)

    def _choose(
        self, sentence: Sentence, window: Window, unfinished: range
    ) -> Iterator[tuple[str, Word]]:
        """Yield each word that may be rewritten, with its text and the model's choice."""
        tokens = list(sentence.tokens)
        # For each word or piece of one: its token, start, text, typed text, and start once bare.
        opened: list[tuple[int, int, str, str, int]] = []
        for at, (origin, token) in enumerate(zip(sentence.starts, sentence.tokens, strict=True)):
            read: list[str] = []
            for offset, text in pieces_of(token):
                start = origin + offset
                # Aigu's own accents are no evidence.
                typed = self._authorship.as_typed(start, text)
                if start not in unfinished and self._may_rewrite(start, text, window):
                    opened.append(
                        (at, start, text, typed, origin + sum(map(len, read)) + len(read))
                    )
                    typed = strip(text)
                read.append(typed)
            tokens[at] = JOINER.join(read) or token
        if opened:
            bare = sentence._replace(tokens=tokens)
            words = self._restorer.choose([bare], self._usages, opened[0][0], typing=True)
            chosen = {word.start: word for word in words}
            for _, start, text, typed, bare_start in opened:
                word = _with_users_accents(chosen.get(bare_start), start, typed)
                yield text, word if word.start == start else replace(word, start=start)

    def _may_rewrite(self, start: int, text: str, window: Window) -> bool:
        if not self._is_open_word(start, text, window):
            return False
        is_ours = self._authorship.is_ours_to_write(start, text, once_finished=self._is_preview)
        if not (is_ours or self._is_preview):
            self._note_users_spelling(start, text)
        return is_ours

    def _is_open_word(self, start: int, token: str, window: Window) -> bool:
        end = start + len(token)
        if not (window.open.overlaps(start, end) and token.isalpha()):
            return False
        return token.isascii() or self._buffer.document.text(start, end) == token

    def _note_users_spelling(self, start: int, token: str) -> None:
        buffer, end = self._buffer, start + len(token)
        is_new = buffer.backlog.edited.covers(start, end) and buffer.authorship.typed.covers(
            start, end
        )
        if is_new and not token.isascii() and not buffer.lives.is_refused(start):
            entry = self._restorer.model.entries.get(token)
            buffer.habits.usage.observe_word(entry, token.lower())

    def _withdrawals(self, window: Window) -> Iterator[Revision]:
        """Take accents back from what has turned out to be an address or code."""
        document, authorship = self._buffer.document, self._authorship
        # What a closing mark has just hidden may start before the window: [la methode generale].
        spans = ((window.excerpt.hidden_from(start), end) for start, end in window.open)
        accents = (span for opened in spans for span in authorship.accents.within(*opened))
        hidden = (low for low, _ in accents if not window.excerpt.text(low, low + 1).isalpha())
        for start in sorted({word_start(document, low) for low in hidden}):
            old = word_at(document, start)
            if authorship.is_ours_to_write(start, old):
                yield Revision(start, old, authorship.as_typed(start, old))


def _with_users_accents(word: Word | None, start: int, typed: str) -> Word:
    """Return the likeliest spelling that has every accent of `typed`."""
    if word and typed.isascii():
        return word
    ranked = [(word.choice, word.confidence), *word.alternatives] if word else []
    fitting = (spelling for spelling, _ in ranked if accents_of(typed) <= accents_of(spelling))
    return Word(start, start + len(typed), next(fitting, typed), 1.0, ())
