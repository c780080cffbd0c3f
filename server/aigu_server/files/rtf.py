"""RTF, whose accents are written as its own escapes."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import BinaryIO

from aigu.markup.common import PLAIN
from aigu.text.tokens import OPAQUE
from aigu_server.files import streaming
from aigu_server.files.documents import Document, Passage, Pieces
from aigu_server.files.patches import Patch, patched
from aigu_server.files.rtf_reader import Run, hidden, read_runs
from aigu_server.office.changes import changes
from aigu_server.office.views import without_placeholders

# Alone in a cell or a paragraph, "a" is a label.
_LONE_LETTER = re.compile(r"((?:^|\n\n) *)[a-zA-Z](?= *\n\n)")
_BODY_FONT_SHARE = 0.9
_SURROGATE = re.compile("[\ud800-\udfff]")


class RtfDocument(Document):
    """An RTF file, held whole."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self._data = name, data
        runs = read_runs(data)
        letters = sum(len(run.text) for run in runs if run.encodings)
        code = sum(len(run.text) for run in runs if run.is_monospace)
        # Text in a monospace font is code, unless that is the font of the whole document.
        if code < _BODY_FONT_SHARE * letters:
            runs = [hidden(run.text) if run.is_monospace else run for run in runs]
        self._is_mostly_code = letters / 2 < code < _BODY_FONT_SHARE * letters
        self._runs = runs
        self._starts = [0, *accumulate(len(run.text) for run in self._runs)]
        self.size = self._starts[-1]

    def passages(self, cut_sentences: streaming.Cutter) -> Iterator[Passage]:
        """See `Document`."""
        text = _LONE_LETTER.sub(rf"\1{OPAQUE}", "".join(run.text for run in self._runs))
        blocks = streaming.in_blocks(_SURROGATE.sub(OPAQUE, without_placeholders(text, text)))
        for passage, prose in streaming.passages(blocks, PLAIN, cut_sentences):
            yield Passage(passage, prose)

    def write(self, pieces: Pieces, sink: BinaryIO) -> None:
        """See `Document`."""
        sink.write(self._with(pieces))

    def for_diff(self, pieces: Pieces) -> tuple[Pieces, str]:
        """The file's own lines, so that `patch` can apply it."""
        return [(self._data.decode("latin-1"), self._with(pieces).decode("latin-1"))], "latin-1"

    def warnings(self) -> list[str]:
        """See `Document`."""
        notice = f"{self.name}: most of its text is in a monospace font, and is left alone as code"
        return [notice] if self._is_mostly_code else []

    def _with(self, pieces: Pieces) -> bytes:
        return patched(self._data, (self._patch(*change) for change in changes(pieces)))

    def _patch(self, offset: int, letters: str) -> Patch:
        number = bisect_right(self._starts, offset) - 1
        run, within = self._runs[number], offset - self._starts[number]
        start = run.start + within
        end = run.end if len(run.text) == 1 else start + 1
        new = "".join(_escaped(letter, run) for letter in letters).encode()
        if run.needs_space and not within and not new.startswith(b"\\"):
            new = b" " + new
        # A line may end between a Unicode escape and its fallback.
        return start, end, new + b"".join(re.findall(rb"[\r\n]", self._data[start:end]))


def _escaped(letter: str, run: Run) -> str:
    """Use the code page where every reader would take the byte alike, and else Unicode."""
    if letter.isascii():
        return letter
    data, *others = {letter.encode(encoding, "ignore") for encoding in run.encodings}
    if len(data) == 1 and not others:
        return f"\\'{data.hex()}"
    return f"\\u{ord(letter)}{'?' * run.fallbacks or ' '}"
