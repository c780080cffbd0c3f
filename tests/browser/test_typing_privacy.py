"""What Aigu never reads or changes, and what a page cannot make it do."""

import os
import signal

import pytest
from tab import in_both_browsers

from support import eventually

NEVER_READ = [
    "<input type=password>",
    "<input type=email>",
    "<input type=url>",
    "<input type=tel>",
    "<input type=number>",
    "<input inputmode=numeric>",
    "<input autocomplete=username>",
    "<input autocomplete=new-password>",
    "<input autocomplete='billing cc-name'>",
    "<input autocomplete=cc-number>",
    "<input autocomplete=one-time-code>",
    "<input name=userName>",
    "<input id=user_email>",
    "<input placeholder='Adresse e-mail'>",
    "<label>Nom d’utilisateur <input></label>",
    "<input style='-webkit-text-security: disc'>",
    "<textarea style='-webkit-text-security: disc'></textarea>",
    "<form><input><input type=password></form>",
]
WITHOUT_SPELLING = [
    "<textarea spellcheck=false></textarea>",
    "<div spellcheck=false><input></div>",
    "<div class=plain contenteditable spellcheck=false></div>",
]
CANNOT_BE_DRIVEN = [
    "<div class=monaco-editor><textarea></textarea></div>",
    "<textarea style='opacity: 0'></textarea>",
    "<div class=DraftEditor-root><div class=plain contenteditable></div></div>",
]
READ = [
    "<input type=search>",
    "<input name=email_subject>",
    "<input placeholder='Objet du mail'>",
    "<label>Pourquoi ce mail vous a-t-il déplu ? <input></label>",
    "<form><input name=town><input name=street><input type=password></form>",
]
NOT_PROSE = [
    "<blockquote type=cite>deja ete</blockquote>",
    "<div class=gmail_quote><blockquote class=gmail_quote>deja ete</blockquote></div>",
    "<div class=gmail_signature>deja ete</div>",
    "<div class=moz-signature>deja ete</div>",
    "<pre>deja ete</pre>",
    "<p><code>deja ete</code></p>",
    "<p><a href=#x>deja ete</a></p>",
    "<p><span class=mention>deja ete</span></p>",
]


def stays_unread(tab, html, state):
    tab.mount("html", html)
    asked = tab.asked()
    tab.press("deja ete \n")
    assert (tab.state(), tab.asked()) == (state, asked), html
    assert "é" not in tab.text()


@in_both_browsers
@pytest.mark.parametrize(
    ("state", "fields"),
    [("protected", NEVER_READ), ("code", WITHOUT_SPELLING), ("unsupported", CANNOT_BE_DRIVEN)],
    ids=["private", "no spell checking", "cannot be driven"],
)
def test_these_fields_are_not_read_and_the_toolbar_is_told_why(tab, state, fields):
    for html in fields:
        stays_unread(tab, html, state)


def test_fields_that_only_look_private_are_read(tab):
    for html in READ:
        tab.mount("html", html)
        tab.press("deja ")
        tab.expect("déjà ")


@in_both_browsers
@pytest.mark.parametrize("had_the_focus", [True, False])
def test_a_password_that_is_shown_is_still_not_read(tab, had_the_focus):
    tab.mount("html", ("" if had_the_focus else "<input>") + "<input id=word type=password>")
    asked = tab.asked()
    tab.eval("(word.blur(), word.type = 'text', word.focus())")
    tab.press("deja ete ")
    assert (tab.eval("word.value"), tab.asked()) == ("deja ete ", asked)


def test_a_password_shown_in_a_shadow_root_is_still_not_read(tab):
    tab.mount("html", "<div id=login style='display: inline-block'></div><input>")
    tab.eval(
        """void (login.attachShadow({ mode: "open" }).innerHTML = `<input type=password hidden>
          <button onclick="with (previousElementSibling) { type = 'text'; hidden = false; focus() }"
          >Afficher</button>`)"""
    )
    asked = tab.asked()
    tab.click("#login")
    tab.press("deja ete ")
    assert (tab.eval("login.shadowRoot.firstChild.value"), tab.asked()) == ("deja ete ", asked)


@pytest.mark.parametrize("change", ["type = 'password'", "autocomplete = 'one-time-code'"])
def test_a_field_that_turns_private_is_read_no_more(tab, change):
    tab.mount("input")
    tab.press("deja ")
    tab.eval(f"(field.element.{change}, field.element.value = 'secret ')")
    tab.eval("field.element.dispatchEvent(new Event('input', { bubbles: true }))")
    tab.press("ete ")
    assert (tab.text(), tab.eval("probe().sent")) == ("secret ete ", "déjà ")


@in_both_browsers
def test_a_code_editor_gets_accents_in_the_language_of_its_site(tab):
    tab.set_site(codeEditors=True, language="latex")
    tab.mount("codemirror")
    tab.press(r"Il a deja \label{ete} lu $ete$ tres tot. ")
    tab.expect_still(r"Il a déjà \label{ete} lu $ete$ très tôt. ")


def test_a_site_that_is_off_gets_no_accents_until_it_is_on_again(tab):
    tab.mount("textarea")
    tab.set_site(on=False)
    tab.press("deja. ")
    tab.expect_still("deja. ")
    tab.set_site(on=True)
    tab.press("Tres tot. ")
    tab.expect_still("deja. Très tôt. ")


