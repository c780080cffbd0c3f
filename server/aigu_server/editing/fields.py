"""A text field, whose client knows only its text and cursor. The changes are found here."""

from aigu.text.letters import strip
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.changes import Change, common_length, smallest_changes
from aigu_server.editing.commands import Command
from aigu_server.editing.gestures import LONGEST_KEYS, Report
from aigu_server.editing.hints import MAX_HINTS
from aigu_server.editing.rounds import Revision
from aigu_server.editing.session import Session
from aigu_server.editing.words import WORD, accents_of, leading_word, word_at, word_start
from aigu_server.editing.workspace import Workspace


class Field:
    """A session that is given whole texts."""

    def __init__(self, workspace: Workspace, buffer: Buffer) -> None:
        self._workspace, self.buffer = workspace, buffer
        self.session = Session(workspace, buffer)
        self._text = buffer.document.text()
        self._previewed: tuple[int, list[Revision]] = 0, []

    def update(self, text: str, cursor: int, *, typed: bool, is_undo: bool = False) -> None:
        """Take the field's text as it is now. If `typed`, keys made what is before `cursor`."""
        if text == self._text:
            return
        previewed_at, previewed = self._previewed
        if not is_undo and _has_taken(text, previewed):
            # The client made the edits that it was told ahead, which must not pass for the user's.
            self.session.ask(Command("settle", previewed_at))
            self.session.reply(previewed_at)
            self.session.missed()
        self._previewed = 0, []
        change = _difference(self._text, text, cursor)
        if typed:
            self.session.follow(_with_keys(self._text, change, cursor))
        else:
            self.session.follow([Report(*change, typed=False, is_undo=is_undo)])
            if self.buffer.storage.is_encrypted and not is_undo:
                self._disown_new_words(text, change)
        self._text = text

    def _disown_new_words(self, text: str, change: Change) -> None:
        """Leave alone the words that a private change without keys has made.

        A web page's script makes such changes. If it could turn a typed word into a name of its
        choice, the accents that came back would tell it what the personal dictionary holds.
        """
        typed, document = self.buffer.authorship.typed, self.buffer.document
        start, end = word_start(document, change.start), change.start + len(change.text)
        end += len(word_at(document, end))
        if not typed.overlaps(start, end):
            return
        known = set(WORD.findall(strip(self._text[start : end - change.shift]).lower()))
        for word in WORD.finditer(text, start, end):
            if word[0] and strip(word[0]).lower() not in known:
                typed.remove(*word.span())

    def preview(self, cursor: int) -> list[Revision]:
        """Return what settling would change. The client may make that without asking again."""
        revisions = self._workspace.preview(self.buffer, cursor)
        # An edit that a round has offered too is no sign that the client made the others.
        offered = {(start, new) for start, _, new, _ in self.session.offered()}
        self._previewed = cursor, [r for r in revisions if (r.start, r.new) not in offered]
        return revisions

    def doubts(self) -> list[tuple[int, int]]:
        """Return the spans of the words to underline, whether or not their edit has been made."""
        spans = []
        for start, spelling in self.buffer.doubts.within(0, len(self._text))[-MAX_HINTS:]:
            word = leading_word(self._text[start : start + 2 * len(spelling)])
            is_there = word == spelling or word == strip(spelling)
            if is_there and self.buffer.is_doubtful(start, spelling):
                spans.append((start, start + len(word)))
        return spans


def _has_taken(text: str, revisions: list[Revision]) -> bool:
    """Tell whether the first of these words that `text` has changed is on its way to `new`."""
    for start, old, new, _ in revisions:
        if (word := leading_word(text[start : start + 2 * len(old)])) != old:
            made, wanted = (accents_of(old) ^ accents_of(spelling) for spelling in (word, new))
            return strip(word) == strip(old) and made <= wanted
    return False


def _difference(old: str, new: str, cursor: int) -> Change:
    """Return one change from `old` to `new`. It ends at `cursor` unless what follows differs.

    That settles ties: from "aa" to "aaa", only the cursor tells which letter is new.
    """
    after = new[cursor:]
    tail = len(after) if old.endswith(after) else common_length(old[::-1], after[::-1])
    head = common_length(old[: len(old) - tail], new[: len(new) - tail])
    return Change(head, len(old) - tail, new[head : len(new) - tail])


def _with_keys(old: str, change: Change, cursor: int) -> list[Report]:
    """Cut up a change that came with keys. Only what ends at the cursor was typed."""
    origin, reports = change.start, []
    replaced = old[origin : change.end]
    for low, high, text in smallest_changes(replaced, change.text, cursor - origin):
        start, end = origin + low, origin + high
        # Two changes far apart come as one, which holds all the old text between them.
        is_keys = start == end or len(text) <= LONGEST_KEYS
        reports.append(Report(start, end, text, typed=is_keys and start + len(text) == cursor))
    return reports
