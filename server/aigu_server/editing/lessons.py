"""Taking refusals to the personal dictionary, and out of it if the user takes them back."""

from collections.abc import Callable
from typing import NamedTuple
from weakref import WeakKeyDictionary

from aigu.text.letters import compose, strip
from aigu.words.entries import Entries
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.life_cycle import Life, State
from aigu_server.personal import learning
from aigu_server.personal.word_file import LEARNED, Edit


class _Taught(NamedTuple):
    lesson: tuple[str, str]
    take_back: Edit


class Lessons:
    """Each word teaches once: the spelling that the user stops on."""

    def __init__(self, memory: learning.Memory, announce: Callable[[str], None]) -> None:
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
            taught = self._taught.get(life)
            if life.state is not State.EDITED and life.lesson != (taught and taught.lesson):
                self._take_back(life)
                self._teach(buffer, start, life, entries)
        if for_good:
            buffer.lives.confirm_refusals()
        if remaining := [life for _, life in buffer.lives.provisional()]:
            self._provisional[buffer] = remaining

    def _take_back(self, life: Life) -> None:
        if taught := self._taught.pop(life, None):
            self._memory.change(taught.take_back)

    def _teach(self, buffer: Buffer, start: int, life: Life, entries: Entries) -> None:
        if not (life.lesson and compose(life.shown).isalpha() and buffer.is_prose(start)):
            return
        former, chosen = (buffer.as_entry(start, word, entries) for word in life.lesson)
        gains = self._memory.change(learning.correction(former, chosen, entries))
        self._taught[life] = _Taught(life.lesson, learning.reversal(gains))
        # The latest word on a name outweighs the document's earlier uses of it.
        if not chosen.islower():
            buffer.habits.usage.counts.pop(strip(chosen), None)
        if gains.get((LEARNED, chosen), 0) > 0:
            self._announce(chosen)