@in_both_browsers
def test_a_field_that_drops_accents_keeps_its_text_and_aigu_says_that_it_stops(tab):
    keeps_ascii = "this.value = this.value.replace(/[^ -~]/g, '')"
    tab.mount("html", f'<input oninput="{keeps_ascii}">')
    tab.press("deja ")
    assert "Aigu is off in this editor" in tab.drawn("status")[0].text
    tab.press("ete ")
    tab.expect_still("deja ete ")
    assert tab.state() == "unsupported"


def test_aigu_stays_off_in_slate(tab):
    tab.mount("slate")
    tab.press("deja ete ")
    tab.expect_still("deja ete ")
    assert tab.state() == "unsupported"


def test_an_unknown_editor_that_shows_edits_late_keeps_its_caret_and_aigu_stops(tab):
    tab.mount("contenteditable")
    tab.eval(
        """field.element.addEventListener("beforeinput", (event) => {
          if (event.isTrusted) return;
          event.preventDefault();
          const [{ startContainer: node, startOffset, endOffset }] = event.getTargetRanges();
          setTimeout(() => {
            node.replaceData(startOffset, endOffset - startOffset, event.data);
            getSelection().collapse(node, startOffset + 1);
          });
        })"""
    )
    tab.press("Sa soeur ")
    eventually(tab.state, "unsupported")
    tab.press("a deja lu. ")
    tab.expect_still("Sa sœur a deja lu. ")


@in_both_browsers
def test_quotations_signatures_code_links_and_mentions_are_left_alone(tab):
    others = "".join(NOT_PROSE) + "<blockquote>deja ete</blockquote>"
    tab.mount("html", f"<div class=plain contenteditable>{others}<p>tres tot</p></div>")
    before = tab.text()
    tab.command("accent")
    tab.expect_still(before.replace("tres tot", "très tôt"))
    assert "deja" not in tab.eval("probe().sent")


def test_typing_in_them_adds_no_accent(tab):
    for html in NOT_PROSE:
        tab.mount("html", f"<div class=plain contenteditable>{html}</div>")
        tab.browser.click(*tab.call("pointOf", "deja"))
        tab.press(" tres tot. ")
        assert "tres tot." in tab.text()


def test_a_quotation_that_the_user_starts_gets_accents(tab):
    tab.mount("contenteditable")
    tab.press("Voila \n")
    tab.eval("document.execCommand('formatBlock', false, 'blockquote')")
    tab.press("tres tot. ")
    eventually(lambda: tab.eval("document.querySelector('blockquote').innerText[2]"), "è")


def test_addresses_and_mentions_in_plain_text_are_left_alone(tab):
    tab.mount("textarea")
    tab.press("Deja @helene et helene@ecole.example sur https://ecole.example/ete ")
    tab.expect_still("Déjà @helene et helene@ecole.example sur https://ecole.example/ete ")


@in_both_browsers
def test_a_page_where_nobody_types_starts_no_host(tab):
    for host in tab.browser.hosts():
        os.kill(host, signal.SIGKILL)
    eventually(tab.browser.hosts, [])
    started = tab.browser.hosts_started()
    tab.reload()
    tab.mount("textarea", "deja")
    tab.click("textarea")
    tab.call("fakeTyping", " ete ")
    tab.expect_still("deja ete ")
    assert (tab.asked(), tab.browser.hosts_started()) == (0, started)


@in_both_browsers
@pytest.mark.parametrize("kind", ["textarea", "contenteditable"])
def test_a_page_can_neither_read_nor_teach_the_dictionary_by_faking_keys(tab, kind):
    tab.mount(kind)
    tab.press("Je vois Therese ")
    tab.expect("Je vois Thérèse ")
    tab.call("fakeTyping", "⌫⌫⌫⌫⌫⌫erese et Helene ")
    tab.press("deja. \n")
    tab.expect_still("Je vois Therese et Helene déjà. \n")
    assert tab.learned() == ()


def test_a_page_cannot_pass_its_words_off_as_a_real_key(tab):
    tab.mount("textarea")
    tab.press("Deja ")
    tab.eval(
        """field.element.addEventListener("beforeinput", (event) => {
          event.preventDefault(); document.execCommand("insertText", false, "Helene ");
        }, { once: true })"""
    )
    tab.press("e")
    tab.press("tres tot. ")
    tab.expect_still("Déjà Helene très tôt. ")


def test_a_page_cannot_respell_a_typed_word_to_see_how_it_is_accented(tab):
    tab.mount("textarea")
    tab.press("Je vois Helenk")
    tab.eval("(field.element.setSelectionRange(13, 14), fakeTyping('e'))")
    tab.press(" deja. ")
    tab.expect_still("Je vois Helene déjà. ")


def test_a_faked_undo_does_nothing(tab):
    tab.mount("textarea")
    tab.press("Therese ")
    tab.expect("Thérèse ")
    key = "new KeyboardEvent('keydown', { key: 'z', ctrlKey: true, bubbles: true })"
    tab.eval(f"field.element.dispatchEvent({key})")
    tab.expect_still("Thérèse ")


@pytest.mark.parametrize("browser", ["firefox"], indirect=True)
def test_a_private_window_gets_accents_from_the_same_host_and_teaches_nothing(tab):
    def correct_a_name():
        tab.mount("textarea")
        tab.press("Je vois Therese ⌫⌫⌫⌫⌫⌫erese deja. ")
        tab.expect_still("Je vois Therese déjà. ")

    tab.mount("textarea")
    tab.press("deja ")
    with tab.browser.private_window():
        tab.reload()
        correct_a_name()
    assert (tab.learned(), len(tab.browser.hosts())) == ((), 1)
    tab.reload()
    correct_a_name()
    eventually(tab.learned, ("Therese",))
