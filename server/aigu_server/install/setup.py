"""What `aigu setup` does: set up one application, offer each that is found, or undo."""

import sys
from collections.abc import Callable, Iterable
from functools import cache

from aigu_server.cli import CommandError, complain
from aigu_server.install import program
from aigu_server.install.applications import APPLICATIONS
from aigu_server.personal import word_file

_YES, _NO = ("", "y", "yes", "o", "oui"), ("n", "no", "non")


def set_up(name: str) -> int:
    """Set up one application, and return the exit status."""
    path = program.lasting_program()
    APPLICATIONS[name].install(path)
    _note(*_about_the_place(), *_about_the_command(path))
    return 0


def offer_each() -> int:
    """Ask about each application on this machine. With no terminal to ask on, only list them."""
    found = [name for name, each in APPLICATIONS.items() if each.is_set_up() or each.is_present()]
    how = f"say what to set up: {', '.join(APPLICATIONS)}"
    if not found:
        raise CommandError(f"no editor, browser or office suite that needs set-up was found; {how}")
    if not (sys.stdin and sys.stdin.isatty()):
        print("Found on this computer, with the command that sets up each:\n")
        for name in found:
            again = "  (already set up; this updates it)" * APPLICATIONS[name].is_set_up()
            print(f"  {APPLICATIONS[name].name:13}aigu setup {name}{again}")
        _note(*_about_the_command(program.own_program()))
        raise CommandError(f"nothing was changed, as there is no terminal to ask on; {how}")
    print(f"Found on this computer: {_titles(found)}.")
    _note(*_about_the_place())
    return _ask_about(found)


def remove(name: str | None) -> int:
    """Undo the set-up of one application, or of all. One that fails does not stop the others."""
    removals: list[Callable[[], bool]] = (
        [APPLICATIONS[name].remove]
        if name
        else [*(each.remove for each in APPLICATIONS.values()), program.remove_kept_program]
    )
    status, found = 0, False
    for removal in removals:
        try:
            found = removal() or found
        except (CommandError, OSError) as error:
            complain(error)
            status, found = 2, True
    if not found:
        print("Nothing was set up, so nothing was removed.")
    elif (dictionary := word_file.default_path()).exists():
        print(f"Your personal dictionary is kept: {dictionary}")
    return status


def _ask_about(names: list[str]) -> int:
    """One that fails does not stop the others."""
    lasting_program = cache(program.lasting_program)
    done, failed = [], []
    for name in names:
        application = APPLICATIONS[name]
        verb = "Update" if application.is_set_up() else "Set up"
        try:
            if _agrees(f"{verb} Aigu in {application.name}?"):
                application.install(lasting_program())
                done.append(name)
        except EOFError:
            break
        except (CommandError, OSError) as error:
            complain(error)
            failed.append(name)
    print(f"\nSet up: {_titles(done)}." if done else "\nNothing was set up.")
    if failed:
        print(f"Failed, for the reason given above: {_titles(failed)}.")
    if done:
        print("Follow any steps that are printed above. `aigu doctor` checks that all works.")
        _note(*_about_the_command(lasting_program()))
    return 2 if failed else 0


def _agrees(question: str) -> bool:
    while True:
        print(f"\n{question} [Y/n] ", end="", flush=True)
        if (answer := input().strip().lower()) in (*_YES, *_NO):
            return answer in _YES
        print("Type y for yes or n for no, then press Enter.")


def _titles(names: Iterable[str]) -> str:
    return ", ".join(APPLICATIONS[name].name for name in names)


def _note(*notes: str) -> None:
    """Standard output is kept for the steps, and for the lines to copy into a configuration."""
    sys.stdout.flush()
    for note in notes:
        print(f"\n{note}", file=sys.stderr)


def _about_the_place() -> Iterable[str]:
    if program.is_stand_alone():
        yield (
            f"Editors and browsers will start {program.own_program()}.\n"
            "Keep its folder where it is. If you move it, run the set-up again."
        )
    elif program.cached_environment():
        yield "This Aigu runs from a cache that may be emptied, so set-up keeps a copy of it."
    if sys.platform == "win32" and "\\windowsapps\\" in sys.base_prefix.lower():
        yield (
            "This Python is from the Microsoft Store, which hides what it writes in AppData from "
            "other programs. If Aigu does not appear, install it again with "
            "`uv tool install --managed-python`, or use the stand-alone download."
        )


def _about_the_command(path: str | None) -> Iterable[str]:
    if path and not program.is_the_command(path):
        yield f"Where Aigu tells you to run `aigu`, use its full path: {path}"
