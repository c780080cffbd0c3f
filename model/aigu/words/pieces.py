"""A word in pieces is read as one word: pre-⏎mier, (re)ecrire, **R**eseau.

Whatever parts the pieces becomes `JOINER` in the prose view. The word is spelt whole, and each
piece then gets its share of the accents.
"""

import re
from collections.abc import Iterator

from aigu.text.letters import LIGATURES, strip
from aigu.text.tokens import (
    BREAK,
    HYPHEN,
    JOINER,
    MAX_WORD_LENGTH,
    SOFT_HYPHEN,
    key_of,
    matched_length,
)
from aigu.words.lexicon import Lexicon

_LETTER = r"[^\W\d_]"
_BLANKS = rf"[^\S\r\n{BREAK}]{{0,80}}"
_QUOTED = "(?:> ?){0,5}"
_ZERO_WIDTH = "\u200b\u200c\u200d\ufeff"
# It starts on a set of characters, so that the search skips plain words at full speed.
_GAP = re.compile(
    rf"[-\u2010{SOFT_HYPHEN}{_ZERO_WIDTH})\]*](?<={_LETTER}.)"
    rf"(?:(?<=[-\u2010{SOFT_HYPHEN}])(?P<line_end>{_BLANKS}(?:\r\n?|\n){_BLANKS}{_QUOTED})"
    rf"|(?P<doubtful>(?<=-) {{1,9}}|(?<=\*)\*)"
    rf"|(?<=[{_ZERO_WIDTH}])[{_ZERO_WIDTH}]*|(?<=[)\]])|(?<=-)\))"
    rf"(?={_LETTER})"
)
_WORD = re.compile(
    rf"(?:{_LETTER}|[\u0300-\u036f{SOFT_HYPHEN}{JOINER}]){{0,{2 * MAX_WORD_LENGTH}}}"
)
_MORE_PARTS = re.compile(rf"(?:-{_LETTER}{{1,20}}){{0,3}}")
_OPENING = {")": "(", "]": "["}


def joined(prose: str, lexicon: Lexicon) -> str:
    """Return a prose view, as long as `prose`, in which each word in pieces is one token."""
    parts: list[str] = []
    done, head = 0, ""
    for gap in _GAP.finditer(prose):
        start, end = gap.span()
        before = _letters(prose[max(start - 2 * MAX_WORD_LENGTH, done) : start][::-1])[::-1]
        # A word may be in more than two pieces.
        head = (head if start - len(before) == done else "") + before
        tail, opening = _letters(prose[end : end + 2 * MAX_WORD_LENGTH]), start - len(before) - 1
        if bracket := _OPENING.get(gap[0][-1]):
            is_prefix = opening >= done and prose[opening] == bracket
            if is_prefix and _is_prefixed(head, tail, prose[opening - 1 : opening], lexicon):
                parts += prose[done:opening], " ", before, JOINER * len(gap[0])
                done = end
        elif gap["doubtful"]:
            if _is_one_word(head, gap[0], tail, lexicon):
                parts += prose[done:start], JOINER * len(gap[0])
                done = end
        elif (
            not gap["line_end"]
            or gap[0][0] == SOFT_HYPHEN
            or _is_cut(head, tail, _compound(prose, opening, head, end, tail), lexicon)
        ):
            if gap["line_end"] or not _are_two_words(head, tail, lexicon):
                parts += prose[done:start], JOINER * len(gap[0])
                done = end
        else:
            # The hyphen is the compound's own: peut-⏎être.
            parts += prose[done:start], HYPHEN.rjust(len(gap[0]), JOINER)
            done, head = end, ""
        head = head if done == end else ""
    return "".join(parts) + prose[done:] if parts else prose


def _letters(text: str) -> str:
    return text[: matched_length(_WORD, text)]


def _is_listed(word: str, lexicon: Lexicon) -> bool:
    key = HYPHEN.join(map(key_of, word.split(HYPHEN)))
    return any(spelling.readings for spelling in lexicon.spellings(key))


def _is_prefixed(head: str, tail: str, before: str, lexicon: Lexicon) -> bool:
    return not before.isalnum() and _is_listed(head + tail, lexicon)


def _are_two_words(head: str, tail: str, lexicon: Lexicon) -> bool:
    """A zero-width space may also stand for a space, between two words of some length."""
    are_words = all(len(part) > 3 and _is_listed(part, lexicon) for part in (head, tail))
    return are_words and not _is_listed(head + tail, lexicon)


def _is_one_word(head: str, gap: str, tail: str, lexicon: Lexicon) -> bool:
    """Only the dictionary can vouch for **R**eseau in plain text, or for an unwrapped pre- mier."""
    if "*" in gap:
        return _is_listed(head + tail, lexicon)
    may_be_cut = len(head) > 1 and len(tail) > 1 and tail.islower()
    is_word = may_be_cut and _is_listed(head + tail, lexicon)
    return is_word and not _is_listed(head + HYPHEN + tail, lexicon)


def _compound(prose: str, before_head: int, head: str, tail_start: int, tail: str) -> str:
    """Return two pieces with all that hyphens tie to them: vis-a-⏎vis holds no "avis"."""
    earlier = prose[max(before_head - MAX_WORD_LENGTH, 0) : before_head + 1][::-1]
    later = prose[tail_start + len(tail) : tail_start + len(tail) + MAX_WORD_LENGTH]
    left, right = (side[: matched_length(_MORE_PARTS, side)] for side in (earlier, later))
    return left[::-1] + head + HYPHEN + tail + right


def _is_cut(head: str, tail: str, compound: str, lexicon: Lexicon) -> bool:
    """Tell whether a hyphen at a line's end is there only because the word had no room."""
    if _is_listed(head + HYPHEN + tail, lexicon) or (tail[0].isupper() and not head.isupper()):
        return False
    # The dictionary has no entry with an elision, as c'est-a-dire.
    if _is_listed(compound, lexicon) or strip(compound).lower() == "est-a-dire":
        return False
    are_words = _is_listed(head, lexicon) and (len(tail) == 1 or _is_listed(tail, lexicon))
    return _is_listed(head + tail, lexicon) or not are_words


def shares(spelling: str, lengths: list[int]) -> Iterator[str]:
    """Cut a spelling into pieces of so many bare letters each. A ligature on a cut comes untied."""
    letters = list(spelling)
    for length in lengths:
        piece = ""
        while length:
            if length == 1 and letters[0] in LIGATURES:
                letters[:2] = strip("".join(letters[:2]))[:2] + "".join(letters[1:2])
            length -= len(LIGATURES.get(letters[0], letters[0]))
            piece += letters.pop(0)
        yield piece
