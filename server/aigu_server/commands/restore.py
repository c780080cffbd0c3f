"""`aigu restore` and `aigu strip`."""

import contextlib
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from aigu.text.tokens import sentence_spans
from aigu_server.cli import CommandError
from aigu_server.commands import inputs
from aigu_server.commands.inputs import Reading
from aigu_server.commands.opening import is_table
from aigu_server.commands.report import Report
from aigu_server.files import folders, shells
from aigu_server.files.documents import Document, Piece, TextDocument
from aigu_server.files.patience import cause_of
from aigu_server.files.sources import STANDARD_INPUT, FileError
from aigu_server.files.text_files import encoding_named

_HELD_BACK = 1_000_000


class _Conversion:
    """A file's pieces, which remembers whether any of those read so far has changed."""

    def __init__(self, pieces: Iterator[Piece]) -> None:
        self._pieces = pieces
        self.has_changed = False

    def __iter__(self) -> Iterator[Piece]:
        for piece in self._pieces:
            self.has_changed = self.has_changed or piece[0] != piece[1]
            yield piece

    def may_change(self) -> bool:
        """Look ahead, losing nothing. Too long a text may change, for all that is known."""
        held: list[Piece] = []
        length, may_change = 0, False
        for piece in self:
            held.append(piece)
            length += len(piece[0])
            if may_change := self.has_changed or length > _HELD_BACK:
                break
        self._pieces = chain(held, self._pieces)
        return may_change

    def changes(self) -> bool:
        """Read on as far as the first change, and keep nothing."""
        return any(self.has_changed for _ in self)

    def open_with(self, text: str) -> None:
        """Add something at the start."""
        self._pieces = chain([("", text)], self._pieces)


def run(arguments: Namespace) -> int:
    """Convert each file; one that fails does not stop the others."""
    _check_destination(arguments)
    with contextlib.closing(Report()) as report:
        verb = "changed" if arguments.in_place else "would change"
        for reading, pieces in inputs.each_file(_converted(arguments, report), report):
            try:
                changed = _deliver(arguments, reading, _Conversion(pieces), report)
            except FileError as error:
                reading.error = error
                continue
            report.outcomes.update({verb: int(changed), "unchanged": int(not changed)})
            report.status = max(report.status, int(changed and arguments.check))
    report.sum_up()
    return report.status


def _check_destination(arguments: Namespace) -> None:
    names = arguments.files or [STANDARD_INPUT]
    if arguments.in_place and (STANDARD_INPUT in names or arguments.diff or arguments.check):
        raise CommandError("--in-place takes files, and neither --diff nor --check")
    folder = next(filter(folders.is_folder, names), None)
    if folder and not (arguments.in_place or arguments.diff or arguments.check):
        raise CommandError(
            f"{folder} is a folder: add --in-place to rewrite its files, --diff to see the "
            "changes, or --check to list the files that would change"
        )


def _converted(arguments: Namespace, report: Report) -> Iterator[tuple[Reading, Piece | None]]:
    if arguments.command == "strip":
        from aigu_server.commands.stripping import stripped

        return stripped(arguments, inputs.read(arguments, sentence_spans, report))
    from aigu_server.commands.accenting import Accenter

    accenter = Accenter(arguments)
    return accenter.convert(inputs.read(arguments, accenter.cut_sentences, report))


def _deliver(arguments: Namespace, reading: Reading, pieces: _Conversion, report: Report) -> bool:
    """Write the result where it was asked for, and tell whether it differs from the file."""
    document = reading.document
    assert document
    may_puzzle_excel = _mark_table(arguments, reading, pieces)
    if arguments.in_place:
        _write_in_place(reading, document, pieces)
    elif arguments.diff:
        _print_diff(document, pieces, report)
    elif not arguments.check:
        _print(arguments, document, pieces, report)
    elif pieces.changes():
        report.make_room()
        print(f"{document.name} would change")
    if may_puzzle_excel and pieces.has_changed and not arguments.check:
        reading.notices.append(
            f"{document.name} was plain ASCII and comes back as UTF-8 with no BOM, whose accents "
            "Excel misreads; to add the BOM, run this again with --encoding utf-8-sig"
        )
    return pieces.has_changed


def _mark_table(arguments: Namespace, reading: Reading, pieces: _Conversion) -> bool:
    """Give a table the BOM that is asked for. Tell whether Excel would miss one that was not."""
    document = reading.document
    if not isinstance(document, TextDocument) or not is_table(arguments, reading.found.name):
        return False
    file = document.file
    if arguments.command != "restore" or file.encoding != "utf-8" or file.byte_order_mark:
        return False
    if not arguments.encoding:
        return file.is_ascii
    wants_mark = encoding_named(arguments.encoding) == "utf-8-sig"
    if wants_mark and (not file.is_ascii or pieces.may_change()):
        pieces.open_with("\ufeff")
    return False


def _print_diff(document: Document, pieces: _Conversion, report: Report) -> None:
    from aigu_server.files.unified_diff import unified_diff

    compared, encoding = document.for_diff(pieces)
    encoding = "utf-8" if shells.takes_text_only(sys.stdout) else encoding
    is_shown = sys.stdout.isatty()
    # The name's own bytes, whatever the text's encoding, so that `patch` finds the file.
    for number, line in enumerate(unified_diff(document.name, compared)):
        is_name = number < 2
        data = line.encode(*("utf-8", "surrogateescape") if is_name else (encoding, "replace"))
        if is_shown:
            report.make_room()
        sys.stdout.buffer.write(data)
        if is_shown:
            sys.stdout.buffer.flush()


def _print(arguments: Namespace, document: Document, pieces: _Conversion, report: Report) -> None:
    is_text_only = shells.takes_text_only(sys.stdout)
    if document.is_archive and (is_text_only or sys.stdout.isatty() or len(arguments.files) > 1):
        suffix = Path(document.name).suffix
        alone = (
            "" if shells.is_old_powershell(sys.stdout) else f", or name it alone with > new{suffix}"
        )
        raise FileError(f"{document.name} is a document, not text: use --in-place or --diff{alone}")
    if sys.stdout.isatty():
        report.close()
    (document.show if is_text_only else document.write)(pieces, sys.stdout.buffer)


class _UnchangedError(Exception):
    """Leaves the file, and its date, as they are."""


def _write_in_place(reading: Reading, document: Document, pieces: _Conversion) -> None:
    from aigu_server.files.atomic import replacing

    path = Path(reading.found.name)
    if not (path.is_file() and os.access(path, os.W_OK)):
        if pieces.changes():
            raise FileError(f"cannot write {path}: it is read-only, or not a regular file")
        return
    if not pieces.may_change():
        return
    try:
        with contextlib.suppress(_UnchangedError), replacing(path) as draft:
            document.write(pieces, draft)
            if not pieces.has_changed:
                raise _UnchangedError
            if inputs.stamp_of(reading.found.name) != reading.stamp:
                raise FileError(f"{path} changed while it was being read, so it was left alone")
            reading.source.close()  # Windows cannot replace an open file.
    except OSError as error:
        raise FileError(f"cannot write {path}: {cause_of(error)}") from error
