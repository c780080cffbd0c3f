"""French accents and ligatures: removing them, and putting them on typed letters."""

import re
import unicodedata
from collections.abc import Iterator

ACCENTED = "àâäçéèêëîïôöùûüÿ"
LIGATURES = {"œ": "oe", "æ": "ae", "Œ": "OE", "Æ": "AE"}
WRITTEN = ACCENTED + ACCENTED.upper() + "".join(LIGATURES)
"""Every letter that Aigu may put into a text."""

_DECOMPOSED = {unicodedata.normalize("NFD", letter) for letter in ACCENTED + ACCENTED.upper()}
_BARE = str.maketrans(
    {unicodedata.normalize("NFC", pair): pair[0] for pair in _DECOMPOSED} | LIGATURES
)
FOLDS = {
    bare: "".join(letter for letter in WRITTEN if letter.translate(_BARE) == bare)
    for bare in sorted({letter.translate(_BARE) for letter in WRITTEN})
}
"""What each bare letter, or pair, may stand for: "e" for "éèêë", "oe" for "œ"."""
_LETTER_WITH_MARK = re.compile("[A-Za-z][\u0300-\u0327](?![\u0300-\u036f])")
_CAPITAL_LIGATURE = re.compile("[ŒÆ](?=(.?))", re.DOTALL)
_LETTER = re.compile(".[\u0300-\u036f]*", re.DOTALL)


def strip(text: str) -> str:
    """Return `text` as a keyboard without French letters would have typed it."""
    if text.isascii():
        return text
    text = _CAPITAL_LIGATURE.sub(_untie_capital, text)
    text = _LETTER_WITH_MARK.sub(lambda m: m[0][0] if m[0] in _DECOMPOSED else m[0], text)
    return text.translate(_BARE)


def _untie_capital(match: re.Match[str]) -> str:
    letters = LIGATURES[match[0]]
    return letters.title() if match[1].islower() else letters


def respell(
    typed: str, form: str, *, capitals: bool = True, ligatures: bool = True, lacks: str = ""
) -> str:
    """Put the accents of the lower-case `form` on `typed`, its bare letters in any case.

    The letters in `lacks` are never written.
    """
    if typed.islower() and ligatures and not lacks:
        return form
    letters = []
    position = 0
    for letter in form:
        source = typed[position : position + len(LIGATURES.get(letter, letter))]
        position += len(source)
        cased = letter.upper() if source[0].isupper() else letter
        if len(source) == 2:
            # "OEuvre" has no ligature that would strip back to it.
            following = typed[position : position + 1]
            allowed = ligatures and strip(cased + following) == source + following
        else:
            allowed = capitals or source.islower()
        letters.append(cased if allowed and cased not in lacks else source)
    return "".join(letters)


def compose(text: str) -> str:
    """Return `text` with its combining accents joined to their letters."""
    return unicodedata.normalize("NFC", text)


def letter_edits(old: str, new: str) -> Iterator[tuple[int, int, str]]:
    """Yield start, end and replacement for each letter that differs between two spellings."""
    ours, theirs = _LETTER.findall(old), _LETTER.findall(new)
    offset = here = there = 0
    while here < len(ours):
        # A ligature on one side stands for two letters on the other.
        taken = 2 if theirs[there] in LIGATURES and ours[here] not in LIGATURES else 1
        given = 2 if ours[here] in LIGATURES and theirs[there] not in LIGATURES else 1
        before, after = "".join(ours[here : here + taken]), "".join(theirs[there : there + given])
        if before != after:
            yield offset, offset + len(before), after
        offset, here, there = offset + len(before), here + taken, there + given
