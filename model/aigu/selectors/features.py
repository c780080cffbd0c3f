"""What the network sees of a token and of its candidates, in training and in use alike.

A change here changes the meaning of stored weights, so it needs a new format version. Format 1 has
no cues, and only the first 8 columns of evidence.
"""

import zlib
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from aigu.store import Array, fingerprint, rows_of
from aigu.text.letters import ACCENTED
from aigu.text.sentences import Setting
from aigu.words.lexicon import Spelling

# fmt: off
CODES = (
    "N", "A", "W", "J", "B", "M1", "M2", "MP", "T", "V", "V0a", "V0e", "Vi", "Vt", "Vn", "Vq", "Ve",
    "Y", "P", "Q", "E", "K", "Ip", "Iq", "Is", "If", "Sp", "Sq", "m", "f", "e", "s", "p", "i",
    "1s", "2s", "3s", "1p", "2p", "3p", "G", "R", "D", "O", "C", "X", "Capital", "Part", "Rare",
)
# fmt: on
_CODE_BITS = {code: 1 << bit for bit, code in enumerate(CODES)}
_MARKED = ACCENTED + "œæ"

LOWER, TITLE, UPPER, CASELESS = range(4)
ENDINGS = 1 + 4 * len(_MARKED)
EVIDENCE_WIDTH = 11
FACTS = 7

# The input table holds these blocks of rows, then the vocabulary.
_SUFFIXES, _STEMS, _USAGES = 4096, 12288, 8 * 8 * 4
ENDING_ROWS = CASELESS + 1
_USAGE_ROWS = ENDING_ROWS + ENDINGS
SUFFIX_ROWS = _USAGE_ROWS + _USAGES
_STEM_ROWS = SUFFIX_ROWS + _SUFFIXES
WORD_ROWS = _STEM_ROWS + _STEMS

# The table of cues holds these blocks of rows.
_LEANS, _FAMES, _INITIALS, _LANGUAGES = 9, 7, 4, 3
_FAME_CUES = _LEANS
_INITIAL_CUES = _FAME_CUES + _FAMES
_DOCUMENT_CUES = _INITIAL_CUES + _INITIALS
_PASSAGE_CUES = _DOCUMENT_CUES + _LANGUAGES
CUES = _PASSAGE_CUES + _LANGUAGES
NO_LEAN = _LEANS // 2


def bits(*codes: str) -> int:
    """Return the mask of some dictionary codes."""
    return sum(_CODE_BITS[code] for code in codes)


def make_vocabulary(words: Sequence[str]) -> Array:
    """Number `words` from 1, in a table for `rank_in`."""
    return np.sort(np.array([fingerprint(w) | rank for rank, w in enumerate(words, 1)], "<i8"))


def rank_in(vocabulary: Array, word: str) -> int:
    """Return the number of `word`, or 0 if it is not in the vocabulary."""
    rows = rows_of(vocabulary, word)
    return int(vocabulary[rows[0]]) & 0xFFFF if rows else 0


def shape_of(token: str) -> int:
    """Return the case of a token, which is also its row in the input table."""
    if token[0].isupper():
        return UPPER if token[1:].isupper() else TITLE
    return LOWER if token[0].islower() else CASELESS


def ending_of(form: str) -> int:
    """Number the last accent of a form and its distance from the end; 0 if it has none."""
    if not form.isascii():
        for distance, letter in enumerate(reversed(form)):
            if letter in _MARKED:
                return 1 + 4 * _MARKED.index(letter) + min(distance, 3)
    return 0


def key_rows(key: str, spellings: Sequence[Spelling], vocabulary: Array) -> list[int]:
    """Return the input rows of a bare word: itself, its end, its start and who uses it."""
    lower = sum(spelling.lower_documents for spelling in spellings)
    capital = sum(spelling.capital_documents for spelling in spellings)
    foreign = sum(spelling.foreign_documents for spelling in spellings)
    usage = (_magnitude(lower + capital) * 8 + _magnitude(foreign)) * 4
    usage += 4 * capital // (lower + capital + 1)
    letters = key.encode("utf-8", "surrogatepass")
    return [
        WORD_ROWS + rank_in(vocabulary, key),
        SUFFIX_ROWS + zlib.crc32(letters[-3:]) % _SUFFIXES,
        _STEM_ROWS + zlib.crc32(letters[:5]) % _STEMS,
        _USAGE_ROWS + usage,
    ]


def key_cues(key: str, spellings: Sequence[Spelling], lean: float) -> list[int]:
    """Return the cues of a bare word: its language, its fame as a name, and its first sound."""
    bearers = sum(spelling.bearers for spelling in spellings)
    initial = 0 if not key[0].isalpha() else 1 if key[0] in "aeiouy" else 2 if key[0] == "h" else 3
    return [
        NO_LEAN + max(min(round(lean), NO_LEAN), -NO_LEAN),
        _FAME_CUES + min(len(str(bearers)) - 1, _FAMES - 1),
        _INITIAL_CUES + initial,
    ]


def setting_cues(settings: Sequence[Setting] | Array) -> Array:
    """Return the two cues of each setting."""
    cues: Array = np.add(settings, (_DOCUMENT_CUES, _PASSAGE_CUES))
    return cues


def _magnitude(documents: int) -> int:
    # One document counts as none: in training it is the very text being read.
    return min((documents // 2).bit_length() * 2 // 3 + (documents > 1), 7)


def code_mask(spellings: Iterable[Spelling]) -> int:
    """Return a bit for each dictionary code that any of the spellings has."""
    mask = 0
    for spelling in spellings:
        mask |= _readings_mask(spelling.readings)
    return mask


@lru_cache(maxsize=4096)
def _readings_mask(readings: tuple[str, ...]) -> int:
    mask = 0
    for code in ":".join(readings).split(":"):
        # Kinds of pronoun, determiner and so on (Os, Dp, Cc) count as their class.
        mask |= _CODE_BITS.get(code) or (_CODE_BITS[code[0]] if code[:1] in tuple("RDOC") else 0)
    return mask


_SHIFTS = np.arange(len(CODES))


def code_flags(masks: Array) -> Array:
    """Spread masks over a new last axis of zeros and ones."""
    flags: Array = (masks[..., None] >> _SHIFTS & 1).astype(np.float32)
    return flags


def facts_of(spelling: Spelling) -> tuple[int, ...]:
    """Return the raw numbers that `evidence` works from."""
    return (*spelling[3:6], spelling.form.isascii(), bool(spelling.readings), *spelling[6:])


def evidence(facts: Array) -> Array:
    """Turn the facts of a word's candidates (the last but one axis) into network inputs."""
    documents = facts[..., :3]
    shares = np.log((documents[..., :2] + 0.3) / (documents[..., :2].sum(-2, keepdims=True) + 0.6))
    inputs = [np.log1p(documents) / 4, shares / 3, facts[..., 3:5], np.ones_like(facts[..., :1])]
    bearers = facts[..., 5:6]
    inputs += (
        np.log1p(facts[..., 5:]) / 8,
        np.log((bearers + 30) / (bearers.sum(-2, keepdims=True) + 60)) / 4,
    )
    return np.concatenate(inputs, axis=-1)
