"""A document, seen as a plain text with an empty line after each paragraph."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, groupby
from typing import TYPE_CHECKING, BinaryIO

from aigu.markup.common import PLAIN
from aigu.text.tokens import sentence_spans
from aigu_server.files import streaming
from aigu_server.office import views
from aigu_server.office.changes import changes
from aigu_server.office.errors import OfficeError
from aigu_server.office.paragraphs import Contents, Splice

if TYPE_CHECKING:
    from aigu_server.office.archive import Archive

_GAP = "\n\n"
_BLOCK = 1 << 17


class Document:
    """The paragraphs of an open archive. Those that must stay equal are shown once."""

    def __init__(self, archive: "Archive", contents: Contents, *, is_signed: bool) -> None:
        self._archive, self._is_signed = archive, is_signed
        notices = contents.notices + views.hide_monospace(contents.paragraphs)
        self.warnings = [f"{archive.name}: {notice}" for notice in notices]
        self._twins = views.twins_of(contents.paragraphs)
        self._text = _joined(twins[0].text for twins in self._twins)
        self._view = _joined(map(views.common_view, self._twins))
        self.size = len(self._text)

    def passages(
        self, cut_sentences: streaming.Cutter = sentence_spans
    ) -> Iterator[tuple[str, str]]:
        """Yield the text, cut between sentences, each piece with its prose view."""
        blocks = [self._view[at : at + _BLOCK] for at in range(0, self.size, _BLOCK)]
        done = 0
        for passage, prose in streaming.passages(blocks, PLAIN.for_finished(blocks), cut_sentences):
            yield self._text[done : done + len(passage)], prose
            done += len(passage)

    def in_its_form(self, word: str) -> str:
        """Return a word as the document would hold it: XML can hold any."""
        return word

    def write(self, pieces: Iterable[tuple[str, str]], sink: BinaryIO) -> bool:
        """Write the archive, given each passage before and after. Tell whether it changed."""
        from aigu_server.office.parts import spliced

        splices = self._splices(pieces)
        if splices and self._is_signed:
            raise OfficeError(
                f"{self._archive.name} is left as it is: a change would break its digital signature"
            )
        parts = {part: spliced(self._archive, part, found) for part, found in splices.items()}
        self._archive.write(parts, sink)
        return bool(parts)

    def _splices(self, pieces: Iterable[tuple[str, str]]) -> dict[str, list[Splice]]:
        lengths = (len(twins[0].text) + len(_GAP) for twins in self._twins)
        starts = list(accumulate(lengths, initial=0))
        splices: dict[str, list[Splice]] = defaultdict(list)
        for number, found in groupby(changes(pieces), lambda c: bisect_right(starts, c[0]) - 1):
            within = [(at - starts[number], new) for at, new in found]
            for paragraph in self._twins[number]:
                splices[paragraph.part] += paragraph.splices(within)
        return splices


def _joined(paragraphs: Iterable[str]) -> str:
    return "".join(paragraph + _GAP for paragraph in paragraphs)[:-1]
