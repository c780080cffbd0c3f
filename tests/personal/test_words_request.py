"""`aigu/words`, the options page's way to the personal dictionary."""

import pytest
from filelock import FileLock

from support import run


def words(client, **params):
    reply = client.request("aigu/words", params)
    return [f"{entry['kind']} {entry['word']}" for entry in reply["words"]]


def test_it_shares_the_dictionary_with_the_command(connect):
    client = connect()
    assert words(client) == []
    run("words", "add", "Zoé")
    assert words(client, add=" résumé ", kind="never") == ["always Zoé", "never resume"]
    assert run("words", "list").stdout.decode() == "always Zoé\nnever resume\n"
    assert words(client, remove="zoe") == ["never resume"]
    assert words(client, remove="absent") == ["never resume"]


def test_a_change_applies_to_the_next_word(connect):
    client = connect()
    page = client.open()
    words(client, add="deja", kind="never")
    assert page.type("Il a deja ete.\n") == "Il a deja été.\n"
    words(client, remove="deja")
    assert page.type("Il a deja ete.\n").endswith("Il a déjà été.\n")


def test_removing_a_row_leaves_the_others(connect, dictionary):
    dictionary.parent.mkdir(parents=True)
    dictionary.write_text("# mine\nlearned côte 2\nlearned côté 1\n")
    assert words(connect(), remove="côte") == ["learned côté"]
    assert "# mine" in dictionary.read_text()


def test_a_refusal_is_listed_and_stays_removed(connect, dictionary):
    client = connect()
    page = client.open()
    page.type("Voici Zebulone et ")
    page.replace(7, 8, "é")
    page.type("son chat. ")
    assert words(client) == ["learned Zébulone"]
    assert words(client, remove="Zébulone") == []
    client.leave()
    assert "Zébulone" not in dictionary.read_text()


@pytest.mark.parametrize(
    ("params", "cause"),
    [
        ({"add": "2 mots", "kind": "always"}, "one word"),
        ({"add": "a\nnever b", "kind": "always"}, "one word"),
        ({"add": "mot", "kind": "learned"}, "kind must be"),
        ({"add": "mot"}, "kind must be"),
        ({"add": "mot", "kind": "always", "remove": "mot"}, "not both"),
        ({"remove": 3}, "take a word"),
        (["mot"], "an object"),
    ],
)
def test_a_bad_request_changes_nothing(connect, dictionary, params, cause):
    assert cause in connect().ask("aigu/words", params)["error"]["message"]
    assert not dictionary.exists()


def test_a_change_that_cannot_be_saved_is_not_made(connect, dictionary):
    client = connect()
    dictionary.parent.mkdir(parents=True)
    with FileLock(f"{dictionary}.lock"):
        reply = client.ask("aigu/words", {"add": "Zoé", "kind": "always"})
    assert "another program is holding" in reply["error"]["message"]
    assert words(client) == []
    dictionary.write_text("# aigu personal dictionary, format 99\n")
    assert "needs a newer Aigu" in client.ask("aigu/words", {})["error"]["message"]
