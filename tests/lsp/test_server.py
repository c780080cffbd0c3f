import random
import subprocess
import sys

import pytest

import aigu
from lsp_client import CODECS, LITERALS

SENTENCE = "Il a déjà été à la fenêtre. "


def test_a_sentence_typed_key_by_key(connect):
    assert connect().open().type("Il a deja ete a la fenetre. ") == SENTENCE


@pytest.mark.parametrize(
    "habits", [{"batch": True}, {"full_text": True}, {"batch": True, "full_text": True}]
)
def test_clients_of_other_habits(connect, habits):
    page = connect().open("deja\r\n\r\nete", **habits)
    page.cursor = 6
    page.type("Il a deja ", drop=True)
    assert page.type("ete a la fenetre. ") == f"deja\r\n{SENTENCE}\r\nete"
    page.type("Tres ")
    page.replace(page.cursor - 3, page.cursor - 2, "e")
    assert "Tres tôt. " in page.type("tot. ")


@pytest.mark.parametrize("encoding", CODECS)
def test_edits_are_single_letters_in_the_agreed_encoding(connect, encoding):
    client = connect(encoding=encoding)
    assert client.capabilities["positionEncoding"] == encoding
    page = client.open("\x0c😀é\u2028 ")
    page.type("deja ", drop=True)
    edits = page.request("onTypeFormatting", position=page.at(page.cursor), ch=" ")
    assert edits == [
        {"range": page.span(6, 7), "newText": "é"},
        {"range": page.span(8, 9), "newText": "à"},
    ]


@pytest.mark.parametrize("encoding", CODECS)
def test_the_servers_document_follows_random_edits(connect, encoding):
    chance, page = random.Random(7), connect(encoding=encoding).open()
    for _ in range(300):
        places = [at for at in range(len(page.text) + 1) if page.text[at - 1 : at + 1] != "\r\n"]
        first = chance.randrange(len(places))
        start, end = places[first], places[min(first + chance.randrange(4), len(places) - 1)]
        page.replace(
            start, end, chance.choice([" fenetre ", "😀", "\n", "\r\n", "\x0c", "\x85", ""])
        )
    before = page.text
    page.apply(page.request("formatting"))
    assert page.text == aigu.restore(before) != before


def test_saving_settles_the_last_word(connect):
    page = connect().open()
    page.type("Il a deja ete")
    page.apply(page.request("willSaveWaitUntil", reason=1))
    assert page.text == "Il a déjà été"


def test_range_formatting(connect):
    page = connect().open("deja ete tres `tot`", language="markdown")
    page.apply(page.request("rangeFormatting", range=page.span(5, 19)))
    assert page.text == "deja été très `tot`"


def test_code_actions_need_no_client_code(connect, dictionary):
    client = connect()
    page = client.open("Il a deja ete a la cote.\n\nDeja.")
    actions = {
        a["title"]: a for a in page.request("codeAction", range=page.span(20, 20), context={})
    }
    assert {"Write “côte”", "Write “côté”", "Write “coté”"} < set(actions)
    page.apply(actions["Accent this paragraph"]["edit"]["changes"][page.uri])
    assert page.text == "Il a déjà été à la côte.\n\nDeja."
    client.request("workspace/executeCommand", actions["Never touch “cote”"]["command"])
    assert dictionary.read_text().endswith("never cote\n")
    assert page.type(" La cote bretonne. ").endswith("La cote bretonne. ")


def test_hover(connect):
    page = connect().open("Il va à la gare.")
    contents = page.request("hover", position=page.at(6))["contents"]
    assert contents["kind"] == "plaintext"
    first, second, reading = contents["value"].splitlines()
    assert (first[:3], second[:3], reading) == ("à: ", "a: ", "Read as ADP")


def test_hints(connect):
    client = connect(settings={"doubtThreshold": 1})
    page = client.open("Une fenetre.\n")
    page.type("La nuit ")
    [hint] = client.notification("textDocument/publishDiagnostics")["diagnostics"]
    assert (hint["range"], hint["code"], hint["severity"]) == (page.span(13, 15), "doubtful", 4)
    settings = {"aigu": {"missingAccents": True, "doubts": False, "doubtThreshold": None}}
    client.notify("workspace/didChangeConfiguration", {"settings": settings})
    [hint] = client.notification("textDocument/publishDiagnostics")["diagnostics"]
    assert (hint["range"], hint["message"]) == (page.span(4, 11), "Missing accent: fenêtre")
    client.notify("textDocument/didClose", page.name)
    assert client.notification("textDocument/publishDiagnostics")["diagnostics"] == []


