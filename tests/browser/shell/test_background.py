"""The host's life, and who may ask what of the background script."""

import json

import pytest
from browsing import (
    ACCENTED,
    BARE,
    Page,
    button,
    own_page,
    stop_hosts,
    types,
    visit,
)

from browsers.chromium import ORIGIN
from support import eventually

pytestmark = pytest.mark.xdist_group("shell")


def test_one_host_serves_all_tabs(user, pages):
    stop_hosts(user)
    visit(user, pages)
    types(user, BARE, ACCENTED)
    started = user.hosts_started()
    other = Page(user, user.run(user.context.new_page()))
    other.goto(pages)
    other.eval("mount('input')")
    other.type("input", BARE)
    eventually(lambda: other.input_value("input"), ACCENTED)
    own_page(user, "options").wait_for_selector("#wordsNote:has-text('No words yet')")
    assert user.hosts_started() == started
    assert len(user.hosts()) == 1


def test_a_host_that_cannot_start_is_not_started_at_each_key(user, pages):
    launcher = user.home / "host"
    working = launcher.read_text()
    launcher.write_text(working.replace("exec ", "exit 1 # "))
    try:
        stop_hosts(user)
        before = len(user.hosts_started())
        visit(user, pages)
        user.type(BARE * 3, gap=0.03)
        eventually(lambda: button(user), ["Aigu is not connected", "!"])
        assert len(user.hosts_started()) - before < len(BARE)
        assert user.eval("field.text()") == BARE * 3
    finally:
        launcher.write_text(working)
    own_page(user, "welcome").shows("#state", "Ready")


def test_a_page_reaches_neither_the_extension_nor_the_host(user, pages):
    visit(user, pages)
    stop_hosts(user)
    before = user.hosts_started()
    assert user.eval("typeof chrome.runtime") == "undefined"
    assert user.eval(f"fetch('{ORIGIN}options.html').then(() => 'read', () => 'no')") == "no"
    user.eval(
        """{
          const init = { key: " ", data: " ", inputType: "insertText", bubbles: true };
          field.element.dispatchEvent(new KeyboardEvent("keydown", init));
          field.element.dispatchEvent(new InputEvent("beforeinput", init));
          document.execCommand("insertText", false, "deja ");
          postMessage({ kind: "words", change: { add: "Zoé", kind: "always" } }, "*");
        }"""
    )
    # The background answers in order, so it has by now seen whatever came before.
    for request in ({"kind": "words", "change": {}}, {"kind": "check"}):
        assert as_content_script(user, request) is None
    assert as_content_script(user, {"kind": "site"})["on"]
    assert user.hosts_started() == before
    assert user.eval("field.text()") == "deja "


def as_content_script(browser, message):
    """Return the background's answer to a message from the content script's world."""
    worlds = []
    session = browser.run(browser.context.new_cdp_session(browser.page))
    session.on("Runtime.executionContextCreated", lambda event: worlds.append(event["context"]))
    browser.run(session.send("Runtime.enable"))
    [world] = [world["id"] for world in worlds if world["origin"] + "/" == ORIGIN]
    expression = f"chrome.runtime.sendMessage({json.dumps(message)})"
    call = {"expression": expression, "contextId": world, "awaitPromise": True}
    outcome = browser.run(session.send("Runtime.evaluate", call | {"returnByValue": True}))
    assert "exceptionDetails" not in outcome
    return outcome["result"].get("value")


def test_a_key_wakes_a_sleeping_service_worker(user, pages):
    visit(user, pages)
    types(user, "Il est tres ", "Il est très ")
    for method in ("ServiceWorker.enable", "ServiceWorker.stopAllWorkers"):
        user.run(user.protocol.send(method))
    eventually(user.hosts, [])
    types(user, "pres du marche. ", "Il est très près du marché. ")
