"""The first-run page, and what all the pages have in common."""

import pytest
from browsing import (
    ACCENTED,
    BARE,
    OFF,
    button,
    own_page,
    popup,
    started,
    types,
    visit,
    without_host,
)

from support import eventually

pytestmark = pytest.mark.xdist_group("shell")


def test_the_first_run_in_french(tmp_path):
    with started(tmp_path, in_french=True) as (browser, welcome):
        assert welcome.eval("[document.documentElement.lang, document.title]") == [
            "fr",
            "Bienvenue dans Aigu",
        ]
        assert welcome.is_hidden("#setup")
        # The host was only asked whether it is there.
        eventually(browser.hosts, [])
        browser.store(onByDefault=False)
        welcome.type("#trial", welcome.inner_text("q"))
        eventually(lambda: welcome.input_value("#trial"), ACCENTED.strip())


def test_a_missing_host_is_shown_with_what_to_run(user, pages):
    with without_host(user):
        visit(user, pages)
        types(user, BARE, BARE)
        eventually(lambda: button(user), ["Aigu is not connected", "!"])
        menu = popup(user)
        menu.shows("#state", "Not connected")
        assert menu.is_visible("#mend")
        own_page(user, "options").shows(
            "#wordsNote", "The dictionary will show once Aigu is connected."
        )
        welcome = own_page(user, "welcome")
        welcome.wait_for_selector("#setup")
        assert welcome.inner_text("#setup code") == "aigu setup chromium"
    welcome.eval("document.querySelector('#setup .primary').click()")
    welcome.shows("#state", "Ready")
    assert welcome.is_hidden("#setup")
    visit(user, pages)
    eventually(lambda: button(user), ["Aigu is on", ""])
    types(user, BARE, ACCENTED)


@pytest.mark.parametrize("name", ["options", "welcome", "popup"])
def test_every_control_has_a_name_and_fits_a_narrow_window(user, name):
    user.store(sites={"example.org": OFF})
    tab = own_page(user, name)
    tab.set_viewport_size({"width": 420, "height": 600})
    tab.wait_for_selector("#shortcuts kbd")
    nameless = """[...document.querySelectorAll("input, select, textarea, button:empty")]
      .filter((it) => !it.ariaLabel && !it.labels[0]?.textContent.trim())
      .map((it) => it.outerHTML)"""
    assert tab.eval(nameless) == []
    assert tab.eval("document.documentElement.scrollWidth") <= 420
