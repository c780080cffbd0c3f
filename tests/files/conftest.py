import sys
from typing import NamedTuple

import pytest

from aigu_server import cli


class Done(NamedTuple):
    out: bytes
    err: str


@pytest.fixture
def command(monkeypatch, capsysbinary, tmp_path):
    """Run `aigu` in this process, from the test's own folder, and check its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        monkeypatch.setattr(sys, "argv", ["aigu", *map(str, arguments)])
        found = cli.main()
        out, err = capsysbinary.readouterr()
        assert found == status, err.decode()
        return Done(out, err.decode().replace("\r\n", "\n"))

    return run


@pytest.fixture
def write(tmp_path):
    """Make a file under the test's folder."""

    def make(name, content="Il a deja ete vu.\n"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return make


@pytest.fixture
def convert(command, write):
    """Return what a command makes of one file."""
    return lambda name, content, *words: command(*(words or ["restore"]), write(name, content)).out
