import pytest

from editors import EMACSES
from emacs_editor import with_packages
from support import eventually

in_emacs = pytest.mark.parametrize("launch", EMACSES, indirect=True)


def eglot_setup():
    """Emacs 30 has its own."""
    packages = with_packages("eglot", "project", "xref")
    return f"(when (< emacs-major-version 30) {packages}) (require 'eglot)"


def start_eglot(emacs):
    emacs.run("eglot")
    eventually(
        lambda: emacs.eval(
            '(if (eglot-managed-p) t (with-current-buffer "*Messages*" (buffer-string)))'
        ),
        True,
    )


@in_emacs
def test_undo_takes_back_the_accent_for_good(launch):
    emacs = launch()
    emacs.type("Il a deja ")
    emacs.expect("Il a déjà ")
    emacs.type(emacs.UNDO)
    emacs.expect("Il a deja ")
    emacs.type("ete la. ")
    emacs.expect_still("Il a deja été là. ")


@in_emacs
def test_a_keyboard_macro_ends_accented(launch):
    emacs = launch()
    emacs.type("\x18(\ndeja ete\x18)\x1b3\x18e")
    emacs.expect("\ndéjà été" * 4)


@in_emacs
def test_marks_filling_and_abbreviations_are_undisturbed(launch):
    setup = "(setq fill-column 20) (auto-fill-mode) (abbrev-mode)"
    setup += '(define-abbrev text-mode-abbrev-table "bjr" "bonjour")'
    emacs = launch(emacs={"setup": setup})
    emacs.type("bjr a ma soeur\x00\x00 qui a deja ete a la fenetre. ")
    emacs.expect("bonjour à ma sœur\nqui a déjà été à la\nfenêtre. ")
    assert emacs.eval("(vector (mark t) (eobp))") == [18, True]


@in_emacs
def test_a_region_and_a_narrowed_buffer(launch):
    emacs = launch("deja ete tres ")
    emacs.type("\x1bb\x00\x1bb")
    emacs.run("aigu-accent-region")
    emacs.expect("deja été tres ")
    emacs.eval("(progn (narrow-to-region 10 15) (goto-char 15))")
    emacs.type("tot ")
    emacs.expect("tres tôt ")


@in_emacs
def test_text_changed_behind_the_hooks_and_raw_bytes(launch):
    emacs = launch()
    emacs.type("Deja ")
    emacs.expect("Déjà ")
    emacs.eval('(let ((inhibit-modification-hooks t)) (insert 4194281 0 " ete ") t)')
    emacs.type("tres tot ")
    eventually(
        lambda: emacs.eval("(buffer-substring-no-properties 8 (point-max))"), " ete très tôt "
    )


@in_emacs
def test_the_global_mode_shares_one_server_among_text_modes(launch):
    emacs = launch(name="note.org", emacs={"turn_on": "(global-aigu-mode)"})
    emacs.type("=ete= deja ")
    emacs.expect("=ete= déjà ")
    server = emacs.server_id()
    emacs.type("\x18\x06other.tex\n$ete$ deja ")
    emacs.expect("$ete$ déjà ")
    assert emacs.server_id() == server
    emacs.type("\x18\x06with-no-mode.md\n[a](ete) deja ")
    emacs.expect("[a](ete) déjà ")
    emacs.type("\x18\x06code.py\n")
    eventually(emacs.status, "")


@in_emacs
def test_a_changed_word_flashes_unless_turned_off(launch):
    spy = """(setq flashes 0)
        (advice-add 'overlay-put :before
                    (lambda (_ _ value) (when (eq value 'aigu-flash) (cl-incf flashes))))"""
    emacs = launch(emacs={"setup": spy})
    emacs.type("deja ")
    eventually(lambda: emacs.eval("(vector flashes (length (overlays-in 1 6)))"), [1, 0])
    emacs.eval("(setq aigu-flash nil)")
    emacs.type("ete ")
    emacs.expect("déjà été ")
    assert emacs.eval("flashes") == 1


@in_emacs
def test_beside_another_language_server(launch):
    setup = eglot_setup() + '(push \'(python-mode "pylsp") eglot-server-programs)'
    emacs = launch(name="code.py", emacs={"setup": setup})
    start_eglot(emacs)
    emacs.type("ete = 1  # deja ete ")
    emacs.expect("ete = 1  # déjà été ")
    assert emacs.eval("(eglot-managed-p)")


@in_emacs
def test_eglot_alone(launch):
    setup = eglot_setup() + '(add-to-list \'eglot-server-programs \'(text-mode "aigu" "serve"))'
    emacs = launch("😀 ", emacs={"setup": setup, "turn_on": ""})
    start_eglot(emacs)
    emacs.type("Il a deja ete a la fenetre de sa soeur. ")
    emacs.expect("😀 Il a déjà été à la fenêtre de sa sœur. ")
    emacs.type("Tres " + emacs.BACKSPACE * 3 + "es tot\nici. Deja ")
    emacs.expect("😀 Il a déjà été à la fenêtre de sa sœur. Très tôt\nici. Déjà ")
    emacs.type(emacs.UNDO)
    eventually(lambda: "Déjà" in emacs.text(), False)
    emacs.type(" la. ")
    eventually(lambda: emacs.text().endswith(("la. ", "là. ")), True)
    assert "Déjà" not in emacs.text()
