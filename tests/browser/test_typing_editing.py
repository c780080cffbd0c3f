"""An edit changes letters and nothing else, and never comes at a bad moment."""

import os
import signal
from contextlib import suppress

import pytest
from tab import in_both_browsers, in_fields

import aigu
from browsers.keys import BOLD, DEAD, DOWN, REDO, SELECT_LEFT, TAB, TOP, UNDO, Key
from support import eventually

WITHOUT_BOLD = ["input", "textarea", "react", "codemirror"]
LINES = "".join(f"ligne {number}\n" for number in range(40)) + "Fin. "


@in_fields()
def test_undo_takes_back_the_accents_alone_and_redo_brings_them_back(tab, kind):
    tab.mount(kind)
    tab.press("Il a deja ")
    tab.expect("Il a déjà ")
    tab.press(UNDO)
    tab.expect_still("Il a deja ")
    tab.press(REDO)
    tab.expect_still("Il a déjà ")
    # Anything left selected would be typed over.
    tab.press(UNDO + "lu. ")
    tab.expect_still("Il a deja lu. ")


@in_fields()
def test_a_run_of_undos_never_leaves_text_selected(tab, kind):
    tab.mount(kind)
    for word in ("Il a deja ", "ete ", "lu "):
        tab.press(word)
    for _ in range(20):
        if tab.text():
            tab.press(UNDO)
            assert tab.eval("selected()") == ""
    assert tab.text() == ""


@pytest.mark.parametrize("kind", ["textarea", "prosemirror"])
def test_the_middle_of_a_long_field_gets_accents_and_the_rest_stays(tab, kind):
    rest = "\ndeja ete" * 1500
    tab.mount(kind, "deja\n" + rest)
    tab.press(TOP + DOWN)
    tab.type("Sa soeur a deja ete", gap=0.02)
    tab.expect_still("deja\nSa sœur a déjà été" + rest)


@in_fields()
def test_keys_typed_while_a_reply_is_on_its_way_stay_in_order(tab, kind):
    tab.mount(kind)
    tab.eval("probe().delay = 70")
    tab.type("Sa soeur a deja ete tres etonnee. ", gap=0.02)
    tab.expect_still("Sa sœur a déjà été très étonnée. ")


@in_fields()
def test_a_late_edit_keeps_the_selection_and_its_direction(tab, kind):
    tab.mount(kind)
    with tab.late_edit("Sa soeur "):
        tab.type("dort bien ←" + SELECT_LEFT * 3)
        eventually(lambda: tab.eval("selected()"), "ien")
    tab.expect("Sa sœur dort bien ")
    tab.press(SELECT_LEFT + "peu")
    tab.expect_still("Sa sœur dort peu ")


@in_fields(but=["input", "shadow"])
def test_a_late_edit_does_not_scroll(tab, kind):
    tab.mount(kind, LINES)
    with tab.late_edit("deja "):
        eventually(lambda: tab.eval("scroller().scrollTop") > 100, True)
        tab.eval("afterFrames(8).then(() => (scroller().scrollTop = 20, afterFrames(3)))")
    tab.expect_still(LINES + "déjà ")
    assert tab.eval("afterFrames(3).then(() => scroller().scrollTop)") == 20
    tab.press("tres tot. ")
    tab.expect_still(LINES + "déjà très tôt. ")


def test_an_editor_that_holds_only_the_lines_in_view_gets_accents(tab):
    opening = "".join(f"deja {number}\n" for number in range(2000))
    tab.mount("codemirror", opening)
    for _ in range(4):
        tab.press("Un bel ete. " + "\n" * 9)
    tab.expect_still(opening + ("Un bel été. " + "\n" * 9) * 4)


@in_both_browsers
def test_a_late_edit_waits_for_its_field_to_have_the_focus(tab):
    tab.mount("html", "<input><input id=next>")
    with tab.late_edit("deja "):
        tab.eval("next.focus()")
        tab.type("x")
        eventually(lambda: tab.eval("next.value"), "x")
    assert (tab.text(), tab.eval("next.value")) == ("deja ", "x")
    tab.eval("field.element.focus()")
    tab.expect("déjà ")


@in_both_browsers
def test_a_late_edit_is_dropped_if_the_page_has_changed_the_text(tab):
    tab.mount("textarea")
    with tab.late_edit("deja "):
        tab.eval("field.element.value = 'menu 12'")
    tab.expect_still("menu 12")


