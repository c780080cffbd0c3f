"""The server that all documents share: started on demand, and again after it dies or hangs."""

from __future__ import annotations

import os
import time
from functools import partial
from itertools import count
from typing import Callable, Optional

from aigu_writer.main_thread import Alarm, MainThread
from aigu_writer.process import Json, Process
from aigu_writer.settings import Settings
from aigu_writer.status import Status

OnReply = Callable[[Optional[Json]], None]
"""Gets the reply, where an error is a `message`; or None if the server was lost."""

# In seconds. A young server may be loading its model, and a command may be for a whole book.
_PATIENCE, _LONG_PATIENCE = 10, 120
_YOUTH = 30
_LONGEST_REST = 30
_TOO_MANY_FAILURES = 3


class Server:
    """Every method, and every callback, runs on the main thread."""

    def __init__(self, main: MainThread, settings: Settings, status: Status) -> None:
        self._main, self._settings, self._status = main, settings, status
        self.run = 0
        """Counts the processes. A new one knows nothing of the fields."""
        self._process: Process | None = None
        self._numbers = count()
        self._unanswered: dict[int, tuple[OnReply, bool]] = {}
        """For each request, whom to tell and whether it may take long."""
        self._watchdog = Alarm(main, lambda: self._lose(self.run))
        self._has_answered = False
        self._failures = 0
        self._started_at = self._rests_until = 0.0

    def connect(self) -> bool:
        """Start the server if need be, unless it keeps failing: each key would start another."""
        if not self._process and time.monotonic() >= self._rests_until:
            self._start()
        return self._process is not None

    def ask(self, params: Json, on_reply: OnReply = lambda _: None) -> None:
        """Send `aigu/field`, if the server is running."""
        self._request("aigu/field", params, on_reply, may_take_long="range" in params)

    def stop(self) -> None:
        """Let the server end, and forget its failures."""
        self._failures, self._rests_until = 0, 0.0
        if self._process:
            self._process.close()
        self._forget()

    def _start(self) -> None:
        self.run += 1
        self._started_at, self._has_answered = time.monotonic(), False
        run = self.run
        self._process = Process(
            self._settings.program,
            lambda message: self._main.post(partial(self._hear, run, message)),
            lambda: self._main.post(partial(self._lose, run)),
        )
        try:
            options = self._settings.for_server()
        except ValueError:
            options = {}
            self._status.warn("bad settings")
        params = {
            "processId": os.getpid(),
            "locale": self._settings.locale,
            # Python counts code points, and so does a cursor of Writer's.
            "capabilities": {"general": {"positionEncodings": ["utf-32"]}},
            "initializationOptions": options,
        }
        self._request("initialize", params, self._greeted, may_take_long=True)

    def _greeted(self, reply: Json | None) -> None:
        if reply is not None:
            self._has_answered = True
            self._status.set_connected(True)

    def _request(
        self, method: str, params: Json, on_reply: OnReply, *, may_take_long: bool
    ) -> None:
        if self._process:
            number = next(self._numbers)
            self._unanswered[number] = on_reply, may_take_long
            self._process.send({"id": number, "method": method, "params": params})
            if len(self._unanswered) == 1:
                self._watch()

    def _watch(self) -> None:
        """Time the oldest request, which is the one that the server is working on."""
        if not self._unanswered:
            self._watchdog.cancel()
            return
        _, may_take_long = next(iter(self._unanswered.values()))
        self._watchdog.set(_LONG_PATIENCE if may_take_long or self._is_young() else _PATIENCE)

    def _is_young(self) -> bool:
        return time.monotonic() - self._started_at < _YOUTH

    def _hear(self, run: int, message: Json) -> None:
        if run != self.run or not self._process:
            return
        if message.get("method") == "window/showMessage":
            is_warning = message["params"]["type"] <= 2
            (self._status.answer if is_warning else self._status.tell)(message["params"]["message"])
        elif "method" not in message and message.get("id") in self._unanswered:
            on_reply, _ = self._unanswered.pop(message["id"])
            self._watch()
            on_reply(message.get("result") or {"message": message["error"]["message"]})

    def _lose(self, run: int) -> None:
        if run != self.run or not self._process:
            return
        self._process.kill()
        self._failures = self._failures + 1 if self._is_young() else 1
        # The first failure costs no rest: the next key has its server.
        self._rests_until = time.monotonic() + min(2 ** (self._failures - 1) - 1, _LONGEST_REST)
        if not self._has_answered or self._failures >= _TOO_MANY_FAILURES:
            self._status.set_connected(False)
        self._forget()

    def _forget(self) -> None:
        lost, self._unanswered, self._process = self._unanswered, {}, None
        self._watchdog.cancel()
        for on_reply, _ in lost.values():
            self._main.post(partial(on_reply, None))
