"""`aigu clip`: accenting the clipboard's text in place."""

import io
import time
import unicodedata
from argparse import Namespace

from aigu_server.cli import CommandError, complain
from aigu_server.clipboard import system_clipboard
from aigu_server.clipboard.common import Clipboard, ClipboardError, Content
from aigu_server.commands.accenting import Accenter
from aigu_server.commands.inputs import Reading
from aigu_server.commands.opening import choose_scanner
from aigu_server.files.documents import TextDocument
from aigu_server.files.folders import Found
from aigu_server.files.text_files import STANDARD_INPUT, TextFile

_TAKEOVER_SECONDS = 2


def run(arguments: Namespace) -> int:
    """Accent the clipboard; the status is 1 if it holds no text to accent."""
    try:
        return _accent(system_clipboard(), arguments)
    except ClipboardError as error:
        raise CommandError(str(error)) from error


def _accent(clipboard: Clipboard, arguments: Namespace) -> int:
    contents = clipboard.contents()
    if held := _other_than_text(contents):
        complain(f"the clipboard holds {held}, so it was left alone")
        return 1
    text = clipboard.read()
    accented = _accented(text, arguments)
    if accented == text:
        print("The clipboard's text needs no accents.")
        return 0
    # The model takes a moment to load, in which the user may have copied something else.
    if clipboard.contents() != contents or clipboard.read() != text:
        raise ClipboardError("the clipboard changed meanwhile, so it was left alone")
    clipboard.write(accented)
    _wait_until_replaced(clipboard, text)
    plain = ", and is now plain text" if Content.FORMATTING in contents else ""
    print(f"The clipboard's text has its accents{plain}.")
    return 0


def _other_than_text(contents: set[Content]) -> str | None:
    if Content.SECRET in contents:
        return "a password"
    if Content.FILES in contents:
        return "files"
    return None if Content.TEXT in contents else "no text"


def _accented(text: str, arguments: Namespace) -> str:
    data = text.encode()
    is_decomposed = unicodedata.normalize("NFC", text) != text == unicodedata.normalize("NFD", text)
    file = TextFile(
        "the clipboard", io.BytesIO(data), 0, len(data), "utf-8", decomposed=is_decomposed
    )
    document = TextDocument(file, choose_scanner(arguments.language, STANDARD_INPUT, file))
    if document.unread:
        complain(f"{file.name} {document.unread}")
    accenter = Accenter(arguments)
    reading = Reading(Found(STANDARD_INPUT), len(data), None, document)
    steps = ((reading, passage) for passage in document.passages(accenter.cut_sentences))
    return "".join(piece[1] for _, piece in accenter.convert(steps) if piece)


def _wait_until_replaced(clipboard: Clipboard, old: str) -> None:
    """xclip returns just before it takes over, and a shortcut may paste as soon as we end."""
    deadline = time.monotonic() + _TAKEOVER_SECONDS
    while clipboard.read() == old:
        if time.monotonic() > deadline:
            raise ClipboardError("the clipboard did not take the accented text")
        time.sleep(0.02)
