"""Telling Windows-1252 from the older encodings of French, which put its letters elsewhere."""

import re

WINDOWS = "cp1252"
OLDER = {"mac-roman": "Mac Roman", "cp850": "the DOS code page 850"}

_SURE_SHARE = 0.75
_SIGNS = r"[«»…–—“”‘°€\xa0§£©®™•·½¼²]"


def _likely(small: str, capital: str, alone: str) -> re.Pattern[str]:
    """Return the pattern of each character beyond ASCII that stands where a writer would put it."""
    return re.compile(
        rf"(?<=[A-Za-z])[{small}](?![A-Z])|[{small}](?=[{small}]?[a-z])|(?<=[a-z][{small}])[{small}]"
        rf"|(?<!\w)[{capital}](?=[A-Za-z])|(?<=[A-Z])[{capital}](?![a-z])|(?<!\w)[{alone}](?!\w)"
        rf"|(?<=[A-Za-z])[‘’]|[…–—]|(?<![^\W_]){_SIGNS}|(?:(?<=\d)|(?<=\b[nN]))[°\xa0€]"
        rf"|{_SIGNS}(?![^\W_])"
    )


_FRENCH = _likely("àâçéèêëîïôùûüœ", "ÀÂÇÉÈÊËÎÏÔÙÛŒ", "àÀ")
_WESTERN = _likely("ß-öø-ÿœ", "À-ÖØ-ÞŒ", "àÀèÈéôÔ")
_WORD_OF_ITS_OWN = re.compile(r"\b(?:voilà|déjà|là|où|août|[cg]oût|sûr|noël)\b", re.IGNORECASE)


def _likeliness(sample: bytes, encoding: str) -> float:
    text = sample.decode(encoding, "replace")
    if encoding == WINDOWS:
        return len(_WESTERN.findall(text))
    # The DOS à is the ellipsis of Windows: only the word tells "voilà" from "voil…".
    return len(_FRENCH.findall(text)) + bool(_WORD_OF_ITS_OWN.search(text)) / 2


def older_encoding(sample: bytes, expected: str | None = None) -> str | None:
    """Return the older encoding in which a sample reads as French, better than in Windows-1252.

    The `expected` one need only read as well.
    """
    beyond_ascii = sum(byte > 0x7F for byte in sample)
    scores = {e: _likeliness(sample, e) for e in (expected, WINDOWS, *OLDER) if e}
    best = max(scores, key=scores.__getitem__)
    return best if best != WINDOWS and scores[best] >= _SURE_SHARE * beyond_ascii else None
