"""Leaning towards the spellings that a document, or its writer, already uses."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from aigu.phrases import Phrases
from aigu.text.tokens import TOKEN
from aigu.words.entries import Entries, Entry
from aigu.words.lexicon import Spelling

# For each kind of choice: how many uses the corpus's odds are worth, and the largest push.
_NAME = 0.0001, 12.0
_MEANING = 2.0, 5.0
_GRAMMAR = 8.0, 1.0
_NEW_FORM_ODDS = -5.0
_MAX_WORDS = 20_000
_ACCENTED_LINE = re.compile(r"^.*[À-ÿœŒ\u0300-\u0327].*", re.MULTILINE)


@dataclass
class Usage:
    """What outweighs the model: by bare word, capitalised if it is a name."""

    counts: dict[str, dict[str, float]] = field(default_factory=dict)
    """Uses of each lower-case form."""
    fixed: dict[str, str] = field(default_factory=dict)
    """The one form to write, whatever the context."""
    compounds: dict[str, str] = field(default_factory=dict)
    """The same for hyphenated words, all in lower case."""
    phrases: Phrases = field(default_factory=Phrases)
    observed: bool = False
    """Whether the counts come from the text that is being read."""

    def add(self, word: str, form: str, uses: float = 1) -> None:
        """Count uses of a form for the bare `word`."""
        if len(self.counts) < _MAX_WORDS or word in self.counts:
            forms = self.counts.setdefault(word, {})
            forms[form] = forms.get(form, 0) + uses

    def observe(self, prose: str, entries: Entries) -> None:
        """Count the spellings that someone chose in `prose`.

        A bare word was chosen only if its line has accents and lacks none.
        """
        self.observed = True
        for line in () if prose.isascii() else _ACCENTED_LINE.findall(prose):
            words = [entries.get(token) for token in TOKEN.findall(line)]
            bare = [entry for entry in words if entry.contested]
            complete = not any(e.text.islower() and not is_valid(e, e.key) for e in bare)
            for entry in words:
                if entry.given and entry.given.form != entry.key:
                    self.observe_word(entry, entry.given.form)
            for entry in bare if complete else ():
                self.observe_word(entry, entry.key)

    def observe_word(self, entry: Entry, form: str) -> None:
        """Count one use, unless it is a slip or tells nothing about the next one."""
        if not is_common(entry):
            self.add(entry.key if entry.text.islower() else entry.key.title(), form)
        elif is_valid(entry, form) and not _is_grammatical(entry):
            self.add(entry.key, form)


def is_common(entry: Entry) -> bool:
    """Tell whether the dictionary has the word as something other than a name."""
    readings = (reading for spelling in entry.spellings for reading in spelling.readings)
    return entry.sureness == 1 and any("Capital" not in reading for reading in readings)


def is_valid(entry: Entry, form: str) -> bool:
    """Tell whether `form` is a dictionary spelling of the entry, or the dictionary has none."""
    listed = [spelling.form for spelling in entry.spellings if spelling.readings]
    return form in listed or not listed or entry.sureness < 1


def _is_grammatical(entry: Entry) -> bool:
    return any(r.startswith("G:") for spelling in entry.spellings for r in spelling.readings)


def lean(entry: Entry, odds: dict[str, float], uses: Mapping[str, float], *, name: bool) -> None:
    """Shift the log `odds` of each form by how much more it was used than the corpus predicts."""
    known = {spelling.form: spelling for spelling in entry.spellings}
    total = sum(spelling.occurrences + 1 for spelling in entry.spellings)
    best = max(odds, key=odds.__getitem__)
    floor = odds[best] + _NEW_FORM_ODDS
    for form, count in uses.items():
        if count <= 0:
            continue
        if name or not is_common(entry) or not is_valid(entry, form):
            weight, most = _NAME
            odds[form] = max(odds.get(form, floor), floor)
        elif _is_grammatical(entry) or _stem(form) == _stem(best):
            weight, most = _GRAMMAR
        else:
            weight, most = _MEANING
        share = (known.get(form, Spelling(form)).occurrences + 1) / total
        push = min(math.log1p(count / (weight * share)), most)
        odds[form] = odds.get(form, floor) + push


def _stem(form: str) -> str:
    """Return what the present and the participle of a verb share (achète, acheté)."""
    return form.replace("é", "e").replace("è", "e")
