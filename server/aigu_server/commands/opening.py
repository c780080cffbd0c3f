"""Telling what kind of document a file is."""

import os
import re
from argparse import Namespace
from typing import BinaryIO

from aigu import markup
from aigu.markup import scanner_for, scanner_named
from aigu.markup.common import NOTHING, PLAIN
from aigu.markup.scanner import Scanner
from aigu.markup.sniffing import OPENING, language_of
from aigu_server.cli import CommandError
from aigu_server.files.archives import office_document
from aigu_server.files.documents import Document, TextDocument
from aigu_server.files.folders import Found, is_folder
from aigu_server.files.sources import STANDARD_INPUT, FileError, UnreadKindError, shown_name
from aigu_server.files.text_files import TextFile, as_text, encoding_named

_RTF = re.compile(rb"(?:\xef\xbb\xbf)?\s*\{\\rtf")
_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?(?:From |[\w-]+:)")
_WEB_ARCHIVES = (".mht", ".mhtml")


def check_options(arguments: Namespace) -> None:
    """Refuse once what would fail for every file."""
    if arguments.language:
        _named(arguments.language, "")
    if arguments.encoding:
        encoding_named(arguments.encoding)
    names = arguments.files or [STANDARD_INPUT]
    if arguments.columns and not any(is_folder(n) or is_table(arguments, n) for n in names):
        raise CommandError("--columns is for CSV and TSV files; if this is one, add --language csv")


def is_taken_whole(arguments: Namespace, found: Found) -> bool:
    """Tell whether the command is to change all of a text file, and not only its prose."""
    if arguments.command != "strip":
        return False
    return not (found.in_folder or arguments.prose or arguments.language or arguments.columns)


def is_table(arguments: Namespace, name: str) -> bool:
    """Tell whether a file is read as CSV or TSV."""
    if name == STANDARD_INPUT and arguments.columns and not arguments.language:
        return True
    return markup.is_table(arguments.language or name)


def open_document(arguments: Namespace, found: Found, source: BinaryIO) -> Document:
    """Return the document that a source holds, from where it stands."""
    name, start = found.name, source.tell()
    head = source.read(OPENING)
    source.seek(start)
    is_whole = is_taken_whole(arguments, found)
    if _RTF.match(head):
        from aigu_server.files.rtf import RtfDocument

        return RtfDocument(shown_name(name), source.read())
    if archive := office_document(shown_name(name), source):
        return archive
    if _is_mail(arguments.language, name, head):
        from aigu_server.files import mail

        if mail.is_encoded(source, start, or_restricted=not (is_whole or arguments.encoding)):
            return mail.MailDocument(shown_name(name), source, start)
        source.seek(start)
    try:
        file = as_text(name, source, arguments.encoding)
    except FileError as error:
        # The encoding of a file that would not be read anyway is no failure.
        is_text = found.in_folder and not isinstance(error, UnreadKindError)
        if is_text and _scanner(arguments.language, name, head.decode("latin-1")) is NOTHING:
            raise _unknown_kind(name) from error
        raise
    if arguments.columns and is_table(arguments, name):
        scanner = _scanner_of_columns(arguments, name, file)
    else:
        scanner = PLAIN if is_whole else choose_scanner(arguments.language, name, file)
    document = TextDocument(file, scanner)
    if found.in_folder and scanner is NOTHING and document.unread:
        raise _unknown_kind(name)
    return document


def _unknown_kind(name: str) -> UnreadKindError:
    return UnreadKindError(f"{name} is of an unknown type", "of unknown type")


def choose_scanner(language: str | None, name: str, file: TextFile) -> Scanner:
    """Return the scanner that `--language`, or else the file, asks for."""
    return _scanner(language, name, next(file.blocks())[:OPENING]).for_finished(file.blocks())


def _scanner_of_columns(arguments: Namespace, name: str, file: TextFile) -> Scanner:
    from aigu.markup.columns import ColumnError, scanner_of_columns

    has_tabs = (arguments.language or name).lower().endswith("tsv")
    try:
        scanner = scanner_of_columns(arguments.columns, next(file.blocks()), tabs=has_tabs)
    except ColumnError as error:
        raise FileError(f"{file.name}: {error}") from error
    return scanner.for_finished(file.blocks())


def _scanner(language: str | None, name: str, opening: str) -> Scanner:
    if language:
        return _named(language, opening)
    # The folder may tell the language, as in locales/fr/.
    path = "" if name == STANDARD_INPUT else os.path.abspath(name)
    return scanner_for("", path, opening, is_typed=False)


def _named(language: str, opening: str) -> Scanner:
    if scanner := scanner_named(language, opening):
        return scanner
    raise CommandError(
        f"unknown language {language!r}: use text, markdown, org, latex, html, xml, "
        "rst, asciidoc, typst, mediawiki, po, csv, ipynb, mail, gitcommit, srt, vtt, ass, "
        "fr.json, fr.yml, fr.properties, or a programming language"
    )


def _is_mail(language: str | None, name: str, head: bytes) -> bool:
    if not _HEADER.match(head):
        return False
    opening = head.decode("latin-1")
    # Even piped, or named .txt: read as plain text, its base64 could be taken for words.
    if not language and (name.lower().endswith(_WEB_ARCHIVES) or language_of(opening) == "mail"):
        return True
    return _scanner(language, name, opening) is _named("mail", "")
