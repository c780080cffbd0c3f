"""When Emacs starts the server, what it sends, and how it lets the server go."""

import os
import signal
from pathlib import Path

import pytest

from editors import EMACSES
from stumbles import learned_words
from support import eventually

pytestmark = pytest.mark.parametrize("launch", EMACSES, indirect=True)

GLOBAL = {"turn_on": "(global-aigu-mode)"}
FIND_FILE = "\x18\x06"


def is_running(process_id):
    try:
        return "zombie" not in Path(f"/proc/{process_id}/status").read_text()
    except OSError:
        return False


def test_reading_code_starts_nothing_and_typing_in_it_asks_once(launch):
    emacs = launch(name="one.py", emacs=GLOBAL)
    emacs.press(f"{FIND_FILE}two.c\n\x1b<\x1b>")
    assert emacs.server_id() is None
    emacs.press("// deja ete ")
    server = emacs.server_id()
    emacs.press(f"{FIND_FILE}one.py\n# deja ete ")
    assert (emacs.text(), emacs.status()) == ("# deja ete ", "")
    assert server and emacs.server_id() == server


def test_hundreds_of_buffers_opened_at_once(launch):
    setup = """(dotimes (n 500)
        (with-current-buffer (generate-new-buffer "agenda") (text-mode) (aigu-mode)))"""
    emacs = launch(emacs={"setup": setup})
    emacs.type("Deja ")
    emacs.expect("Déjà ")


def test_an_untouched_buffer_does_not_wait_for_the_server(launch):
    spy = """(setq waited nil)
        (advice-add 'accept-process-output :before (lambda (&rest _) (setq waited t)))"""
    emacs = launch("Un mot", command=["sh", "-c", "cat >/dev/null"], emacs={"setup": spy})
    eventually(emacs.status, "Aigu…")
    emacs.type("\x1bq ici")
    emacs.expect("Un mot ici")
    assert not emacs.eval("waited")


def test_a_command_says_why_aigu_is_off_and_the_user_may_overrule(launch):
    emacs = launch(name="code.py", emacs=GLOBAL)
    emacs.aigu("accent", "buffer")
    eventually(lambda: "off here: this is code" in emacs.messages(), True)
    emacs.run("aigu-mode")
    emacs.type("ete = 1  # deja ete ")
    emacs.expect("ete = 1  # déjà été ")


def test_the_server_knows_prose_that_emacs_has_no_mode_for(launch):
    emacs = launch(name="notes", emacs=GLOBAL)
    for opening in ["", "\x18bunnamed\n", *(f"{FIND_FILE}a.{x}\n" for x in ("adoc", "qmd", "Rmd"))]:
        emacs.type(opening + "Il a deja ete la. ")
        emacs.rest()
        assert emacs.text() == "Il a déjà été là. "
    emacs.press(f"{FIND_FILE}requirements.txt\ndeja ete ")
    assert (emacs.text(), emacs.status()) == ("deja ete ", "")


def test_a_command_that_changes_nothing_says_why(launch):
    emacs = launch("deja ete", emacs={"setup": "(read-only-mode)"})
    emacs.aigu("accent", "buffer")
    eventually(lambda: "read-only" in emacs.messages(), True)
    assert emacs.text() == "deja ete"


def test_a_wrong_path_names_its_option_and_can_be_corrected(launch, tmp_path):
    emacs = launch("deja", command=[str(tmp_path / "gone"), "serve"])
    eventually(lambda: f"{tmp_path}/gone (from aigu-command)" in emacs.messages(), True)
    assert "install" not in emacs.messages()
    emacs.eval('(progn (setq aigu-command \'("aigu" "serve")) t)')
    emacs.aigu("accent", "buffer")
    emacs.expect("déjà")


def test_a_missing_default_program_is_to_be_installed(launch):
    emacs = launch(emacs={"setup": "(setq exec-path nil)"})
    eventually(lambda: " install it with " in emacs.messages(), True)


@pytest.mark.parametrize("after_a_crash", [False, True])
def test_what_is_rewritten_while_the_server_starts_still_counts(launch, tmp_path, after_a_crash):
    gate = tmp_path / "gate"
    command = ["sh", "-c", f"until [ -e {gate} ]; do sleep 0.02; done; exec aigu serve"]
    emacs = launch(name="notes.org", command=command)
    if after_a_crash:
        gate.touch()
        emacs.press("x\x7f")
        gate.unlink()
        os.kill(emacs.server_id(), signal.SIGKILL)
    eventually(emacs.status, "Aigu…")
    # Org writes the whole item again.
    emacs.type("- acheter du cafe\x1b\ndu the vert ")
    emacs.expect("- acheter du cafe\n- du the vert ")
    gate.touch()
    emacs.expect("- acheter du café\n- du thé vert ")


