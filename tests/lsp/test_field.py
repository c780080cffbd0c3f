import random
import subprocess
import sys
from types import SimpleNamespace

import pytest

from aigu import strip
from aigu_server.editing.workspace import Workspace
from aigu_server.lsp import fields
from aigu_server.settings import Settings
from field_client import TextField
from lsp_client import CODECS
from scenarios import SCENARIOS
from stumbles import learned_words
from support import ROOT

# The others need a file or a process, which a field has not.
NOT_FOR_A_FIELD = ("CRLF", "a killed server", "a save")


@pytest.fixture
def server(dictionary):
    """The request's handler with no process around it, as starting one is most of a test's time."""
    handlers, news = {}, []
    workspace = Workspace(Settings(), dictionary, news.append, news.append)
    fields.FieldFeatures(SimpleNamespace(handle=handlers.__setitem__), workspace, "utf-16")

    def learned():
        workspace.learn_all(unfinished_too=True)
        workspace.memory.save(patience=5)
        return learned_words(dictionary)

    return SimpleNamespace(
        encoding="utf-16",
        request=lambda method, params: handlers[method](params),
        workspace=workspace,
        learned=learned,
    )


@pytest.mark.parametrize("name", [name for name in SCENARIOS if name not in NOT_FOR_A_FIELD])
def test_scenario(server, name):
    scenario = SCENARIOS[name]
    field = TextField(server, scenario.opens)
    for step in scenario.steps:
        field.press(step) if isinstance(step, str) else step(field)
    assert (field.value, server.learned()) == (scenario.text, scenario.learned)


def test_the_manuals_client():
    script = ROOT / "scripts" / "field_client.py"
    assert f"```python\n{script.read_text()}```" in (ROOT / "docs/dev/clients.md").read_text()
    keys = "😀 l'eleve a deja pense a sa soeur"
    output = subprocess.check_output([sys.executable, "-X", "utf8", script], input=keys.encode())
    assert output.decode() == "😀 l'élève a déjà pensé à sa sœur\n"


@pytest.mark.parametrize("encoding", CODECS)
def test_offsets_are_in_the_agreed_units(connect, encoding):
    field = TextField(connect(encoding=encoding, settings={"doubtThreshold": 1}), "😀é deja ")
    assert field.press("Il va la voir en ete. ") == "😀é deja Il va la voir en été. "
    assert "la" in field.words(field.reply["doubts"])


def test_the_cursor_tells_which_of_two_equal_words_was_typed(server):
    field = TextField(server, "deja deja ")
    field.cursor = 5
    field.change(5, 5, "deja ")
    assert field.value == "deja déjà deja "


def test_only_what_ends_at_the_cursor_was_typed(server):
    """As when someone else writes in a shared document."""
    for between in ("Voici.\n", "Une fenetre.\n" * 400):
        field = TextField(server, between, name=str(len(between)))
        field.splice(0, 0, "deja ete ")
        field.press("Oui, tres tot. ")
        assert field.value == f"deja ete {between}Oui, très tôt. "


def test_a_lost_reply_is_made_up_for_at_the_next_key(server):
    field = TextField(server)
    field.splice(0, 0, "deja ")
    assert field.ask(typed=True)["edits"]
    assert field.press("l") == "déjà l"


def test_a_field_that_refuses_edits_is_not_asked_for_ever(server):
    field = TextField(server)
    field.splice(0, 0, "deja ")
    assert field.ask(typed=True)["edits"]
    assert field.ask()["edits"] == []


def test_edits_need_not_be_reported_before_the_next_key(server):
    field = TextField(server)
    for key in "L'eleve a deja pense a sa soeur. ":
        field.splice(field.cursor, field.cursor, key)
        field.apply(field.ask(typed=True)["edits"])
    assert (field.value, server.learned()) == ("L'élève a déjà pensé à sa sœur. ", ())


def test_a_new_server_goes_on(connect):
    field = TextField(connect())
    field.press("Il a deja ")
    field.client = connect()
    assert field.press("bien ete la. ") == "Il a déjà bien été là. "


def test_leaving_a_word_finishes_it(server):
    field = TextField(server, "Bonjour, ")
    assert field.press("un cafe←") == "Bonjour, un cafe"
    assert field.press("⇤") == "Bonjour, un café"


def test_a_pause_leaves_a_word_that_is_being_mended(server):
    field = TextField(server)
    field.press("Il a deja")
    field.send(action="pause")
    assert (field.value, field.reply["waiting"]) == ("Il a déjà", False)
    field.press("⌫")
    field.send(action="pause")
    assert (field.value, field.reply["waiting"]) == ("Il a déj", True)


