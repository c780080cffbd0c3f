"""How much of an open document is French, from a few samples that are seldom read again."""

from aigu.restorer import Restorer
from aigu.words.languages import NO_WORDS, Tally
from aigu_server.editing.document import Document
from aigu_server.editing.prose_view import ProseView

_SAMPLES, _SAMPLE_SIZE = 8, 600
_CHANGED_FOR_ONE_SAMPLE = 100


class DocumentLanguage:
    """Samples stop a little past the place of the work."""

    def __init__(self, document: Document, view: ProseView) -> None:
        self._document, self._view = document, view
        self._tallies = [NO_WORDS] * _SAMPLES
        self._turn = 0
        self._changed = len(document)

    def changed(self, characters: int) -> None:
        """Take note that so many characters were inserted or deleted."""
        self._changed += characters

    def elsewhere(self, restorer: Restorer, start: int, end: int) -> Tally:
        """Return the tally that goes with the prose from `start` to `end`."""
        size = len(self._document)
        if start <= 0 and end >= size:
            return NO_WORDS
        reach = min(size, end + _SAMPLES * _SAMPLE_SIZE)
        if self._changed >= _CHANGED_FOR_ONE_SAMPLE:
            for _ in range(_SAMPLES if self._changed > reach // 4 else 1):
                self._turn = (self._turn + 1) % _SAMPLES
                low, high = (reach * turn // _SAMPLES for turn in (self._turn, self._turn + 1))
                prose = self._view.sample(low, min(high, low + _SAMPLE_SIZE))
                self._tallies[self._turn] = restorer.tally(prose)
            self._changed = 0
        return Tally(*map(sum, zip(*self._tallies, strict=True)))
