"""One open document: its keys, its changes, and which paragraph the user is in."""

from __future__ import annotations

import contextlib
from typing import Sequence

from aigu_writer import writing
from aigu_writer.bridge import Uno, UnoError, implement
from aigu_writer.field import Field
from aigu_writer.keys import Keys, typed_by
from aigu_writer.main_thread import Alarm, MainThread
from aigu_writer.passage import Passage
from aigu_writer.process import Json
from aigu_writer.server import Server
from aigu_writer.settings import Settings
from aigu_writer.status import Status

_PAUSE_SECONDS = 1.5
_PATIENCE_WHEN_SAVING = 0.5
_MOST_FIELDS = 8
_SAVES = ("OnSave", "OnSaveAs")
_WRITES = (*_SAVES, "OnCopyTo")


class Document:
    """A paragraph becomes a field at the first key in it, so reading a document costs nothing."""

    def __init__(
        self, model: Uno, main: MainThread, settings: Settings, server: Server, status: Status
    ) -> None:
        self.model, self.server, self.status = model, server, status
        self._main, self._settings = main, settings
        self.is_open = True
        self.is_encrypted = _has_password(model)
        self._views: list[Uno] = []
        self._fields: list[Field] = []
        """The one used last is last."""
        self._current: Field | None = None
        self._keys = Keys()
        self._pause = Alarm(main, self._paused)
        self._has_news = self._is_being_saved = False
        self._undone: str | None = None
        """The title of the step that has just been undone or redone."""
        self._last_caret: Uno = None
        self._listen()

    def _listen(self) -> None:
        self.model.addModifyListener(implement("util.XModifyListener", modified=self._look_soon))
        self.model.addDocumentEventListener(
            implement(
                "document.XDocumentEventListener",
                documentEventOccured=lambda event: self._on_event(event.EventName),
                disposing=lambda _: self._on_event("OnUnload"),
            )
        )
        self.model.getUndoManager().addUndoManagerListener(
            implement(
                "document.XUndoManagerListener",
                actionUndone=self._on_undo,
                actionRedone=self._on_undo,
            )
        )

    def watch(self, view: Uno) -> None:
        """Hear the keys of one of the document's windows. A print preview has none to hear."""
        if view in self._views or not hasattr(view, "getViewCursor"):
            return
        self._views.append(view)
        view.addKeyHandler(implement("awt.XKeyHandler", keyPressed=self._on_key))
        view.addSelectionChangeListener(
            implement("view.XSelectionChangeListener", selectionChanged=self._look_soon)
        )

    def caret(self) -> Uno:
        """Return the start of the selection, or None if that is not in the text."""
        with contextlib.suppress(UnoError, AttributeError):
            return self.model.getCurrentController().getViewCursor().getStart()
        return None

    def may_edit(self) -> bool:
        """Tell whether edits could be made now. Jobs run even in the middle of a save."""
        is_free = self.is_open and not self._is_being_saved
        return is_free and not (self.model.isReadonly() or self.model.hasControllersLocked())

    def write(self, passage: Passage, edits: Sequence[Json]) -> bool:
        """Make edits in a passage, and tell whether that worked."""
        self._remember_caret(self.caret())
        is_done = writing.write(self.model, passage, edits)
        # The caller reports the edits. A failure has been undone, which moves the caret.
        self._has_news = False
        if not is_done:
            self._look()
        return is_done

    def field_at_caret(self) -> Field | None:
        """Return the field that the user is in, which is opened if need be."""
        caret = self.caret()
        if not self._has_news and self._is_in_current(caret):
            return self._current
        self._look()
        if not self._current and (caret := self.caret()):
            self._current = Field(self, caret)
            self._fields.append(self._current)
            self._remember_caret(caret)
            if len(self._fields) > _MOST_FIELDS:
                self.drop(self._fields[0])
        return self._current

    def drop(self, *fields: Field) -> None:
        """Stop following these paragraphs."""
        for field in fields:
            field.close()
        self._fields = [field for field in self._fields if field not in fields]
        self._current = None if self._current in fields else self._current

    def reset(self) -> None:
        """Take all the text as already there."""
        self.drop(*self._fields)
        self._keys.forget()

    def catch_up(self) -> None:
        """Report what has happened since the last look."""
        if self._has_news:
            self._look()

    def absorb_command(self) -> None:
        """Report what a command has changed in the current field, so that it teaches nothing."""
        caret = self.caret()
        if self._current and not self._current.is_gone():
            self._current.look(caret if self._current.holds(caret) else None, private=True)

    def _is_in_current(self, caret: Uno) -> bool:
        return bool(self._current and not self._current.is_gone() and self._current.holds(caret))

    def _look_soon(self, _event: Uno = None) -> None:
        """Look once Writer has finished, AutoCorrect included."""
        if not self._has_news and (self._fields or self._undone):
            self._has_news = True
            self._main.post(self.catch_up)

    def _look(self) -> None:
        undone, self._undone, self._has_news = self._undone, None, False
        if not self.is_open:
            return
        caret = self.caret()
        # A command opens a field even when Aigu is off.
        keys = self._keys if self._settings.is_on and undone is None else None
        if self._keys.whole_line and self._current and self._is_in_current(caret):
            self._current.stay_with(self._keys.whole_line)
        if self._is_in_current(caret) and self._current and undone is None:
            self._current.look(caret, keys)
        else:
            self._follow(caret, keys, is_undo=undone is not None)
        if undone == writing.UNDO_TITLE:
            self._put_caret_back()
        else:
            self._remember_caret(caret)

    def _follow(self, caret: Uno, keys: Keys | None, *, is_undo: bool) -> None:
        """Leave the current field, and take up the one that holds the caret if there is one."""
        self.drop(*(field for field in self._fields if field.is_gone()))
        left = self._current
        self._current = next((f for f in reversed(self._fields) if f.holds(caret)), None)
        if left and left is not self._current:
            left.look(None, keys, undo=is_undo)
            # An edit just after an undo would throw away the redo.
            if left.may_change and not is_undo:
                left.ask("leave")
        self._keys.forget()
        if self._current:
            self._fields.remove(self._current)
            self._fields.append(self._current)
            self._current.look(caret, undo=is_undo, private=not is_undo)

    def _remember_caret(self, caret: Uno) -> None:
        self._last_caret = caret and caret.getText().createTextCursorByRange(caret)

    def _put_caret_back(self) -> None:
        """Undo leaves the letters selected, and the next key would overwrite them."""
        with contextlib.suppress(UnoError):
            if self._last_caret:
                self.model.getCurrentController().select(self._last_caret)

    def _on_key(self, event: Uno) -> bool:
        """Look before the key, so that each look sees the work of one. No key is ever kept."""
        self._is_being_saved = False
        typed = typed_by(event.KeyCode, _character_of(event), event.Modifiers)
        self.catch_up()
        if not self._settings.is_on or self.model.isReadonly():
            return False
        if typed is not None and self.field_at_caret():
            has_selection = not self.model.getCurrentController().getViewCursor().isCollapsed()
            self._keys.note(typed, has_selection=has_selection)
            self._pause.set(_PAUSE_SECONDS)
        else:
            self._keys.note(None, has_selection=False)
        self._look_soon()
        return False

    def _on_undo(self, event: Uno) -> None:
        self._undone = event.UndoActionTitle
        self._pause.cancel()
        self._look_soon()

    def _paused(self) -> None:
        self.catch_up()
        if not (self._current and self._current.may_change):
            return
        if _shows_caret(self.model.getCurrentController()):
            self._current.ask("pause")
        else:
            # The user has scrolled away, and any edit would bring the page back to the caret.
            self._pause.set(_PAUSE_SECONDS)

    def _on_event(self, name: str) -> None:
        if name == "OnUnload":
            self.is_open = False
            self.reset()
        elif name in _WRITES:
            if name in _SAVES:
                self._settle()
            self._is_being_saved = True
        elif name.startswith(_WRITES):
            self._is_being_saved = False
            self.is_encrypted = _has_password(self.model)

    def _settle(self) -> None:
        """Have the last word accented before the file is written, if the server is quick enough."""
        self.catch_up()
        if self._current and self._current.may_change:
            self._current.ask("settle")
        self._main.run_until(
            lambda: not any(field.is_busy for field in self._fields), _PATIENCE_WHEN_SAVING
        )


def _shows_caret(view: Uno) -> bool:
    """Its data has the caret's place and the window's edges: x;y;zoom;left;top;right;bottom."""
    with contextlib.suppress(ValueError, AttributeError):
        _, y, _, _, top, _, bottom = map(int, view.getViewData().split(";")[:7])
        return top <= y <= bottom
    return True


def _has_password(model: Uno) -> bool:
    return any(arg.Name in ("EncryptionData", "Password") and arg.Value for arg in model.getArgs())


def _character_of(key: Uno) -> str:
    try:
        return str(key.KeyChar.value)
    except (UnoError, UnicodeError, SystemError):
        # Half of an emoji.
        return "\ufffd"
