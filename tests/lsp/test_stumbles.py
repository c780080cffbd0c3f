"""Second thoughts and refusals, as any LSP editor reports them."""

import pytest

from stumbles import STUMBLES, learned_words

pytestmark = pytest.mark.parametrize("full_text", [False, True], ids=["changes", "whole text"])


@pytest.fixture
def page(connect, full_text):
    return connect().open(full_text=full_text)


def respell(page, old, new):
    start = page.text.rindex(old)
    page.replace(start, start + len(old), new)


@pytest.mark.parametrize("name", STUMBLES)
def test_stumble(page, dictionary, name):
    keys, text, learned = STUMBLES[name]
    assert page.press(keys) == text
    page.client.leave()
    assert learned_words(dictionary) == learned


def test_two_short_words_in_a_row(page):
    assert page.type("Il pense a ca ") == "Il pense à ça "


def test_an_undo_holds_across_redo_and_any_amount_of_typing(page):
    page.type("Il a deja ")
    for old, new in [("déjà", "deja"), ("deja", "déjà"), ("déjà", "deja")]:
        respell(page, old, new)
    page.type("lu. " + "Une fenetre, un ete. " * 80)
    page.cursor = len("Il a deja ")
    assert page.type("tres bien ").startswith("Il a deja très bien lu. Une fenêtre")


def test_undoing_all_that_one_typed_teaches_nothing(page, dictionary):
    page.type("Therese ")
    respell(page, "Thérèse", "Therese")
    page.replace(0, len(page.text), "")
    assert page.type("Therese lit. ") == "Thérèse lit. "
    page.client.leave()
    assert learned_words(dictionary) == ()


@pytest.mark.parametrize("reloaded", ["Je vois Therese ici. ", "Je vois Therese. Zoé part. "])
def test_a_reload_teaches_nothing(connect, dictionary, full_text, reloaded):
    page = connect().open("Je vois Thérèse ici. ", full_text=full_text)
    page.replace(0, len(page.text), reloaded)
    assert page.type("Deja. ") == reloaded + "Déjà. "
    page.client.leave()
    assert learned_words(dictionary) == ()


def test_a_paste_over_a_word_teaches_nothing(page, dictionary):
    page.type("Je vois Therese ici. ")
    respell(page, "Thérèse", "Therese et sa soeur")
    assert page.type("Deja. ") == "Je vois Therese et sa soeur ici. Déjà. "
    page.client.leave()
    assert learned_words(dictionary) == ()


def test_an_edit_leaves_opened_neighbours_alone(connect, full_text):
    page = connect().open("Elle ferme la fenetre.", full_text=full_text)
    assert page.press("⇤→→→→→a deja ") == "Elle a déjà ferme la fenetre."


def test_the_user_is_told_what_was_learned(page):
    page.type("Je vois Therese ")
    respell(page, "Thérèse", "Therese")
    page.type("ici. ")
    told = page.client.notification("window/showMessage")
    assert told == {
        "type": 3,
        "message": "Aigu learned “Therese”. To forget: aigu words remove Therese",
    }
