"""One client's typing in one buffer: it reports changes and wishes, and is told what to edit."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from aigu_server.editing import commands
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.commands import Command
from aigu_server.editing.gestures import Gesture, Report
from aigu_server.editing.marks import Mark, Marks
from aigu_server.editing.offers import Offers
from aigu_server.editing.pacing import Due, Pace
from aigu_server.editing.rounds import Revision
from aigu_server.editing.words import word_start
from aigu_server.editing.workspace import Workspace

ACTIONS = ("pause", "leave", "settle", *commands.NAMES)
_MOST_FLASHES = 50
_OVERTAKEN = "Aigu: the text changed meanwhile; try again"


class Reply(NamedTuple):
    """What the client is to do. docs/dev/clients.md describes each part."""

    revisions: list[Revision]
    marks: list[Mark]
    message: str
    waiting: bool
    again: bool
    mid_word: bool


class Session:
    """For each message: `missed` if need be, `follow` and `ask` in order, then `reply`."""

    def __init__(self, workspace: Workspace, buffer: Buffer) -> None:
        self._workspace, self._buffer = workspace, buffer
        self._pace = Pace(buffer.document)
        self._offers = Offers()
        self._marks = Marks(buffer)
        self._commands: deque[Command] = deque()
        self._message = ""

    def missed(self) -> None:
        """Take it that the client dropped the last reply."""
        self._offers.are_owed = True
        self._marks.were_missed()

    def offered(self) -> list[Revision]:
        """Return the edits that the client has been offered, and has not made."""
        return self._offers.remaining()

    def follow(self, reports: Iterable[Report]) -> None:
        """Make the client's changes."""
        self._buffer.follow(reports, self._changed)

    def _changed(self, gesture: Gesture) -> None:
        change, offers = gesture.change, self._offers
        self._pace.changed(gesture)
        self._marks.changed(change)
        if self._commands:
            self._commands = deque(command.after(change) for command in self._commands)
        if gesture.is_undo:
            self._offers = Offers()
        elif gesture.respells:
            start = word_start(self._buffer.document, change.start)
            if offers.respelled(change, start) and offers.count < _MOST_FLASHES:
                self._marks.outdate(start, flash=True)
        elif offers.by_command:
            if offers.overtaken_by(change) and offers.are_owed:
                self._message = self._workspace.wording.say(_OVERTAKEN)
        else:
            # A round's edit that has not come back is offered again with each key.
            offers.are_owed = True
            if offers.overtaken_by(change):
                self._pace.ask(Due.ROUND)

    def recall_typing(self, spans: Iterable[tuple[int, int]]) -> None:
        """Take it that these stretches of the opened text were typed, and are yet to be read."""
        for start, end in spans:
            self._buffer.authorship.typed.add(start, end)
            self._buffer.backlog.edited.add(start, end)
            self._pace.is_unsettled = True
            self._pace.ask(Due.ROUND)

    def ask(self, command: Command) -> None:
        """Have one of `ACTIONS` done."""
        if command.name == "settle":
            self._pace.ask(Due.SETTLE, even_after_undo=True)
        elif command.name in commands.NAMES:
            self._commands.append(command)
        elif self._pace.is_unsettled:
            self._pace.ask(Due.PAUSE if command.name == "pause" else Due.SETTLE)

    def reply(self, cursor: int, *, hold: bool = False, keep_length: bool = False) -> Reply:
        """Do the first thing that is due and has edits: the next must see them in the text."""
        self._pace.cursor_is_at(cursor)
        revisions = [] if hold else self._next_edits(cursor, keep_length)
        is_more_due = bool(self._commands) or self._pace.due is not Due.NOTHING
        message, self._message = self._message, ""
        waiting = self._pace.is_unsettled or is_more_due or self._offers.are_owed
        again = is_more_due and not hold
        mid_word = self._pace.is_mid_word(cursor)
        return Reply(revisions, self._marks.take(), message, waiting, again, mid_word)

    def _next_edits(self, cursor: int, keep_length: bool) -> list[Revision]:
        if self._offers.by_command and (revisions := self._take_offers(keep_length)):
            return revisions
        if self._pace.due is Due.PAUSE and self._buffer.lives.is_half_mended(cursor):
            self._pace.due = Due.NOTHING
        if self._pace.due is not Due.NOTHING:
            self._offer(self._run_round(cursor), by_command=False)
        if (revisions := self._take_offers(keep_length)) or not self._commands:
            return revisions
        outcome = commands.run(self._workspace, self._buffer, self._commands.popleft())
        self._offer(outcome[0], by_command=True)
        self._message = outcome[1]
        return self._take_offers(keep_length)

    def _run_round(self, cursor: int) -> list[Revision]:
        due, self._pace.due = self._pace.due, Due.NOTHING
        if due is not Due.ROUND:
            self._pace.has_settled()
        if self._buffer.storage.is_read_only:
            return []
        return self._workspace.round(self._buffer, cursor, settle=due is not Due.ROUND)

    def _offer(self, revisions: list[Revision], *, by_command: bool) -> None:
        self._offers = Offers(revisions, by_command=by_command)
        for revision in revisions:
            if revision.new == revision.old:
                self._marks.outdate(revision.start)

    def _take_offers(self, keep_length: bool) -> list[Revision]:
        owed = self._offers.remaining() if self._offers.are_owed else []
        fitting = [r for r in owed if not keep_length or len(r.new) == len(r.old)]
        self._offers.are_owed = len(fitting) < len(owed)
        return fitting
