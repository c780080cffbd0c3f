"""Helpers for tests of every kind."""

import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def run(*arguments, stdin=b"", status=0, **options):
    """Run `aigu`, and check its exit status."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run(
        ["aigu", *map(str, arguments)], input=data, capture_output=True, **options
    )
    assert done.returncode == status, done.stderr.decode()
    assert b"Traceback" not in done.stderr
    return done


def eventually(read, expected, patience=30):
    """Wait until `read()` gives `expected`."""
    deadline = time.monotonic() + patience
    while (found := read()) != expected and time.monotonic() < deadline:
        time.sleep(0.02)
    assert found == expected


def require(found, what):
    """Return `found`. Without it the test is skipped, which in CI is a failure."""
    if not found:
        pytest.skip(f"{what} is not installed")
    return found
