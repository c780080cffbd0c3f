"""The open buffers and what they share: everything the server does, with no protocol in it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from aigu.markup.scanner import Scanner
from aigu.model import load_model
from aigu.restorer import Restorer
from aigu.store import ModelError
from aigu.text.letters import strip
from aigu.usage import Usage
from aigu.words.entries import Entries
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.lessons import Lessons
from aigu_server.editing.rounds import Revision, Round
from aigu_server.editing.windows import Windows
from aigu_server.editing.words import word_start
from aigu_server.personal import learning, word_file
from aigu_server.settings import Settings, updated
from aigu_server.wording import Wording

# Enough for the words of a conversation, so that memory stops growing early.
_CACHED_TOKENS = 2500


class Workspace:
    """Settings, the model and the personal dictionary."""

    def __init__(
        self,
        settings: Settings,
        dictionary: Path | None,
        report: Callable[[str], None],
        tell: Callable[[str], None] = lambda news: None,
    ) -> None:
        self.settings = settings
        self.restorer = _restorer(settings)
        self.memory = learning.Memory(dictionary, report)
        self.buffers: dict[str, Buffer] = {}
        self.wording = Wording()
        self._report, self._tell = report, tell
        self._lessons = Lessons(self.memory, self._announce)

    def entries(self) -> Entries:
        """Return the words of the model in use."""
        return self.restorer.model.entries

    def open(self, name: str, text: str, scanner: Scanner, encoding: str = "utf-32") -> Buffer:
        """Start following a document, in the place of any of that name."""
        self.close(name)
        self.buffers[name] = Buffer(text, scanner, encoding, self.entries)
        return self.buffers[name]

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

    def restorer_for(self, buffer: Buffer) -> Restorer:
        """Return the restorer that writes only what a buffer can hold."""
        lacks = buffer.storage.lacks + buffer.unwritable
        return replace(self.restorer, lacks=lacks) if lacks else self.restorer

    def usages(self, buffer: Buffer) -> list[Usage]:
        """Return what weighs on choices in a buffer, the strongest last."""
        return [buffer.habits.usage, self.memory.usage(self.entries())]

    def round(self, buffer: Buffer, cursor: int, *, settle: bool = False) -> list[Revision]:
        """Return the revisions of what was typed or edited lately.

        The word at the cursor is left for later, unless it is to `settle`.
        """
        windows = Windows(buffer, self.restorer, self.settings.window, cursor, settle=settle)
        buffer.corrections.finish_edits(windows.unfinished)
        for other in self.buffers.values():
            if other is not buffer:
                self.learn(other)
        # An undo may be the first of several, and a press of the cycle key too.
        if buffer.corrections.has_typed_on:
            self._teach(buffer, for_good=True)
        return self._round_in(buffer).run(windows)

    def preview(self, buffer: Buffer, cursor: int) -> list[Revision]:
        """Return the respellings that settling would give, without taking them for offered."""
        windows = Windows(buffer, self.restorer, self.settings.window, cursor, settle=True)
        return self._round_in(buffer).preview(windows)

    def _round_in(self, buffer: Buffer) -> Round:
        buffer.habits.read_beginning(buffer.view, self.entries())
        return Round(buffer, self.restorer_for(buffer), self.usages(buffer), self.settings)

    def pause(self, buffer: Buffer, cursor: int) -> list[Revision]:
        """Return the revisions for when the user stops typing, perhaps in mid-word."""
        is_too_soon = buffer.lives.is_half_mended(cursor)
        return [] if is_too_soon else self.round(buffer, cursor, settle=True)

    def learn(self, buffer: Buffer, *, unfinished_too: bool = False) -> None:
        """Learn from the refusals in a buffer that the user has stopped working on."""
        document, cursor = buffer.document, buffer.cursor
        is_unfinished = not (unfinished_too or document.text(cursor, cursor + 1).strip("\r\n"))
        start = word_start(document, cursor) if is_unfinished else cursor
        buffer.corrections.finish_edits(range(start, cursor), refusals_only=True)
        self._teach(buffer, for_good=unfinished_too)

    def _teach(self, buffer: Buffer, *, for_good: bool) -> None:
        if self.settings.learn and not buffer.storage.is_encrypted:
            self._lessons.learn(buffer, self.entries(), for_good=for_good)
        elif for_good:
            buffer.lives.confirm_refusals()

    def _announce(self, learned: str, phrase: str | None) -> None:
        line = "Aigu learned “{word}” in “{phrase}”." if phrase else "Aigu learned “{word}”."
        news = self.wording.say(line, learned, phrase or "")
        forgetting = self.wording.say("To forget: aigu words remove {word}", strip(learned))
        self._tell(news if self.wording.shows_dictionary else f"{news} {forgetting}")

    def learn_all(self, *, unfinished_too: bool = False) -> None:
        """Learn from every buffer."""
        for buffer in self.buffers.values():
            self.learn(buffer, unfinished_too=unfinished_too)

    def decree(self, kind: str, word: str) -> str:
        """Enter a word as `ALWAYS` or `NEVER`, and return what to tell the user."""
        self.learn_all(unfinished_too=True)
        self.memory.change(word_file.decree(kind, word))
        try:
            self.memory.save(patience=1)
        except (TimeoutError, word_file.DictionaryError) as error:
            raise word_file.DictionaryError(f"not saved: {error}") from error
        if kind == word_file.NEVER:
            return self.wording.say("Aigu will leave “{word}” as typed", strip(word))
        return self.wording.say("Aigu will always write “{word}”", word)

    def close(self, name: str) -> None:
        """Forget a buffer, but not what it taught."""
        if buffer := self.buffers.pop(name, None):
            self.learn(buffer, unfinished_too=True)

    def chores(self) -> Iterator[None]:
        """Do what no key should wait for, in steps of a millisecond or two."""
        self.memory.try_to_save(patience=0.002)
        for buffer in list(self.buffers.values()):
            while buffer.view.advance(len(buffer.document)):
                yield
            while buffer.habits.read_some(buffer.view, self.entries()):
                yield


def _restorer(settings: Settings) -> Restorer:
    style = settings.spelling, settings.capitals, settings.ligatures
    model = load_model(settings.model or None)
    model.entries.remember_at_most(_CACHED_TOKENS)
    return Restorer(model, settings.engine, *style)
