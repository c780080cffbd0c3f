"""The toolbar button and its popup, the shortcuts and the context menu."""

import pytest
from browsing import ACCENTED, BARE, SITE, button, popup, stored, types, visit

from support import eventually

pytestmark = pytest.mark.xdist_group("shell")


def test_the_popup_turns_a_site_off_and_on(user, pages):
    visit(user, pages)
    menu = popup(user)
    assert (menu.inner_text("#siteName"), menu.inner_text("#state")) == (SITE, "On")
    # The switch has the focus.
    user.run(menu.page.keyboard.press("Space"))
    menu.shows("#state", "Off")
    eventually(lambda: button(user), ["Aigu is off here", ""])
    visit(user, pages)
    eventually(lambda: button(user), ["Aigu is off here", ""])
    types(user, "tres bien. ", "tres bien. ")
    menu.check("#on")
    eventually(lambda: button(user), ["Aigu is on", ""])
    types(user, BARE, "tres bien. " + ACCENTED)


def test_the_popup_tells_why_a_code_editor_is_off_and_turns_it_on(user, pages):
    visit(user, pages, "html", "<textarea spellcheck=false></textarea>")
    eventually(lambda: button(user), ["Aigu is off in this field", ""])
    menu = popup(user)
    assert "no spell checking" in menu.inner_text("#note")
    assert menu.inner_text("#state") == "Off"
    menu.check("#codeEditors")
    menu.shows("#state", "On")
    menu.select_option("#language", label="LaTeX")
    latex = {"on": True, "codeEditors": True, "language": "latex"}
    eventually(lambda: stored(user, "sites"), {SITE: latex})
    eventually(lambda: button(user), ["Aigu is on", ""])
    types(user, r"\label{tres} tres bien. ", r"\label{tres} très bien. ")


def test_the_popup_on_a_page_of_the_browser(user):
    user.open("chrome://version")
    menu = popup(user)
    assert "does not run on this page" in menu.inner_text("#note")
    assert menu.is_hidden("#on")


def test_a_frame_follows_the_site_in_the_address_bar(user, pages):
    user.store(onByDefault=False, sites={SITE: {"on": True}})
    visit(user, pages, "iframe")
    types(user, BARE, ACCENTED)


def test_the_browser_grants_each_shortcut(user):
    granted = user.in_background("() => chrome.commands.getAll()")
    assert {each["name"]: each["shortcut"] for each in granted if each["shortcut"]} == {
        name: command["suggested_key"]["default"]
        for name, command in user.manifest["commands"].items()
        if "suggested_key" in command
    }


def test_the_context_menu_accents_the_field(user, pages):
    visit(user, pages, text=BARE)
    # A headless browser shows no menu. Updating an entry fails unless it is there.
    user.in_background(
        """async () => {
          await chrome.contextMenus.update("accent", {});
          const [tab] = await chrome.tabs.query({ active: true });
          chrome.contextMenus.onClicked.dispatch({ menuItemId: "accent" }, tab);
        }"""
    )
    eventually(lambda: user.eval("field.text()"), ACCENTED)
