"""Replacing a file so that a crash leaves either the old one or the new one."""

import contextlib
import os
import shutil
import signal
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from aigu_server.files.attributes import copy_attributes
from aigu_server.files.patience import patiently

_ENDINGS = [s for s in signal.Signals if s.name in ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK")]


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Yield a file that takes the place of `path`, or of what it links to, on success.

    The owner, the group, the rights and the extended attributes stay.
    """
    target = path.resolve()
    with _draft_beside(target) as draft:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if not target.exists() or copy_attributes(target, draft):
            patiently(lambda: _replace(target, draft), is_allowed=True)
        elif os.access(target, os.W_OK):
            _overwrite(target, draft)
        else:
            # A dictionary that `sudo` left in the user's own folder would else be theirs no more.
            os.replace(draft, target)


@contextlib.contextmanager
def _draft_beside(target: Path) -> Iterator[Path]:
    """Yield a free name, whose file is removed afterwards, even if a signal ends the process."""
    draft, owner = target.with_name(f".aigu-{os.urandom(6).hex()}"), os.getpid()

    def end(number: int, _: object) -> None:
        if os.getpid() == owner:
            with contextlib.suppress(OSError):
                draft.unlink()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    # A signal that is ignored, as under nohup, or that has a handler, is not ours to change.
    fatal = [number for number in _ENDINGS if signal.getsignal(number) == signal.SIG_DFL]
    if threading.current_thread() is not threading.main_thread():
        fatal = []
    for number in fatal:
        signal.signal(number, end)
    try:
        yield draft
    finally:
        with contextlib.suppress(OSError):
            patiently(draft.unlink)
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)


def _replace(target: Path, draft: Path) -> None:
    if sys.platform == "win32" and target.exists():
        from aigu_server.files import windows

        windows.replace_file(target, draft)
    else:
        os.replace(draft, target)


def _overwrite(target: Path, draft: Path) -> None:
    """Write into the file itself, the only way to keep an owner that is somebody else."""
    with _signals_held(), draft.open("rb") as new, target.open("r+b") as file:
        # The file grows first, so that a full disk stops us before any of it is lost.
        size = file.seek(0, os.SEEK_END)
        try:
            new.seek(size)
            while data := new.read(1 << 20):
                while data:
                    data = data[os.write(file.fileno(), data) :]
        except OSError:
            os.ftruncate(file.fileno(), size)
            raise
        new.seek(0)
        file.seek(0)
        shutil.copyfileobj(new, file)
        file.truncate()
        file.flush()
        os.fsync(file.fileno())


@contextlib.contextmanager
def _signals_held() -> Iterator[None]:
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, *_ENDINGS])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
