"""`aigu/sync` and `aigu/kind`, as the plugins make them."""

import pytest

from aigu_server.editing.kinds import reason_to_stay_off
from stumbles import learned_words

ABOUT = {"language": "text", "path": ""}


def change(start, end, text, typed=True, **more):
    return {"start": start, "end": end, "text": text, "typed": typed, **more}


class Plugin:
    """Its text has no emoji, so that its offsets are units."""

    def __init__(self, connect, text="", about=ABOUT, **options):
        self.client = connect(can={"experimental": {"aiguSync": 3}}, **options)
        self.text, self.events = "", []
        self.change(0, 0, text, False)
        self.send(open=about, hold=True)

    def change(self, start, end, text, *typed, **more):
        self.text = self.text[:start] + text + self.text[end:]
        self.events.append(change(start, end, text, *typed, **more))

    def type(self, keys):
        self.change(len(self.text), len(self.text), keys)

    def ask(self, action, **more):
        self.events.append({"action": action, "cursor": len(self.text), **more})

    def send(self, **more):
        params = {"buffer": "b", "events": self.events, "cursor": len(self.text)}
        self.events = []
        return self.client.request("aigu/sync", params | more)

    def sync(self, **more):
        """Exchange messages until nothing is left, and return the replies."""
        replies = [self.send(**more)]
        while replies[-1]["edits"] or replies[-1].get("again"):
            for edit in replies[-1]["edits"]:
                assert self.text[edit["start"] : edit["end"]] == edit["old"]
                self.change(edit["start"], edit["end"], edit["text"], False)
            replies.append(self.send(keepLength=more.get("keepLength")))
        return replies

    def marked(self, reply, kind):
        return [self.text[mark["start"] : mark["end"]] for mark in reply["marks"] if mark[kind]]


def test_a_word_flashes_once_its_edit_is_reported(connect):
    plugin = Plugin(connect)
    plugin.type("sa soeur est deja ")
    asked, reported = plugin.sync()
    assert plugin.marked(asked, "flash") == []
    assert plugin.marked(reported, "flash") == ["sœur", "déjà"]
    assert plugin.marked(plugin.send(missed=True), "flash") == ["sœur", "déjà"]
    assert plugin.send()["marks"] == []


def test_an_underline_goes_when_its_word_is_edited(connect):
    plugin = Plugin(connect, settings={"doubtThreshold": 1})
    plugin.type("Il va la voir ")
    assert "la" in plugin.marked(plugin.sync()[0], "doubtful")
    plugin.change(7, 7, "i")
    assert {"start": 6, "end": 9, "doubtful": False, "flash": False} in plugin.send(cursor=8)[
        "marks"
    ]


def test_commands_wait_their_turn_and_follow_the_text(connect):
    plugin = Plugin(connect, "ete\n")
    plugin.type("sa soeur va a ")
    plugin.ask("cycle")
    plugin.ask("accent", range={"start": 0, "end": 3})
    plugin.change(0, 0, "Un bel ", False)
    plugin.type("Paris. ")
    plugin.sync()
    assert plugin.text == "Un bel été\nsa sœur va a Paris. "


def test_a_missed_command_is_sent_again_unless_it_was_overtaken(connect):
    plugin = Plugin(connect, "deja la fenetre")
    plugin.ask("accent")
    edits = plugin.send()["edits"]
    assert plugin.send()["edits"] == []
    assert plugin.send(missed=True)["edits"] == edits != []
    plugin.type("s")
    assert "changed meanwhile" in plugin.sync(missed=True)[0]["message"]
    assert plugin.text.endswith(" fenetres") and plugin.text.startswith("déjà")


def test_a_ligature_waits_while_the_length_must_stay(connect):
    plugin = Plugin(connect)
    plugin.type("sa soeur ainee ")
    assert plugin.sync(keepLength=True)[-1]["waiting"]
    assert plugin.text == "sa soeur aînée "
    plugin.sync()
    assert plugin.text == "sa sœur aînée "


def test_a_command_that_leaves_a_word_finishes_it(connect):
    plugin = Plugin(connect, "- ")
    plugin.type("acheter du cafe")
    assert plugin.send()["midWord"]
    plugin.change(17, 17, "\n- ", False)
    plugin.sync()
    assert plugin.text == "- acheter du café\n- "


