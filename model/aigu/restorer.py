"""Choosing a spelling for each word."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from aigu.model import Model
from aigu.text.letters import respell
from aigu.text.sentences import FOREIGN, Sentence, read_sentences
from aigu.text.tokens import END, HYPHEN, pieces_of
from aigu.usage import Usage, lean
from aigu.words import pieces
from aigu.words.compounds import DECREE, Pushes, hyphenated, inclusive
from aigu.words.entries import Entry
from aigu.words.languages import NO_WORDS, Surroundings, Tally

SPELLINGS = ("traditional", "1990")
_SENTENCES_AT_ONCE = 1500
# The lead, in log odds, of the word as typed in text that is not French.
_NOT_FRENCH = 8.0

_Odds = dict[str, float]
"""The log odds of each of a word's spellings."""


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
    lacks: str = ""
    """Letters never to write."""

    def __post_init__(self) -> None:
        if self.spelling not in SPELLINGS:
            raise ValueError(f"unknown spelling {self.spelling!r}: choose {' or '.join(SPELLINGS)}")
        self.model.selector(self.engine)

    def read(
        self,
        prose: str,
        offset: int = 0,
        elsewhere: Tally = NO_WORDS,
        *,
        finished: bool = True,
        start: int = 0,
    ) -> Iterator[Sentence]:
        """Yield the sentences of a prose view at `offset`, but for those that end before `start`.

        `elsewhere` tells the language of the rest of the document.
        """
        prose = pieces.joined(prose, self.model.entries.lexicon)
        spans = (span for span in self.model.sentence_spans(prose) if offset + span[1] > start)
        languages = self.model.languages
        around = languages and Surroundings(prose, languages, elsewhere)
        for sentence in read_sentences(prose, spans, offset, finished=finished):
            if around:
                span = sentence.starts[0] - offset, sentence.starts[-1] - offset + 1
                setting = around.setting(*span)
                is_foreign = setting == (FOREIGN, FOREIGN) and not around.has_french(*span)
                sentence = Sentence(*sentence[:3], setting, is_foreign, sentence.keeps_length)
            yield sentence

    def tally(self, prose: str) -> Tally:
        """Return how much of a prose view is French."""
        languages = self.model.languages
        return Surroundings(prose, languages).tally if languages else NO_WORDS

    def words(
        self,
        prose: str,
        usages: Sequence[Usage] = (),
        offset: int = 0,
        elsewhere: Tally = NO_WORDS,
        *,
        bare_too: bool = False,
    ) -> Iterator[Word]:
        """Yield the words of a prose view that take accents; with `bare_too`, all that could."""
        sentences = self.read(prose, offset, elsewhere)
        while group := list(islice(sentences, _SENTENCES_AT_ONCE)):
            yield from self.choose(group, usages, bare_too=bare_too)

    def words_of_each(
        self, views: Sequence[tuple[str, Sequence[Usage], Tally]]
    ) -> list[list[Word]]:
        """Return the `words` of each prose view, given with its usages and its `elsewhere`.

        The network is twice as quick on the sentences of many short texts at once.
        """
        found: list[list[Word]] = [[] for _ in views]
        waiting = (
            (number, sentence)
            for number, (prose, _, elsewhere) in enumerate(views)
            for sentence in self.read(prose, 0, elsewhere)
        )
        while group := list(islice(waiting, _SENTENCES_AT_ONCE)):
            read, scores = self._weighed([sentence for _, sentence in group], 0)
            for (number, sentence), entries in zip(group, read, strict=True):
                usages = _telling(views[number][1])
                found[number] += self._chosen(sentence, entries, scores, usages, bare_too=False)
        return found

    def choose(
        self,
        sentences: Sequence[Sentence],
        usages: Sequence[Usage] = (),
        first: int = 0,
        *,
        bare_too: bool = True,
        typing: bool = False,
    ) -> Iterator[Word]:
        """Yield the words that have more than one spelling; in a lone sentence, from `first` on.

        Without `bare_too`, those best left bare are left out. `typing` says that the words are
        new, and so are not among those that `usages` counted in the document. A word in pieces
        comes as a `Word` for each.
        """
        read, scores = self._weighed(sentences, first)
        usages = _telling(usages)
        for sentence, entries in zip(sentences, read, strict=True):
            yield from self._chosen(
                sentence, entries, scores, usages, first, bare_too=bare_too, typing=typing
            )

    def _weighed(
        self, sentences: Sequence[Sentence], first: int
    ) -> tuple[list[list[Entry]], Iterator[list[float]]]:
        """Return each sentence's entries, and the scores of the contested ones in order."""
        look_up = self.model.entries.get
        read = [[*map(look_up, s.tokens), *[look_up(END)] * s.finished] for s in sentences]
        settings = [sentence.setting for sentence in sentences]
        return read, iter(self.model.selector(self.engine).weigh(read, settings, first))

    def _chosen(
        self,
        sentence: Sentence,
        entries: list[Entry],
        scores: Iterator[list[float]],
        usages: Sequence[Usage],
        first: int = 0,
        *,
        bare_too: bool,
        typing: bool = False,
    ) -> Iterator[Word]:
        compounds = self._compounds(sentence, entries, usages)
        phrases = [u.phrases.pushes(entries, self.model.entries) for u in usages if u.phrases]
        for at, entry in enumerate(entries[first : len(sentence.tokens)], first):
            if entry.contested:
                odds = _odds(entry, next(scores))
            elif entry.text.isascii() and (usages or at in compounds):
                # The model knows one spelling, but the user or a compound may bring another.
                odds = {entry.key: 0.0}
            else:
                continue
            _push(odds, compounds.get(at, {}))
            self._weigh_habits(odds, entry, sentence, usages, typing=typing)
            for pushes in phrases:
                _push_phrases(odds, pushes.get(at, {}))
            if len(odds) > 1 and (bare_too or max(odds, key=odds.__getitem__) != entry.key):
                word = self._word(entry.text, sentence.starts[at], odds, sentence.keeps_length)
                if len(sentence.tokens[at]) == len(entry.text):
                    yield word
                else:
                    yield from _in_pieces(word, sentence.tokens[at])

    def _weigh_habits(
        self,
        odds: _Odds,
        entry: Entry,
        sentence: Sentence,
        usages: Sequence[Usage],
        *,
        typing: bool,
    ) -> None:
        """Favour the bare word in foreign text, then what the document and the user write."""
        if sentence.is_foreign:
            odds[entry.key] = max(odds.values()) + _NOT_FRENCH
        for usage in usages:
            if not (usage.observed and self._is_foreign(sentence, entry)):
                _apply(usage, entry, odds, is_counted=usage.observed and not typing)

    def _is_foreign(self, sentence: Sentence, entry: Entry) -> bool:
        """The accents of another language are not to be copied: one él does not make every el."""
        if not self.model.format.spots_foreign_words or entry.contested:
            return sentence.is_foreign
        bare = entry.spellings[0]
        french = bare.lower_documents + bare.capital_documents
        return sentence.is_foreign or (entry.text.islower() and bare.foreign_documents > french)

    def _compounds(
        self, sentence: Sentence, entries: list[Entry], usages: Sequence[Usage]
    ) -> Pushes:
        lexicon = self.model.entries.lexicon
        is_inclusive = self.model.format.reads_inclusive_endings
        pushes = inclusive(sentence, entries, lexicon) if is_inclusive else {}
        if HYPHEN not in sentence.tokens:
            return pushes
        decreed = {key: form for usage in usages for key, form in usage.compounds.items()}
        return pushes | hyphenated(entries, lexicon, decreed)

    def _word(self, typed: str, start: int, odds: _Odds, keeps_length: bool) -> Word:
        top, ligatures = max(odds.values()), self.ligatures and not keeps_length
        shares: dict[str, float] = {}
        for form, score in odds.items():
            if self.spelling == "1990":
                form = self.model.entries.lexicon.reformed(form)
            written = respell(
                typed, form, capitals=self.capitals, ligatures=ligatures, lacks=self.lacks
            )
            shares[written] = shares.get(written, 0) + math.exp(score - top)
        total = sum(shares.values())
        best, *others = sorted(shares, key=shares.__getitem__, reverse=True)
        alternatives = tuple([(other, shares[other] / total) for other in others])
        return Word(start, start + len(typed), best, shares[best] / total, alternatives)


