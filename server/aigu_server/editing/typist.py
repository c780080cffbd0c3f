"""A simulated user, who types a text through the server's own typing rules."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from aigu.markup.common import PLAIN
from aigu.text.letters import letter_edits, strip
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.gestures import Report
from aigu_server.editing.rounds import Revision
from aigu_server.editing.windows import TRIGGERS
from aigu_server.editing.workspace import Workspace

KEYS = re.compile(f"[^{re.escape(TRIGGERS)}]*.?", re.DOTALL)
"""The keys of one word, up to the one that starts a round."""
_LETTERS = re.compile(r"[^\W\d_]+")


@dataclass
class Typed:
    """What came of typing a text."""

    text: str = ""
    """As Aigu left it, before any correction."""
    changed_again: int = 0
    """Changes to a word after the round that first read it."""


def type_text(
    workspace: Workspace, reference: str, agrees: Callable[[str, str], bool] | None = None
) -> Typed:
    """Type `reference` without its accents. Given `agrees`, fix each line's errors at its end."""
    buffer = workspace.open("typed", "", PLAIN)
    document, result, lines = buffer.document, Typed(), []
    for line in reference.splitlines(keepends=True):
        start = len(document)
        for keys in filter(None, KEYS.findall(strip(line))):
            read = len(document)
            buffer.follow([Report(read, read, keys, typed=True)])
            revisions = workspace.round(buffer, len(document), settle=keys[-1] not in TRIGGERS)
            result.changed_again += sum(r.start < read and r.old != r.new for r in revisions)
            _apply(buffer, revisions)
        if agrees:
            lines.append(document.text(start))
            _correct(workspace, buffer, start, line, agrees)
    result.text = "".join(lines) if agrees else document.text()
    workspace.close("typed")
    return result


def _apply(buffer: Buffer, revisions: list[Revision]) -> None:
    for start, old, new, _ in reversed(revisions):
        for low, high, letters in reversed(list(letter_edits(old, new))):
            buffer.follow([Report(start + low, start + high, letters, typed=False)])


def _correct(
    workspace: Workspace, buffer: Buffer, start: int, line: str, agrees: Callable[[str, str], bool]
) -> None:
    pairs = zip(_LETTERS.findall(line), _LETTERS.finditer(buffer.document.text(start)), strict=True)
    for right, word in reversed(list(pairs)):
        if not agrees(right, word[0]):
            _apply(buffer, [Revision(start + word.start(), word[0], right)])
            workspace.learn(buffer, unfinished_too=True)
