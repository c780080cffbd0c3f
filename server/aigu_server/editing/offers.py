"""The respellings that a client has been offered, or is yet to be, and has not made."""

from collections.abc import Iterable

from aigu.text.tokens import MAX_WORD_LENGTH
from aigu_server.editing.changes import Change
from aigu_server.editing.document import MAX_CHARACTERS
from aigu_server.editing.rounds import Revision
from aigu_server.editing.spans import Places


class Offers:
    """Those of the last round or command. Each follows its word, until a change overtakes it."""

    def __init__(self, revisions: Iterable[Revision] = (), *, by_command: bool = False) -> None:
        self._words: Places[Revision] = Places()
        for revision in revisions:
            if revision.new != revision.old:
                self._words.put(revision.start, revision)
        self.by_command = by_command
        self.count = len(self._words)
        """How many there were at first."""
        self.are_owed = self.count > 0
        """Whether the next reply is to have them."""

    def remaining(self) -> list[Revision]:
        """Return those that still hold, where their words now are."""
        placed = self._words.items()
        return [revision._replace(start=start) for start, revision in placed]

    def respelled(self, change: Change, word_start: int) -> bool:
        """Follow a change of one word's accents, and tell whether that word had an offer."""
        was_offered = self._words.get(word_start) is not None
        self._words.remove(word_start, change.end, change.shift)
        return was_offered

    def overtaken_by(self, change: Change) -> bool:
        """Drop the offers that any other change touches or precedes; tell if there were any."""
        near = self._words.within(change.start - MAX_WORD_LENGTH, MAX_CHARACTERS)
        first = next((at for at, word in near if at + len(word.old) >= change.start), None)
        if first is not None:
            self._words.remove(first, MAX_CHARACTERS)
        return first is not None
