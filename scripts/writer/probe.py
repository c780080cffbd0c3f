"""A second extension, which runs the driver's Python inside LibreOffice, on its main thread."""

from __future__ import annotations

import json
import os
import socket
import threading
import traceback
from functools import partial
from typing import Any

import uno
import unohelper

_F6 = 773
_names: dict[str, Any] = {"marks": 0}


def _answer(connection: socket.socket, source: str) -> None:
    """Run some lines, and send the value of the last."""
    statements, _, expression = source.rpartition("\n")
    try:
        exec(statements, _names)
        answer = json.dumps({"value": eval(expression, _names)}, default=str)
    except Exception:
        answer = json.dumps({"error": traceback.format_exc()})
    connection.sendall(answer.encode() + b"\n")


def _listen() -> None:
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(os.environ["AIGU_PROBE"])
        for line in connection.makefile():
            _names["aigu"].main.post(partial(_answer, connection, json.loads(line)))


def _count_marks(key: Any) -> bool:
    """The driver presses F6 after its keys, to know when they have all been read."""
    _names["marks"] += key.KeyCode == _F6
    return bool(key.KeyCode == _F6)


def _start(context: Any) -> Any:
    # This puts the extension's modules on Python's path.
    context.ServiceManager.createInstanceWithContext("org.aigu.Start", context)
    from aigu_writer import bridge, entrances

    def execute(_arguments: object) -> None:
        if "aigu" not in _names:
            desktop = bridge.service("frame.Desktop")
            _names.update(vars(bridge), aigu=entrances.application(), desktop=desktop, uno=uno)
            handler = bridge.implement("awt.XKeyHandler", keyPressed=_count_marks)
            # LibreOffice hangs if a toolkit that has a handler is let go.
            _names["toolkit"] = bridge.service("awt.Toolkit")
            _names["toolkit"].addKeyHandler(handler)
            threading.Thread(target=_listen, daemon=True).start()

    return bridge.implement("task.XJob", execute=execute)


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(_start, "org.aigu.Probe", ("com.sun.star.task.Job",))
