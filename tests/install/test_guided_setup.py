"""`aigu setup` with no name, and a double click on the stand-alone program."""

import io
import os
import sys
from argparse import Namespace
from dataclasses import dataclass

import pytest

from aigu_server.__main__ import run_stand_alone
from aigu_server.cli import CommandError
from aigu_server.commands import setup as command
from aigu_server.install import setup


class Terminal(io.StringIO):
    def isatty(self):
        return True


@dataclass
class Application:
    name: str
    is_there: bool = True
    program: str | None = None
    trouble: str = ""

    def is_present(self):
        return self.is_there

    def is_set_up(self):
        return self.program is not None

    def install(self, program):
        if self.trouble:
            raise CommandError(self.trouble)
        self.program = program


@pytest.fixture
def machine(monkeypatch):
    applications = {
        "one": Application("One"),
        "absent": Application("Absent", is_there=False),
        "two": Application("Two"),
        "old": Application("Old", is_there=False, program="earlier"),
    }
    monkeypatch.setattr(setup, "APPLICATIONS", applications)
    monkeypatch.setattr(setup.program, "lasting_program", lambda: "today")
    return applications


def guide(monkeypatch, stdin):
    monkeypatch.setattr(sys, "stdin", stdin)
    return command.run(Namespace(application=None, remove=False))


def done(machine):
    return [word for word, application in machine.items() if application.program == "today"]


@pytest.mark.parametrize(
    ("answers", "chosen"),
    [
        ("\n\n\n", ["one", "two", "old"]),
        ("n\nwhat?\n Oui \nNON\n", ["two"]),
        ("y\n", ["one"]),
        ("", []),
    ],
)
def test_it_sets_up_what_the_user_accepts(machine, monkeypatch, capsys, answers, chosen):
    assert guide(monkeypatch, Terminal(answers)) == 0
    assert done(machine) == chosen
    printed = capsys.readouterr().out
    assert "Found on this computer: One, Two, Old." in printed
    assert ("Update Aigu in Old?" in printed) == (answers.count("\n") > 2)


def test_one_failure_does_not_stop_the_others(machine, monkeypatch, capsys):
    machine["one"].trouble = "the disk is full"
    assert guide(monkeypatch, Terminal("y\ny\nn\n")) == 2
    assert done(machine) == ["two"]
    printed, complaints = capsys.readouterr()
    assert "Failed, for the reason given above: One." in printed
    assert "the disk is full" in complaints


@pytest.mark.parametrize("stdin", [io.StringIO("y\ny\ny\n"), None])
def test_with_no_terminal_it_only_lists(machine, monkeypatch, capsys, stdin):
    with pytest.raises(CommandError, match="nothing was changed"):
        guide(monkeypatch, stdin)
    assert done(machine) == []
    printed = capsys.readouterr().out
    assert [word for word in machine if f"aigu setup {word}" in printed] == ["one", "two", "old"]


def test_with_nothing_found_it_names_what_it_knows(machine, monkeypatch):
    for word in ("one", "two", "old"):
        del machine[word]
    with pytest.raises(CommandError, match="was found; say what to set up: absent"):
        guide(monkeypatch, Terminal())


def test_a_double_click_sets_up_and_keeps_the_window_open(machine, monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "aigu"))
    monkeypatch.setattr(sys, "argv", [sys.executable])
    monkeypatch.setattr(sys, "stdin", Terminal("y\nn\nn\n\nunread"))
    libraries = {"LD_LIBRARY_PATH": "/aigu/_internal:/mine", "LD_LIBRARY_PATH_ORIG": "/mine"}
    monkeypatch.setattr(os, "environ", {**os.environ, **libraries})
    assert run_stand_alone() == 0
    assert (done(machine), sys.stdin.read()) == (["one"], "unread")
    printed, notes = capsys.readouterr()
    assert printed.endswith("Press Enter to finish.")
    assert f"will start {sys.executable}.\nKeep its folder where it is" in notes
    assert os.environ["LD_LIBRARY_PATH"] == "/mine"
