"""`aigu restore` and `aigu strip`."""

import codecs
import contextlib
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from aigu.markup.common import PLAIN
from aigu.model import load_model
from aigu.restorer import Restorer, rewrite
from aigu.text.letters import strip
from aigu.usage import Usage
from aigu.words.languages import NO_WORDS
from aigu_server.cli import CommandError, complain
from aigu_server.commands.inputs import blocks_with_progress, choose_scanner
from aigu_server.files import streaming
from aigu_server.files.text_files import STANDARD_INPUT, FileError, TextFile, open_text
from aigu_server.personal import word_file
from aigu_server.personal.learning import Memory

_LANGUAGE_SAMPLE = 2000

Pieces = Iterable[tuple[str, str]]
"""A text before and after, piece by piece."""


def run(arguments: Namespace) -> int:
    """Convert each file; one that fails does not stop the others."""
    names = arguments.files or [STANDARD_INPUT]
    if arguments.in_place and (STANDARD_INPUT in names or arguments.diff or arguments.check):
        raise CommandError("--in-place takes files, and neither --diff nor --check")
    convert = _stripped if arguments.command == "strip" else restoring(arguments)
    status = 0
    for name in names:
        try:
            with open_text(name, arguments.encoding) as file:
                status = max(status, _deliver(arguments, file, convert(name, file)))
        except FileError as error:
            complain(error)
            status = 2
    return status


def _stripped(name: str, file: TextFile) -> Pieces:
    for text, _ in streaming.passages(blocks_with_progress(file), PLAIN):
        yield text, strip(text)


def restoring(arguments: Namespace) -> Callable[[str, TextFile], Pieces]:
    """Load the model, and return what accents a file of some name as the options ask."""
    style = arguments.spelling, not arguments.no_capitals, not arguments.no_ligatures
    restorer = Restorer(load_model(arguments.model), arguments.engine, *style)
    entries = restorer.model.entries
    memory = Memory(None if arguments.no_personal else word_file.default_path(), complain)

    def restored(name: str, file: TextFile) -> Pieces:
        usages = [Usage(), memory.usage(entries)]
        scanner, earlier = choose_scanner(arguments, name, file), NO_WORDS
        for original, prose in streaming.passages(
            blocks_with_progress(file), scanner, restorer.model.sentence_spans
        ):
            text = original
            if arguments.repair:
                from aigu_server.files.damage import mend

                text, prose = mend(text, prose, entries.lexicon, file.in_its_form)
            usages[0].observe(prose, entries)
            yield (
                original,
                rewrite(text, restorer.words(prose, usages, 0, earlier), file.in_its_form),
            )
            earlier = earlier.plus(restorer.tally(prose[-_LANGUAGE_SAMPLE:]))
        if file.lacking:
            letters = ", ".join(sorted(file.lacking))
            complain(f"{file.name} is in {file.encoding}, which has no {letters}; see --encoding")

    return restored


def _deliver(arguments: Namespace, file: TextFile, pieces: Pieces) -> int:
    """Write the result where it was asked for, and return the exit status."""
    if arguments.in_place:
        _write_in_place(file, pieces)
    elif arguments.diff:
        from aigu_server.files.unified_diff import unified_diff

        # A patch must match the file's bytes, but UTF-16 is unreadable at a terminal.
        encoding = "utf-8" if file.encoding.startswith("utf") else file.encoding
        mark = "\ufeff" if file.byte_order_mark == codecs.BOM_UTF8 else ""
        changed = False
        for line in unified_diff(file.name, chain([(mark, mark)], pieces)):
            sys.stdout.buffer.write(line.encode(encoding, "replace"))
            changed = True
        return int(changed and arguments.check)
    elif arguments.check:
        if any(before != after for before, after in pieces):
            print(f"{file.name} would change")
            return 1
    else:
        _write(file, pieces, sys.stdout.buffer)
    return 0


def _write(file: TextFile, pieces: Pieces, sink: BinaryIO) -> bool:
    """Write the text as the file holds it, and tell whether it changed."""
    encoder = codecs.getincrementalencoder(file.encoding)()
    changed, opening = False, file.byte_order_mark
    for before, after in pieces:
        sink.write(opening + encoder.encode(after))
        changed, opening = changed or before != after, b""
    return changed


class _UnchangedError(Exception):
    """Leaves the file, and its date, as they are."""


def _write_in_place(file: TextFile, pieces: Pieces) -> None:
    from aigu_server.files.atomic import replacing

    path = Path(file.name)
    if not (path.is_file() and os.access(path, os.W_OK)):
        raise FileError(f"cannot write {path}: it is read-only, or not a regular file")
    modified = path.stat().st_mtime_ns
    try:
        with contextlib.suppress(_UnchangedError), replacing(path) as draft:
            if not _write(file, pieces, draft):
                raise _UnchangedError
            if path.stat().st_mtime_ns != modified:
                raise FileError(f"{path} changed while it was being read, so it was left alone")
            file.source.close()  # Windows cannot replace an open file.
    except OSError as error:
        raise FileError(f"cannot write {path}: {error.strerror}") from error
