"""What Aigu shows: a few words in the status bar, and a bar above the page for what must be seen.

Doubts are named in the status bar. Writer draws underlines only for formatting, which would be
saved in the document, and for one grammar checker a language, which would displace the user's.
"""

from __future__ import annotations

import contextlib
from typing import Callable

from aigu_writer import wording
from aigu_writer.bridge import Uno, UnoError, service
from aigu_writer.main_thread import Alarm, MainThread
from aigu_writer.settings import Settings

_SECONDS_SHOWN = 8
_MOST_DOUBTS = 3
_BAR = "aigu"
_INFORMATION, _WARNING = 0, 2


class Status:
    """One for all windows."""

    def __init__(self, main: MainThread, settings: Settings, on_change: Callable[[], None]) -> None:
        self._settings, self._on_change = settings, on_change
        self._is_connected = True
        self._doubts: list[str] = []
        self._news = ""
        self._end_of_news = Alarm(main, lambda: self.tell(""))
        self._view_with_bar: Uno = None
        self._end_of_bar = Alarm(main, self._hide_bar)

    def text(self) -> str:
        """Return what the status bar says."""
        if self._news:
            return self._news
        if not self._settings.is_on:
            return self._line("off")
        if not self._is_connected:
            return self._line("not connected")
        return self._line("doubts" if self._doubts else "on", ", ".join(self._doubts))

    def set_doubts(self, words: list[str]) -> None:
        """Name the last of the doubtful words."""
        if words[-_MOST_DOUBTS:] != self._doubts:
            self._doubts = words[-_MOST_DOUBTS:]
            self._on_change()

    def set_connected(self, is_connected: bool) -> None:
        """Warn once when the server cannot be reached, and take that back when it can."""
        if is_connected == self._is_connected:
            return
        self._is_connected = is_connected
        self._on_change()
        if is_connected:
            self._hide_bar()
        else:
            self.warn("no server")

    def tell(self, news: str) -> None:
        """Show something for a moment, without disturbing a user who is typing."""
        self._news = news
        self._on_change()
        if news:
            self._end_of_news.set(_SECONDS_SHOWN)

    def answer(self, message: str) -> None:
        """Show what the server says of a command."""
        self._show_bar(message, _INFORMATION)
        self._end_of_bar.set(_SECONDS_SHOWN)

    def refuse(self, name: str) -> None:
        """Show why a command did nothing, by one of the lines of `wording`."""
        self.answer(self._line(name))

    def warn(self, name: str) -> None:
        """Show one of the lines of `wording` until the user closes it."""
        self._show_bar(self._line(name), _WARNING)
        self._end_of_bar.cancel()

    def _line(self, name: str, detail: str = "") -> str:
        return wording.line(name, self._settings.locale, detail)

    def _show_bar(self, message: str, kind: int) -> None:
        self._hide_bar()
        frame = service("frame.Desktop").getCurrentFrame()
        view = frame and frame.getController()
        if hasattr(view, "appendInfobar"):
            view.appendInfobar(_BAR, "Aigu", message, kind, (), True)
            self._view_with_bar = view

    def _hide_bar(self) -> None:
        view, self._view_with_bar = self._view_with_bar, None
        # The user may have closed the bar, or its window.
        with contextlib.suppress(UnoError):
            if view and view.getFrame():
                view.removeInfobar(_BAR)
