"""What every plugin must do, beyond the table of `scenarios`."""

import os
import random
import signal
import sys
import time

import pytest

import aigu
from editors import EDITORS, SLOW_SERVER
from stumbles import learned_words
from support import eventually

pytestmark = pytest.mark.parametrize("launch", EDITORS, indirect=True)


def test_a_burst_before_the_server_is_up_then_more_in_mid_line(launch):
    editor = launch("😀 deja ")
    editor.type("L'eleve a deja pense a sa soeur.\nIl a ete la. ")
    editor.expect("😀 deja L'élève a déjà pensé à sa sœur.\nIl a été là. ")
    editor.type(editor.LINE_START + "Voila ")
    editor.expect("😀 deja L'élève a déjà pensé à sa sœur.\nVoilà Il a été là. ")
    editor.type("😀 l'ete. ")
    editor.expect("😀 deja L'élève a déjà pensé à sa sœur.\nVoilà 😀 l'été. Il a été là. ")


def test_pastes_addresses_and_corrections_stay(launch):
    editor = launch()
    editor.paste("deja")
    editor.type(" voila resume.")
    editor.expect("deja voilà résumé.")
    editor.type("pdf")
    editor.expect("deja voilà resume.pdf")
    editor.type(" a cote de ca ")
    editor.expect("deja voilà resume.pdf à côté de ça ")
    for _ in range(2):
        editor.type(editor.BACKSPACE * 3 + "ca ")
        editor.rest()
    editor.type("tres tot. ")
    editor.expect_still("deja voilà resume.pdf à côté de ca très tôt. ")


def test_cycling_is_the_users_decision(launch):
    editor = launch()
    editor.type("Il habite a cote ")
    editor.expect("Il habite à côté ")
    seen = set()
    for _ in range(4):
        before = editor.text()
        editor.type(editor.CYCLE)
        eventually(lambda before=before: editor.text() != before, True)
        seen.add(editor.text().split()[-1])
    assert seen == {"cote", "côte", "coté", "côté"}
    editor.type(editor.CYCLE_SECOND)
    editor.expect("Il habite a côté ")
    editor.type("de l'ecole. ")
    editor.expect_still("Il habite a côté de l'école. ")


def test_commands(launch, dictionary):
    editor = launch("deja ete\n\nune fenetre")
    for action, scope, text in [
        ("accent", "paragraph", "deja ete\n\nune fenêtre"),
        ("accent", "buffer", "déjà été\n\nune fenêtre"),
        ("strip", "paragraph", "déjà été\n\nune fenetre"),
        ("strip", "buffer", "deja ete\n\nune fenetre"),
    ]:
        editor.aigu(action, scope)
        editor.expect(text)
    editor.type(" de Zorglébec")
    editor.aigu("always")
    eventually(dictionary.exists, True)
    editor.type(" et Zorglebec ")
    editor.expect("deja ete\n\nune fenetre de Zorglébec et Zorglébec ")
    assert dictionary.read_text().endswith("N times\nalways Zorglébec\n")


def test_never_takes_the_accents_off_the_word(launch, dictionary):
    editor = launch()
    editor.type("Voila Therese ")
    editor.expect("Voilà Thérèse ")
    editor.aigu("never")
    editor.expect("Voilà Therese ")
    editor.type("et Therese. ")
    editor.expect_still("Voilà Therese et Therese. ")
    assert dictionary.read_text().endswith("never Therese\n")


def test_a_command_that_changes_nothing_says_why(launch):
    editor = launch("https://exemple.fr/deja/ete")
    editor.aigu("accent", "buffer")
    eventually(lambda: "this is not prose" in editor.messages(), True)
    editor.aigu("strip", "buffer")
    eventually(lambda: "there is no accent here" in editor.messages(), True)
    assert editor.text() == "https://exemple.fr/deja/ete"


def test_a_doubtful_word_is_underlined_until_the_user_decides(launch):
    emacs = {"setup": "(setq aigu-settings '(:doubtThreshold 1))"}
    editor = launch(emacs=emacs, others={"settings": {"doubtThreshold": 1}})
    editor.type("Il va la voir ")
    eventually(lambda: list(map(aigu.strip, editor.underlined())), ["la"])
    editor.type(editor.CYCLE)
    eventually(editor.underlined, [])


