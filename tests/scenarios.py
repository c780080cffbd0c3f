"""The typing that must come out the same in every editor. The keys are those of `stumbles`."""

import os
import signal
import time
from typing import NamedTuple

from stumbles import STUMBLES
from support import eventually

BARE = "L'eleve a deja pense a ca, et sa soeur a ete tres etonnee. "
ACCENTED = "L'élève a déjà pensé à ça, et sa sœur a été très étonnée. "


class Scenario(NamedTuple):
    steps: list
    """Keys, and functions of the editor."""
    text: str
    learned: tuple[str, ...] = ()
    opens: str = ""
    text_in_vim: str | None = None
    """There and in Neovim, undo takes back an insertion together with its accents."""


def at_30_ms_a_key(keys):
    def step(editor):
        for key in keys:
            editor.type(key)
            time.sleep(0.03)

    return step


def sees(text):
    return lambda editor: editor.expect(text)


def pastes(text):
    return lambda editor: editor.paste(text)


def undoes(editor):
    editor.type(editor.UNDO)
    editor.rest()


def undoes_all(editor):
    editor.undo_all()


def cycles(editor):
    editor.type(editor.CYCLE)
    editor.rest()


def asks(*command):
    def step(editor):
        editor.aigu(*command)
        editor.rest()

    return step


def kills_the_server(editor):
    os.kill(editor.server_id(), signal.SIGKILL)


def saves(keys, text):
    """Type and save at once. Editors differ on a last line end."""

    def step(editor):
        editor.type(keys + editor.SAVE)
        eventually(lambda: editor.path.read_bytes().rstrip(b"\r\n").decode(), text)

    return step


def keys(typed, text, *learned):
    return Scenario([typed], text, learned)


SCENARIOS = {
    "a sentence at 30 ms a key": Scenario([at_30_ms_a_key(BARE)], ACCENTED),
    "a sentence in one burst": keys(BARE, ACCENTED),
    "a paste": Scenario(
        ["Voila ", pastes("deja ete"), " tres tot, ", pastes("fenetre"), " ouverte. "],
        "Voilà deja ete très tôt, fenetre ouverte. ",
    ),
    "an undo": Scenario(
        ["Il a deja ", sees("Il a déjà "), undoes, "tres bien lu. "],
        "Il a deja très bien lu. ",
        text_in_vim="très bien lu. ",
    ),
    "undoing everything": Scenario(
        ["Therese dort ", sees("Thérèse dort "), undoes_all, "Therese lit. "], "Thérèse lit. "
    ),
    "the cycle key": Scenario(
        ["Il va a ", sees("Il va à "), cycles, "l'ecole. "], "Il va a l'école. ", ("a",)
    ),
    "an emoji before the word": Scenario(
        ["👩‍👩‍👧 deja 😀ete. "], "🇫🇷 ete 👩‍👩‍👧 déjà 😀été. ", opens="🇫🇷 ete "
    ),
    "CRLF": Scenario(
        ["tres tot.\n", saves("Il a deja ete", "un\r\ndeux très tôt.\r\nIl a déjà été")],
        "un\ndeux très tôt.\nIl a déjà été",
        opens="un\r\ndeux ",
    ),
    "a killed server": Scenario(
        ["Deja ", sees("Déjà "), kills_the_server, "la fenetre est fermee. "],
        "Déjà la fenêtre est fermée. ",
    ),
    "a save": Scenario([saves("Il a deja ete", "Il a déjà été")], "Il a déjà été"),
    "back into a word, to its last letter": keys(
        "il a deja v⌫⌫⌫a lu ce livre.\n", "il a déjà lu ce livre.\n"
    ),
    "back into a word with two accents": keys("il a ete v⌫⌫⌫e malade.\n", "il a été malade.\n"),
    "an ending typed again": keys("Une annee ⌫⌫⌫ee de plus.\n", "Une année de plus.\n"),
    "a word typed again": keys(f"la reponse {'⌫' * 8}reponse, enfin.\n", "la réponse, enfin.\n"),
    "a line typed again": keys(
        f"Helene est venue{'⌫' * 16}Helene est partie.\n", "Hélène est partie.\n"
    ),
    "an auxiliary put in, a sentence later": keys(
        "Il mange une pomme. ⇤→→→a ⇥Elle aussi.\n", "Il a mangé une pomme. Elle aussi.\n"
    ),
    "an auxiliary backspaced": keys(
        "Il a mange une pomme verte ⇤→→→→→⌫⌫⇥et une poire.\n",
        "Il mange une pomme verte et une poire.\n",
    ),
    "a slip mended outside the window": keys(
        f"il a deha lu ce long livre ⇤{'→' * 8}⌫j⇥hier.\n", "il a déjà lu ce long livre hier.\n"
    ),
    "a real spelling wins at once": keys(
        "il a marche ⌫⌫e vite.\n", "il a marche vite.\n", "marche"
    ),
    "a non-word wins the second time": keys(
        "une annee ⌫⌫⌫ee ⌫⌫⌫ee de plus.\n", "une annee de plus.\n"
    ),
} | {name: keys(typed, text, *learned) for name, (typed, text, learned) in STUMBLES.items()}

# These need the commands of an editor's plugin.
COMMAND_SCENARIOS = {
    "accents asked for after a strip": Scenario(
        [
            BARE,
            sees(ACCENTED),
            asks("strip", "paragraph"),
            sees(BARE),
            asks("accent", "paragraph"),
        ],
        ACCENTED,
    ),
    "accents asked for after undoing them": Scenario(
        [asks("accent", "buffer"), sees(ACCENTED), undoes, sees(BARE), asks("accent", "buffer")],
        ACCENTED,
        opens=BARE,
    ),
}
