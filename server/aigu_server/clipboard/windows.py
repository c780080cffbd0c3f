"""The clipboard of Windows, through pyperclip."""

import ctypes
import sys

import pyperclip

from aigu_server.clipboard.common import ClipboardError, Content

assert sys.platform == "win32"

_CF_UNICODETEXT, _CF_HDROP = 13, 15
_FORMATS: dict[int | str, Content] = {
    _CF_UNICODETEXT: Content.TEXT,
    _CF_HDROP: Content.FILES,
    "HTML Format": Content.FORMATTING,
    "Rich Text Format": Content.FORMATTING,
    "ExcludeClipboardContentFromMonitorProcessing": Content.SECRET,
    "Clipboard Viewer Ignore": Content.SECRET,
}


class WindowsClipboard:
    """pyperclip moves the text, but cannot tell what else is there."""

    def contents(self) -> set[Content]:
        return {content for form, content in _FORMATS.items() if _is_offered(form)}

    def read(self) -> str:
        try:
            return str(pyperclip.paste())
        except pyperclip.PyperclipException as error:
            raise ClipboardError(f"cannot read the clipboard: {error}") from error

    def write(self, text: str) -> None:
        try:
            pyperclip.copy(text)
        except pyperclip.PyperclipException as error:
            raise ClipboardError(f"cannot write the clipboard: {error}") from error


def _is_offered(form: int | str) -> bool:
    windows = ctypes.windll.user32
    number = windows.RegisterClipboardFormatW(form) if isinstance(form, str) else form
    return bool(windows.IsClipboardFormatAvailable(number))
