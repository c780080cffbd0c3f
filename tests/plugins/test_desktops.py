"""What Windows and macOS do to a plugin, simulated: a bare PATH, and a slow server at exit."""

import contextlib
import os
import shutil
import signal
import sysconfig

import pytest

from emacs_editor import Emacs
from stumbles import learned_words
from support import eventually

pytestmark = pytest.mark.parametrize("launch", ["emacs", "system", "vim"], indirect=True)


def test_started_from_the_dock_it_finds_the_program(launch, tmp_path, monkeypatch):
    (tmp_path / ".local/bin").mkdir(parents=True)
    (tmp_path / ".local/bin/aigu").symlink_to(shutil.which("aigu"))
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PATH", os.environ["PATH"].replace(sysconfig.get_path("scripts"), "/none"))
    editor = launch()
    editor.type("Il a deja ete ")
    editor.expect("Il a déjà été ")


def test_a_server_that_was_late_still_saves_on_quitting(launch, tmp_path, dictionary):
    # Emacs notices when its own child stops, so the server is a grandchild.
    editor = launch(command=["sh", "-c", f"sh -c 'echo $$ > {tmp_path}/pid; exec aigu serve'; :"])
    editor.press("Je vois Therese ")
    server = int((tmp_path / "pid").read_text())
    resume = f"kill -CONT {server}"
    if isinstance(editor, Emacs):
        editor.eval(f"""(and (add-hook 'kill-emacs-hook (lambda () (shell-command "{resume}")) -90)
            (setq aigu-timeout 600))""")
    else:
        editor.eval(
            f"""execute(["let g:aigu_timeout = 600000",
            "autocmd ExitPre * call system('{resume}')"])""".replace("\n", "")
        )
    editor.press(editor.CYCLE)
    os.kill(server, signal.SIGSTOP)
    try:
        editor.type("ici" + editor.SAVE)
        eventually(lambda: "ici" in editor.path.read_text(), True)
        editor.quit()
        eventually(lambda: learned_words(dictionary), ("Therese",))
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.kill(server, signal.SIGKILL)
