"""The desktop's clipboard, as text."""

import os
import shutil
import sys

from aigu_server.clipboard.common import Clipboard, ClipboardError
from aigu_server.clipboard.tools import MacClipboard, WaylandClipboard, X11Clipboard


def system_clipboard() -> Clipboard:
    """Return the clipboard of the desktop that we run in."""
    if sys.platform == "win32":
        from aigu_server.clipboard.windows import WindowsClipboard

        return WindowsClipboard()
    if sys.platform == "darwin":
        return MacClipboard()
    is_wayland, is_x11 = (bool(os.environ.get(name)) for name in ("WAYLAND_DISPLAY", "DISPLAY"))
    if is_wayland and shutil.which("wl-paste"):
        return WaylandClipboard()
    # Most Wayland desktops share their clipboard with X11 programs.
    if is_x11 and shutil.which("xclip"):
        return X11Clipboard()
    if is_wayland or is_x11:
        package = "wl-clipboard" if is_wayland else "xclip"
        raise ClipboardError(f"to reach the clipboard, install your system's package {package}")
    raise ClipboardError("there is no desktop here: neither WAYLAND_DISPLAY nor DISPLAY is set")
