"""Taking refusals to the personal dictionary, and out of it if the user takes them back."""

import re
from collections.abc import Callable
from typing import NamedTuple
from weakref import WeakKeyDictionary

from aigu.text.letters import compose, strip
from aigu.text.tokens import BREAK
from aigu.words.entries import Entries
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.life_cycle import Life, State
from aigu_server.editing.words import leading_word, word_at
from aigu_server.personal import learning, phrases
from aigu_server.personal.word_file import LEARNED, Edit

_PHRASE_REACH = 200
_LINE_END = re.compile(f"[\r\n{BREAK}]")


class _Taught(NamedTuple):
    lesson: tuple[str, str]
    phrase: str | None
    take_back: Edit


class Lessons:
    """Each word teaches once: the spelling that the user stops on."""

    def __init__(
        self, memory: learning.Memory, announce: Callable[[str, str | None], None]
    ) -> None:
        self._memory, self._announce = memory, announce
        self._taught: WeakKeyDictionary[Life, _Taught] = WeakKeyDictionary()
        self._provisional: WeakKeyDictionary[Buffer, list[Life]] = WeakKeyDictionary()
        """Each buffer's provisional refusals when it was last looked at, to see which have gone."""

    def learn(self, buffer: Buffer, entries: Entries, *, for_good: bool) -> None:
        """Bring the dictionary in line with a buffer's latest refusals.

        Until they are learned `for_good`, erasing a word takes its lesson back.
        """
        refusals = {life: start for start, life in buffer.lives.provisional()}
        for life in self._provisional.pop(buffer, ()):
            if life not in refusals:
                self._take_back(life)
        for life, start in refusals.items():
            if life.state is not State.EDITED:
                self._revise(buffer, start, life, entries)
        if for_good:
            buffer.lives.confirm_refusals()
        if remaining := [life for _, life in buffer.lives.provisional()]:
            self._provisional[buffer] = remaining

    def _take_back(self, life: Life) -> None:
        if taught := self._taught.pop(life, None):
            self._memory.change(taught.take_back)

    def _revise(self, buffer: Buffer, start: int, life: Life, entries: Entries) -> None:
        """Teach a word again if its spelling has changed, or the user has typed its neighbour."""
        taught = self._taught.get(life)
        phrase = _phrase_at(buffer, start, entries) if life.lesson else None
        is_news = life.lesson != (taught and taught.lesson)
        if is_news or (taught and taught.phrase != phrase):
            self._take_back(life)
            if (learned := self._teach(buffer, start, life, phrase, entries)) and is_news:
                self._announce(learned, phrase and phrases.plain(phrase))

    def _teach(
        self, buffer: Buffer, start: int, life: Life, phrase: str | None, entries: Entries
    ) -> str | None:
        """Return the spelling that was learned, if any was."""
        if not (life.lesson and compose(life.shown).isalpha() and buffer.is_prose(start)):
            return None
        former, chosen = (buffer.as_entry(start, word, entries) for word in life.lesson)
        edits = [learning.correction(former, chosen, entries)]
        edits += [phrases.correction(phrase)] if phrase else []
        gains = {key: gain for edit in edits for key, gain in self._memory.change(edit).items()}
        self._taught[life] = _Taught(life.lesson, phrase, learning.reversal(gains))
        # The latest word on a name outweighs the document's earlier uses of it.
        if not chosen.islower():
            buffer.habits.usage.counts.pop(strip(chosen), None)
        return chosen if gains.get((LEARNED, chosen), 0) > 0 else None


def _phrase_at(buffer: Buffer, start: int, entries: Entries) -> str | None:
    origin = max(start - _PHRASE_REACH, 0)
    prose = buffer.view.prose(origin, start + _PHRASE_REACH)
    # A word that is still being typed is no neighbour yet.
    if origin + len(prose) >= buffer.cursor > start + len(word_at(buffer.document, start)):
        typed = len(leading_word(prose[: buffer.cursor - origin][::-1]))
        is_at_its_end = not leading_word(prose[buffer.cursor - origin :])
        prose = prose[: buffer.cursor - origin - typed] if typed and is_at_its_end else prose
    before, after = prose[: start - origin], prose[start - origin :]
    return phrases.phrase_between(_LINE_END.split(before)[-1], _LINE_END.split(after)[0], entries)
