"""Messages in and out. pygls dispatches them; this loop adds what it lacks.

That is an answer to every malformed request, cancellation of queued ones, and idle time.
"""

import json
import os
import queue
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from typing import Any

from pygls import exceptions
from pygls.protocol import (
    JsonRPCNotification,
    JsonRPCProtocol,
    JsonRPCRequestMessage,
    JsonRPCResponseMessage,
    default_converter,
)
from pygls.server import JsonRPCServer

from aigu.store import ModelError
from aigu_server.editing.document import TooLargeError
from aigu_server.lsp.framing import Framing, OversizedError
from aigu_server.lsp.wire import InvalidParamsError, Json
from aigu_server.personal.word_file import DictionaryError

Handler = Callable[[Any], Any]

_REQUEST_FAILED = -32803
_QUIET_SECONDS = 0.12
_PARENT_CHECK_SECONDS = 3.0
_CLOSED = object()


class _Writer:
    """A framing, as pygls wants to write to it."""

    def __init__(self, framing: Framing) -> None:
        self.write = framing.write

    def close(self) -> None:
        """The streams are closed by whoever opened them."""


class Connection(JsonRPCServer):
    """Runs handlers one at a time, and `chores` whenever the editor has been quiet.

    A chore that yields a number goes on after that many more seconds of quiet.
    """

    def __init__(self, chores: Callable[[], Iterator[float | None]]) -> None:
        super().__init__(JsonRPCProtocol, default_converter)
        self._chores = chores
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._cancelled: dict[object, None] = {}
        self._current: object = None
        self._parent: int | None = None
        self._initialized = self._shut_down = False

    def handle(self, method: str, handler: Handler) -> None:
        """Route `method` to `handler`, which gets the parameters as plain JSON."""

        def guarded(params: Any) -> Any:
            try:
                return handler(params)
            except exceptions.JsonRpcException as error:
                failure = error
            except InvalidParamsError as error:
                failure = exceptions.JsonRpcInvalidParams(str(error))
            except (TooLargeError, ModelError, DictionaryError) as error:
                failure = exceptions.JsonRpcException(str(error), _REQUEST_FAILED)
            except Exception as error:
                failure = exceptions.JsonRpcInternalError(_describe(error))
            if self._current is None:
                self.warn(f"{method}: {failure.message}")
                return None
            raise failure from None

        self.feature(method)(guarded)

    def notify(self, method: str, params: Json) -> None:
        """Send a notification."""
        self.protocol.notify(method, params)

    def ask(self, method: str, params: Json) -> None:
        """Send a request whose answer does not matter."""
        self.protocol.send_request(method, params)

    def tell(self, message: str) -> None:
        """Show the user some news."""
        self.notify("window/showMessage", {"type": 3, "message": message})

    def warn(self, message: str) -> None:
        """Show the user a problem."""
        self.notify("window/showMessage", {"type": 2, "message": f"Aigu: {message}"})

    def check_cancelled(self) -> None:
        """Abandon the current request if the editor no longer wants it."""
        if self._current in self._cancelled:
            raise exceptions.JsonRpcRequestCancelled("the request was cancelled")

    def start_serving(self, editor: object) -> None:
        """Accept requests from now on, for as long as the process `editor` lives."""
        self._initialized = True
        # An editor in another container has a number that means nothing here.
        if isinstance(editor, int) and editor > 0 and _is_alive(editor):
            self._parent = editor

    def report_server_error(self, error: Exception, source: Any) -> None:
        """Log nothing: an error's text may quote the user's."""

    def serve(self, framing: Framing) -> int:
        """Serve until the editor leaves, and return the exit status."""
        self._framing = framing
        self.protocol.set_writer(_Writer(framing), include_headers=False)
        threading.Thread(target=self._read, daemon=True).start()
        while (message := self._next_message()) is not _CLOSED:
            if isinstance(message, dict) and message.get("method") == "exit":
                return 0 if self._shut_down else 1
            self._dispatch(message)
        return 0

    def _next_message(self) -> Any:
        wait: float | None = _QUIET_SECONDS
        chores = self._chores()
        while True:
            try:
                return self._inbox.get(timeout=wait)
            except queue.Empty:
                if self._parent and not _is_alive(self._parent):
                    return _CLOSED
            try:
                wait = next(chores) or 0.0001  # Enough for the reading thread to take its turn.
            except StopIteration:
                wait = _PARENT_CHECK_SECONDS if self._parent else None
            except Exception as error:
                self.warn(_describe(error))

    def _read(self) -> None:
        while True:
            try:
                body = self._framing.read()
            except OversizedError as error:
                self._inbox.put(exceptions.JsonRpcInvalidRequest(str(error)))
                continue
            if body is None:
                return self._inbox.put(_CLOSED)
            self._inbox.put(self._parse(body))

    def _parse(self, body: bytes) -> Any:
        try:
            message = json.loads(body.decode("utf-8", "surrogateescape"))
        except (ValueError, RecursionError):
            return exceptions.JsonRpcParseError("the message is not JSON")
        match message:
            case {"method": "$/cancelRequest", "params": {"id": int() | str() as cancelled}}:
                self._cancelled = dict.fromkeys([*self._cancelled, cancelled][-100:])
        return message

    def _dispatch(self, message: Any) -> None:
        self._current = None
        match message:
            case exceptions.JsonRpcException():
                self._refuse(message)
            case {"method": str(method), "id": int() | str() as number}:
                self._current = number
                self._request(number, method, message.get("params"))
            case {"method": str(method)} if "id" not in message:
                if self._initialized and not self._shut_down and not method.startswith("$/"):
                    self.protocol.handle_message(
                        JsonRPCNotification(method, "2.0", message.get("params"))
                    )
            case {"result": _} | {"error": _}:
                # The answer does not matter, but pygls keeps a request until it has one.
                answered = JsonRPCResponseMessage(str(message.get("id")), "2.0", None)
                self.protocol.handle_message(answered)
            case _:
                given = message.get("id") if isinstance(message, dict) else None
                self._current = given if isinstance(given, int | str) else None
                self._refuse(exceptions.JsonRpcInvalidRequest("the message is not a request"))

    def _request(self, number: int | str, method: str, params: Any) -> None:
        if number in self._cancelled:
            self._refuse(exceptions.JsonRpcRequestCancelled("the request was cancelled"))
        elif self._shut_down or (self._initialized and method == "initialize"):
            self._refuse(exceptions.JsonRpcInvalidRequest(f"it is too late for {method}"))
        elif not self._initialized and method != "initialize":
            self._refuse(exceptions.JsonRpcServerNotInitialized("initialize comes first"))
        else:
            self._shut_down = method == "shutdown"
            self.protocol.handle_message(JsonRPCRequestMessage(number, method, "2.0", params))

    def _refuse(self, error: exceptions.JsonRpcException) -> None:
        details = {"code": error.code, "message": error.message}
        refusal = {"jsonrpc": "2.0", "id": self._current, "error": details}
        self._framing.write(json.dumps(refusal).encode())


def _describe(error: Exception) -> str:
    """Name a bug and its place, without the exception's text."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{os.path.basename(frame.filename)}:{frame.lineno}"
    return f"internal error: {type(error).__name__} in {place}"


def _is_alive(process: int) -> bool:
    try:
        if sys.platform == "win32":
            # There, os.kill with a signal of 0 would send Ctrl+C.
            import _winapi

            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process)
            state = _winapi.WaitForSingleObject(handle, 0)
            _winapi.CloseHandle(handle)
            return state == _winapi.WAIT_TIMEOUT
        os.kill(process, 0)
    except PermissionError:
        return True
    except (OSError, OverflowError):
        return False
    return True