def _in_pieces(word: Word, token: str) -> Iterator[Word]:
    """Give each piece of a word its own letters of every spelling."""
    places = pieces_of(token)
    lengths = [len(piece) for _, piece in places]
    spellings = [(word.choice, word.confidence), *word.alternatives]
    cuts = [(list(pieces.shares(spelling, lengths)), share) for spelling, share in spellings]
    for number, (offset, piece) in enumerate(places):
        shares: dict[str, float] = {}
        for cut, share in cuts:
            shares[cut[number]] = shares.get(cut[number], 0) + share
        best, *others = shares.items()
        start = word.start + offset
        others.sort(key=lambda other: -other[1])
        yield Word(start, start + len(piece), *best, tuple(others))


def _telling(usages: Sequence[Usage]) -> list[Usage]:
    return [u for u in usages if u.counts or u.fixed or u.compounds or u.phrases]


def _odds(entry: Entry, scores: list[float]) -> _Odds:
    odds = {spelling.form: score for spelling, score in zip(entry.spellings, scores, strict=True)}
    if entry.sureness < 1:
        # Whatever doubt there is about a guess goes to the word as typed.
        top = max(scores)
        shares = {form: math.exp(score - top) for form, score in odds.items()}
        shares[entry.key] += sum(shares.values()) * (1 - entry.sureness) / entry.sureness
        odds = {form: math.log(share + 1e-30) for form, share in shares.items()}
    return odds


def _push(odds: _Odds, pushes: dict[str, float]) -> None:
    """Add what a compound says. Only the user's decree can bring a spelling that was not there."""
    for form, push in pushes.items():
        if form in odds or push == DECREE:
            odds[form] = odds.get(form, 0) + push


def _push_phrases(odds: _Odds, pushes: dict[str, float]) -> None:
    """A decree on a phrase outranks one on a single word; a lesson outranks neither."""
    for form, push in pushes.items():
        if push == DECREE:
            odds[form] = max(odds.values()) + DECREE
        elif form in odds:
            odds[form] += push


def _apply(usage: Usage, entry: Entry, odds: _Odds, *, is_counted: bool) -> None:
    for word in (entry.key,) if entry.text.islower() else (entry.key.title(), entry.key):
        if form := usage.fixed.get(word):
            odds[form] = max(odds.values()) + DECREE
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
