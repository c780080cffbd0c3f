"""Fitting the judge of guesses, on words that the guesser never saw and on simulated typos."""

import random
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
from tqdm import tqdm

from aigu.store import Array, write_arrays
from aigu.text.letters import strip
from aigu.words import novelty
from aigu.words.guesser import Guesser
from aigu.words.lexicon import Lexicon, Spelling
from aigu.words.typos import typos_of
from aigu_train.corpus.encoding import Corpus
from aigu_train.lexicon.slips import is_plain
from aigu_train.small_models.perceptron import fit

_TYPOS = 40_000
# Unedited text has more typos than the corpus: this many for each rare word.
_TYPOS_PER_RARE_WORD = 0.5
# An invented accent annoys more than a missing one.
_COST_OF_INVENTING = 1.5
_MOST_RARE_WORDS = 60_000


def is_withheld(spelling: Spelling) -> bool:
    """Tell whether a word is kept from the guesser, to stand for the unknown ones."""
    is_rare = not spelling.readings and spelling.lower_documents + spelling.capital_documents <= 1
    return is_rare and zlib.crc32(strip(spelling.form).encode()) % 2 == 0


def train_novelty(folder: Path, corpus: Corpus, spellings: Sequence[Spelling], seed: int) -> None:
    """Write the file that `Novelty` reads."""
    chance, lexicon = random.Random(seed), Lexicon(folder)
    trigrams = _trigram_odds(spelling for spelling in spellings if not is_withheld(spelling))
    rare = list(_rare_words(corpus, lexicon))
    rare = chance.sample(rare, min(len(rare), _MOST_RARE_WORDS))
    typos = [typo for typo in _typos(spellings, len(rare), chance) if not lexicon.spellings(typo)]
    typo_weight = (
        _TYPOS_PER_RARE_WORD * sum(w for word, w in rare if word.islower()) / max(len(typos), 1)
    )
    # The word as typed is a row of zeros, so that the other row's score is the guess's log odds.
    rows: list[list[float]] = []
    answers: list[bool] = []
    weights: list[float] = []
    asked: list[tuple[str, dict[str, float], bool]] = []

    def note(word: str, guesses: dict[str, float], name: bool) -> float:
        asked.append((word, guesses, name))
        return 0

    guesser = Guesser(folder, lexicon, note)
    examples = [*rare, *((typo, typo_weight) for typo in typos)]
    for written, weight in tqdm(examples, "Guesses", disable=None):
        asked.clear()
        guesser.guess(strip(written))
        if asked and (written.isascii() or written.lower() in asked[0][1]):
            measures = novelty.measure(*asked[0], lexicon, trigrams)
            rows += [[0] * len(measures), measures]
            answers.append(not written.isascii())
            weights.append(weight * (_COST_OF_INVENTING if written.isascii() else 1))
    arrays = {"trigrams": trigrams}
    if any(answers):
        sizes = np.full(len(answers), 2)
        arrays |= fit(
            np.array(rows, np.float32), sizes, np.array(answers, int), np.array(weights), seed
        )
    write_arrays(folder / novelty.FILE_NAME, arrays)


def _trigram_odds(spellings: Iterable[Spelling]) -> Array:
    """Compare the dictionary's words with the bare ones that it lacks: jargon, names, English."""
    counts = np.zeros((2, novelty.SYMBOLS**3))
    for spelling in spellings:
        key = strip(spelling.form)
        if key.isalpha() and (spelling.occurrences or spelling.foreign_documents):
            if any("Capital" not in reading for reading in spelling.readings):
                counts[0, novelty.trigrams_of(key)] += 1
            elif spelling.form == key:
                counts[1, novelty.trigrams_of(key)] += 1
    french, other = (counts + 1) / (counts + 1).sum(axis=1, keepdims=True)
    odds: Array = np.log(french / other).astype("<f4")
    return odds


def _rare_words(corpus: Corpus, lexicon: Lexicon) -> Iterator[tuple[str, float]]:
    """Yield the withheld words of French texts as written, with the weight of their genre."""
    weights = corpus.by_token(corpus.genre_weights() * ~corpus.is_foreign())
    uses = np.bincount(corpus.tokens, minlength=len(corpus.types))
    weighed = np.bincount(corpus.tokens, weights, len(corpus.types)) / np.maximum(uses, 1)
    for word, weight in zip(corpus.types, weighed.tolist(), strict=True):
        key = strip(word).lower()
        if weight and key.isascii() and key.isalpha() and word[1:].islower():
            known = lexicon.spellings(key) or [Spelling(key)]
            if len(known) == 1 and is_withheld(known[0]) and not known[0].foreign_documents:
                yield word, weight


def _typos(spellings: Sequence[Spelling], most: int, chance: random.Random) -> Iterator[str]:
    # The commonest words are short, and seldom mistyped.
    plain = Counter({s.form: s.lower_documents for s in spellings if is_plain(s)})
    count = min(_TYPOS, most) if plain else 0
    for word in chance.choices(list(plain), list(plain.values()), k=count) if count else ():
        yield chance.choice(chance.choice(typos_of(word)))
