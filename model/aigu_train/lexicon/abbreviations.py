"""The usual abbreviations of letters, forms and references."""

ABBREVIATIONS = {
    "janvier": ("janv",),
    "février": ("févr", "fév"),
    "avril": ("avr",),
    "juillet": ("juill", "juil"),
    "octobre": ("oct",),
    "novembre": ("nov",),
    "décembre": ("déc",),
    "adresse": ("adr",),
    "boulevard": ("boul",),
    "chapitre": ("chap",),
    "département": ("dép", "dépt"),
    "éditeur": ("éd",),
    "édition": ("éd",),
    "éditions": ("éd",),
    "électricité": ("élec",),
    "établissement": ("étab",),
    "fédération": ("féd",),
    "quantité": ("qté",),
    "réédition": ("rééd",),
    "référence": ("réf",),
    "références": ("réf",),
    "téléphone": ("tél",),
    "télécopie": ("téléc",),
}
"""Those with no accent are here so that a short word before a full stop is not taken for a sign."""
