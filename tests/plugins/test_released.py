"""A plugin that an earlier release installed keeps working with today's server.

Each release comes out of git with its own tests and drivers, which then type in its plugins.
"""

import subprocess
import sys

import pytest

from emacs_editor import emacs_program
from neovim_editor import neovim_program
from support import ROOT, require

SHARED = [
    "a_burst_before_the_server_is_up_then_more_in_mid_line",
    "cycling_is_the_users_decision",
    "commands",
    "a_doubtful_word_is_underlined_until_the_user_decides",
]
# For each protocol: a commit that speaks it, a file of its tests, and those to run.
RELEASES = {
    1: (
        "4ed1dfd",
        "tests/test_editors.py",
        [*SHARED, "saving_settles_the_last_word_of_a_crlf_file"],
    ),
    2: (
        "f910750",
        "tests/plugins/test_editors.py",
        [*SHARED, "pastes_addresses_and_corrections_stay"],
    ),
}


@pytest.mark.parametrize(
    ("protocol", "kind"), [(1, "emacs"), (1, "system"), (2, "emacs"), (2, "system"), (2, "vim")]
)
def test_a_released_plugin_passes_its_own_tests(tmp_path, protocol, kind):
    if kind != "vim":
        (emacs_program if kind == "emacs" else neovim_program)(kind)
    commit, file, names = RELEASES[protocol]
    # Without its server, so that `aigu` can only be today's.
    parts = ["editors/emacs", "editors/vim", "tests", "pyproject.toml"]
    archive = subprocess.run(["git", "archive", commit, *parts], cwd=ROOT, capture_output=True)
    require(archive.returncode == 0, f"The commit {commit}")
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=tmp_path, check=True)

    tests = [f"{file}::test_{name}[{kind}]" for name in names]
    command = [sys.executable, "-m", "pytest", "-q", "--basetemp", tmp_path / "runs", *tests]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert f"{len(tests)} passed" in done.stdout, done.stdout + done.stderr
