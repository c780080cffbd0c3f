"""Choosing a spelling for each word."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from aigu.model import Model
from aigu.text.letters import respell
from aigu.text.sentences import Sentence, read_sentences
from aigu.text.tokens import END, HYPHEN
from aigu.usage import Usage, lean
from aigu.words.entries import Entry

SPELLINGS = ("traditional", "1990")
_SENTENCES_AT_ONCE = 1500
_LONGEST_COMPOUND = 4
_COMPOUND_ODDS = 9.0
_DECREE = 200.0


@dataclass(frozen=True, slots=True)
class Word:
    """A word of the text, at `text[start:end]`, and how to write it."""

    start: int
    end: int
    choice: str
    confidence: float
    """The probability that `choice` is right."""
    alternatives: tuple[tuple[str, float], ...]
    """The other spellings with their probabilities, likeliest first."""


@dataclass(frozen=True)
class Restorer:
    """A model, an engine and a house style."""

    model: Model
    engine: str | None = None
    spelling: str = "traditional"
    capitals: bool = True
    ligatures: bool = True

    def __post_init__(self) -> None:
        if self.spelling not in SPELLINGS:
            raise ValueError(f"unknown spelling {self.spelling!r}: choose {' or '.join(SPELLINGS)}")
        self.model.selector(self.engine)

    def read(self, prose: str, offset: int = 0, *, finished: bool = True) -> Iterator[Sentence]:
        """Cut a prose view into sentences."""
        return read_sentences(prose, self.model.entries.is_name, offset, finished=finished)

    def words(
        self, prose: str, usages: Sequence[Usage] = (), offset: int = 0, *, bare_too: bool = False
    ) -> Iterator[Word]:
        """Yield the words of a prose view that take accents; with `bare_too`, all that could."""
        sentences = self.read(prose, offset)
        while group := list(islice(sentences, _SENTENCES_AT_ONCE)):
            yield from self.choose(group, usages, bare_too=bare_too)

    def choose(
        self,
        sentences: Sequence[Sentence],
        usages: Sequence[Usage] = (),
        first: int = 0,
        *,
        bare_too: bool = True,
        typing: bool = False,
    ) -> Iterator[Word]:
        """Yield the words that have more than one spelling; in a lone sentence, from `first` on."""
        look_up = self.model.entries.get
        read = [[*map(look_up, s.tokens), *[look_up(END)] * s.finished] for s in sentences]
        scores = iter(self.model.selector(self.engine).weigh(read, first))
        decreed = {key: form for usage in usages for key, form in usage.compounds.items()}
        usages = [usage for usage in usages if usage.counts or usage.fixed or usage.compounds]
        for sentence, entries in zip(sentences, read, strict=True):
            compounds = self._compounds(entries, decreed) if HYPHEN in sentence.tokens else {}
            for at in range(first, len(sentence.tokens)):
                entry = entries[at]
                if entry.contested:
                    odds = _odds(entry, next(scores))
                elif usages and entry.text.isascii():
                    odds = {entry.key: 0.0}
                else:
                    continue
                for form, push in compounds.get(at, {}).items():
                    if form in odds or push == _DECREE:
                        odds[form] = odds.get(form, 0) + push
                for usage in usages:
                    _apply(usage, entry, odds, is_counted=usage.observed and not typing)
                if len(odds) > 1 and (bare_too or max(odds, key=odds.__getitem__) != entry.key):
                    yield self._word(entry.text, sentence.starts[at], odds)

    def _compounds(
        self, entries: list[Entry], decreed: dict[str, str]
    ) -> dict[int, dict[str, float]]:
        """Return, by index, the forms that the parts of known compounds have, and their push."""
        pushes: dict[int, dict[str, float]] = {}
        for start in range(len(entries) - 2):
            key = entries[start].key
            for end in range(start + 2, min(start + 2 * _LONGEST_COMPOUND, len(entries)), 2):
                if entries[end - 1].key != HYPHEN:
                    break
                key += HYPHEN + entries[end].key
                known = {s.form: _COMPOUND_ODDS for s in self.model.entries.lexicon.spellings(key)}
                for form, push in ({decreed[key]: _DECREE} if key in decreed else known).items():
                    for place, part in enumerate(form.split(HYPHEN)):
                        pushes.setdefault(start + 2 * place, {})[part] = push
        return pushes

    def _word(self, typed: str, start: int, odds: dict[str, float]) -> Word:
        top = max(odds.values())
        shares: dict[str, float] = {}
        for form, score in odds.items():
            if self.spelling == "1990":
                form = self.model.entries.lexicon.reformed(form)
            written = respell(typed, form, capitals=self.capitals, ligatures=self.ligatures)
            shares[written] = shares.get(written, 0) + math.exp(score - top)
        total = sum(shares.values())
        best, *others = sorted(shares, key=shares.__getitem__, reverse=True)
        alternatives = tuple([(other, shares[other] / total) for other in others])
        return Word(start, start + len(typed), best, shares[best] / total, alternatives)


def _odds(entry: Entry, scores: list[float]) -> dict[str, float]:
    odds = {spelling.form: score for spelling, score in zip(entry.spellings, scores, strict=True)}
    if entry.sureness < 1:
        # Whatever doubt there is about a guess goes to the word as typed.
        top = max(scores)
        shares = {form: math.exp(score - top) for form, score in odds.items()}
        shares[entry.key] += sum(shares.values()) * (1 - entry.sureness) / entry.sureness
        odds = {form: math.log(share + 1e-30) for form, share in shares.items()}
    return odds


def _apply(usage: Usage, entry: Entry, odds: dict[str, float], *, is_counted: bool) -> None:
    for word in (entry.key,) if entry.text.islower() else (entry.key.title(), entry.key):
        if form := usage.fixed.get(word):
            odds[form] = max(odds.values()) + _DECREE
            return
        if uses := usage.counts.get(word):
            if is_counted and entry.key in uses:
                # A bare word is no evidence for itself.
                uses = uses | {entry.key: uses[entry.key] - 1}
            lean(entry, odds, uses, name=word != entry.key)
            return


def rewrite(text: str, words: Iterable[Word], written: Callable[[str], str] = str) -> str:
    """Return `text` with each word's choice, as `written` has it, in the word's place."""
    parts: list[str] = []
    done = 0
    for word in words:
        if not word.choice.isascii():
            parts += text[done : word.start], written(word.choice)
            done = word.end
    return "".join(parts) + text[done:]