def test_only_settling_edits_just_after_an_undo(server):
    field = TextField(server)
    field.press("un cafes")
    field.splice(7, 8, "")
    field.send(undo=True)
    for action, text in [("pause", "un cafe"), ("leave", "un cafe"), ("settle", "un café")]:
        field.send(action=action)
        assert field.value == text


def test_what_is_due_waits_while_the_field_holds(server):
    field = TextField(server, hold=True)
    assert field.press("deja ete ") == "deja ete "
    field.send(hold=False)
    assert field.value == "déjà été "


@pytest.mark.parametrize("keys", ["Je vois Therese", "Je vois Thereses ⌫⌫"])
@pytest.mark.parametrize("by_letter", [False, True])
def test_edits_told_ahead_are_aigus_own(server, keys, by_letter):
    field = TextField(server, ahead=True)
    assert field.press(keys).endswith("e")
    ahead = field.reply["ahead"]
    for edits in ([edit] for edit in ahead) if by_letter else [ahead]:
        field.apply(edits)
        field.ask()
    assert (field.value, server.learned()) == ("Je vois Thérèse", ())


def test_an_ordinary_edit_is_not_taken_for_those_told_ahead(server):
    field = TextField(server, ahead=True)
    field.splice(0, 0, "Il a deja ete")
    field.apply(field.ask(typed=True)["edits"])
    reply = field.ask()
    assert (field.value, reply["edits"], reply["waiting"]) == ("Il a déjà ete", [], True)
    field.apply(reply["ahead"])
    assert field.value == "Il a déjà été"


def test_a_held_round_outlives_the_report_of_an_earlier_edit(server):
    field = TextField(server, ahead=True)
    field.splice(0, 0, "Il a deja e")
    edits = field.ask(typed=True)["edits"]
    field.splice(11, 11, "te tres tot. ")
    field.ask(typed=True, hold=True)
    field.apply(edits)
    field.send()
    assert field.value == "Il a déjà été très tôt. "


@pytest.mark.parametrize("seed", range(3))
def test_a_client_that_lags_at_random_loses_no_accent(server, seed):
    """Keys come in bursts, and replies are held, dropped or made late. Enter comes at the end."""
    chance = random.Random(seed)
    accented = "Très tôt, déjà, sa sœur ferme la fenêtre de l'école. Voilà un café après la réunion"
    for number in range(20):
        field, keys, late = TextField(server, name=number, ahead=True), strip(accented), []
        while keys:
            burst = chance.choice([1, 1, 2, 5, 12])
            field.splice(field.cursor, field.cursor, keys[:burst])
            keys = keys[burst:]
            edits = field.ask(typed=True, hold=chance.random() < 0.3)["edits"]
            if due := edits or late:
                late = due if chance.random() < 0.5 else []
                if not late and chance.random() < 0.8:
                    field.apply(due)
                    field.send()
        field.send()
        field.apply(field.reply["ahead"])
        assert (field.value, field.send(action="settle")["edits"]) == (accented, [])
    assert server.learned() == ()


def test_looking_ahead_changes_nothing(server):
    keys = "il a marche ⌫⌫e vite a la reunion de Zoé, ou est Helene. "
    plain, looking = TextField(server, private=True), TextField(server, "", "b", private=True)
    looking.always["ahead"] = True
    assert looking.press(keys) == plain.press(keys) != keys


def test_a_correction_outlives_the_sending_of_a_chat_message(server):
    field = TextField(server)
    field.press("Merci Therese ⌫⌫⌫⌫⌫⌫erese" + field.SAVE)
    field.change(0, len(field.value), "", typed=False)
    assert server.learned() == ("Therese",)


def test_a_private_change_is_never_learned(server):
    field = TextField(server)
    field.press("Merci Therese ")
    field.value = "Merci Therese "
    field.send(private=True)
    assert (field.press("pour tout. "), server.learned()) == ("Merci Therese pour tout. ", ())
    assert "not saved" in field.send(action="always", private=True)["message"]


@pytest.mark.parametrize(
    ("keys", "rewritten", "text"),
    [
        ("Voici Helane", "Voici Helene", "Voici Helene ici. "),
        ("Voici Helenes", "Voici Helene", "Voici Helene ici. "),
        ("Voici Hel ene", "Voici Helene", "Voici Helene ici. "),
        ("Voici helene", "Voici Helene", "Voici Hélène ici. "),
        ("Voici l'eleve", "Voici l’eleve", "Voici l’élève ici. "),
    ],
)
def test_a_word_that_a_page_made_was_not_typed(server, keys, rewritten, text):
    field = TextField(server)
    field.press(keys)
    field.value, field.cursor = rewritten, len(rewritten)
    field.send(private=True)
    assert field.press(" ici. ") == text


