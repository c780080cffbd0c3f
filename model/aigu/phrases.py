"""Spellings that the user wants beside certain words: "planning validé", but "un ticket valide"."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from aigu.selectors import features
from aigu.text.tokens import key_of
from aigu.words.compounds import DECREE, Pushes
from aigu.words.entries import Entries, Entry

# In log odds. One side alone only tips a close call, since grammar may well want another form.
_SAME_PHRASE, _BOTH_SIDES, _ONE_SIDE, _WITH_REPETITION = 60.0, 30.0, 4.0, 2.0
_SMALL_WORD, _DETERMINER = features.bits("G", "V0a", "V0e"), features.bits("D")


class _Neighbours(NamedTuple):
    """Bare words, nearest first. There are fewer where punctuation or the line's end comes."""

    before: list[str]
    after: list[str]

    @classmethod
    def among(cls, keys: list[str], at: int) -> "_Neighbours":
        return cls(keys[:at][::-1], keys[at + 1 :])


class _Lesson(NamedTuple):
    neighbours: _Neighbours
    form: str
    times: int


def is_small(entry: Entry) -> bool:
    """Tell whether a word is one like de, il or est, which says little without the next one."""
    return entry.key.endswith("'") or bool(features.code_mask(entry.spellings) & _SMALL_WORD)


def phrase_around(words: Sequence[Entry], at: int) -> range:
    """Return the words that tell how the one at `at` is used: two before, and one or two after."""
    start, end = at, at + 1
    while start > max(at - 2, 0) and _is_word(words[start - 1]):
        start -= 1
    while end < min(at + 3, len(words)) and _is_word(words[end]):
        end += 1
        if not is_small(words[end - 1]):
            break
    return range(start, end)


def _is_word(entry: Entry) -> bool:
    return entry.key.rstrip("'").isalpha()


@dataclass
class Phrases:
    """Lessons and decrees, each listed under one of its bare words."""

    _lessons: dict[str, list[_Lesson]] = field(default_factory=dict)
    _decrees: dict[str, list[tuple[list[str], list[str]]]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self._lessons or self._decrees)

    def teach(self, tokens: list[str], at: int, times: int) -> None:
        """Favour the token at `at`, as it is written, among the others."""
        keys = list(map(key_of, tokens))
        lesson = _Lesson(_Neighbours.among(keys, at), tokens[at].lower(), times)
        self._lessons.setdefault(keys[at], []).append(lesson)

    def decree(self, tokens: list[str]) -> None:
        """Have these tokens written so wherever they follow each other."""
        keys = list(map(key_of, tokens))
        self._decrees.setdefault(keys[0], []).append((keys, [token.lower() for token in tokens]))

    def pushes(self, words: Sequence[Entry], entries: Entries) -> Pushes:
        """Return what the phrases say of the words of a sentence."""
        pushes: Pushes = {}
        for at, form, push in self._matches(words, entries):
            forms = pushes.setdefault(at, {})
            forms[form] = max(forms.get(form, 0), push)
        return pushes

    def _matches(
        self, words: Sequence[Entry], entries: Entries
    ) -> Iterator[tuple[int, str, float]]:
        for at, word in enumerate(words):
            for keys, forms in self._decrees.get(word.key, ()):
                if [other.key for other in words[at : at + len(keys)]] == keys:
                    yield from ((at + n, f, DECREE) for n, f in enumerate(forms) if f.isalpha())
            if lessons := self._lessons.get(word.key):
                span = phrase_around(words, at)
                here = _Neighbours.among([words[n].key for n in span], at - span.start)
                for lesson in lessons:
                    if push := _likeness(lesson, here, entries):
                        yield at, lesson.form, push


def _likeness(lesson: _Lesson, here: _Neighbours, entries: Entries) -> float:
    """Return how much a lesson says about a word with these neighbours."""
    taught = lesson.neighbours
    if taught == here:
        return _SAME_PHRASE
    same_before = bool(here.before) and taught.before[:1] == here.before[:1]
    same_after = bool(here.after) and taught.after == here.after
    if same_before and taught.before != here.before:
        # "Ticket validé" says nothing of "un ticket valide", and "le ticket validé hier" little.
        determiners = sum(_opens_on_a_determiner(side, entries) for side in (taught, here))
        if determiners == 1 or (determiners and not same_after):
            return 0
        # Nor is "c'est" like "il est".
        same_before = not is_small(entries.get(here.before[0]))
    if same_before and same_after:
        return _BOTH_SIDES
    return _ONE_SIDE + _WITH_REPETITION * math.log(lesson.times) if same_before or same_after else 0


def _opens_on_a_determiner(neighbours: _Neighbours, entries: Entries) -> bool:
    return any(
        key == "l'" or features.code_mask(entries.get(key).spellings) & _DETERMINER
        for key in neighbours.before[1:]
    )
