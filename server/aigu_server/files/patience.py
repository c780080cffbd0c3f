"""Waiting for a file that another program holds open.

On Windows, and on its shared folders, a virus scanner, an indexer or a sync client that is reading
a file keeps others from opening or replacing it for a moment.
"""

import errno
import sys
import time
from collections.abc import Callable
from typing import TypeVar

_Result = TypeVar("_Result")

_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6)
# Access denied, sharing violation, lock violation, unable to remove the replaced file.
_HELD_ON_WINDOWS = (5, 32, 33, 1175)


def patiently(action: Callable[[], _Result], *, is_allowed: bool = False) -> _Result:
    """Return what `action` does, trying it for two seconds while its file is held.

    `is_allowed` says that the user is known to have the right, so a refusal can only be a hold.
    """
    for pause in _PAUSES:
        try:
            return action()
        except OSError as error:
            if not (_may_be_held(error) or (is_allowed and error.errno == errno.EACCES)):
                raise
        time.sleep(pause)
    return action()


def cause_of(error: OSError) -> str:
    """Return why a file could not be used, for a message."""
    cause = (error.strerror or str(error)).rstrip(".")
    return f"{cause}; if it is open in another program, close it" if _may_be_held(error) else cause


def _may_be_held(error: OSError) -> bool:
    if getattr(error, "winerror", None) in _HELD_ON_WINDOWS or error.errno == errno.EBUSY:
        return True
    # `open` does not pass Windows's own code on.
    return sys.platform == "win32" and isinstance(error, PermissionError)
