"""What is known about a token before its context is read."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Protocol

from aigu.store import Array
from aigu.text.letters import compose
from aigu.text.sentences import Setting
from aigu.text.tokens import key_of, whole_word
from aigu.words.guesser import Guesser
from aigu.words.lexicon import Lexicon, Spelling, with_bare

_CACHED_TOKENS = 12_000
# À and ô. Any other letter that stands alone is a name.
_ONE_LETTER_WORDS = "ao"


@dataclass(slots=True, eq=False)
class Entry:
    """A token as written, with its candidates. The pieces of a word are joined."""

    text: str
    key: str
    spellings: tuple[Spelling, ...]
    """Every way to write `key`, the bare one included."""
    given: Spelling | None
    """The spelling it already has, if it came with an accent."""
    contested: bool
    """Whether there is a choice to make."""
    sureness: float = 1.0
    """How far the accented spellings can be believed: below 1 when they are guesses."""
    vectors: tuple[Array, Array] | None = None
    """The network's view of the token and of its candidates, once it has been needed."""


class Call(NamedTuple):
    """A choice to make: a word in its sentence, and a score for each of its spellings."""

    sentence: Sequence[Entry]
    at: int
    setting: Setting
    scores: list[float]


class Selector(Protocol):
    """Something that chooses between candidates from their context."""

    def weigh(
        self, sentences: Sequence[Sequence[Entry]], settings: Sequence[Setting], first: int = 0
    ) -> list[list[float]]:
        """Return log odds for the spellings of each contested entry, in reading order.

        Entries before index `first` of a lone sentence are context only.
        """


class Entries:
    """Looks tokens up, and remembers the recent ones."""

    def __init__(
        self, lexicon: Lexicon, guesser: Guesser | None, *, keeps_letters_bare: bool = True
    ) -> None:
        self.lexicon = lexicon
        self._guesser, self._keeps_letters_bare = guesser, keeps_letters_bare
        self.get = lru_cache(_CACHED_TOKENS)(self._look_up)

    def remember_at_most(self, tokens: int) -> None:
        """Trade speed on long texts for memory."""
        if self.get.cache_info().maxsize != tokens:
            self.get = lru_cache(tokens)(self._look_up)

    def _look_up(self, text: str) -> Entry:
        key = key_of(text)
        if not text.isascii() and key.isalpha():
            text = whole_word(text)
        spellings = self.lexicon.spellings(key)
        if not text.isascii() and key.isalpha():
            form = compose(text).lower()
            given = next((s for s in spellings if s.form == form), Spelling(form))
            return Entry(text, key, with_bare(key, spellings), given, contested=False)
        if len(key) == 1 and key not in _ONE_LETTER_WORDS and self._keeps_letters_bare:
            spellings = tuple(spelling for spelling in spellings if spelling.form == key)
        sureness = 1.0
        if not spellings and self._guesser and key.isalpha() and key.isascii():
            spellings, sureness = self._guesser.guess(text)
        spellings = with_bare(key, spellings)
        return Entry(text, key, spellings, None, len(spellings) > 1, sureness)

    def is_name(self, word: str) -> bool:
        """Tell whether a word has its capital wherever it stands in a sentence."""
        entry = self.get(word)
        readings = [reading for spelling in entry.spellings for reading in spelling.readings]
        if any("Capital" not in reading for reading in readings):
            lower = sum(spelling.lower_documents for spelling in entry.spellings)
            capital = sum(spelling.capital_documents for spelling in entry.spellings)
            return capital > 4 * lower and any("Capital" in reading for reading in readings)
        return len(word) > 2 and all(spelling.lower_documents < 30 for spelling in entry.spellings)
