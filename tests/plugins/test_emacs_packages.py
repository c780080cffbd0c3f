"""Emacs with the packages that people really run."""

import shutil
import time

import pytest

from editors import EMACSES
from emacs_editor import with_packages
from support import eventually, require

pytestmark = pytest.mark.parametrize("launch", EMACSES, indirect=True)

ESCAPE = "\x1b"


def evil():
    return with_packages("evil", "goto-chg") + "(setq evil-esc-delay 0) (require 'evil) (evil-mode)"


def yasnippet(template):
    return (
        with_packages("yasnippet")
        + "(require 'yasnippet) (yas-minor-mode)"
        + f'(yas-define-snippets major-mode \'(("sn" "{template}")))'
    )


def flyspell():
    require(shutil.which("aspell"), "Aspell")
    return '(setq ispell-program-name "aspell" ispell-dictionary "fr") (flyspell-mode)'


def misspelt(emacs):
    return emacs.eval(
        "(vconcat (cl-loop for o in (overlays-in 1 (point-max)) if (flyspell-overlay-p o)"
        " collect (buffer-substring-no-properties (overlay-start o) (overlay-end o))))"
    )


def tap(emacs, keys):
    """Type as a person does, so that replies come between keys."""
    for key in keys:
        emacs.type(key)
        time.sleep(0.1 if key == ESCAPE else 0.02)


def ready(emacs):
    eventually(emacs.status, "Aigu")
    return emacs


@pytest.mark.parametrize("method", ["french-postfix", "french-prefix"])
def test_an_input_method(launch, method):
    emacs = ready(launch(emacs={"setup": f'(set-input-method "{method}")'}))
    accented = "e'" if method == "french-postfix" else "'e"
    tap(emacs, f"Ma soeur a deja ete au caf{accented} de la fenetre. ")
    emacs.expect("Ma sœur a déjà été au café de la fenêtre. ")
    emacs.type("Elle est tres agee. ")
    emacs.expect("Ma sœur a déjà été au café de la fenêtre. Elle est très âgée. ")


def test_org_capture_and_its_prompt(launch):
    setup = """(setq org-capture-templates
                     `(("n" "Note" entry (file ,buffer-file-name) "* %^{Titre}\n%?"))
                     aigu-prompts '(org-capture))"""
    emacs = launch(name="notes.org", emacs={"setup": setup, "turn_on": "(global-aigu-mode)"})
    ready(emacs).press("Deja vu.\n")
    emacs.run("org-capture")
    emacs.type("nIdee de fete\nIl a deja ete\x03\x03")
    eventually(emacs.path.read_text, "Déjà vu.\n* Idée de fête\nIl a déjà été\n")
    emacs.type("\x1b>Tres tot. ")
    eventually(lambda: emacs.text().endswith("Très tôt. "), True)


def test_only_chosen_prompts_and_never_a_password(launch):
    emacs = ready(launch(emacs={"setup": '(setq aigu-prompts \'("Subject"))'}))
    for reader, prompt, expected in [
        ("read-string", "Subject: ", "déjà été"),
        ("read-string", "Find: ", "deja ete"),
        ("read-passwd", "Subject: ", "deja ete"),
        ("read-string", "Subject: ", "déjà été"),
    ]:
        emacs.eval(
            f'(progn (setq said nil) (global-set-key "\\C-cr" (lambda () (interactive)'
            f' (setq said ({reader} "{prompt}")))) t)'
        )
        emacs.type("\x03rdeja ete\n")
        eventually(lambda: emacs.eval("said"), expected)


def test_prompts_are_off_by_default(launch):
    emacs = ready(launch(emacs={"turn_on": "(global-aigu-mode)"}))
    emacs.type('\x1b:(insert (read-string "Subject: "))\ndeja ete \n')
    emacs.expect_still("deja ete ")


def test_org_table_cells(launch):
    emacs = ready(launch("| deja | x |\n", "table.org"))
    emacs.type("| fenetre\tprobleme\ttres tot\n")
    eventually(
        lambda: emacs.text().replace("|", " ").split(), "deja x fenêtre problème très tôt".split()
    )


def test_killing_an_indirect_buffer_leaves_its_base_on(launch):
    emacs = ready(launch())
    emacs.press("Deja la. ")
    emacs.type("\x184c\x18k\n")
    emacs.rest()
    # A paste, because typing would reopen a buffer that the clone had closed on the server.
    emacs.paste("Oui. ")
    emacs.rest()
    emacs.type("\x184c")
    emacs.press("Tres tot. ")
    emacs.type("\x18k\n")
    emacs.rest()
    emacs.type("\x1b>Un ete. ")
    emacs.expect("Déjà là. Oui. Très tôt. Un été. ")
    assert emacs.status() == "Aigu"


