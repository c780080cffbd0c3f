"""What there is one of, for as long as LibreOffice runs."""

from __future__ import annotations

import contextlib

from aigu_writer import commands
from aigu_writer.bridge import Uno, UnoError, implement, service, struct
from aigu_writer.document import Document
from aigu_writer.main_thread import MainThread
from aigu_writer.server import Server
from aigu_writer.settings import Settings
from aigu_writer.status import Status


class Application:
    """The documents, their server, and the menus and status bars that show Aigu's state."""

    def __init__(self) -> None:
        self.main = MainThread()
        self._settings = Settings(lambda: self.main.post(self._start_afresh))
        self._status = Status(self.main, self._settings, self._refresh)
        self._server = Server(self.main, self._settings, self._status)
        self._documents: list[Document] = []
        self._displays: list[tuple[Uno, Uno]] = []
        """Each menu entry and status bar, with the address of its command."""
        service("frame.Desktop").addTerminateListener(
            implement("frame.XTerminateListener", notifyTermination=lambda _: self._quit())
        )

    def watch(self, model: Uno) -> Document:
        """Follow a document, in each of its windows."""
        self._documents = [document for document in self._documents if document.is_open]
        document = next((known for known in self._documents if known.model == model), None)
        if document is None:
            document = Document(model, self.main, self._settings, self._server, self._status)
            self._documents.append(document)
        views = model.getControllers()
        while views.hasMoreElements():
            document.watch(views.nextElement())
        return document

    def run(self, name: str, model: Uno) -> None:
        """Do a command of the menu. A double click in the status bar is "status"."""
        if name in ("toggle", "status"):
            self._settings.toggle()
        elif name in commands.NAMES:
            commands.run(self.watch(model), name)

    def add_display(self, display: Uno, address: Uno) -> None:
        """Keep a menu entry or a status bar up to date."""
        self._displays.append((display, address))
        self._show(display, address)

    def remove_display(self, display: Uno, address: Uno) -> None:
        """Undo `add_display`."""
        self._displays = [
            (other, its_address)
            for other, its_address in self._displays
            if other != display or its_address.Path != address.Path
        ]

    def _refresh(self) -> None:
        for display, address in self._displays:
            # Its window may be closing.
            with contextlib.suppress(UnoError):
                self._show(display, address)

    def _show(self, display: Uno, address: Uno) -> None:
        state = {"toggle": self._settings.is_on, "status": self._status.text()}.get(address.Path)
        display.statusChanged(
            struct("frame.FeatureStateEvent", FeatureURL=address, IsEnabled=True, State=state)
        )

    def _start_afresh(self) -> None:
        """Follow a change of settings."""
        for document in self._documents:
            document.reset()
        self._server.stop()
        self._status.set_connected(True)
        self._status.set_doubts([])
        self._status.tell("")

    def _quit(self) -> None:
        self.main.close()
        self._server.stop()