def test_a_missing_server_is_told_once(launch):
    editor = launch(command=["no-such-aigu"])
    editor.type("deja ete. ")
    editor.expect("deja ete. ")
    editor.type("tres tot. ")
    editor.expect("deja ete. tres tot. ")
    assert editor.status() == "Aigu[missing]"
    [complaint] = [line for line in editor.messages().splitlines() if "no-such-aigu" in line]
    assert "command" in complaint or "cmd" in complaint, "It does not name the setting."


@pytest.mark.parametrize("fate", [signal.SIGKILL, signal.SIGSTOP])
def test_a_killed_or_hung_server_is_replaced_and_catches_up(launch, fate):
    editor = launch(emacs={"setup": "(setq aigu-timeout 3)"}, others={"timeout": 3000})
    editor.type("Deja ")
    editor.expect("Déjà ")
    editor.rest()
    first = editor.server_id()
    os.kill(first, fate)
    # More than a pipe holds. Vim 9.2 takes minutes to paste that as one line.
    filler = ("deja ete " * 10 + "\n") * 2000
    editor.paste(filler)
    editor.type("la fenetre. ")
    eventually(lambda: aigu.strip(editor.text()), f"Deja {filler}la fenetre. ")
    editor.expect(f"Déjà {filler}la fenêtre. ")
    assert editor.server_id() != first


def test_off_means_off(launch):
    editor = launch(command=[*SLOW_SERVER, "1"])
    eventually(editor.status, "Aigu")
    editor.type("deja ")
    editor.turn_off()
    eventually(editor.status, "")
    text = editor.text()
    editor.type("ete ")
    time.sleep(1.2)
    assert (editor.text(), editor.server_id()) == (text + "ete ", None)


# It looks for races, so one failure counts.
@pytest.mark.flaky(reruns=0)
def test_random_typing_with_late_replies_differs_only_by_accents(launch):
    """Every change that is not the user's key is compared with the text just before it."""
    editor = launch(command=[*SLOW_SERVER, "0.05"])
    editor.watch_replies()
    eventually(editor.status, "Aigu")
    chance = random.Random(10)
    words = ["ete ", "deja ", "a ", "la ", "soeur ", "l'eleve", ". ", "😀", "\n", "é", " "]
    moves = [
        editor.BACKSPACE,
        editor.BACKSPACE * 3,
        editor.UNDO,
        editor.LINE_START,
        editor.LINE_END,
        editor.CYCLE,
    ]
    # On a busy machine, keys overtake more of the replies.
    for _ in range(4):
        for _ in range(250):
            editor.type(chance.choice(words if chance.random() < 0.7 else moves))
            time.sleep(chance.random() / 50)
        editor.rest()
        changes = [(before, after) for before, after in editor.replies() if before != after]
        if len(changes) > 10:
            break
    assert len(changes) > 10
    assert all(aigu.strip(before) == aigu.strip(after) for before, after in changes)
    editor.type(editor.LINE_END + "\nUne fenetre. ")
    eventually(lambda: "Une fenêtre. " in editor.text(), True)


def test_a_reload_teaches_nothing(launch, dictionary):
    editor = launch()
    editor.press("Je vois Therese ici. ")
    editor.expect("Je vois Thérèse ici. ")
    editor.type(editor.SAVE)
    eventually(lambda: editor.path.exists() and "Thérèse" in editor.path.read_text(), True)
    editor.rest()
    editor.path.write_text("Je vois Therese ici. ")
    editor.reload()
    editor.expect("Je vois Therese ici. ")
    editor.press("⇥Therese lit. ")
    editor.rest()
    assert editor.text().startswith("Je vois Therese ici. ")
    assert learned_words(dictionary) == ()


def test_a_failed_save_is_told_as_one(launch, dictionary):
    dictionary.parent.parent.write_text("a file where the folder should be")
    editor = launch("Zorglébec")
    editor.aigu("always")
    eventually(lambda: "not saved" in editor.messages(), True)
    assert "will always" not in editor.messages()


def test_a_server_of_another_version_says_to_set_up_again(launch):
    newer = "from aigu_server import cli; from aigu_server.lsp import server;"
    newer += "server.PROTOCOL_VERSIONS = (99,); cli.main()"
    editor = launch(command=[sys.executable, "-c", newer, "serve"])
    eventually(lambda: "differ; run `aigu setup" in editor.messages(), True)
