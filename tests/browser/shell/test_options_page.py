"""The options page: settings, sites and the personal dictionary."""

import pytest
from browsing import ACCENTED, BARE, OFF, SITE, button, own_page, stop_hosts, stored, types, visit

from aigu_server.settings import Settings
from support import eventually

pytestmark = pytest.mark.xdist_group("shell")


def test_a_setting_reaches_the_host_that_runs_and_the_next(user, pages):
    visit(user, pages)
    types(user, "Mon coeur. ", "Mon cœur. ")
    options = own_page(user, "options")
    options.wait_for_selector("#ligatures:checked")
    options.uncheck("#ligatures")
    options.select_option("#spelling", "1990")
    options.fill("#window", "99")
    options.press("#window", "Tab")
    eventually(lambda: stored(user, "settings"), {"ligatures": False, "spelling": "1990"})
    for _ in range(2):
        visit(user, pages)
        types(user, "Le coeur du maitre est tres bon. ", "Le coeur du maitre est très bon. ")
        stop_hosts(user)


def test_the_options_show_the_defaults_of_the_server(user):
    options = own_page(user, "options")
    eventually(lambda: options.input_value("#window"), str(Settings.window))
    assert options.input_value("#spelling") == Settings.spelling
    for name in ("capitals", "ligatures", "doubts", "learn"):
        assert options.is_checked(f"#{name}") == getattr(Settings, name)


def test_sites_are_added_changed_and_removed_by_keyboard(user):
    options = own_page(user, "options")
    for typed in ("https://www.Example.org/page?q=1", "constructor", "not a site"):
        options.fill("#address", typed)
        options.press("#address", "Enter")
    eventually(lambda: stored(user, "sites"), {"example.org": OFF, "constructor": OFF})
    assert "“not a site” is not" in options.inner_text("#siteError")
    eventually(lambda: options.texts("#sites tbody th"), ["constructor", "example.org"])

    options.press("[aria-label='Remove constructor']", "Enter")
    eventually(lambda: options.texts("#sites tbody th"), ["example.org"])
    assert options.eval("document.activeElement.ariaLabel") == "Remove example.org"
    options.press("[aria-label='On, example.org']", "Space")
    eventually(lambda: stored(user, "sites"), {"example.org": OFF | {"on": True}})


def test_on_only_where_it_is_asked_for(user, pages):
    options = own_page(user, "options")
    options.wait_for_selector("#onByDefault:checked")
    options.uncheck("#onByDefault")
    visit(user, pages)
    eventually(lambda: button(user), ["Aigu is off here", ""])
    options.fill("#address", SITE)
    options.press("#address", "Enter")
    eventually(lambda: stored(user, "sites"), {SITE: OFF | {"on": True}})
    visit(user, pages)
    types(user, BARE, ACCENTED)


def test_the_dictionary_is_listed_added_to_and_removed_from(user, pages):
    options = own_page(user, "options")
    for count, (word, kind) in enumerate([("Zorglé", "always"), ("tres", "never")], 1):
        options.fill("#word", word)
        options.select_option("#kind", kind)
        options.press("#word", "Enter")
        eventually(lambda: len(options.texts(".word")), count)
    assert options.texts("#words .hint") == ["Never accent it", "Always write it so"]
    visit(user, pages)
    types(user, "Il est tres sur de Zorgle. ", "Il est tres sûr de Zorglé. ")

    options.bring_to_front()
    options.click("[aria-label='Remove tres']")
    eventually(lambda: options.texts(".word"), ["Zorglé"])
    lines = user.dictionary.read_text().splitlines()
    assert [line for line in lines if not line.startswith("#")] == ["always Zorglé"]
    options.fill("#word", "<b>deux mots</b>")
    options.press("#word", "Enter")
    eventually(lambda: "<b>deux mots</b>" in options.inner_text("#wordError"), True)
    assert options.input_value("#word") == "<b>deux mots</b>"
    options.fill("#word", "Côte Rôtie")
    options.select_option("#kind", "always")
    options.press("#word", "Enter")
    eventually(lambda: options.texts(".word"), ["Côte Rôtie", "Zorglé"])


def test_a_long_dictionary_is_searched_without_accents(user):
    letters = "abcdefghijklmnopqrst"
    words = [f"Mot{one}{other}" for one in letters for other in letters] + ["Zoé"]
    user.dictionary.parent.mkdir(parents=True, exist_ok=True)
    user.dictionary.write_text("".join(f"always {word}\n" for word in words))
    options = own_page(user, "options")
    options.shows("#wordsNote", "And 201 more: search to find them.")
    options.fill("#search", "zoe")
    assert options.texts(".word") == ["Zoé"]
