"""Doing jobs in several processes, with their results in order.

The standard pools will not do: their workers outlive a parent that is killed, and cannot be
stopped in the middle of a job.
"""

import contextlib
import multiprocessing
import os
import queue
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from multiprocessing.connection import wait
from typing import Any, Generic, TypeVar

_Label = TypeVar("_Label")
_Job = TypeVar("_Job")
_Result = TypeVar("_Result")

# One to do and one to go on with, so that a worker never waits for the parent.
_JOBS_A_WORKER = 2


@dataclass
class _Ticket(Generic[_Label, _Job, _Result]):
    label: _Label
    job: _Job
    result: _Result | None = None
    is_out: bool = False


class _Worker:
    """A process, and the jobs that it has been sent."""

    def __init__(self, work: Callable[[Any], Any], prepare: Callable[[], None]) -> None:
        # A fork shares the model that is loaded, but is safe only on Linux, and with no threads.
        can_fork = sys.platform == "linux" and threading.active_count() == 1
        context: Any = multiprocessing.get_context("fork" if can_fork else "spawn")
        self.connection, theirs = context.Pipe()
        self.tickets: deque[_Ticket[Any, Any, Any]] = deque()
        self._process = context.Process(target=_serve, args=(theirs, work, prepare), daemon=True)
        with theirs, _interrupts_held():
            self._process.start()

    def stop(self) -> None:
        """End the process, and leave its jobs to the parent."""
        self._process.kill()
        self._process.join()
        self.connection.close()
        for ticket in self.tickets:
            ticket.is_out = False


@contextlib.contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl+C goes to the workers too. Born deaf to it, they print no traceback as they start."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(connection: Any, work: Callable[[Any], Any], prepare: Callable[[], None]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(connection, jobs), daemon=True).start()
    try:
        prepare()
        while True:
            connection.send(work(jobs.get()))
    finally:
        # After a failure the parent does the job itself, and meets the error if it is the job's.
        os._exit(1)


def _listen(connection: Any, jobs: "queue.SimpleQueue[Any]") -> None:
    """Take jobs as they come, so that the parent never blocks, and die with the parent."""
    try:
        parent = multiprocessing.parent_process()
        while parent and parent.sentinel not in wait([connection, parent.sentinel]):
            jobs.put(connection.recv())
    finally:
        os._exit(1)


class _Pool:
    """Workers, each started when the others are busy."""

    def __init__(self, work: Callable[[Any], Any], prepare: Callable[[], None], size: int) -> None:
        self._work, self._prepare, self._unborn = work, prepare, size
        self._workers: list[_Worker] = []

    def has_room(self) -> bool:
        """Tell whether a job could be handed out."""
        return bool(self._unborn) or any(len(w.tickets) < _JOBS_A_WORKER for w in self._workers)

    def hand_out(self, ticket: _Ticket[Any, Any, Any]) -> None:
        """Send a job to the least busy worker, if any is alive."""
        if self._unborn and all(worker.tickets for worker in self._workers):
            self._unborn -= 1
            with contextlib.suppress(OSError):
                self._workers.append(_Worker(self._work, self._prepare))
        if self._workers:
            worker = min(self._workers, key=lambda worker: len(worker.tickets))
            worker.tickets.append(ticket)
            ticket.is_out = True
            try:
                worker.connection.send(ticket.job)
            except OSError:
                self._bury(worker)

    def collect(self, *, waits: bool) -> None:
        """Take the results that have come."""
        busy = {worker.connection: worker for worker in self._workers if worker.tickets}
        for connection in wait(list(busy), None if waits else 0) if busy else ():
            worker = busy[connection]
            try:
                worker.tickets[0].result = worker.connection.recv()
                worker.tickets.popleft().is_out = False
            except (EOFError, OSError):
                self._bury(worker)

    def close(self) -> None:
        """Stop every worker at once."""
        while self._workers:
            self._bury(self._workers[0])

    def _bury(self, worker: _Worker) -> None:
        self._workers.remove(worker)
        worker.stop()


def in_order(
    work: Callable[[_Job], _Result],
    jobs: Iterable[tuple[_Label, _Job]],
    processes: int,
    prepare: Callable[[], None],
) -> Iterator[tuple[_Label, _Result]]:
    """Yield each job's label and result, reading only a few jobs ahead.

    Each worker calls `prepare` first. If one dies, or fails to start, this process does its jobs.
    """
    tickets: deque[_Ticket[_Label, _Job, _Result]] = deque()
    fresh = (_Ticket[_Label, _Job, _Result](*job) for job in jobs)
    with contextlib.closing(_Pool(work, prepare, processes)) as pool:
        while True:
            pool.collect(waits=False)
            while (
                len(tickets) < (_JOBS_A_WORKER + 1) * processes
                and (pool.has_room() or not tickets)
                and (ticket := next(fresh, None))
            ):
                tickets.append(ticket)
                pool.hand_out(ticket)
            if not tickets:
                return
            if tickets[0].is_out:
                pool.collect(waits=True)
            else:
                done = tickets.popleft()
                yield done.label, work(done.job) if done.result is None else done.result
