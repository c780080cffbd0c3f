"""Opening a file, or standard input, so that it can be read more than once."""

import contextlib
import io
import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator
from typing import BinaryIO

from aigu_server.files.patience import cause_of, patiently

STANDARD_INPUT = "-"
_KEPT_IN_MEMORY = 1 << 20


class FileError(Exception):
    """A file cannot be read or written."""


class UnreadKindError(FileError):
    """A file is of a kind that Aigu does not read, which in a folder is no failure."""

    def __init__(self, message: str, kind: str) -> None:
        super().__init__(message)
        self.kind = kind
        """How a summary calls such files."""


def shown_name(name: str) -> str:
    """Return what messages call a file."""
    return "standard input" if name == STANDARD_INPUT else name


@contextlib.contextmanager
def open_source(name: str) -> Iterator[BinaryIO]:
    """Open a file, or standard input for "-". What comes from a pipe is copied first."""
    with contextlib.ExitStack() as stack:
        try:
            source = _standard_input() if name == STANDARD_INPUT else _opened(name, stack)
            if not _is_regular(source):
                source = _copied(source, stack)
        except OSError as error:
            raise FileError(f"cannot read {shown_name(name)}: {cause_of(error)}") from error
        yield source


def _standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise FileError("standard input is closed: name a file")
    return sys.stdin.buffer


def _opened(name: str, stack: contextlib.ExitStack) -> BinaryIO:
    # Windows says "permission denied" of a folder, as of a file that is held.
    if os.path.isdir(name):
        raise FileError(f"cannot read {name}: it is a folder")
    if sys.platform == "win32" and "*" in name:
        raise FileError(f"no file matches {name}")
    return stack.enter_context(patiently(lambda: open(name, "rb")))


def _is_regular(source: BinaryIO) -> bool:
    """On Windows a pipe claims to be seekable, and its `seek` does nothing."""
    try:
        return stat.S_ISREG(os.fstat(source.fileno()).st_mode) and source.seekable()
    except OSError:
        return False


def _copied(source: BinaryIO, stack: contextlib.ExitStack) -> BinaryIO:
    opening = source.read(_KEPT_IN_MEMORY)
    if len(opening) < _KEPT_IN_MEMORY and isinstance(source, io.BufferedIOBase):
        return io.BytesIO(opening)
    copy: BinaryIO = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    copy.write(opening)
    shutil.copyfileobj(source, copy)
    copy.seek(0)
    return copy