def test_a_word_mended_by_transposing_or_capitalising(launch):
    emacs = ready(launch())
    emacs.press("Une fenerte ouverte ")
    emacs.type("\x1bb\x02\x02\x02\x14\x05")
    emacs.expect("Une fenêtre ouverte ")
    emacs.type("ici. eleve\x1bb\x1bc ")
    eventually(lambda: emacs.text().endswith(("Élève ", "Élevé ")), True)


def test_a_completed_word(launch):
    emacs = ready(launch("fenetre\n"))
    emacs.type("Une fen\x1b/ ")
    emacs.expect("fenetre\nUne fenêtre ")


def test_filling_settles_the_last_word(launch):
    emacs = ready(launch(emacs={"setup": "(setq fill-column 12)"}))
    emacs.type("Ma soeur a deja vu ton coeur\x1bq")
    emacs.expect("Ma sœur a\ndéjà vu ton\ncœur")


def test_evil_mending_and_replacing(launch):
    emacs = ready(launch(emacs={"setup": evil()}, pause=0.3))
    tap(emacs, f"iUne fenerte et un problxme ici{ESCAPE}0fr")
    tap(emacs, "xp")
    emacs.expect("Une fenêtre et un problxme ici")
    tap(emacs, "fxre")
    emacs.expect("Une fenêtre et un problème ici")
    tap(emacs, "0Rcoeur ")
    emacs.rest()
    tap(emacs, emacs.BACKSPACE * 6 + ESCAPE)
    emacs.expect_still("Une fenêtre et un problème ici")


def test_flyspell_keeps_no_mark_on_a_word_put_right(launch):
    emacs = ready(launch(emacs={"setup": flyspell()}))
    tap(emacs, "Une fenetre tres bizarrre deja ")
    emacs.expect("Une fenêtre très bizarrre déjà ")
    eventually(lambda: misspelt(emacs), ["bizarrre"])


def test_a_latex_paragraph_with_snippets_evil_and_flyspell(launch):
    snippet = yasnippet(r"\\emph{${1:mot}} et ${2:autre} $${3:x}$ $0")
    emacs = ready(launch(name="paper.tex", emacs={"setup": evil() + snippet + flyspell()}))
    tap(emacs, f"iLe theoreme sn\tdeja prouve\tla propriete\tete\tsont tres generaux.{ESCAPE}")
    emacs.expect(r"Le théorème \emph{déjà prouvé} et la propriété $ete$ sont très généraux.")


def test_a_snippet_whose_mirror_comes_first(launch):
    emacs = ready(launch(emacs={"setup": yasnippet("[$1] ${1:titre} : $0")}))
    tap(emacs, "sn\tma soeur ainee \ttres tot ")
    emacs.expect_still("[ma sœur aînée ] ma sœur aînée  : très tôt ")


def test_a_commit_through_with_editor(launch):
    setup = with_packages("with-editor") + "(require 'with-editor) (with-editor-mode)"
    emacs = launch(name="COMMIT_EDITMSG", emacs={"setup": setup})
    emacs.type("fix(ete): Corrige le probleme\n\nLa fenetre etait fermee\x03\x03")
    expected = "fix(ete): Corrige le problème\n\nLa fenêtre était fermée"
    eventually(lambda: emacs.path.read_text().strip(), expected)


def test_a_gpg_file_teaches_nothing(launch, dictionary):
    require(shutil.which("gpg"), "GnuPG")
    emacs = ready(launch(emacs={"turn_on": "(global-aigu-mode)"}))
    emacs.type("\x18\x06secret.org.gpg\n")
    eventually(lambda: emacs.eval("(symbol-name major-mode)"), "org-mode")
    emacs.press("=ete= chez Therese ")
    emacs.expect("=ete= chez Thérèse ")
    emacs.type(emacs.UNDO)
    emacs.press("ici. ")
    emacs.run("aigu-always")
    eventually(lambda: "is encrypted" in emacs.messages(), True)
    assert not dictionary.exists()


def test_an_org_crypt_entry_teaches_nothing(launch, dictionary):
    emacs = launch("* Secret :crypt:\n", "notes.org", emacs={"setup": "(require 'org-crypt)"})
    emacs.press("Therese ")
    emacs.run("aigu-always")
    eventually(lambda: "is encrypted" in emacs.messages(), True)
    assert not dictionary.exists()
