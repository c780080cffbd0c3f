"""Taking the accents off a stream of passages."""

import re
from argparse import Namespace
from collections.abc import Iterable, Iterator

from aigu.text.letters import LIGATURES, WRITTEN, strip
from aigu.text.tokens import FIXED, JOINER
from aigu_server.commands.inputs import Reading
from aigu_server.commands.opening import is_taken_whole
from aigu_server.files.documents import Passage, Piece, TextDocument

_ACCENTED = re.compile(rf"[{WRITTEN}]|[A-Za-z][\u0300-\u036f]+")
_NEXT_LETTER = re.compile(rf"{JOINER}*(.?)")


def stripped(
    arguments: Namespace, steps: Iterable[tuple[Reading, Passage | None]]
) -> Iterator[tuple[Reading, Piece | None]]:
    """Yield each step again, with its text before and after in place of its passage."""
    for reading, passage in steps:
        if passage is None:
            yield reading, None
        elif isinstance(reading.document, TextDocument) and is_taken_whole(
            arguments, reading.found
        ):
            yield reading, (passage.text, strip(passage.text))
        else:
            yield reading, (passage.text, _stripped_prose(passage.text, passage.prose))


def _stripped_prose(text: str, prose: str) -> str:
    parts: list[str] = []
    done = 0
    for letter in _ACCENTED.finditer(prose):
        start, end = letter.span()
        # The view also shows the letter that an escape such as &eacute; stands for.
        if text[start:end] != letter[0]:
            continue
        bare = strip(letter[0])
        if letter[0] in LIGATURES:
            if _is_in_drawn_table(text, prose, start):
                continue
            following = _NEXT_LETTER.match(prose, end)
            bare = strip(letter[0] + (following[1] if following else ""))[:2]
        parts += text[done:start], bare
        done = end
    return "".join(parts) + text[done:]


def _is_in_drawn_table(text: str, prose: str, at: int) -> bool:
    """There, two letters for one would push a column out of line."""
    start = max(at - 1000, 0)
    start = max(text.rfind("\n", start, at), start)
    end = text.find("\n", at, at + 1000)
    return FIXED in prose[start : at + 1000 if end < 0 else end]
