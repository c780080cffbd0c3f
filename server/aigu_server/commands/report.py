"""What a command that reads many files tells its user: progress, problems and a summary."""

import sys
import threading
from collections import Counter
from typing import TYPE_CHECKING, NoReturn

from aigu_server.cli import complain

if TYPE_CHECKING:
    from tqdm import tqdm

_SHOW_PROGRESS_FROM = 300_000


class Report:
    """The account of one run. All of it goes to standard error."""

    def __init__(self) -> None:
        self.status = 0
        """The exit status so far."""
        self.has_folders = False
        self.outcomes: Counter[str] = Counter()
        self.passed_over: Counter[str] = Counter()
        self.partly_read = self._failures = self._total = 0
        self._bar: tqdm[NoReturn] | None = None

    def expect(self, size: int, name: str) -> None:
        """Add bytes to read. A bar appears if the job is long and a terminal is watching."""
        self._total += size
        if self._bar is not None:
            self._bar.total = self._total
        elif (self.has_folders or self._total >= _SHOW_PROGRESS_FROM) and sys.stderr.isatty():
            from tqdm import tqdm

            # Its own thread would rule out a fork, and its own lock is one between processes.
            tqdm.monitor_interval = 0
            tqdm.set_lock(threading.RLock())
            self._bar = tqdm(
                desc=name, total=self._total, unit="B", unit_scale=True, leave=False, miniters=1
            )

    def advance(self, size: int) -> None:
        """Count bytes as done."""
        if self._bar is not None:
            self._bar.update(size)

    def make_room(self) -> None:
        """Clear the bar's line, for other output."""
        if self._bar is not None:
            self._bar.clear()

    def warn(self, message: object) -> None:
        """Tell of something that is no failure."""
        self.make_room()
        complain(message)

    def fail(self, message: object) -> None:
        """Tell of a file that failed."""
        self.warn(message)
        self._failures += 1
        self.status = 2

    def close(self) -> None:
        """Take the bar away."""
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def sum_up(self) -> None:
        """Say what became of the files, if a folder was given."""
        self.close()
        if not self.has_folders:
            return
        count = self.outcomes.total()
        told = ", ".join(f"{n} {outcome}" for outcome, n in self.outcomes.items() if outcome)
        sentences = [f"{count} file{'s' * (count != 1)} read{': ' * bool(told)}{told}."]
        if self.partly_read:
            sentences.append(f"{self.partly_read} not read in full: name one to see why.")
        if self._failures:
            sentences.append(f"{self._failures} failed.")
        if self.passed_over:
            reasons = ", ".join(f"{n} {reason}" for reason, n in sorted(self.passed_over.items()))
            sentences.append(f"Passed over: {reasons}.")
        sys.stdout.flush()
        print(*sentences, file=sys.stderr)
