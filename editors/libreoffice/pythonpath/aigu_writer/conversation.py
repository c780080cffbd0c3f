"""One field's reports to the server, sent one at a time and in order."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import count
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from aigu_writer.process import Json
    from aigu_writer.server import Server

_LONGEST_QUEUE = 64
_ids = count()


class Step(Enum):
    """What happened since the report before. Of several such steps in a row, the last is enough."""

    TYPED_ON = auto()
    MOVED = auto()


@dataclass(frozen=True)
class Report:
    """The parameters of `aigu/field`."""

    text: str
    cursor: int
    typed: bool = False
    undo: bool = False
    private: bool = False
    action: str = ""
    step: Step | None = None

    def as_old_text(self) -> Report:
        """Return this text as one that gets no accents and teaches nothing."""
        return Report(self.text, self.cursor, private=True)


class Listener(Protocol):
    """Whose text it is."""

    def may_edit(self) -> bool:
        """Tell whether edits could be made now."""

    def answered(self, report: Report, reply: Json) -> None:
        """Take the server's reply."""


class Conversation:
    """It keeps what a new server must hear, so that a crash costs no accents."""

    def __init__(self, server: Server, opening: Report, listener: Listener) -> None:
        self._server, self._listener = server, listener
        self._id = next(_ids)
        self.backlog = [opening.as_old_text()]
        """The reports that are yet to be sent."""
        self._past: list[Report] = []
        """The last answered text without its half-typed word, and then with it."""
        self._run = 0
        self._is_out = self._is_closed = False
        self._send()

    @property
    def is_busy(self) -> bool:
        """Whether a reply is on its way."""
        return self._is_out

    def tell(self, report: Report) -> None:
        """Send a report after the others."""
        if report.step and self.backlog and self.backlog[-1].step is report.step:
            self.backlog.pop()
        self.backlog.append(report)
        if len(self.backlog) > _LONGEST_QUEUE:
            self.backlog[:2] = [self.backlog[1].as_old_text()]
        self._send()

    def close(self) -> None:
        """Have the server forget the field."""
        self._is_closed = True
        if self._run == self._server.run:
            self._server.ask({"id": self._id, "action": "close"})

    def _send(self) -> None:
        if self._is_out or self._is_closed or not self.backlog:
            return
        if not self._server.connect():
            # A command that was done minutes later would come as a surprise.
            self.backlog = [replace(report, action="") for report in self.backlog]
            return
        if self._run != self._server.run:
            self._start_again()
        report = self.backlog.pop(0)
        params = {
            "id": self._id,
            "text": report.text,
            "cursor": report.cursor,
            "typed": report.typed,
            "undo": report.undo,
            "private": report.private,
            "action": report.action or None,
            "hold": bool(self.backlog) or not self._listener.may_edit(),
        }
        self._is_out = True
        self._server.ask(params, lambda reply: self._hear(report, reply))

    def _start_again(self) -> None:
        if self._past:
            # A new server would take the old one's edits for the user's corrections.
            unheard = [r if r.typed else replace(r, private=True) for r in self.backlog]
            self.backlog = [*self._past, *unheard]
        self._run, self._past = self._server.run, []

    def _hear(self, report: Report, reply: Json | None) -> None:
        if self._is_closed:
            self._is_out = False
            return
        try:
            if reply is None:
                self.backlog.insert(0, report)
            else:
                self._remember(report)
                self._listener.answered(report, reply)
        finally:
            self._is_out = False
        self._send()

    def _remember(self, report: Report) -> None:
        is_mid_word = report.text[: report.cursor][-1:].isalpha()
        if self._past and report.step is Step.TYPED_ON and is_mid_word:
            self._past[1:] = [report]
        else:
            self._past = [report.as_old_text()]
