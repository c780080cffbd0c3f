"""The open buffers and what they share: everything the server does, with no protocol in it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from aigu.model import load_model
from aigu.restorer import Restorer
from aigu.store import ModelError
from aigu.text.letters import strip
from aigu.usage import Usage
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.rounds import Revision, Round
from aigu_server.personal import learning, word_file
from aigu_server.settings import Settings, updated

# Enough for the words of a conversation, so that memory stops growing early.
_CACHED_TOKENS = 2500


class Workspace:
    """Settings, the model and the personal dictionary."""

    def __init__(
        self, settings: Settings, dictionary: Path | None, report: Callable[[str], None]
    ) -> None:
        self.settings = settings
        self.restorer = _restorer(settings)
        self.memory = learning.Memory(dictionary, report)
        self.buffers: dict[str, Buffer] = {}
        self._report = report

    def configure(self, sent: object) -> None:
        """Take what is valid in an editor's settings, and report the rest."""
        settings, complaints = updated(self.settings, sent)
        try:
            self.restorer, self.settings = _restorer(settings), settings
        except ModelError as error:
            complaints.append(str(error))
            self.settings = replace(
                settings, model=self.settings.model, engine=self.settings.engine
            )
            self.restorer = _restorer(self.settings)
        for complaint in complaints:
            self._report(complaint)

    def usages(self, buffer: Buffer) -> list[Usage]:
        """Return what weighs on choices in a buffer, the strongest last."""
        return [buffer.usage, self.memory.usage(self.restorer.model.entries)]

    def round(
        self, buffer: Buffer, cursor: int, *, settle: bool = False, everywhere: bool = False
    ) -> list[Revision]:
        """Return the revisions of what was typed lately. See `Round.run`."""
        self.learn()
        buffer.read_beginning(self.restorer.model.entries)
        usages = self.usages(buffer)
        return Round(buffer, self.restorer, usages, self.settings).run(
            cursor, settle=settle, everywhere=everywhere
        )

    def learn(self, *, unfinished_too: bool = False) -> None:
        """Learn from the corrections made in any buffer since the last call."""
        entries = self.restorer.model.entries
        for buffer in self.buffers.values():
            for start, old, new in buffer.corrections(unfinished_too=unfinished_too):
                if not self.settings.learn:
                    continue
                former, chosen = (self.as_entry(buffer, start, word) for word in (old, new))
                self.memory.change(learning.correction(former, chosen, entries))
                # The latest word on a name outweighs the document's earlier uses of it.
                if not chosen.islower():
                    buffer.usage.counts.pop(strip(chosen), None)

    def as_entry(self, buffer: Buffer, start: int, word: str) -> str:
        """Return a spelling of the word at `start` as the personal dictionary would list it."""
        entries = self.restorer.model.entries
        return learning.as_entry(word, entries, opens_sentence=buffer.opens_sentence(start))

    def decree(self, kind: str, word: str) -> str:
        """Enter a word as `ALWAYS` or `NEVER`, and return what to tell the user."""
        self.learn(unfinished_too=True)
        self.memory.change(word_file.decree(kind, word))
        self.memory.save(patience=1)
        if kind == word_file.NEVER:
            return f"Aigu will leave “{strip(word)}” as typed"
        return f"Aigu will always write “{word}”"

    def close(self, name: str) -> None:
        """Forget a buffer, but not what it taught."""
        self.learn(unfinished_too=True)
        self.buffers.pop(name, None)

    def chores(self) -> Iterator[None]:
        """Do what no key should wait for, in steps of a millisecond or two."""
        self.learn()
        self.memory.save(patience=0.002)
        for buffer in list(self.buffers.values()):
            while buffer.view.advance(len(buffer.document)):
                yield
            while buffer.read_some(self.restorer.model.entries):
                yield


def _restorer(settings: Settings) -> Restorer:
    style = settings.spelling, settings.capitals, settings.ligatures
    model = load_model(settings.model or None)
    model.entries.remember_at_most(_CACHED_TOKENS)
    return Restorer(model, settings.engine, *style)
