"""Catching up after a restart, from events whose changes are already in the opened text."""

from aigu_server.editing.changes import Change
from aigu_server.editing.commands import Command
from aigu_server.editing.document import Document, units_in
from aigu_server.editing.session import Session
from aigu_server.editing.spans import Spans


class Past:
    """Its offsets count the plugin's units, since the texts that they point into are gone."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._typed = Spans()
        self._commands: list[Command] = []

    def changed(self, start: int, end: int, text: str, typed: bool) -> None:
        """Take note of a change."""
        change = Change(start, end, " " * units_in(text, self._document.encoding))
        self._typed.remove(start, end, change.shift)
        if typed:
            self._typed.add(start, start + len(change.text))
        self._commands = [command.after(change) for command in self._commands]

    def asked(self, command: Command) -> None:
        """Take note of an action."""
        self._commands.append(command)

    def hand_to(self, session: Session) -> None:
        """Tell a session what was typed and asked, now that the events have reached its text."""
        offset = self._document.offset_after
        session.recall_typing((offset(start), offset(end)) for start, end in self._typed)
        for command in self._commands:
            span = command.span and (offset(command.span[0]), offset(command.span[1]))
            session.ask(command._replace(cursor=offset(command.cursor), span=span))
        self._typed, self._commands = Spans(), []
