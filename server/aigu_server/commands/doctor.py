"""`aigu doctor`: what is installed, and what to do about each problem. It changes nothing."""

import os
import platform
import sys
from argparse import Namespace
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from aigu import provenance
from aigu.model import load_model
from aigu.restorer import Restorer
from aigu.store import ModelError
from aigu_server import VERSION
from aigu_server.install import program
from aigu_server.install.applications import APPLICATIONS
from aigu_server.install.common import Finding
from aigu_server.install.locations import on_path
from aigu_server.personal import word_file


def run(arguments: Namespace) -> int:
    """Print a line for each finding; the status is 1 if any is a problem."""
    checks = (application.check() for application in APPLICATIONS.values())
    findings = chain(_program(), _model(arguments.model), _dictionary(), *checks)
    has_problems = False
    for text, advice, is_problem in findings:
        print(f"{'PROBLEM' if is_problem else 'note' if advice else 'ok':8}{text}")
        if advice:
            print(f"{'':8}{advice}")
        has_problems = has_problems or is_problem
    return int(has_problems)


def _program() -> Iterator[Finding]:
    own, python = program.own_program(), f"Python {platform.python_version()}"
    build = "stand-alone" if program.is_stand_alone() else f"on {python}"
    yield Finding(f"Aigu {VERSION} {build}: {own or sys.executable}")
    if program.cached_environment():
        advice = "Set-up keeps a copy for editors. To keep the command too, use `uv tool install`."
        yield Finding("This Aigu runs from a cache that may be emptied", advice)
    elif own and not program.is_the_command(own):
        other = on_path("aigu")
        text = f"Another aigu comes first on the PATH: {other}"
        yield Finding(text if other else "aigu is not on the PATH", _advice_on_path(own))
    try:
        import aigu_server.lsp.server  # noqa: F401
    except ImportError as error:
        yield Finding(f"The server cannot start: {error}", "Install Aigu again.", True)


def _advice_on_path(own: str) -> str:
    remedy = (
        f"add {os.path.dirname(own)} to the PATH"
        if program.is_stand_alone()
        else "run `uv tool update-shell` or `pipx ensurepath`"
    )
    return f"What `aigu setup` installs works anyway. Type the full path for `aigu`, or {remedy}."


def _model(given: str | None) -> Iterator[Finding]:
    folder = given or os.environ.get("AIGU_MODEL") or None
    source = "" if given else ", which AIGU_MODEL names,"
    name = f"The model {folder}{source}" if folder else "The shipped model"
    try:
        model = load_model(folder)
        list(Restorer(model).words("Il a deja ete la."))
    except ModelError as error:
        remedy = "Train it again, or choose another." if folder else "Install Aigu again."
        yield Finding(f"{name} does not load: {error}", remedy, True)
    else:
        yield Finding(f"{name} loads")
        yield from _origin(model.folder)


def _origin(folder: Path) -> list[Finding]:
    try:
        return [Finding(line) for line in provenance.describe(folder)]
    except ModelError as error:
        return [Finding(f"The model's origin is unknown: {error}", "Delete that file.", True)]


def _dictionary() -> Iterator[Finding]:
    path = word_file.default_path()
    try:
        contents = word_file.read(path)
    except word_file.DictionaryError as error:
        yield Finding(f"Personal dictionary: {error}", "Mend it, or move it away.", True)
        return
    yield Finding(f"Personal dictionary, {len(contents.words)} entries: {path}")
    for problem in contents.problems:
        yield Finding(problem, "Correct or delete that line.", True)
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if not (folder.is_dir() and os.access(folder, os.W_OK)):
        advice = "Make it a folder that you can write to, or set XDG_DATA_HOME."
        yield Finding(f"Nothing can be learned: cannot write in {folder}", advice, True)
