"""The extension's own lines, in English and in French. The menu's are in `registry/Addons.xcu`."""

from __future__ import annotations

_LINES = {
    "on": ("Aigu", "Aigu"),
    "off": ("Aigu: off", "Aigu : désactivé"),
    "not connected": ("Aigu: not connected", "Aigu : non connecté"),
    "doubts": ("Aigu is unsure of: {}", "Aigu hésite sur : {}"),
    "no server": (
        "The aigu program does not run, so no accents will appear. "
        "In a terminal, “aigu doctor” tells why.",
        "Le programme aigu ne fonctionne pas : les accents n’apparaîtront pas. "
        "Dans un terminal, « aigu doctor » en donne la raison.",
    ),
    "bad settings": (
        'The setting “Server” is ignored. It must look like {{"spelling": "1990"}}.',
        'Le réglage « Server » est ignoré. Il doit ressembler à {{"spelling": "1990"}}.',
    ),
    "read-only": (
        "Nothing changed: this text is read-only",
        "Rien n’a changé : ce texte est en lecture seule",
    ),
    "no text": (
        "Nothing changed: put the cursor in the document’s text first",
        "Rien n’a changé : placez d’abord le curseur dans le texte du document",
    ),
    "overtaken": (
        "Nothing changed: the text changed meanwhile; try again",
        "Rien n’a changé : le texte vient de changer, réessayez",
    ),
    "not taken": (
        "Nothing changed: Writer did not accept the accents here",
        "Rien n’a changé : Writer n’a pas accepté les accents ici",
    ),
}


def line(name: str, locale: str, detail: str = "") -> str:
    """Return a line in the language of LibreOffice's menus."""
    english, french = _LINES[name]
    return (french if locale.lower().startswith("fr") else english).format(detail)
