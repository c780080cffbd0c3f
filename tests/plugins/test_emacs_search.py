"""Finding and completing accented words by their bare letters."""

import pytest

from editors import EMACSES
from emacs_editor import evil
from stumbles import learned_words
from support import eventually

pytestmark = pytest.mark.parametrize("launch", EMACSES, indirect=True)

TEXT = "Ma sœur, la réunion, une reunion, l'École, un cafe\u0301 noir.\n"
DABBREV = "\x1b/"


def ready(launch, text=TEXT, setup=""):
    emacs = launch(text, emacs={"setup": setup})
    eventually(emacs.status, "Aigu")
    return emacs


def found_after(emacs, keys):
    """Search from the top, and return the text up to where the search stopped."""
    emacs.press(f"\x1b<\x13{keys}\n")
    return emacs.eval("(buffer-substring-no-properties 1 (point))")


def test_isearch_ignores_accents_that_are_not_typed(launch):
    emacs = ready(launch)
    for keys, ending in [
        ("soeur", "Ma sœur"),
        ("reunion", "la réunion"),
        ("reunion\x13", "une reunion"),
        ("ecole", "l'École"),
        ("cafe noir", "cafe\u0301 noir"),
        ("sœur, la  ré", "la ré"),
    ]:
        assert found_after(emacs, keys).endswith(ending)


def test_a_long_search_still_finds(launch):
    line = "une idee " * 300
    emacs = ready(launch, f"{line}\n{line}")
    assert found_after(emacs, "\x1bs\x05\x13") == f"{line}\n{line}"


@pytest.mark.parametrize("module", ["isearch", "evil-search"])
def test_evil_folds_plain_text_but_not_a_regexp(launch, module):
    emacs = ready(launch, setup=f"(setq evil-search-module '{module}) {evil()}")
    for keys, start in [("gg/reunion\n", "réunion"), ("n", "reunion"), ("gg/re.nion\n", "reunion")]:
        emacs.press(keys)
        assert emacs.eval("(buffer-substring-no-properties (point) (+ (point) 7))") == start


def test_isearch_needs_no_server(launch):
    emacs = launch(TEXT, command=["no-such-aigu"])
    assert found_after(emacs, "reunion").endswith("la réunion")


@pytest.mark.parametrize("setup", ["(setq aigu-search nil)", "(setq search-default-mode t)"])
def test_the_users_way_of_searching_is_kept(launch, setup):
    assert found_after(ready(launch, setup=setup), "reunion").endswith("une reunion")


def test_turning_aigu_off_gives_back_plain_search(launch):
    emacs = ready(launch)
    emacs.turn_off()
    assert found_after(emacs, "reunion").endswith("une reunion")
    emacs.press("\x1b>Eco" + DABBREV)
    assert emacs.text() == TEXT + "Eco"


def test_dabbrev_offers_every_spelling_nearest_first(launch, dictionary):
    text = "réussite reus réunion sœur école\n"
    emacs = ready(launch, text)
    emacs.press("Une reu")
    for word in ["réunion", "reus", "réussite"]:
        emacs.type(DABBREV)
        emacs.expect(f"{text}Une {word}")
    emacs.type(f", ma so{DABBREV}, ma soeu{DABBREV}. Eco{DABBREV} fermee. ")
    emacs.expect_still(f"{text}Une réussite, ma sœur, ma sœur. École fermée. ")
    assert learned_words(dictionary) == ()


def test_dabbrev_looks_ahead_and_in_other_buffers(launch):
    emacs = ready(
        launch, "\nréunion", '(with-current-buffer (get-buffer-create "b") (insert "réussi"))'
    )
    emacs.type("\x1b<reu" + DABBREV)
    emacs.expect("réunion\nréunion")
    emacs.type(DABBREV)
    emacs.expect("réussi\nréunion")


def test_completion_at_point(launch):
    words = """(setq-local completion-at-point-functions
        (list (lambda () (list (save-excursion (backward-word) (point)) (point)
                               '("r\\u00e9union" "r\\u00e9unions" "c\\u0153ur" "table")))))"""
    emacs = ready(launch, "fenêtre\n", words)
    for start in ["reu", " coe", " ta"]:
        emacs.type(start)
        emacs.run("completion-at-point")
    emacs.type(" fenet")
    emacs.run("dabbrev-completion")
    emacs.expect("fenêtre\nréunion cœur table fenêtre")