def test_a_jump_that_writes_a_mirror_finishes_the_field(connect):
    plugin = Plugin(connect, " et ")
    plugin.change(0, 0, "Helene")
    plugin.send(cursor=6)
    plugin.change(10, 10, "Helene", False)
    plugin.sync()
    assert plugin.text == "Hélène et Helene"


def test_a_mirror_that_follows_an_edit_teaches_nothing(connect, dictionary):
    plugin = Plugin(connect, "Helene, ")
    plugin.type("Helene ")
    plugin.sync()
    for at, letter in [(3, "è"), (1, "é")]:
        plugin.change(at, at + 1, letter, False)
        plugin.sync()
    plugin.type("est partie. ")
    plugin.sync()
    plugin.client.request("shutdown", None)
    assert (plugin.text, learned_words(dictionary)) == ("Hélène, Hélène est partie. ", ())


def test_a_new_server_learns_from_past_events_what_was_typed(connect):
    plugin = Plugin(connect, "😀 ete deja tres tot")
    past = [change(7, 7, "deja "), change(12, 12, "tres ", False), change(17, 17, "tot")]
    plugin.events = [event | {"past": True} for event in past[:2]]
    assert plugin.send(hold=True)["edits"] == []
    plugin.events = [past[2] | {"past": True}, {"action": "settle", "cursor": 20, "past": True}]
    edits = plugin.send(cursor=20)["edits"]
    assert [(edit["start"], edit["text"]) for edit in edits] == [(18, "ô"), (10, "à"), (8, "é")]


def test_a_read_only_buffer_says_so(connect):
    plugin = Plugin(connect, "deja", ABOUT | {"readOnly": True})
    plugin.ask("accent")
    reply = plugin.send()
    assert (reply["edits"], "read-only" in reply["message"]) == ([], True)


@pytest.mark.parametrize(("version", "listed_as"), [(2, "changes"), (3, "events")])
def test_a_malformed_change_names_its_field(connect, version, listed_as):
    client = connect(can={"experimental": {"aiguSync": version}})
    for name, value in {"typed": None, "text": 1, "start": "top", "end": 7}.items():
        params = {"buffer": "b", "open": ABOUT, "cursor": 0}
        params[listed_as] = [change(0, 0, "a") | {name: value}]
        error = client.ask("aigu/sync", params)["error"]
        assert (error["code"], f'"{name}"' in error["message"]) == (-32602, True)
    error = client.ask("aigu/sync", params | {listed_as: 3})["error"]
    assert (error["code"], error["message"]) == (-32602, f'"{listed_as}" must be a list')


def test_a_buffer_that_lost_a_change_is_never_edited(connect):
    plugin = Plugin(connect)
    params = {"buffer": "b", "events": [change(0, 0, "deja ")], "cursor": 5}
    assert "error" in plugin.client.ask("aigu/sync", params | {"events": [change(9, 9, "a")]})
    assert "not open" in plugin.client.ask("aigu/sync", params)["error"]["message"]


@pytest.mark.parametrize(
    ("language", "path"),
    [
        ("", ""),
        ("", "/notes"),
        ("", "/a.adoc"),
        ("quarto", "/a.qmd"),
        ("rmd", "/a.Rmd"),
        ("", "/a.mdx"),
        ("", "/a.md.gpg"),
        ("html sgml text", "/a.html"),
    ],
)
def test_aigu_turns_itself_on_in_prose(language, path):
    assert reason_to_stay_off(language, path, "") is None


def test_aigu_says_why_it_stays_off(connect):
    client = connect(can={"experimental": {"aiguSync": 3}})
    assert client.capabilities["experimental"]["aiguFolds"]["oe"] == "œ"
    for about, reason in [
        ({"language": "python"}, "code"),
        ({"path": "/run", "opening": "#!/bin/sh\n"}, "code"),
        ({"path": "/a.xyz"}, "unknown"),
    ]:
        verdict = client.request("aigu/kind", about)
        assert (verdict["on"], reason in verdict["reason"]) == (False, True)
