"""The clipboards of Wayland, X11 and macOS, through each system's own commands."""

import os
import subprocess
import tempfile
from collections.abc import Iterable

from aigu_server.clipboard.common import ClipboardError, Content

_PATIENCE_SECONDS = 10
# The best first. Only X11's STRING is not UTF-8.
_TEXT_TYPES = ("text/plain;charset=utf-8", "UTF8_STRING", "text/plain", "STRING")
_CONTENTS = {
    Content.TEXT: (*_TEXT_TYPES, "public.utf8-plain-text"),
    Content.FORMATTING: ("text/html", "text/rtf", "text/richtext", "public.html", "public.rtf"),
    Content.FILES: ("text/uri-list", "x-special/gnome-copied-files", "public.file-url"),
    Content.SECRET: ("x-kde-passwordManagerHint", "org.nspasteboard.ConcealedType"),
}
# How wl-paste, by its version, and xclip fail on an empty clipboard.
_EMPTY = ("Nothing is copied", "No selection", "not available", "no owner")
_LIST_MAC_TYPES = """
ObjC.import("AppKit");
(ObjC.deepUnwrap($.NSPasteboard.generalPasteboard.types) || []).join("\\n");
"""


class WaylandClipboard:
    """Through wl-clipboard."""

    def contents(self) -> set[Content]:
        return _contents(self._types())

    def read(self) -> str:
        kind = _text_type(self._types())
        return _decoded(_run("wl-paste", "--no-newline", "--type", kind), kind)

    def write(self, text: str) -> None:
        _run("wl-copy", "--type", _TEXT_TYPES[0], given=text)

    def _types(self) -> list[str]:
        return _lines(_run("wl-paste", "--list-types"))


class X11Clipboard:
    """Through xclip. Unlike xsel, it can tell text from a copied file or password."""

    _XCLIP = ("xclip", "-selection", "clipboard")

    def contents(self) -> set[Content]:
        return _contents(self._types())

    def read(self) -> str:
        kind = _text_type(self._types())
        return _decoded(_run(*self._XCLIP, "-out", "-target", kind), kind)

    def write(self, text: str) -> None:
        _run(*self._XCLIP, "-in", given=text)

    def _types(self) -> list[str]:
        return _lines(_run(*self._XCLIP, "-out", "-target", "TARGETS"))


class MacClipboard:
    """Through pbpaste and pbcopy."""

    def contents(self) -> set[Content]:
        return _contents(_lines(_run("osascript", "-l", "JavaScript", "-e", _LIST_MAC_TYPES)))

    def read(self) -> str:
        return _decoded(_run("pbpaste", "-Prefer", "txt"))

    def write(self, text: str) -> None:
        _run("pbcopy", given=text)


def _contents(types: Iterable[str]) -> set[Content]:
    return {content for kind in types for content, kinds in _CONTENTS.items() if kind in kinds}


def _lines(listing: bytes) -> list[str]:
    return listing.decode(errors="replace").splitlines()


def _text_type(types: list[str]) -> str:
    if kind := next((kind for kind in _TEXT_TYPES if kind in types), None):
        return kind
    raise ClipboardError("the clipboard changed meanwhile, so it was left alone")


def _decoded(data: bytes, kind: str = "") -> str:
    try:
        return data.decode("latin-1" if kind == "STRING" else "utf-8")
    except UnicodeDecodeError as error:
        raise ClipboardError("the clipboard's text is not UTF-8, so it was left alone") from error


def _run(*command: str, given: str | None = None) -> bytes:
    """Run a command that prints what the clipboard has, or one that is `given` its new text."""
    # A command that copies stays behind to serve the text, and would hold a pipe open.
    with tempfile.TemporaryFile() as errors:
        try:
            done = subprocess.run(
                command,
                input=(given or "").encode(),
                stdout=subprocess.PIPE if given is None else subprocess.DEVNULL,
                stderr=errors,
                timeout=_PATIENCE_SECONDS,
                # It must outlive our terminal.
                start_new_session=True,
                # A shortcut on macOS has no locale, and pbcopy would then read Mac Roman.
                env=os.environ | {"LC_ALL": "en_US.UTF-8"},
            )
        except subprocess.TimeoutExpired as error:
            raise ClipboardError("the program that holds the clipboard does not answer") from error
        errors.seek(0)
        said = errors.read().decode(errors="replace").strip()
    if done.returncode and not any(phrase in said for phrase in _EMPTY):
        raise ClipboardError(f"{command[0]} failed: {said}")
    return done.stdout or b""
