"""A pytest plugin for systems whose default encoding is not UTF-8.

The tests read and write UTF-8 without saying so, and so run in Python's UTF-8 mode. The programs
that they start must not, as they do not for a user.
"""

import pytest


@pytest.fixture(autouse=True)
def the_systems_own_encoding(monkeypatch):
    monkeypatch.delenv("PYTHONUTF8", raising=False)
