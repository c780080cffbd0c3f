"""Reading the files and folders that a command is given, as one stream of passages."""

import contextlib
import os
import re
from argparse import Namespace
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import TypeVar

from aigu_server.commands.opening import check_options, open_document
from aigu_server.commands.report import Report
from aigu_server.files import folders, shells
from aigu_server.files.documents import Document, Passage, Piece
from aigu_server.files.folders import Found
from aigu_server.files.patience import cause_of
from aigu_server.files.sources import (
    STANDARD_INPUT,
    FileError,
    UnreadKindError,
    open_source,
    shown_name,
)
from aigu_server.files.streaming import Cutter
from aigu_server.files.text_files import TextFile

_Item = TypeVar("_Item", Passage, Piece)

_LOST_ACCENT = re.compile(r"[A-Za-z]\?+[a-z]|(?<!\S)\?+[a-z]")


@dataclass(eq=False)
class Reading:
    """A file on its way through a command, which may read some files ahead of its output."""

    found: Found
    size: int
    stamp: object
    """Its `stamp_of` before it was read."""
    document: Document | None = None
    error: FileError | None = None
    notices: list[str] = field(default_factory=list)
    done: int = 0
    """How much of its size the progress bar has counted."""
    is_wanted: bool = True
    """False once the rest of it need not be read."""
    source: contextlib.ExitStack = field(default_factory=contextlib.ExitStack)
    """Closes the file."""

    @property
    def stays_open(self) -> bool:
        """Whether the file is needed until its result is written."""
        return self.document is not None and self.document.needs_its_source


def stamp_of(name: str) -> tuple[int, int]:
    """Return a file's size and date, or zeros."""
    try:
        status = os.stat(name)
    except (OSError, ValueError):
        return 0, 0
    return status.st_size, status.st_mtime_ns


def prose_of(arguments: Namespace, cut_sentences: Cutter, report: Report) -> Iterator[str]:
    """Yield the prose of every file and folder in `arguments.files`, a passage at a time.

    A file that fails is told of and sets `report.status`, and the others go on.
    """
    with contextlib.closing(report):
        for reading, passages in each_file(read(arguments, cut_sentences, report), report):
            try:
                yield from (passage.prose for passage in passages)
                report.outcomes[""] += 1
            except FileError as error:
                reading.error = error
    report.sum_up()


def read(
    arguments: Namespace, cut_sentences: Cutter, report: Report
) -> Iterator[tuple[Reading, Passage | None]]:
    """Yield each passage of each file, and None at the end of each file."""
    check_options(arguments)
    names = arguments.files or [STANDARD_INPUT]
    report.has_folders = any(map(folders.is_folder, names))
    # A file that is named twice must not be read again while it is being rewritten.
    only_once = report.has_folders or getattr(arguments, "in_place", False)
    files = list(_to_read(folders.find(names, arguments.exclude), report, only_once=only_once))
    sizes = [0 if found.name == STANDARD_INPUT else stamp_of(found.name)[0] for found in files]
    title = shown_name(names[0]) if len(names) == 1 else f"{len(files)} files"
    report.expect(sum(sizes), title)
    for found, size in zip(files, sizes, strict=True):
        reading = Reading(found, size, stamp_of(found.name))
        try:
            document = reading.document = _open(arguments, reading)
            if not size:
                reading.size = document.size
                report.expect(reading.size, title)
            for passage in document.passages(cut_sentences):
                if found.name == STANDARD_INPUT and not reading.notices:
                    reading.notices += _notice_of_lost_accents(arguments, passage)
                yield reading, passage
                if not reading.is_wanted:
                    break
        except FileError as error:
            reading.error = error
        except OSError as error:
            reading.error = FileError(f"cannot read {shown_name(found.name)}: {cause_of(error)}")
        if not reading.stays_open:
            reading.source.close()
        yield reading, None


def _to_read(all_found: Iterable[Found], report: Report, *, only_once: bool) -> Iterator[Found]:
    seen = set()
    for found in all_found:
        if found.passed_over:
            report.passed_over[found.passed_over] += 1
            if found.passed_over == folders.TEMPORARY and not found.in_folder:
                report.warn(f"{found.name} is passed over: it is the lock of an open document")
        elif not only_once:
            yield found
        elif (path := os.path.normcase(os.path.realpath(found.name))) not in seen:
            seen.add(path)
            yield found


def _open(arguments: Namespace, reading: Reading) -> Document:
    if reading.found.problem:
        raise FileError(reading.found.problem)
    source = reading.source.enter_context(open_source(reading.found.name))
    return open_document(arguments, reading.found, source)


def _notice_of_lost_accents(arguments: Namespace, passage: Passage) -> list[str]:
    may_be_lost = shells.may_lose_accents() and passage.text.isascii()
    if (
        may_be_lost
        and not getattr(arguments, "repair", False)
        and _LOST_ACCENT.search(passage.prose)
    ):
        return [
            'standard input has "?" inside words, as when PowerShell 5.1 pipes accents. Give the '
            "file's name instead, or first run: $OutputEncoding = [Text.UTF8Encoding]::new()"
        ]
    return []


def each_file(
    steps: Iterable[tuple[Reading, _Item | None]], report: Report
) -> Iterator[tuple[Reading, Iterator[_Item]]]:
    """Yield each file that could be opened, with its items, and then report on it.

    The items end in a `FileError` if the reading did. The caller sets `error` for any failure.
    """
    for reading, own in groupby(steps, lambda step: step[0]):
        with reading.source:
            if reading.document:
                yield reading, _items(reading, own, report)
            reading.is_wanted = False
        report.advance(reading.size - reading.done)
        _report_on(reading, report)


def _items(
    reading: Reading, steps: Iterator[tuple[Reading, _Item | None]], report: Report
) -> Iterator[_Item]:
    length = max(reading.document.size if reading.document else 0, 1)
    for _, item in steps:
        if item is None:
            break
        share = min(len(item[0]) * reading.size // length, reading.size - reading.done)
        reading.done += share
        report.advance(share)
        yield item
    if reading.error:
        raise reading.error


def _report_on(reading: Reading, report: Report) -> None:
    if isinstance(reading.error, UnreadKindError) and reading.found.in_folder:
        report.passed_over[reading.error.kind] += 1
    elif reading.error:
        report.fail(reading.error)
    elif reading.document:
        if reading.document.unread and reading.found.in_folder:
            report.partly_read += 1
        elif reading.document.unread:
            report.warn(f"{reading.document.name} {reading.document.unread}")
        for notice in (*reading.notices, *reading.document.warnings()):
            report.warn(notice)


def blocks_with_progress(file: TextFile) -> Iterator[str]:
    """Yield a file's text, with a progress bar if it is long and a terminal is watching."""
    with contextlib.closing(Report()) as report:
        report.expect(file.size, file.name)
        done = file.start
        for block in file.blocks():
            yield block
            report.advance(file.source.tell() - done)
            done = file.source.tell()