@in_fields()
def test_no_edit_comes_during_a_composition(tab, kind):
    tab.mount(kind)
    with tab.late_edit("deja "):
        tab.browser.compose("に")
        eventually(lambda: "に" in tab.eval("shown()"), True)
    assert "deja" in tab.eval("shown()")
    tab.browser.compose("にほ")
    tab.browser.compose("日本", commit=True)
    tab.expect_still("déjà 日本")


@in_both_browsers
def test_no_edit_comes_between_a_dead_key_and_its_letter(tab):
    tab.mount("textarea")
    with tab.late_edit("Deja "):
        tab.type(DEAD)
        tab.browser.press([Key("Shift", 16)])
    assert tab.text() == "Deja "
    tab.press("Être ")
    tab.expect_still("Déjà Être ")


@in_fields(but=WITHOUT_BOLD)
def test_a_word_split_by_bold_is_one_word_and_keeps_its_bold(tab, kind):
    tab.mount(kind)
    for part in ("Une fe", "net"):
        tab.press(part)
        if (tab.browser.name, kind) == ("firefox", "contenteditable"):
            # Firefox has no key for bold.
            tab.eval("document.execCommand('bold')")
        else:
            tab.press(BOLD)
    tab.press("re ouverte. ")
    tab.expect_still("Une fenêtre ouverte. ")
    assert tab.eval("boldText()") == "nêt"


@in_fields()
@pytest.mark.parametrize("how", ["Enter", "a click"])
def test_a_chat_box_sends_the_last_word_with_its_accents(tab, kind, how):
    tab.mount(kind)
    tab.eval("makeChatBox()")
    tab.press("Il a deja ete")
    with tab.edits_held():
        if how == "Enter":
            tab.type("\n")
        else:
            tab.click("#send")
        eventually(lambda: tab.eval("sent"), ["Il a déjà été"])


@in_both_browsers
def test_enter_submits_a_form_with_its_accents_and_the_next_message_gets_its_own(tab):
    tab.mount("html", "<form><input></form>")
    tab.eval(
        """void (window.sent = [], field.element.form.onsubmit = (event) => {
          event.preventDefault(); sent.push(field.text()); event.target.reset(); })"""
    )
    for message in ("tres bel ete", "a bientot"):
        tab.press(message)
        tab.press("\n")
    eventually(lambda: tab.eval("sent"), ["très bel été", "à bientôt"])


@in_both_browsers
@pytest.mark.parametrize("then", ["", TAB], ids=["a pause", "Tab"])
def test_stopping_accents_the_last_word(tab, then):
    tab.mount("textarea")
    tab.press("Un bel ete")
    tab.type(then)
    tab.expect("Un bel été")


@in_both_browsers
@pytest.mark.parametrize(
    "sandbox", ["", "sandbox=allow-scripts"], ids=["same origin", "another origin"]
)
def test_a_field_in_a_frame_gets_accents(tab, sandbox):
    report = "parent.postMessage(this.value, `*`)"
    frame = f"""<iframe {sandbox} srcdoc="<textarea
        style='position: fixed; inset: 0' oninput='{report}'></textarea>
        <script>onload = () => parent.postMessage('', '*')</script>"></iframe>"""
    tab.eval("void (window.heard = null, window.onmessage = ({ data }) => window.heard = data)")
    tab.mount("html", frame + "<input>")
    eventually(lambda: tab.eval("heard"), "")
    # A frame in another process takes no click until it has been drawn.
    eventually(
        lambda: tab.click("iframe") or tab.eval("document.activeElement.localName"), "iframe"
    )
    tab.type("deja ")
    eventually(lambda: tab.eval("heard"), "déjà ")


@in_both_browsers
@pytest.mark.parametrize("kind", ["textarea", "prosemirror"])
@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGSTOP], ids=["killed", "stopped"])
def test_a_host_that_dies_or_hangs_loses_no_key_and_accents_resume(tab, kind, blow):
    tab.mount(kind)
    tab.press("Deja la fen")
    tab.expect("Déjà la fen")
    host = tab.server_id()
    os.kill(host, blow)
    try:
        tab.type("etre est fermee. ", gap=0.01)
        eventually(lambda: aigu.strip(tab.text()), "Deja la fenetre est fermee. ")
        tab.expect("Déjà la fenêtre est fermée. ")
    finally:
        with suppress(ProcessLookupError):
            os.kill(host, signal.SIGKILL)
    assert tab.learned() == ()