@pytest.mark.parametrize("wrong", [{"window": "four"}, {"windwo": 4}, {"model": "/nowhere"}])
def test_a_wrong_setting_is_named_and_the_others_hold(connect, wrong):
    client = connect(settings={"ligatures": False, **wrong})
    message = client.notification("window/showMessage")["message"]
    assert next(iter(wrong)) in message
    assert client.open().type("sa soeur ainee ") == "sa soeur aînée "


def test_bad_messages_get_the_protocols_answer(connect):
    client = connect()
    page = client.open()
    for body, code in [
        (b"{oops", -32700),
        (b"\xff", -32700),
        (b"[]", -32600),
        (b'{"id": 1}', -32600),
    ]:
        client.write(body)
        assert client.reply()["error"]["code"] == code
    here = {"position": page.at(0)}
    for method, params, code in [
        ("textDocument/nothing", {}, -32601),
        ("textDocument/hover", None, -32602),
        ("textDocument/hover", {"textDocument": {"uri": "file:///other"}} | here, -32602),
        ("textDocument/hover", page.name | {"position": {"line": -1, "character": 0}}, -32602),
        ("workspace/executeCommand", {"command": "aigu.always", "arguments": ["a\nb"]}, -32803),
        ("initialize", {}, -32600),
    ]:
        assert client.ask(method, params)["error"]["code"] == code
    client.notify("textDocument/didChange", {"textDocument": {"uri": "file:///other"}})
    client.notify("$/cancelRequest", None)
    assert page.request("onTypeFormatting", position={"line": 9, "character": 9}, ch=" ") == []
    assert page.type(aigu.strip(SENTENCE)) == SENTENCE
    client.process.stdin.close()
    assert client.process.stderr.read() == b""


def test_a_document_that_lost_a_change_is_never_edited(connect):
    client = connect()
    page = client.open("deja")
    client.notify(
        "textDocument/didChange", page.name | {"contentChanges": [{"range": 3, "text": "x"}]}
    )
    assert "range" in client.notification("window/showMessage")["message"]
    assert "error" in client.ask("textDocument/formatting", page.name)


def test_a_long_request_can_be_cancelled_and_a_longer_one_is_refused(connect):
    client = connect()
    page = client.open("Il a deja ete a la fenetre. " * 30_000)
    client.notify("textDocument/formatting", page.name, id="long")
    client.notify("$/cancelRequest", {"id": "long"})
    assert client.reply()["error"]["code"] == -32800
    page.replace(0, 0, page.text)
    assert "1,000,000" in client.ask("textDocument/formatting", page.name)["error"]["message"]
    assert page.type("Deja ").endswith("Déjà ")


def test_life_cycle(connect):
    client = connect(start=False)
    assert client.ask("textDocument/hover", {})["error"]["code"] == -32002
    client.request("initialize", {})
    assert client.request("shutdown", None) is None
    assert client.ask("textDocument/hover", {})["error"]["code"] == -32600
    client.notify("exit", None)
    assert client.process.wait(30) == 0


def test_the_server_exits_when_its_editor_is_gone(connect):
    editor = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(100)"])
    client = connect(start=False)
    client.request("initialize", {"processId": editor.pid})
    editor.kill()
    editor.wait()
    assert client.process.wait(30) == 0


def test_pylsp(connect, tmp_path):
    source = 'ete = "deja"  # 😀 une fenetre\n# Please resume the general task.\n'
    (tmp_path / "code.py").write_text(source)
    client = connect(["pylsp"])
    page = client.open(source, (tmp_path / "code.py").as_uri(), "python")
    found = client.notification("textDocument/publishDiagnostics")["diagnostics"]
    [hint] = [diagnostic for diagnostic in found if diagnostic["source"] == "aigu"]
    [action] = page.request("codeAction", range=hint["range"], context={"diagnostics": [hint]})
    page.apply(action["edit"]["changes"][page.uri])
    assert page.text == source.replace("fenetre", "fenêtre")
    page.replace(0, 0, "# Il a deja vu cela.\n")
    [action] = page.request("codeAction", range=page.span(8, 8), context={"diagnostics": []})
    assert action["title"] == "Write “déjà”"


