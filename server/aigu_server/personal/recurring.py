"""The phrases that a writer uses again and again, and that Aigu would spell otherwise.

A phrase recurs if one of its halves does: the word with its neighbours on one side, as "chargé de
mission" in "nouveau chargé de mission".
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, islice

from aigu.phrases import is_small, phrase_around
from aigu.restorer import Restorer
from aigu.text.letters import compose, strip
from aigu.text.sentences import Sentence
from aigu.text.tokens import whole_word
from aigu.usage import is_valid
from aigu.words.entries import Entry
from aigu_server.personal.phrases import as_phrase, tokens_of
from aigu_server.personal.word_file import LEARNED, Words

_FEWEST_USES, _FEWEST_USES_ALONE = 2, 3
_SENTENCES_AT_ONCE = 1000
_MOST_COUNTED = 200_000


class RecurringPhrases:
    """Reads a writer's texts, and compares them with what the model makes of them once bare."""

    def __init__(self, restorer: Restorer) -> None:
        self._restorer, self._entries = restorer, restorer.model.entries
        self._uses: defaultdict[str, Counter[str]] = defaultdict(Counter)
        """For each bare half, the ways that it was written."""
        self._missed: dict[str, list[str]] = {}
        """Each phrase that the model got wrong, with its halves."""

    def read(self, prose: str) -> None:
        """Count the phrases of a prose view. One with no accent at all shows no choice."""
        sentences = filter(self._is_careful, self._restorer.read("" if prose.isascii() else prose))
        while group := list(islice(sentences, _SENTENCES_AT_ONCE)):
            for sentence, choices in zip(group, self._choices(group), strict=True):
                self._count(list(map(self._entries.get, sentence.tokens)), choices)

    def found(self) -> Words:
        """Return the entries to learn."""
        words: Words = {}
        for phrase, halves in self._missed.items():
            if (uses := max(map(self._steady_uses, halves), default=0)) >= _FEWEST_USES:
                words[LEARNED, phrase] = uses
        # The model may be right within the writer's sentences, and miss the half on a line alone.
        halves = [half for uses in self._uses.values() for half in uses]
        usual = {h: tokens_of(h) for h in halves if self._steady_uses(h) >= _FEWEST_USES_ALONE}
        lines = [Sentence(tokens, [], finished=True) for tokens, _ in usual.values()]
        for (half, (tokens, at)), choices in zip(usual.items(), self._choices(lines), strict=True):
            if choices[at] != tokens[at]:
                words[LEARNED, half] = self._steady_uses(half)
        return words

    def _steady_uses(self, half: str) -> int:
        """A half that the writer spells in two ways decides nothing."""
        uses = self._uses.get(strip(half))
        return uses[half] if uses and len(uses) == 1 else 0

    def _is_careful(self, sentence: Sentence) -> bool:
        words = (self._entries.get(token) for token in sentence.tokens if token.islower())
        is_complete = all(is_valid(word, word.key) for word in words if word.contested)
        return is_complete and not sentence.is_foreign

    def _choices(self, sentences: Sequence[Sentence]) -> list[list[str]]:
        # Tokens are numbered in the place of their offsets, to find each word's choice again.
        numbers = count()
        bare = [
            sentence._replace(
                tokens=[strip(whole_word(token) or token) for token in sentence.tokens],
                starts=list(islice(numbers, len(sentence.tokens))),
            )
            for sentence in sentences
        ]
        chosen = {word.start: word.choice for word in self._restorer.choose(bare)}
        return [list(map(chosen.get, sentence.starts, sentence.tokens)) for sentence in bare]

    def _count(self, words: list[Entry], choices: list[str]) -> None:
        for at, word in enumerate(words):
            # Many writers leave capitals bare, which is no choice of spelling.
            is_bare_capital = word.text[0].isupper() and any(
                not spelling.form[0].isascii() for spelling in word.spellings if spelling.readings
            )
            if len(word.spellings) < 2 or (is_bare_capital and word.text[0].isascii()):
                continue
            span = phrase_around(words, at)
            if phrase := as_phrase(words, at, span):
                halves = list(_halves(words, at, span))
                for half in halves:
                    if len(self._uses) < _MOST_COUNTED or strip(half) in self._uses:
                        self._uses[strip(half)][half] += 1
                if compose(word.text) != choices[at]:
                    self._missed[phrase] = halves


def _halves(words: Sequence[Entry], at: int, span: range) -> Iterator[str]:
    """Yield the halves that have a neighbour with a meaning of its own."""
    start = at - 1 if at > span.start and not is_small(words[at - 1]) else span.start
    for side in (range(start, at + 1), range(at, span.stop)):
        has_meaning = any(n != at and not is_small(words[n]) for n in side)
        if has_meaning and (half := as_phrase(words, at, side)):
            yield half
