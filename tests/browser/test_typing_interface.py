"""Underlines, the menu of spellings, and the commands."""

import pytest
from tab import in_both_browsers, in_fields

from browsers.keys import DOWN, ESCAPE, SELECT_LEFT, UNDO, UP
from scenarios import kills_the_server
from support import eventually

KEYS, TEXT = "Il reste une tache. ", "Il reste une tâche. "
DOUBTFUL, OTHER = "tâche", "tache"


def type_a_doubtful_word(tab, kind):
    tab.mount(kind)
    tab.press(KEYS)
    tab.expect(TEXT)


def open_the_menu(tab, kind):
    type_a_doubtful_word(tab, kind)
    eventually(tab.underlined, [DOUBTFUL])
    tab.browser.click(*tab.point_of(DOUBTFUL))
    eventually(lambda: len(tab.drawn("menu")), 1)
    return {item.text: item.middle for item in tab.drawn("menuitem", "menuitemradio")}


@pytest.mark.parametrize("kind", ["input", "textarea", "contenteditable", "prosemirror", "lexical"])
def test_a_click_on_an_underlined_word_offers_its_spellings(tab, kind):
    items = open_the_menu(tab, kind)
    assert {"tache", "tâche", "taché"} < set(items)
    tab.browser.click(*items[OTHER])
    tab.expect_still(TEXT.replace(DOUBTFUL, OTHER))
    assert (tab.underlined(), tab.drawn("menu")) == ([], [])
    # The field still has the focus, and the choice is learned once the user types on.
    tab.press("⇥Fin. ")
    eventually(tab.learned, (OTHER,))


@pytest.mark.parametrize(
    ("item", "rule", "later"),
    [("Always write “tâche”", "always", "tâche"), ("Never accent this word", "never", "tache")],
)
def test_always_and_never_hold_for_the_next_time(tab, item, rule, later):
    tab.browser.click(*open_the_menu(tab, "textarea")[item])
    eventually(lambda: bool(tab.learned()), True)
    assert f"{rule} {later}" in tab.browser.dictionary.read_text().splitlines()
    # A new host has only the file to go by.
    kills_the_server(tab)
    eventually(tab.browser.hosts, [])
    tab.mount("textarea")
    tab.press("Deja une tache de vin, une tache difficile. ")
    tab.expect_still(f"Déjà une {later} de vin, une {later} difficile. ")


def test_escape_closes_the_menu_and_a_letter_goes_to_the_field(tab):
    open_the_menu(tab, "textarea")
    tab.press(ESCAPE)
    assert (tab.drawn("menu"), tab.text()) == ([], TEXT)
    tab.command("spellings")
    eventually(lambda: len(tab.drawn("menu")), 1)
    tab.press("x")
    assert (tab.drawn("menu"), "x" in tab.text()) == ([], True)


@in_fields()
def test_the_menu_works_by_keyboard(tab, kind):
    tab.mount(kind)
    tab.press("Il va a ←")
    tab.expect("Il va à ")
    tab.command("spellings")
    tab.press(DOWN + DOWN + UP + "\n")
    tab.expect_still("Il va a ")
    tab.press("⇥Paris. ")
    eventually(tab.learned, ("a",))


@pytest.mark.parametrize("kind", ["textarea", "contenteditable"])
def test_an_underline_follows_its_word_and_goes_with_it(tab, kind):
    type_a_doubtful_word(tab, kind)
    eventually(tab.underlined, [DOUBTFUL])
    left = tab.point_of(DOUBTFUL)[0]
    tab.press("⇤Bonjour. ")
    eventually(lambda: tab.point_of(DOUBTFUL)[0] > left + 40, True)
    assert tab.underlined() == [DOUBTFUL]
    tab.eval("field.element.value = field.element.textContent = ''")
    eventually(tab.underlined, [])


@in_both_browsers
def test_an_underline_adds_nothing_to_rich_text(tab):
    type_a_doubtful_word(tab, "contenteditable")
    eventually(lambda: tab.eval("highlighted()"), [DOUBTFUL])
    assert tab.eval("field.element.querySelector(':not(br)')") is None


@in_fields()
def test_the_command_accents_the_whole_field_and_one_undo_takes_that_back(tab, kind):
    tab.mount(kind, "Sa soeur a deja ete la-bas.")
    tab.command("accent")
    tab.expect_still("Sa sœur a déjà été là-bas.")
    tab.press(UNDO)
    tab.expect_still("Sa soeur a deja ete la-bas.")


@in_fields()
def test_a_hundred_accents_at_once_leave_the_caret_where_it_was(tab, kind):
    tab.mount(kind, "Sa soeur a deja ete prevenue. " * 15 + "Fin")
    tab.command("accent")
    tab.expect("Sa sœur a déjà été prévenue. " * 15 + "Fin")
    tab.press(" !")
    tab.expect_still("Sa sœur a déjà été prévenue. " * 15 + "Fin !")


@in_both_browsers
@pytest.mark.parametrize("kind", ["textarea", "prosemirror"])
def test_the_command_accents_only_the_selection_and_keeps_it(tab, kind):
    tab.mount(kind, "deja tres tot")
    tab.press(SELECT_LEFT * 8)
    tab.command("accent")
    tab.expect_still("deja très tôt")
    tab.press("lu")
    tab.expect("deja lu")


def test_a_command_in_a_field_that_is_never_read_says_so(tab):
    tab.mount("html", "<input type=password value=deja>")
    tab.browser.command("accent")
    told = "Aigu never reads this kind of field."
    eventually(lambda: [toast.text for toast in tab.drawn("status")], [told])
    assert tab.text() == "deja"
