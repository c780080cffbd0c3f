"""What the commands that read files have in common."""

import sys
from argparse import Namespace
from collections.abc import Iterator

from aigu.markup import scanner_for, scanner_named
from aigu.markup.common import NOTHING
from aigu.markup.scanner import Scanner
from aigu.markup.sniffing import OPENING
from aigu_server.cli import CommandError, complain
from aigu_server.files.text_files import STANDARD_INPUT, TextFile

_SHOW_PROGRESS_FROM = 300_000


def choose_scanner(arguments: Namespace, name: str, file: TextFile) -> Scanner:
    """Return the scanner that `--language`, or else the file, asks for; warn if there is none."""
    opening = next(file.blocks())[:OPENING]
    scanner: Scanner | None
    if not arguments.language:
        path = "" if name == STANDARD_INPUT else name
        scanner = scanner_for("", path, opening, is_typed=False)
    elif not (scanner := scanner_named(arguments.language, opening)):
        raise CommandError(
            f"unknown language {arguments.language!r}: use text, markdown, org, latex, html, xml, "
            "rst, asciidoc, typst, po, csv, ipynb, mail, gitcommit, or a programming language"
        )
    scanner = scanner.for_finished(file.blocks())
    if scanner is NOTHING and opening.strip():
        complain(f"{file.name} is left as it is, since its type is unknown; see --language")
    return scanner


def blocks_with_progress(file: TextFile) -> Iterator[str]:
    """Yield a file's text, with a progress bar if it is long and a terminal is watching."""
    if file.size < _SHOW_PROGRESS_FROM or not sys.stderr.isatty():
        yield from file.blocks()
        return
    from tqdm import tqdm

    with tqdm(desc=file.name, total=file.size, unit="B", unit_scale=True, leave=False) as bar:
        for block in file.blocks():
            yield block
            bar.update(file.source.tell() - file.start - bar.n)
