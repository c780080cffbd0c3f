"""One run of `aigu serve`. Threads of its own start it, write and read, so nothing here waits."""

from __future__ import annotations

import contextlib
import json
import os
import queue
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from typing import IO, Any, Callable, Dict

Json = Dict[str, Any]

_RECORDED_PROGRAM = Path(__file__).parents[2] / "program.txt"
# LibreOffice sets these for its own Python, and they would break the server's.
_NOT_INHERITED = ("PYTHONHOME", "PYTHONPATH")

if sys.platform == "win32":
    _NO_CONSOLE = subprocess.CREATE_NO_WINDOW
else:
    _NO_CONSOLE = 0


def find_program() -> str:
    """Return the `aigu` that set-up recorded, or else any: a desktop has not the shell's PATH."""
    with contextlib.suppress(OSError):
        recorded = _RECORDED_PROGRAM.read_text("utf-8").strip()
        if shutil.which(recorded):
            return recorded
    path = os.pathsep.join([*os.get_exec_path(), os.path.expanduser("~/.local/bin")])
    return shutil.which("aigu", path=path) or "aigu"


class Process:
    """Calls `on_message` for each message and then `on_end`, from another thread."""

    def __init__(
        self, program: str, on_message: Callable[[Json], None], on_end: Callable[[], None]
    ) -> None:
        self._on_message, self._on_end = on_message, on_end
        self._outbox: queue.SimpleQueue[Json | None] = queue.SimpleQueue()
        self._child: subprocess.Popen[bytes] | None = None
        threading.Thread(target=self._run, args=[program], daemon=True).start()

    def send(self, message: Json) -> None:
        """Send a request, once those before it have gone."""
        self._outbox.put({"jsonrpc": "2.0", **message})

    def close(self) -> None:
        """Close the pipe. The server then saves what it has learned, and ends."""
        self._outbox.put(None)

    def kill(self) -> None:
        """End a server that does not answer."""
        self.close()
        if self._child:
            with contextlib.suppress(OSError):
                self._child.kill()

    def _run(self, program: str) -> None:
        with contextlib.suppress(OSError, ValueError):
            self._child = child = subprocess.Popen(
                [program or find_program(), "serve"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={name: text for name, text in os.environ.items() if name not in _NOT_INHERITED},
                creationflags=_NO_CONSOLE,
            )
            assert child.stdin and child.stdout
            threading.Thread(target=self._write, args=[child.stdin], daemon=True).start()
            with child.stdout:
                while message := _read(child.stdout):
                    self._on_message(message)
        self.close()
        self._on_end()
        if self._child:
            self._child.wait()

    def _write(self, pipe: IO[bytes]) -> None:
        with contextlib.suppress(OSError), pipe:
            while message := self._outbox.get():
                body = json.dumps(message).encode()
                pipe.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
                pipe.flush()


def _read(pipe: IO[bytes]) -> Json | None:
    """Return the next message, or None at the end."""
    length = 0
    while header := pipe.readline().strip():
        name, _, value = header.partition(b":")
        if name.lower() == b"content-length":
            length = int(value)
    message = json.loads(pipe.read(length)) if length > 0 else None
    return message if isinstance(message, dict) else None
