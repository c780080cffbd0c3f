"""Random editing, against the promises. AIGU_SESSIONS=25000 makes it a million steps."""

import os
import re
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from aigu import strip
from aigu.markup.common import PLAIN
from aigu.text.letters import letter_edits
from aigu_server.editing.commands import Command
from aigu_server.editing.fields import Field
from aigu_server.editing.gestures import Report
from aigu_server.editing.windows import TRIGGERS
from aigu_server.editing.workspace import Workspace
from aigu_server.settings import Settings

SESSIONS, STEPS = int(os.environ.get("AIGU_SESSIONS", 150)), 50
WORDS = "il a ete deja marche ou la cote Helene Eric soeur annee le l' mange elève 😀".split()
KEYS = [*(word + " " for word in WORDS), "a", "s", "e", " ", ". ", ", ", "\n"]
PASTES = ["deja ete ", "Helene est la. ", "à côté de "]
CHOICE = st.integers(0, 99)


@dataclass(eq=False)
class Cell:
    letter: str
    is_users: bool = False
    """Pasted, or accented by hand."""
    refusal: tuple | None = None
    """The cells of the refused word, which holds while they stand together."""


class Session(RuleBasedStateMachine):
    steps = refusals = lessons = 0

    @initialize(sync=st.sampled_from(["incremental", "full", "plugin"]))
    def open(self, sync):
        self.sync, self.cells, self.cursor = sync, [], 0
        self.news = []
        self.start_server()
        self.undos, self.redos, self.late = [], [], []
        self.unapplied = set()
        self.may_learn = set()

    def start_server(self):
        self.workspace = Workspace(Settings(), None, self.news.append, self.news.append)
        self.buffer = self.workspace.open("test", self.text, PLAIN)

    @property
    def text(self):
        return "".join(cell.letter for cell in self.cells)

    def words(self):
        return [match.span() for match in re.finditer(r"\w+", self.text)]

    def change(self, changes, *, typed=False):
        """Make (start, end, cells) changes in one message, and return their reverse."""
        size, reports, reverse = len(self.cells), [], []
        for start, end, cells in changes:
            reverse.insert(0, (start, start + len(cells), self.cells[start:end]))
            self.cells[start:end] = cells
            if self.could_slide(start, end, typed):
                self.forget_what_could_slide(start, cells, reverse[0][2])
            if self.cursor >= end:
                self.cursor += len(cells) - (end - start)
            elif self.cursor > start:
                self.cursor = start
            text = "".join(cell.letter for cell in cells)
            reports.append(Report(start, end, text, typed if self.sync == "plugin" else None))
        if self.sync == "full":
            reports = [Report(0, size, self.text, is_whole_text=True)]
        self.report(reports, typed)
        self.forget_broken_refusals()
        return reverse

    def could_slide(self, start, end, typed):
        return self.sync == "full" and self.buffer.cursor not in (start, end)

    def report(self, reports, typed):
        self.buffer.follow(reports)

    def revisions(self, settle):
        return self.workspace.round(self.buffer, self.cursor, settle=settle)

    def edit(self, start, end, cells, *, typed=False):
        self.undos.append((self.change([(start, end, cells)], typed=typed), False))
        self.redos.clear()

    def forget_what_could_slide(self, start, cells, removed):
        """The whole text does not tell which of two equal letters came or went."""
        longer = [*self.cells[:start], *(cells or removed), *self.cells[start + len(cells) :]]
        size = len(cells or removed)
        for at, step in () if cells and removed else ((start - 1, -1), (start, 1)):
            while 0 <= at < len(longer) - size and longer[at].letter == longer[at + size].letter:
                for cell in (longer[at], longer[at + size]):
                    cell.is_users = False
                    for other in cell.refusal or ():
                        other.refusal = None
                at += step

    def forget_broken_refusals(self):
        for start, end in self.words():
            word = tuple(self.cells[start:end])
            for cell in word:
                if cell.refusal not in (None, word):
                    for other in cell.refusal:
                        other.refusal = None

    def respelling(self, start, old, new):
        edits = reversed(list(letter_edits(old, new)))
        return [(start + low, start + high, [*map(Cell, text)]) for low, high, text in edits]

    def note_refusal(self, start):
        start, end = next(span for span in self.words() if span[0] <= start < span[1])
        word = self.text[start:end]
        self.may_learn.add(strip(word).lower())
        # The user's respelling to what Aigu has offered cannot be told from the offer's return.
        if strip(word) not in self.unapplied:
            Session.refusals += 1
            for cell in self.cells[start:end]:
                cell.refusal = tuple(self.cells[start:end])

    def checked(self, revisions):
        revisions = [revision for revision in revisions if revision.old != revision.new]
        for start, old, new, _ in revisions:
            assert self.text.startswith(old, start)
            assert strip(old) == strip(new)
            assert not any(cell.refusal for cell in self.cells[start : start + len(old)])
            for low, high, _ in letter_edits(old, new):
                assert not any(cell.is_users for cell in self.cells[start + low : start + high])
        return revisions

    def round(self, fate, *, settle=False):
        revisions = self.checked(self.revisions(settle))
        if fate == "applied":
            self.apply(revisions)
        else:
            self.unapplied |= {strip(revision.old) for revision in revisions}
            self.late = [(self.text, revisions)] * (fate == "late")

    def apply(self, revisions):
        changes = [c for r in reversed(revisions) for c in self.respelling(*r[:3])]
        self.late = []
        if changes:
            self.undos.append((self.change(changes), True))
            self.redos.clear()

    @rule(keys=st.sampled_from(KEYS), fate=st.sampled_from(["applied"] * 4 + ["dropped", "late"]))
    def type(self, keys, fate):
        for key in keys:
            self.edit(self.cursor, self.cursor, [Cell(key, not key.isascii())], typed=True)
            if key in TRIGGERS or self.sync == "field":
                self.round(fate)

    @rule(first=st.sampled_from(WORDS), second=st.sampled_from(WORDS))
    def type_on(self, first, second):
        self.type(f"{first} {second} ", "applied")

    @rule(times=st.integers(1, 9))
    def backspace(self, times):
        for _ in range(min(times, self.cursor)):
            self.note_going_into(self.cursor - 1)
            self.edit(self.cursor - 1, self.cursor, [])

    def note_going_into(self, at):
        """Retyping a word that one has gone back into may be a refusal."""
        for start, end in self.words():
            if start <= at < end:
                self.may_learn.add(strip(self.text[start:end]).lower())

    @rule(choice=CHOICE)
    def move(self, choice):
        self.cursor = len(self.cells) if choice < 30 else choice % (len(self.cells) + 1)

    @precondition(lambda self: len(self.words()) > 1)
    @rule(choice=CHOICE)
    def erase_two_words(self, choice):
        words = self.words()
        at = choice % (len(words) - 1)
        self.edit(words[at][0], words[at + 1][1], [])
        self.cursor = words[at][0]

    @rule(text=st.sampled_from(PASTES))
    def paste(self, text):
        self.edit(self.cursor, self.cursor, [Cell(letter, is_users=True) for letter in text])

    @precondition(lambda self: self.words())
    @rule(choice=CHOICE)
    def respell(self, choice):
        words = self.words()[-4:]
        start, end = words[choice % len(words)]
        old = self.text[start:end]
        new = old.replace("e", "è", 1) if old.isascii() else strip(old)
        if new != old:
            self.undos.append((self.change(self.respelling(start, old, new)), True))
            self.redos.clear()
            self.note_refusal(start)

    def travel(self, source, target):
        changes, respells = source.pop()
        for start, _, cells in () if respells else changes:
            self.note_going_into(start)
            # One letter that comes back looks typed.
            for cell in cells if len(cells) < 2 or self.sync in ("incremental", "full") else ():
                cell.is_users, cell.refusal = False, None
        reverse = self.change(changes)
        target.append((reverse, respells))
        for start, _, _ in reverse[:1] if respells else ():
            self.note_refusal(start)
        for start, _, _ in changes if respells else ():
            self.note_going_into(start)
        self.late = []

    @precondition(lambda self: self.undos)
    @rule(times=st.integers(1, 4))
    def undo(self, times):
        for _ in range(min(times, len(self.undos))):
            self.travel(self.undos, self.redos)

    @precondition(lambda self: self.redos)
    @rule()
    def redo(self):
        self.travel(self.redos, self.undos)

    @precondition(lambda self: self.late)
    @rule()
    def deliver_late_reply(self):
        """As the plugins do: only where the text up to the word is still what the server saw."""
        [(seen, revisions)] = self.late
        is_intact = (self.text.startswith(seen[: r.start + len(r.old) + 1]) for r in revisions)
        self.apply([r for r, intact in zip(revisions, is_intact, strict=True) if intact])

    @precondition(lambda self: self.sync == "incremental" and len(self.words()) > 1)
    @rule()
    def reload_stripped(self):
        self.type(" ", "applied")
        size, self.cells = len(self.cells), [*map(Cell, strip(self.text))]
        self.buffer.follow([Report(0, size, self.text, is_whole_text=True)])
        self.cursor, self.undos, self.redos, self.late = len(self.cells), [], [], []

    @rule(settle=st.booleans())
    def pause(self, settle):
        self.workspace.learn_all()
        self.round("applied", settle=settle)

    @invariant()
    def the_server_has_the_editors_text(self):
        Session.steps += 1
        assert self.buffer.document.text() == self.text

    def teardown(self):
        if hasattr(self, "workspace"):
            self.workspace.close("test")
            learned = {strip(re.search("“(.*?)”", line)[1]).lower() for line in self.news}
            assert learned <= self.may_learn
            Session.lessons += len(learned)


