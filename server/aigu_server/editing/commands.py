"""What the user can ask for by name. A command that changes nothing says why."""

import re
from typing import NamedTuple

from aigu.text.letters import strip
from aigu_server.editing import passages
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.changes import Change
from aigu_server.editing.cycling import cycle
from aigu_server.editing.document import TooLargeError
from aigu_server.editing.rounds import Revision
from aigu_server.editing.spans import Spans
from aigu_server.editing.workspace import Workspace
from aigu_server.personal.word_file import ALWAYS, NEVER, DictionaryError

DECREES = (ALWAYS, NEVER)
NAMES = ("cycle", "accent", "strip", *DECREES)
_SECRET = "Aigu: not saved, as this text is encrypted or private and the dictionary is not"
_QUOTED = re.compile(r"^>.*|^-- \r?$(?s:.*)", re.MULTILINE)

Outcome = tuple[list[Revision], str]
"""What is to change, and what to tell the user."""


class Command(NamedTuple):
    """One of `NAMES`, asked for at `cursor`."""

    name: str
    cursor: int
    span: tuple[int, int] | None = None
    """What to accent or strip, if not the cursor's paragraph."""
    words_back: int | None = None
    """Which word to cycle, if not the likeliest."""
    spares_quotes: bool = False
    """Whether to leave a plain mail's quoted lines and signature unaccented."""

    def after(self, change: Change) -> "Command":
        """Return the command as it points into the text that `change` leaves."""
        span = self.span and (change.moved(self.span[0]), change.moved(self.span[1]))
        return self._replace(cursor=change.moved(self.cursor), span=span)


def run(workspace: Workspace, buffer: Buffer, command: Command) -> Outcome:
    """Do a command. It fails with a message, since an error makes a plugin start afresh."""
    say = workspace.wording.say
    try:
        if command.name in DECREES:
            return _decree(workspace, buffer, command)
        if buffer.storage.is_read_only:
            return [], say("Nothing changed: this text is read-only")
        if command.name == "cycle":
            revision = cycle(workspace, buffer, command.cursor, command.words_back)
            return ([revision], "") if revision else ([], say("No word here has another spelling"))
        start, end = command.span or passages.paragraph_at(buffer, command.cursor)
        if command.name == "strip":
            revisions = passages.unaccent(buffer, start, end)
            return revisions, "" if revisions else say("Nothing changed: there is no accent here")
        revisions = passages.accent(workspace, buffer, start, end, refused_too=True)
        if command.spares_quotes:
            revisions = _outside_quotes(buffer.document.text(0, end), revisions)
        return revisions, "" if revisions else say(_why_no_accent(workspace, buffer, start, end))
    except (DictionaryError, TooLargeError) as error:
        return [], f"Aigu: {error}"


def _outside_quotes(text: str, revisions: list[Revision]) -> list[Revision]:
    quoted = Spans()
    for match in _QUOTED.finditer(text):
        quoted.add(*match.span())
    return [r for r in revisions if not quoted.overlaps(r.start, r.start + 1)]


def _why_no_accent(workspace: Workspace, buffer: Buffer, start: int, end: int) -> str:
    prose = buffer.view.prose(start, end)
    if not any(map(str.isalpha, buffer.document.text(start, end))):
        return "Nothing changed: there is no word here"
    if not any(map(str.isalpha, prose)):
        return "Nothing changed: this is not prose, but code, markup or an address"
    if all(sentence.is_foreign for sentence in workspace.restorer.read(prose)):
        return "Nothing changed: this does not read as French"
    return "Nothing changed: no accent is missing here"


def _decree(workspace: Workspace, buffer: Buffer, command: Command) -> Outcome:
    if buffer.storage.is_encrypted:
        return [], workspace.wording.say(_SECRET)
    word = next(passages.words_before(workspace, buffer, command.cursor), None)
    if word is None:
        return [], workspace.wording.say("There is no word here")
    entry = buffer.as_entry(word.start, word.text, workspace.entries())
    message = workspace.decree(command.name, entry)
    is_stripped = command.name == NEVER and not buffer.storage.is_read_only
    chosen = strip(word.text) if is_stripped else word.text
    buffer.corrections.commanded = {chosen}
    buffer.doubts.remove(word.start, word.start + 1)
    return [Revision(word.start, word.text, chosen)], message
