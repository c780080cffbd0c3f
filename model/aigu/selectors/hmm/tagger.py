"""A trigram hidden Markov model over morphosyntactic tags: the tagger, and the `hmm` selector.

It follows TnT (Brants 2000). A state is a tag, a capitalisation flag and, for the commonest
words, the word itself: `VERB|VerbForm=Inf C`, `ADP - de`.
"""

import math
import zlib
from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np

from aigu.selectors.hmm.tags import part_of_speech, tags_of
from aigu.selectors.hmm.transitions import BOUNDARY, Column, Transitions
from aigu.store import Array, Arrays, unpack_strings
from aigu.text.letters import compose, respell, strip
from aigu.text.sentences import Setting
from aigu.text.tokens import END, HYPHEN, OPAQUE
from aigu.words.entries import Entry
from aigu.words.lexicon import Lexicon

FILE_NAME = "tagger.bin"
RARE = 10
_LONGEST_SUFFIX = 10
_DIGITS = str.maketrans("123456789’ʼ", "000000000''")
_END_COLUMN = np.array([BOUNDARY]), np.ones(1)


def normalise(word: str) -> str:
    """Return the form under which a word is counted."""
    return compose(word).translate(_DIGITS).replace("oe", "œ").replace("\n", " ")


def signature(word: str, opening: bool, lexicon: Lexicon) -> str:
    """Name the class of words that have this word's case and dictionary tags."""
    form = word.lower()
    spellings = lexicon.spellings(strip(form))
    # A bare capital may stand for an accented one.
    matching = [s for s in spellings if normalise(s.form) == form] or [
        s for s in spellings if word != form and s.form[1:] == form[1:]
    ]
    readings = [r for s in matching for r in s.readings if word != form or "Capital" not in r]
    case = "-" if not word[:1].isupper() else "opening" if opening else "C"
    if case == "C" and matching and matching[0].capital_documents > matching[0].lower_documents:
        case = "name"
    return " ".join([f"#{case}", *tags_of(tuple(readings))])


