"""Running things on LibreOffice's main thread, between two keys. No other touches a document."""

from __future__ import annotations

import contextlib
import queue
import threading
import time
from typing import Callable

from aigu_writer.bridge import guarded, implement, service

Job = Callable[[], object]


class MainThread:
    """A queue of jobs, which any thread may add to."""

    def __init__(self) -> None:
        self._jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
        self._events = service("awt.AsyncCallback")
        self._runner = implement("awt.XCallback", notify=lambda _: self._run_one(0))
        self._is_closed = False

    def post(self, job: Job) -> None:
        """Have a job run after the event that LibreOffice is handling now."""
        if not self._is_closed:
            self._jobs.put(job)
            self._events.addCallback(self._runner, None)

    def run_until(self, is_done: Callable[[], bool], seconds: float) -> None:
        """Run jobs now, while LibreOffice waits."""
        deadline = time.monotonic() + seconds
        while not is_done() and (left := deadline - time.monotonic()) > 0:
            self._run_one(left)

    def close(self) -> None:
        """Take no more jobs: a call from another thread would crash a LibreOffice that quits."""
        self._is_closed = True

    def _run_one(self, patience: float) -> None:
        with contextlib.suppress(queue.Empty):
            guarded(self._jobs.get(timeout=patience))()


class Alarm:
    """A job that is to run later. Putting it off is cheap enough to do at each key."""

    def __init__(self, main: MainThread, job: Job) -> None:
        self._main, self._job = main, job
        self._due: float | None = None
        self._timer: threading.Timer | None = None
        self._timer_ends = 0.0

    def set(self, seconds: float) -> None:
        """Have the job run in so many seconds, and not when it was due before."""
        self._due = time.monotonic() + seconds
        if self._timer and self._timer_ends <= self._due:
            return
        if self._timer:
            self._timer.cancel()
        self._timer = threading.Timer(seconds, self._main.post, [self._ring])
        self._timer.daemon, self._timer_ends = True, self._due
        self._timer.start()

    def cancel(self) -> None:
        """Do not run the job."""
        self._due = None

    def _ring(self) -> None:
        self._timer = None
        if self._due is None:
            return
        if (left := self._due - time.monotonic()) > 0:
            self.set(left)
        else:
            self._due = None
            self._job()