def test_every_message_fits_in_the_smallest_pipe(launch):
    spy = """(setq largest 0)
        (advice-add 'process-send-string :before
                    (lambda (_ text) (setq largest (max largest (string-bytes text)))))"""
    text = "😀" * 3000 + '\x1b"\n' * 3000 + "Un mot.\n" * 3000
    emacs = launch(text, emacs={"setup": spy} | GLOBAL)
    emacs.type("Deja ")
    emacs.paste("é" * 5000)
    emacs.type(" la fenetre. ")
    emacs.expect(f"{text}Déjà {'é' * 5000} la fenêtre. ")
    assert 4096 < emacs.eval("largest") < 8192


def test_all_that_is_unanswered_fits_in_a_pipe_of_windows(launch, tmp_path):
    spy = f"""(defvar w32-pipe-buffer-size 0)
        (setq aigu--pipe-size 4096 unanswered 0 largest 0)
        (advice-add 'make-process :before (lambda (&rest _) (setq asked w32-pipe-buffer-size)))
        (advice-add 'aigu--send :before (lambda () (setq unanswered 0)))
        (advice-add 'process-send-string :before (lambda (_ text)
          (setq largest (max largest (cl-incf unanswered (string-bytes text))))))
        (advice-add 'aigu--started :after (lambda (_) (setq aigu-settings '(:{"x" * 300} 1))))"""
    deep = tmp_path.joinpath(*["folder" * 30] * 6, "note.txt")
    text = "Un mot.\n" * 3000
    emacs = launch(text, emacs={"setup": f'{spy} (setq buffer-file-name "{deep}")'})
    emacs.type("Deja ")
    emacs.expect(f"{text}Déjà ")
    assert 3000 < emacs.eval("largest") <= 4096 < emacs.eval("asked")


def test_the_cycle_key_that_needs_no_meta(launch):
    emacs = launch()
    emacs.press("Je vois Therese ")
    emacs.press('\x18"')
    emacs.expect("Je vois Therese ")


def test_a_server_that_was_just_let_go_may_save_before_emacs_ends(launch, tmp_path):
    saved = tmp_path / "saved"
    # It ends only once Emacs has begun to quit.
    script = f"aigu serve; until [ -e {tmp_path}/quitting ]; do sleep 0.02; done; touch {saved}"
    emacs = launch(command=["sh", "-c", script])
    emacs.press("Deja ")
    emacs.eval("""(and (add-hook 'kill-emacs-hook
        (lambda () (aigu-mode -1) (write-region "" nil "~/quitting")) -90) t)""")
    emacs.quit()
    assert saved.exists()


def test_a_stopped_server_is_waited_for_once_and_dies_with_emacs(launch, tmp_path):
    spy = """(setq aigu-timeout 600 waited-in nil)
        (advice-add 'accept-process-output :before
                    (lambda (&rest _) (cl-pushnew (buffer-name) waited-in)))"""
    # Emacs notices when its own child stops, so the server is a grandchild.
    command = ["sh", "-c", f"sh -c 'echo $$ > {tmp_path}/pid; exec aigu serve'; true"]
    emacs = launch(command=command, emacs={"setup": spy} | GLOBAL)
    emacs.press("Deja ")
    server = int((tmp_path / "pid").read_text())
    os.kill(server, signal.SIGSTOP)
    try:
        emacs.paste("More than a pipe holds.\n" * 10_000)
        emacs.type("".join(f"{FIND_FILE}{name}.txt\nete" for name in "abc") + "\x15\x18s")
        eventually(lambda: len(list(emacs.folder.glob("[abc].txt"))), 3)
        assert emacs.eval("(length waited-in)") == 1
        emacs.quit()
        eventually(lambda: is_running(server), False)
    finally:
        if is_running(server):
            os.kill(server, signal.SIGKILL)


def test_a_stopped_child_dies_with_emacs(launch):
    emacs = launch()
    emacs.press("Deja ")
    server = emacs.server_id()
    os.kill(server, signal.SIGSTOP)
    emacs.quit()
    eventually(lambda: is_running(server), False)


def test_a_healthy_server_saves_when_emacs_quits(launch, dictionary):
    emacs = launch()
    emacs.press("Je vois Therese ")
    emacs.press(emacs.CYCLE)
    emacs.quit()
    assert learned_words(dictionary) == ("Therese",)