class Tagger:
    """Counts from treebanks, widened by the lexicon."""

    def __init__(self, arrays: dict[str, Array], lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self.states = states = unpack_strings(arrays["states"])
        self._numbers = {state: number for number, state in enumerate(states)}
        self._tags = sorted({state.split(" ")[0] for state in states})
        self._tag_numbers = {tag: number for number, tag in enumerate(self._tags)}
        self._own_states = {state.split(" ", 2)[2] for state in states if state.count(" ") > 1}
        parts = [
            (part_of_speech(state.split(" ")[0]), "VerbForm=Part" in state) for state in states
        ]
        classes = np.unique([str(part) for part in parts], return_inverse=True)[1]
        self.transitions = Transitions(arrays["trigrams"], arrays["trigram_counts"], classes)
        # Words, written backwards after their capitalisation flag, and signatures; sorted.
        self._keys = unpack_strings(arrays["keys"])
        self._starts, self._key_tags, self._counts = (
            arrays[n] for n in ("starts", "tags", "counts")
        )
        totals = np.add.reduceat(self._counts, self._starts[:-1])
        self._rare_counts = self._counts * np.repeat(totals <= RARE, np.diff(self._starts))
        self._tag_frequencies = np.bincount(self._key_tags, self._counts, len(self._tags)) + 0.5
        self.column = lru_cache(8192)(self._column)

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon) -> "Tagger":
        """Open the tagger of a model folder."""
        return cls(Arrays(folder / FILE_NAME), lexicon)

    def knows(self, word: str) -> bool:
        """Tell whether the word, in any case, was in the treebanks."""
        word = normalise(word)
        return bool(self._seen(key_for(word)).any() or self._seen(key_for(word.lower())).any())

    def tag(self, words: Sequence[str], *, contractions: bool = True) -> list[str]:
        """Return the likeliest tag of each word of a finished sentence."""
        columns = [self.column(word, at == 0, contractions) for at, word in enumerate(words)]
        tags = []
        for states, shares in self.transitions.posteriors([*columns, _END_COLUMN])[:-1]:
            options = [self.states[state].split(" ")[0] for state in states]
            parts = [part_of_speech(tag) for tag in options]
            # The part of speech comes first: its probability is spread over many tags.
            best = max(parts, key=lambda part: shares[[p == part for p in parts]].sum())
            tags.append(options[int(np.argmax(shares * [p == best for p in parts]))])
        return tags

    def weigh(
        self, sentences: Sequence[Sequence[Entry]], settings: Sequence[Setting], first: int = 0
    ) -> list[list[float]]:
        """See `Selector`."""
        return [odds for sentence in sentences for odds in self._weigh(sentence, first)]

    def _weigh(self, sentence: Sequence[Entry], first: int) -> list[list[float]]:
        if not any(entry.contested for entry in sentence[first:]):
            return []
        places = [at for at, entry in enumerate(sentence) if entry.key != HYPHEN]
        lattice = [self._candidates(sentence, at) for at in places]
        columns = [(states, emissions.sum(0)) for states, emissions in lattice]
        results = []
        for at, (states, emissions), (kept, shares) in zip(
            places, lattice, self.transitions.posteriors(columns), strict=True
        ):
            if at >= first and sentence[at].contested:
                emitted = emissions[:, states.searchsorted(kept)]
                results.append(np.log(emitted / emitted.sum(0) @ shares + 1e-9).tolist())
        return results

    def _candidates(self, sentence: Sequence[Entry], at: int) -> tuple[Array, Array]:
        """Return a token's states, and how likely each of its spellings is in each."""
        entry = sentence[at]
        if entry.text == END:
            return _END_COLUMN[0], _END_COLUMN[1][None]
        opening = not any(before.key.isalpha() for before in sentence[:at][-3:]) and at < 3
        prefix = HYPHEN if at and sentence[at - 1].key == HYPHEN else ""
        if not entry.contested:
            word = "Xyz" if entry.key == OPAQUE else entry.text.strip()
            states, emissions = self.column(
                prefix + word if self.knows(prefix + word) else word, opening
            )
            return states, emissions[None]
        words = [respell(entry.text, spelling.form) for spelling in entry.spellings]
        columns = [self.column(word, opening) for word in words]
        states = np.unique(np.concatenate([states for states, _ in columns]))
        table = np.zeros((len(columns), len(states)))
        for row, spelling, (own, emissions) in zip(table, entry.spellings, columns, strict=True):
            # Mid-sentence, only what is written with a capital counts for a capital.
            as_name = entry.text.istitle() and not opening and len(entry.text) > 1
            uses = spelling.capital_documents + 0.1 if as_name else math.exp(spelling.log_frequency)
            row[states.searchsorted(own)] = (
                emissions * uses * (1 if spelling.readings or as_name else 0.1)
            )
        return states, table

    def _column(self, word: str, opening: bool, contractions: bool = True) -> Column:
        """Return a word's states and, up to the word's frequency, P(word | state)."""
        word = normalise(word)
        shares = self._tag_shares(word, opening)
        flag = "C" if word[:1].isupper() and not opening else "-"
        own = f" {word.lower()}" if word.lower() in self._own_states else ""
        found: dict[int, float] = {}
        for number in np.flatnonzero(shares > shares.max() / 3000).tolist():
            tag = self._tags[number]
            names = f"{tag} {flag}{own}", f"{tag} -{own}", f"{tag} {flag}", f"{tag} -", f"{tag} C"
            state = next((self._numbers[name] for name in names if name in self._numbers), None)
            if state and (contractions or "+" not in tag):
                found[state] = shares[number] / self.transitions.frequencies[state]
        if not found:
            found[int(self.transitions.frequencies[1:].argmax()) + 1] = 1.0
        return np.array(sorted(found)), np.array([found[state] for state in sorted(found)])

    def _tag_shares(self, word: str, opening: bool) -> Array:
        """Return P(tag | word): its counts, then its signature's, then the dictionary or suffix."""
        name = signature(word, opening, self._lexicon)
        listed = [self._tag_numbers[t] for t in name.split(" ")[1:] if t in self._tag_numbers]
        shares = self._by_suffix(word)
        if listed:
            allowed = np.zeros_like(shares)
            allowed[listed] = np.sqrt(self._tag_frequencies[listed])
            unlisted = 0.002 if word.islower() else 0.03 if opening else 0.5
            shares = _blend(
                self._seen(signature_key(name)),
                _blend(allowed, shares, unlisted * allowed.sum()),
                3,
            )
        if word != word.lower():
            lowered = self._seen(key_for(word.lower()))
            shares = _blend(
                lowered, shares, 1 if opening or word.isupper() else 2 * lowered.sum() + 1
            )
        return _blend(self._seen(key_for(word)), shares, 1.0 if listed else 0.3)

    def _by_suffix(self, word: str) -> Array:
        """Estimate from rare words that end alike, by successive abstraction."""
        key = key_for(word)
        shares: Array = self._tag_frequencies / self._tag_frequencies.sum()
        for length in range(1, min(len(key), _LONGEST_SUFFIX + 1) + 1):
            low, high = (bisect_left(self._keys, key[:length] + end) for end in ("", "\U0010ffff"))
            rows = slice(self._starts[low], self._starts[high])
            counts = np.bincount(self._key_tags[rows], self._rare_counts[rows], len(self._tags))
            if not counts.any():
                break
            shares = _blend(counts, shares, 6)
        return shares

    def _seen(self, key: str) -> Array:
        at = bisect_left(self._keys, key)
        found = self._keys[at : at + 1] == [key]
        rows = slice(self._starts[at], self._starts[at + found])
        return np.bincount(self._key_tags[rows], self._counts[rows], len(self._tags))


def signature_key(name: str) -> str:
    """Return the short key under which a signature is counted."""
    return f"#{zlib.crc32(name.encode()):x}"


def key_for(word: str) -> str:
    """Return where a normalised word sorts among those with the same case and ending."""
    return ("C" if word[:1].isupper() else "-") + word[::-1]


def _blend(counts: Array, prior: Array, prior_weight: float) -> Array:
    blended: Array = (counts + prior_weight * prior) / (counts.sum() + prior_weight)
    return blended
