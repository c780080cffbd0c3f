"""Mending accents that were destroyed on the way: turned into `?`, or cut down to seven bits."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, product

from aigu.text.letters import respell, strip
from aigu.words.lexicon import Lexicon, Spelling

_LOST = "?\ufffd"
_SEVEN_BITS = {chr(ord(letter) & 0x7F): letter for letter in "àâçéèêëîïôùû"}
_WORD = re.compile(r"(?<![\w?\ufffd])[A-Za-z?\ufffd`{]{1,40}(?![\w?\ufffd])")
_BASES = ("e", "a", "i", "o", "u", "c", "oe")
_GOES_ON = re.compile(r"[,.;:)-]| [a-z0-9(]")
_INVERSION = re.compile(r" (?:\w+ )?\w+-(?:t-)?(?:il|elle|je|on)")
_MOST_DAMAGED_LETTERS = 4
_CLEAR_MAJORITY = 10


def mend(text: str, prose: str, lexicon: Lexicon, written: Callable[[str], str]) -> tuple[str, str]:
    """Return a text and its prose view, mending each damaged word that has one clear reading."""
    mended = {}
    lone = []
    for word in _WORD.finditer(prose):
        if text[word.start() : word.end()] != word[0]:
            continue
        goes_on = bool(_GOES_ON.match(prose, word.end()))
        if word[0] in ("?", "`", "\ufffd", "\ufffd\ufffd"):
            if prose[word.start() - 1 : word.start()].isspace() or "\ufffd" in word[0]:
                lone.append((word, goes_on))
        elif fixed := _mend_lost(word[0], lexicon, goes_on) or _mend_seven_bits(word[0], lexicon):
            mended[word.span()] = fixed
    signs = {"?" if "?" in text[start:end] else "`" for start, end in mended} | {"\ufffd"}
    for word, goes_on in lone:
        # French sets a real question mark apart too.
        is_word = prose[word.end() : word.end() + 1] == " " and not _INVERSION.match(
            prose, word.end()
        )
        if word[0][0] in signs and is_word and (goes_on or word[0] == "`"):
            mended[word.span()] = "à"
    mended = {span: written(word) for span, word in mended.items()}
    return _replaced(text, mended), _replaced(prose, mended)


def _replaced(text: str, words: dict[tuple[int, int], str]) -> str:
    parts: list[str] = []
    done = 0
    for (start, end), word in sorted(words.items()):
        parts += text[done:start], word
        done = end
    return "".join(parts) + text[done:]


def _mend_lost(word: str, lexicon: Lexicon, goes_on: bool) -> str | None:
    stem = word.rstrip("?")
    if not any(sign in word for sign in _LOST) or not word.strip(_LOST):
        return None
    if (
        stem != word
        and stem.isalpha()
        and not goes_on
        and any(s.readings for s in lexicon.spellings(stem.lower()))
    ):
        return None
    # A letter's two UTF-8 bytes may each have become a sign, and a last "?" may be a real one.
    halved = re.sub(f"([{_LOST}])\\1", r"\1", word)
    for damaged, rest in dict.fromkeys([(word, ""), (halved, ""), (word.removesuffix("?"), "?")]):
        if fixed := _clear_choice(damaged, _filled(damaged.lower(), lexicon)):
            return fixed + rest
    return None


def _filled(word: str, lexicon: Lexicon) -> Iterator[Spelling]:
    pieces = re.split(f"[{_LOST}]", word)
    if not 1 < len(pieces) <= _MOST_DAMAGED_LETTERS + 1:
        return
    pattern = re.compile("[^a-z]".join(map(re.escape, pieces)))
    for bases in product(_BASES, repeat=len(pieces) - 1):
        key = "".join(piece + base for piece, base in zip(pieces, (*bases, ""), strict=True))
        yield from (s for s in lexicon.spellings(key) if s.readings and pattern.fullmatch(s.form))


def _mend_seven_bits(word: str, lexicon: Lexicon) -> str | None:
    lowered = word.lower()
    if len(word) < 3 or any(sign in word for sign in _LOST) or lexicon.spellings(lowered):
        return None
    places = [at for at, letter in enumerate(lowered) if letter in _SEVEN_BITS]
    # A capital may open a name, which must then be very like a common word.
    fewest_uses = 1 if word == lowered else 200
    found = []
    for count in range(1, (_MOST_DAMAGED_LETTERS if len(places) < 10 else 2) + 1):
        for chosen in combinations(places, count):
            form = "".join(_SEVEN_BITS[c] if at in chosen else c for at, c in enumerate(lowered))
            spellings = lexicon.spellings(strip(form))
            found += [
                s
                for s in spellings
                if s.form == form and s.readings and s.occurrences >= fewest_uses
            ]
    return _clear_choice(word, found)


def _clear_choice(damaged: str, found: Iterable[Spelling]) -> str | None:
    ranked = sorted(found, key=lambda spelling: -spelling.occurrences)
    if not ranked:
        return None
    best = ranked[0]
    rivals = [s for s in ranked[1:] if s.occurrences * _CLEAR_MAJORITY >= best.occurrences]
    key = strip(best.form)
    if any(strip(rival.form) != key for rival in rivals):
        return None
    letters = re.sub("[^A-Za-z]", "", damaged)
    typed = (
        key.upper()
        if len(letters) > 1 and letters.isupper()
        else key.capitalize()
        if damaged[0].isupper()
        else key
    )
    # Between spellings of one word, the context will choose.
    return typed if rivals else respell(typed, best.form)
