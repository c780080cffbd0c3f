"""The lines that the server has for a user who is typing, in English or in French."""

from dataclasses import dataclass

_FRENCH = {
    "Aigu learned “{word}”.": "Aigu a appris « {word} ».",
    "Aigu learned “{word}” in “{phrase}”.": "Aigu a appris « {word} » dans « {phrase} ».",
    "To forget: aigu words remove {word}": "Pour l’oublier : aigu words remove {word}",
    "Aigu will leave “{word}” as typed": "Aigu ne touchera plus à « {word} »",
    "Aigu will always write “{word}”": "Aigu écrira toujours « {word} »",
    "Aigu: the text changed meanwhile; try again": "Aigu : le texte vient de changer, réessayez",
    "Aigu: not saved, as this text is encrypted or private and the dictionary is not": (
        "Aigu : rien n’est enregistré, car ce texte est chiffré ou privé, et le dictionnaire non"
    ),
    "There is no word here": "Il n’y a pas de mot ici",
    "No word here has another spelling": "Aucun mot ici n’a d’autre orthographe",
    "Nothing changed: this text is read-only": "Rien n’a changé : ce texte est en lecture seule",
    "Nothing changed: there is no accent here": "Rien n’a changé : il n’y a pas d’accent ici",
    "Nothing changed: there is no word here": "Rien n’a changé : il n’y a pas de mot ici",
    "Nothing changed: this is not prose, but code, markup or an address": (
        "Rien n’a changé : ceci n’est pas du texte, mais du code, du balisage ou une adresse"
    ),
    "Nothing changed: this does not read as French": (
        "Rien n’a changé : ce texte ne semble pas être du français"
    ),
    "Nothing changed: no accent is missing here": "Rien n’a changé : il ne manque aucun accent ici",
}


@dataclass(frozen=True)
class Wording:
    """What a client said of its user at `initialize`."""

    locale: str = "en"
    shows_dictionary: bool = False
    """Whether the client has a page for the personal dictionary, so that no command is needed."""

    def say(self, line: str, word: str = "", phrase: str = "") -> str:
        """Return one of the English lines above, in the user's language, about `word`."""
        french = _FRENCH[line]
        return (french if self.locale.lower().startswith("fr") else line).format(
            word=word, phrase=phrase
        )
