"""`aigu setup`: installing Aigu in an editor or a browser. No configuration is ever edited."""

from argparse import Namespace

from aigu_server.cli import CommandError, complain
from aigu_server.install.applications import APPLICATIONS
from aigu_server.install.common import own_program
from aigu_server.personal import word_file


def run(arguments: Namespace) -> int:
    """Set up one editor or browser, or undo that for one or for all."""
    if arguments.remove:
        return _remove([arguments.application] if arguments.application else list(APPLICATIONS))
    if not arguments.application:
        raise CommandError(f"say what to set up: {', '.join(APPLICATIONS)}")
    # An application that is started from a desktop menu may not have the shell's PATH.
    APPLICATIONS[arguments.application].install(own_program())
    return 0


def _remove(names: list[str]) -> int:
    """One that fails does not stop the others."""
    status, found = 0, False
    for name in names:
        try:
            found = APPLICATIONS[name].remove() or found
        except (CommandError, OSError) as error:
            complain(error)
            status, found = 2, True
    if not found:
        print("Nothing was set up, so nothing was removed.")
    elif (dictionary := word_file.default_path()).exists():
        print(f"Your personal dictionary is kept: {dictionary}")
    return status
