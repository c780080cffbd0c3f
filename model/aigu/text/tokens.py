"""Cutting prose into sentences and tokens, the same way in training and in use.

Markup reaches this module as a *prose view*: a string as long as the text, in which whatever is
not prose has been replaced by spaces or by the marks below.
"""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import pairwise

from aigu.text.letters import strip

OPAQUE = "\ufffc"
"""Part of something that fills a slot in the sentence but is not French: code, a URL, a formula."""
BREAK = "\u2029"
"""No sentence runs across this."""
JOINER = "\u2060"
"""Part of what stands between two pieces of one word, as the stars of **R**eseau do."""
FIXED = "\x1f"
"""A blank in a table drawn with characters: no word of its sentence may change length."""

END = "</s>"
"""Follows a finished sentence. Its key is `OPAQUE`: the network tells them apart by place."""
HYPHEN, SOFT_HYPHEN = "-", "\u00ad"
MAX_SENTENCE_TOKENS = 72
MAX_WORD_LENGTH = 64

_IN_WORD = rf"\w\u0300-\u036f{SOFT_HYPHEN}{JOINER}"
_PIECE = re.compile(f"[^{SOFT_HYPHEN}{JOINER}]+")
TOKEN = re.compile(
    r"(?i:[cdjlmnst]|(?:jus|lors|puis|quoi|pres|quel)?qu|aujourd)['’ʼ]"
    r"|\d+(?=(?:i?[eè]me|[eè]re)s?\b)"
    rf"|[{_IN_WORD}]+"
    rf"|(?<=[\w{JOINER}])[-\u2010\u2011](?=\w)|[-–—]+ ?|\.{{2,}}|{OPAQUE}+|[^\s\ufeff\u200b]"
)
_PUNCTUATION_KEYS = {
    **dict.fromkeys("’‘ʼ", "'"),
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("\u2010\u2011", HYPHEN),
    **dict.fromkeys("•·", "–"),
}
_LINE_END = r"(?:\r\n|\r(?!\n)|\n)"
_BLANKS = r"[^\S\r\n\u2029]"
_BOUNDARY = re.compile(
    rf"(?=[.!?…\r\n{BREAK}])"  # Spares trying each branch at each letter.
    rf"(?:(?P<stop>[.!?…]{{1,8}}(?:{_BLANKS}?[»”)\]]|\"){{0,4}})(?=\s)"
    rf"|(?P<gap>{BREAK}|{_LINE_END}{_BLANKS}*(?=[\r\n]|[-*•–—+] |\d{{1,3}}[.)] ))"
    rf"|{_LINE_END})"
)
_NEXT_WORD = re.compile(r"[\s«“\"(–—-]{0,200}(\w{0,64})")
_ABBREVIATION = re.compile(r"(?<![\w'’])(?:[B-Z]|MM|Mme|Mlle|Dr|Pr|St|Mr|Mrs|cf|ex|p|art|vol)$")
_HANGING = re.compile(
    r"(?:[,'’(«]|[^\W\d][-\u2010\u00ad]|(?<![\w-])(?:[aà]|aux?|d[eu]|des|l[ae]|les|une?|et|o[uù]|en|par|pour|sur|dans"
    r"|avec|que|the|of))\s*$"
)
_STOPPED = re.compile(r"[.!?…]\W*$")
_LINE_OPENING = re.compile(rf"({_BLANKS}{{0,80}})\S{{0,80}}")
_NARROWEST_WRAP, _WIDEST_WRAP = 64, 160


def matched_length(pattern: re.Pattern[str], text: str, start: int = 0) -> int:
    """Return how many characters `pattern` takes from `start`."""
    match = pattern.match(text, start)
    return match.end() - start if match else 0


def whole_word(token: str) -> str:
    """Return a token without what parts its pieces."""
    return token.replace(JOINER, "").replace(SOFT_HYPHEN, "")


def pieces_of(token: str) -> list[tuple[int, str]]:
    """Return each piece of a token with its offset in it. Most tokens are in one piece."""
    if token.isascii():
        return [(0, token)]
    return [(piece.start(), piece[0]) for piece in _PIECE.finditer(token)]


@lru_cache(maxsize=4096)
def key_of(token: str) -> str:
    """Return what the models know a token by: for a word, its bare lower-case letters."""
    if token.isalpha() and not token.endswith("ʼ"):
        return strip(token).lower() if len(token) <= MAX_WORD_LENGTH else OPAQUE
    if token.isdigit():
        return "0" * min(len(token), 4)
    if token[0] in "-–—" and token != HYPHEN:
        return "–"
    if token.startswith(".."):
        return "…"
    if len(token) == 1:
        return _PUNCTUATION_KEYS.get(token, token)
    if token[-1] in "'’ʼ":
        return token[:-1].lower() + "'"
    letters = strip(whole_word(token))
    return letters.lower() if letters.isalpha() and len(letters) <= MAX_WORD_LENGTH else OPAQUE


def sentence_spans(
    prose: str, is_name: Callable[[str], bool] = lambda word: False, *, lists: bool = False
) -> Iterator[tuple[int, int]]:
    """Yield spans that cover `prose`, a sentence each. The last one is the unfinished rest.

    A lone line end is a wrap, unless the next line opens with a capital that is not a name's.
    With `lists`, lines that no editor would have wrapped, and that lead to no stop, stand alone.
    """
    start = line_start = 0
    items: list[int] = []
    for boundary in _BOUNDARY.finditer(prose):
        width = boundary.start() - line_start
        if boundary["stop"] is None:
            line_start = boundary.end()
        before = prose[max(start, boundary.start() - 12) : boundary.start()]
        if boundary["gap"] is None:
            following = _NEXT_WORD.match(prose, boundary.end())
            word = following[1] if following else ""
            if boundary["stop"] is None:
                if _HANGING.search(before):
                    continue
                if not word[:1].isupper() or is_name(word):
                    if lists and not _may_be_wrap(prose, boundary.end(), width):
                        items.append(boundary.end())
                    continue
            elif boundary["stop"] == ".":
                if _ABBREVIATION.search(before) or (word.islower() and before.endswith("etc")):
                    continue
            elif word.islower() and prose[boundary.end()] not in "\r\n":
                continue
        ends = [*items * (boundary["stop"] is None), boundary.end()]
        yield from pairwise([start, *ends])
        start, items = boundary.end(), []
    yield from pairwise([start, *items * (not _STOPPED.search(prose[-12:])), len(prose)])


def _may_be_wrap(prose: str, line_start: int, width_before: int) -> bool:
    """Tell whether a line hangs from the one before, or its first word had no room there."""
    opening = _LINE_OPENING.match(prose, line_start)
    assert opening
    has_room = width_before + 1 + len(opening[0]) < _NARROWEST_WRAP
    return bool(opening[1]) or not (has_room or width_before >= _WIDEST_WRAP)


def pieces(tokens: list[str]) -> Iterator[tuple[int, int]]:
    """Yield index ranges that cut an overlong sentence, after punctuation where there is some."""
    start = 0
    while len(tokens) - start > MAX_SENTENCE_TOKENS:
        limit = start + MAX_SENTENCE_TOKENS
        late = range(min(limit, len(tokens) - 8), start + MAX_SENTENCE_TOKENS // 3, -1)
        end = next(
            (at for marks in (";:.!?", ",") for at in late if tokens[at - 1] in marks), late[0]
        )
        yield start, end
        start = end
    if start < len(tokens):
        yield start, len(tokens)
