"""How people type: keys, the text that they must leave, and what may be learned from them.

⌫ is Backspace, ⌦ Delete and ⌧ erases the word before; ← and → move, ⇤ and ⇥ go to the line's ends.
"""

from typing import NamedTuple


class Stumble(NamedTuple):
    keys: str
    text: str
    learned: tuple[str, ...] = ()


STUMBLES = {
    "overshooting backspace": Stumble("Nous voila p⌫⌫⌫a partis. ", "Nous voilà partis. "),
    "half-accented on the way": Stumble("Un bel ete c⌫⌫⌫e commence. ", "Un bel été commence. "),
    "the same ending again": Stumble("une idee ⌫⌫⌫ee neuve. ", "une idée neuve. "),
    "a plural after all": Stumble("des fenetre ⌫s ouvertes. ", "des fenêtres ouvertes. "),
    "another word after all": Stumble("Il est tres ⌫⌫⌫op tard. ", "Il est trop tard. "),
    "a space too soon": Stumble("une pre ⌫sence utile. ", "une présence utile. "),
    "the user's accent stays": Stumble("un élev ⌫e tres sage. ", "un éleve très sage. "),
    "starting again by Backspace": Stumble(
        "Therese dort " + "⌫" * 13 + "Therese lit. ", "Thérèse lit. "
    ),
    "starting again word by word": Stumble("Therese dort ⌧⌧Therese lit. ", "Thérèse lit. "),
    "an auxiliary put in": Stumble(
        "Elle ferme la porte. ⇤→→→→→a ⇥Fin. ", "Elle a fermé la porte. Fin. "
    ),
    "an auxiliary taken out": Stumble(
        "Elle a ferme la porte du fond ⇤→→→→→⌦⌦⇥hier. ", "Elle ferme la porte du fond hier. "
    ),
    "a typo mended later": Stumble(
        "une fenwtre donne sur la rue du port ⇤" + "→" * 8 + "⌫e⇥ici. ",
        "une fenêtre donne sur la rue du port ici. ",
    ),
    "an ending added later": Stumble(
        "les eleve sont dans la cour du bas ⇤" + "→" * 9 + "s⇥ici. ",
        "les élèves sont dans la cour du bas ici. ",
    ),
    "another real spelling": Stumble(
        "Il a signe ⌫⌫e le bail. ", "Il a signe le bail. ", learned=("signe",)
    ),
    "a typo that was none": Stumble("Il a signe ⌫⌫⌫⌫gne le bail. ", "Il a signe le bail. "),
    "a bare name": Stumble(
        "Je vois Therese ⌫⌫⌫⌫⌫⌫erese et Therese. ",
        "Je vois Therese et Therese. ",
        learned=("Therese",),
    ),
    "a country retyped": Stumble("Il part en Coree ⌫⌫⌫ee demain. ", "Il part en Corée demain. "),
    "a non-word twice running": Stumble("une idee ⌫⌫⌫ee ⌫⌫⌫ee neuve. ", "une idee neuve. "),
}


def learned_words(dictionary):
    lines = dictionary.read_text().splitlines() if dictionary.exists() else []
    # A phrase, which has its word in brackets, only ever comes with that word's own entry.
    return tuple(line.split()[1] for line in lines if not line.startswith("#") and "[" not in line)