def test_picking_a_listed_spelling_is_learned(server):
    field = TextField(server)
    field.press("Merci Therese")
    field.press(field.SAVE)
    listed = field.send(action="spellings")["spellings"]
    assert (field.words([listed]), listed["spellings"][0]) == (["Thérèse"], "Thérèse")
    assert "Therese" in listed["spellings"]
    field.change(6, 13, "Therese", typed=False)
    assert server.learned() == ("Therese",)


def test_never_from_the_list_of_spellings_makes_one_entry(server):
    field = TextField(server)
    field.press("Merci Therese" + field.SAVE)
    field.send(action="spellings")
    field.send(action="never")
    assert (field.press(" pour tout. "), server.learned()) == (
        "Merci Therese pour tout. ",
        ("Therese",),
    )


def test_a_command_outranks_a_refusal(server):
    field = TextField(server, "La fenêtre est déjà fermée.")
    for action, text in 2 * [
        ("strip", "La fenetre est deja fermee."),
        ("accent", "La fenêtre est déjà fermée."),
    ]:
        field.send(action=action)
        assert field.value == text
    field.press(field.UNDO)
    field.send(action="accent", range={"start": 3, "end": 10})
    assert (field.value, server.learned()) == ("La fenêtre est deja fermee.", ())


@pytest.mark.parametrize(
    ("text", "action", "reason"),
    [
        ("12 + 3", "accent", "no word"),
        ("`deja ete`", "accent", "not prose"),
        ("Please resume the general task of the day before it is too late.", "accent", "French"),
        ("Il est déjà là.", "accent", "no accent is missing"),
        ("Il est ici.", "strip", "no accent"),
        ("Bonjour, maman", "cycle", "another spelling"),
    ],
)
def test_a_command_that_changes_nothing_says_why(server, text, action, reason):
    reply = TextField(server, text, language="markdown").send(action=action)
    assert (reply["edits"], reason in reply["message"]) == ([], True)


def test_accenting_a_whole_field_spares_quoted_mail(server):
    field = TextField(server, "> deja vu\nOui, deja.\n-- \nHelene, a la regie")
    field.send(action="accent")
    assert field.value == "> deja vu\nOui, déjà.\n-- \nHelene, a la regie"


def test_forgotten_fields_are_dropped(server, monkeypatch):
    first = TextField(server, name="first")
    for number in range(2 * fields.MAX_FIELDS):
        TextField(server, name=number)
        first.press("a")
    assert len(server.workspace.buffers) == fields.MAX_FIELDS
    server.request("aigu/field", {"id": "first", "action": "close"})
    assert len(server.workspace.buffers) == fields.MAX_FIELDS - 1
    monkeypatch.setattr(fields, "FORGOTTEN_AFTER_SECONDS", 0)
    TextField(server)
    assert len(server.workspace.buffers) == 1


def test_a_malformed_request_names_the_parameter_and_changes_nothing(connect):
    field = TextField(connect())
    field.press("deja")
    right = {"id": "note", "text": "other", "cursor": 1, "typed": True}
    wrongs = {"id": None, "text": 3, "cursor": 6, "typed": None, "action": "fly", "range": []}
    for name, value in (wrongs | {"language": "nosuch", "hold": 1, "count": "2"}).items():
        error = field.client.ask("aigu/field", right | {name: value})["error"]
        assert (error["code"], f'"{name}"' in error["message"]) == (-32602, True)
    huge = field.client.ask("aigu/field", right | {"text": "a" * 1_000_001})
    assert "1,000,000" in huge["error"]["message"]
    assert field.press(" ") == "déjà "


def test_a_french_user_is_told_in_french(connect):
    client = connect(start=False)
    can = {"experimental": {"aiguWords": True}}
    client.request("initialize", {"locale": "fr-CA", "capabilities": can})
    field = TextField(client)
    assert field.send(action="strip")["message"].startswith("Rien n’a changé")
    field.press("Merci Therese ⌫⌫⌫⌫⌫⌫erese pour ")
    news = client.notification("window/showMessage")["message"]
    assert news.split() == ["Aigu", "a", "appris", "«", "Therese", "»."]
