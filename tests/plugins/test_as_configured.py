"""Encodings, secrets, pauses and failures to start, in every editor."""

import sys

import pytest

from editors import EDITORS, EMACSES, NEOVIMS
from emacs_editor import Emacs
from stumbles import learned_words
from support import eventually
from vscode_editor import VSCode

everywhere = pytest.mark.parametrize("launch", EDITORS, indirect=True)
but_vscode = pytest.mark.parametrize("launch", [*EMACSES, *NEOVIMS, "vim"], indirect=True)


def save(editor, encoding="utf-8"):
    before = editor.path.read_bytes()
    editor.type(editor.SAVE)
    eventually(lambda: editor.path.read_bytes() not in (before, b""), True)
    return editor.path.read_bytes().decode(encoding).rstrip("\n")


def set_encoding(editor, name):
    if isinstance(editor, Emacs):
        editor.eval(f"(progn (set-buffer-file-coding-system '{name}) t)")
    else:
        editor.command(f"set fileencoding={name}")


@everywhere
def test_a_latin_1_file_gets_no_letter_that_it_lacks(launch):
    editor = launch("Voilà : ".encode("latin-1"), vscode={"files.encoding": "iso88591"})
    editor.type("ma soeur a deja manoeuvre. Son coeur")
    assert save(editor, "latin-1") == "Voilà : ma soeur a déjà manoeuvré. Son coeur"
    editor.type(editor.CYCLE)
    editor.aigu("accent", "buffer")
    editor.rest()
    assert "œ" not in editor.text()


@but_vscode
def test_a_change_of_encoding_is_followed(launch):
    editor = launch()
    editor.press("Ma soeur. ")
    set_encoding(editor, "iso-8859-15")
    editor.press("Un coeur.\n")
    editor.press("Oui. ")
    set_encoding(editor, "koi8-r")
    editor.press("Deja la. ")
    editor.expect_still("Ma sœur. Un cœur.\nOui. Deja la. ")


@everywhere
def test_the_last_word_settles_on_a_pause_and_may_then_go_on(launch):
    editor = launch(pause=0.3)
    editor.type("Il a deja ete")
    editor.expect("Il a déjà été")
    editor.type(" pres")
    editor.expect("Il a déjà été près")
    editor.type("se")
    editor.expect("Il a déjà été pressé")
    editor.type("ment ")
    editor.expect_still("Il a déjà été pressement ")


@everywhere
def test_a_pause_in_a_correction_does_not_undo_it(launch):
    editor = launch(pause=0.05)
    editor.press("Il va au marche. ")
    editor.expect("Il va au marché. ")
    editor.press("←←⌫")
    editor.rest()
    editor.press("e⇥Oui. ")
    editor.expect_still("Il va au marche. Oui. ")


@everywhere
def test_the_last_word_settles_on_leaving_the_buffer(launch):
    editor = launch()
    if isinstance(editor, Emacs):
        editor.type("Il a deja ete\x18b*scratch*\n")
        read = '(with-current-buffer "note.txt" (buffer-substring-no-properties 1 (point-max)))'
        eventually(lambda: editor.eval(read), "Il a déjà été")
    elif isinstance(editor, VSCode):
        editor.type("Il a deja ete")
        editor.run("workbench.action.files.newUntitledFile")
        read = "return vscode.workspace.textDocuments.map((document) => document.getText())"
        eventually(lambda: "Il a déjà été" in editor.eval(read), True)
    else:
        editor.type("Il a deja ete<Cmd>new<CR>")
        eventually(lambda: editor.eval("getbufline(1, 1, '$')"), ["Il a déjà été"])


@but_vscode
def test_a_short_commit_message_saved_at_once(launch):
    # Longer than a save waits for a running server, and no longer than that on a slow machine.
    slow_start = "import time; due = time.monotonic() + 0.8;"
    slow_start += "import aigu_server.cli, aigu_server.lsp.server;"
    slow_start += "time.sleep(max(0, due - time.monotonic())); aigu_server.cli.main()"
    comment = "\n# Please enter the commit message for your changes."
    editor = launch(comment, "COMMIT_EDITMSG", command=[sys.executable, "-c", slow_start, "serve"])
    editor.type(("\x1b<" if isinstance(editor, Emacs) else "<Esc>ggi") + "Corrige le probleme")
    assert save(editor) == "Corrige le problème" + comment


@pytest.mark.parametrize(("name", "learned"), [("notes.txt", ("Therese",)), ("notes.txt.age", ())])
@everywhere
def test_nothing_is_learned_from_an_encrypted_file(launch, dictionary, name, learned):
    editor = launch(name=name)
    if not isinstance(editor, Emacs | VSCode):
        editor.run("Aigu enable")
    editor.press("Je vois Therese ")
    editor.expect("Je vois Thérèse ")
    editor.type(editor.CYCLE)
    editor.expect("Je vois Therese ")
    editor.press("ici. ")
    editor.aigu("never")
    eventually(lambda: ("leave “ici”" if learned else "is encrypted") in editor.messages(), True)
    assert learned_words(dictionary)[: len(learned)] == learned
    assert dictionary.exists() == bool(learned)


@everywhere
def test_a_failure_to_start_shows_its_cause(launch):
    editor = launch(command=[sys.executable, "-c", "raise SystemExit('the disk is on fire')"])
    eventually(lambda: "does not start" in editor.messages(), True)
    assert "the disk is on fire" in editor.messages()


@everywhere
def test_a_program_that_cannot_be_run_is_not_called_missing(launch, tmp_path):
    (tmp_path / "aigu").write_text("")
    editor = launch(command=[str(tmp_path / "aigu")])
    cause = "EACCES" if isinstance(editor, VSCode) else "not an executable file"
    eventually(lambda: cause in editor.messages(), True)