def test_an_undo_that_comes_before_the_editors_report_holds(connect):
    page = connect().open(full_text=True)
    page.type("Il a deja ", drop=True)
    page.replace(0, 0, "")
    assert page.type("ete la. ") == "Il a deja été là. "


def test_an_editor_without_action_literals_gets_commands(connect):
    client = connect(can={"workspace": {"applyEdit": True}})
    page = client.open("la cote")
    actions = {a["title"]: a for a in page.request("codeAction", range=page.span(4, 4), context={})}
    assert all(set(action) == {"title", "command", "arguments"} for action in actions.values())
    client.request("workspace/executeCommand", actions["Write “côte”"])
    page.apply(client.notification("workspace/applyEdit")["edit"]["changes"][page.uri])
    assert page.text == "la côte"
    stale = client.ask("workspace/executeCommand", actions["Write “côté”"])
    assert "changed" in stale["error"]["message"]


@pytest.mark.parametrize("command", ["aigu.always", "aigu.never"])
def test_a_failed_save_is_a_failure(connect, dictionary, command):
    dictionary.parent.parent.write_text("a file where the folder should be")
    reply = connect().ask("workspace/executeCommand", {"command": command, "arguments": ["Zoé"]})
    assert "not saved" in reply["error"]["message"]


def test_a_plugin_of_another_version_is_told_to_set_up_again(connect):
    client = connect(can={"experimental": {"aiguSync": 99}})
    assert "run `aigu setup` again" in client.notification("window/showMessage")["message"]


@pytest.mark.parametrize("uri", ["file:///notes.md.gpg", "file:///dev/shm/pass.x1/a1-bank.txt"])
def test_an_encrypted_document_teaches_nothing(connect, dictionary, uri):
    client = connect()
    page = client.open(uri=uri)
    assert page.type("`ete` chez Therese ") == "`ete` chez Thérèse "
    page.replace(11, 18, "Therese")
    assert page.type("ce soir. ") == "`ete` chez Therese ce soir. "
    actions = page.request("codeAction", range=page.span(12, 12), context={"diagnostics": []})
    assert [action["title"] for action in actions if "command" in action] == []
    client.leave()
    assert not dictionary.exists()


def test_a_pylsp_code_action_lexes_only_what_is_near(monkeypatch):
    from types import SimpleNamespace

    from aigu.markup.code import CodeScanner
    from aigu_server import pylsp_plugin

    config = SimpleNamespace(plugin_settings=lambda *_, **__: {})
    source = "ete = 1  # Une ligne de plus\n" * 3000
    document = SimpleNamespace(uri="file:///long.py", path="/long.py", source=source)
    assert pylsp_plugin.pylsp_lint(config, document) == []
    scan, lexed = CodeScanner.scan, []
    monkeypatch.setattr(
        CodeScanner, "scan", lambda *given: lexed.append(given[3] - given[2]) or scan(*given)
    )
    document.source += "# deja\n"
    place = {"line": 3000, "character": 3}
    [action] = pylsp_plugin.pylsp_code_actions(config, document, {"start": place, "end": place})
    assert action["title"] == "Write “déjà”"
    assert sum(lexed) < len(source) / 5


@pytest.mark.parametrize("can", [LITERALS, {"workspace": {"applyEdit": True}}])
def test_never_touch_takes_the_accents_off_the_word(connect, dictionary, can):
    client = connect(can=can)
    page = client.open("Il voit Hélène.")
    actions = {a["title"]: a for a in page.request("codeAction", range=page.span(9, 9), context={})}
    never = actions["Never touch “Helene”"]
    client.request("workspace/executeCommand", never["command"] if can is LITERALS else never)
    edit = (never if can is LITERALS else client.notification("workspace/applyEdit"))["edit"]
    page.apply(edit["changes"][page.uri])
    assert page.text == "Il voit Helene."
    assert dictionary.read_text().endswith("never Helene\n")


def test_an_action_outranks_a_refusal_and_formatting_does_not(connect):
    page = connect().open()
    page.type("Il a deja ")
    page.replace(5, 9, "deja")
    assert page.request("formatting") == []
    actions = {a["title"]: a for a in page.request("codeAction", range=page.span(0, 0), context={})}
    page.apply(actions["Accent this paragraph"]["edit"]["changes"][page.uri])
    assert page.text == "Il a déjà "
