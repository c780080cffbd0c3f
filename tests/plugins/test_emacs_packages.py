"""Emacs with the packages that people really run."""

import shutil
import time

import pytest

from editors import EMACSES
from emacs_editor import Emacs, evil, with_packages
from stumbles import learned_words
from support import eventually, require

pytestmark = pytest.mark.parametrize("launch", EMACSES, indirect=True)

ESCAPE = "\x1b"


def yasnippet(template):
    return (
        with_packages("yasnippet")
        + "(require 'yasnippet) (yas-minor-mode)"
        + f'(yas-define-snippets major-mode \'(("sn" "{template}")))'
    )


def capture_template(template):
    return (
        f'(setq org-capture-templates `(("n" "Note" entry (file ,buffer-file-name) "{template}")))'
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
    setup = capture_template("* %^{Titre}\n%?")
    emacs = launch(name="notes.org", emacs={"setup": setup, "turn_on": "(global-aigu-mode)"})
    ready(emacs).press("Deja vu.\n")
    emacs.run("org-capture")
    emacs.type("nIdee de fete\nIl a deja ete\x03\x03")
    eventually(emacs.path.read_text, "Déjà vu.\n* Idée de fête\nIl a déjà été\n")
    emacs.type("\x1b>Tres tot. ")
    eventually(lambda: emacs.text().endswith("Très tôt. "), True)


def test_org_capture_leaves_a_date_and_a_property_bare(launch):
    setup = capture_template("* %^{Titre} %^u%^{Lieu}p")
    emacs = launch(name="notes.org", emacs={"setup": setup, "turn_on": "(global-aigu-mode)"})
    ready(emacs).run("org-capture")
    for answer in ["nUne fete ", "24 dec 2030 ", "le cafe"]:
        emacs.press(answer)
        assert emacs.status() == ("Aigu" if "fete" in answer else "")
        emacs.press("\n")
    emacs.type("\x03\x03")
    eventually(lambda: "Une fête  [2030-12-24 " in emacs.path.read_text(), True)
    assert " le cafe\n" in emacs.path.read_text()


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("- acheter du cafe\x1b\n", "- acheter du café\n- "),
        ("* Une idee\x1b\n", "* Une idée\n* "),
        ("Un cafe\x01", "Un café"),
        ("Un cafe\x0f\x0e", "Un café\n"),
    ],
)
def test_a_command_that_leaves_a_word_finishes_it(launch, keys, expected):
    emacs = ready(launch(name="notes.org"))
    emacs.press(keys[:-2])
    emacs.type(keys[-2:])
    emacs.expect_still(expected)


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


def test_other_prompts_are_off_by_default(launch):
    emacs = ready(launch(emacs={"turn_on": "(global-aigu-mode)"}))
    emacs.type('\x1b:(insert (read-string "Subject: "))\ndeja ete \n')
    emacs.expect_still("deja ete ")


def test_prompts_are_off_once_aigu_is(launch):
    emacs = ready(launch(name="notes.org", emacs={"setup": capture_template("* %^{Titre}")}))
    emacs.turn_off()
    emacs.run("org-capture")
    emacs.type("nUne fete\n\x03\x03")
    eventually(emacs.path.read_text, "* Une fete\n")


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


@pytest.mark.parametrize("press", [tap, Emacs.type])
@pytest.mark.parametrize(
    ("template", "keys", "expected"),
    [
        (
            "Bonjour $1, $2 Merci $1",
            "la societe\tdeja\t",
            "Bonjour la société, déjà Merci la société",
        ),
        (
            "$1 : ${1:qui} et $0",
            "le coeur du probleme\t",
            "le cœur du problème : le cœur du problème et ",
        ),
    ],
)
def test_a_mirror_is_not_read_as_typing(launch, dictionary, press, template, keys, expected):
    emacs = ready(launch(emacs={"setup": yasnippet(template)}))
    press(emacs, "sn\t" + keys)
    emacs.expect_still(expected)
    assert learned_words(dictionary) == ()


def test_each_of_several_cursors_types(launch):
    # As multiple-cursors does it: the command runs again, with its hooks, at each other cursor.
    setup = """(insert "\n\n") (setq other (copy-marker 1 t))
        (add-hook 'post-self-insert-hook (lambda ()
          (save-excursion (goto-char other) (run-hooks 'pre-command-hook)
                          (let (post-self-insert-hook) (self-insert-command 1)))))"""
    emacs = ready(launch(emacs={"setup": setup}))
    emacs.type("Une fenetre. ")
    emacs.expect("Une fenêtre. \n\nUne fenêtre. ")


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