class FieldSession(Session):
    """The same user in a text field, where replies get lost and the server restarts."""

    @initialize()
    def open(self):
        super().open("field")

    def start_server(self):
        super().start_server()
        self.field = Field(self.workspace, self.buffer)

    def could_slide(self, start, end, typed):
        return not typed and self.cursor != end

    def report(self, reports, typed):
        self.field.update(self.text, self.cursor, typed=typed)
        if not typed:
            self.check_and_drop(self.field.session.reply(self.cursor).revisions)

    def revisions(self, settle):
        if settle:
            self.field.session.ask(Command("settle", self.cursor))
        return self.field.session.reply(self.cursor).revisions

    def check_and_drop(self, revisions):
        self.forget_broken_refusals()
        self.unapplied |= {strip(revision.old) for revision in self.checked(revisions)}

    @rule(fate=st.sampled_from(["applied", "dropped", "late"]))
    def report_the_cursor(self, fate):
        self.round(fate)

    @rule(is_taken=st.booleans())
    def look_ahead(self, is_taken):
        revisions = self.checked(self.field.preview(self.cursor))
        if is_taken:
            self.apply(revisions)
        else:
            self.unapplied |= {strip(revision.old) for revision in revisions}

    @rule(choice=CHOICE)
    def restart(self, choice):
        if choice > 70:
            self.workspace.close("test")
            self.start_server()
            self.late = []


@pytest.mark.slow
@pytest.mark.parametrize("machine", [Session, FieldSession])
def test_random_editing_keeps_the_promises(machine):
    Session.steps = Session.refusals = Session.lessons = 0
    options = settings(
        max_examples=SESSIONS,
        stateful_step_count=STEPS,
        deadline=None,
        database=None,
        report_multiple_bugs=False,
        # Shrinking a long run's failure takes minutes.
        phases=[Phase.generate] if "AIGU_SESSIONS" in os.environ else list(Phase),
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(seed(9)(machine), settings=options)
    print(f"{Session.steps} steps, {Session.refusals} refusals, {Session.lessons} lessons")
    assert Session.refusals > SESSIONS / 2
    assert Session.lessons > SESSIONS / 10
