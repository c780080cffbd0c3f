"""What the user's corrections and texts teach, and how much it weighs."""

import re
from collections.abc import Callable
from pathlib import Path

from aigu.text.letters import compose, strip
from aigu.usage import Usage, is_common, is_valid
from aigu.words.entries import Entries, Entry
from aigu_server.personal import phrases, word_file
from aigu_server.personal.word_file import LEARNED, DictionaryError, Edit, Words

# A spelling that the dictionary rules out is a typo until it has been made this often.
_INSISTENCE = 3
# A correction from another day and topic says less than a use in the same document.
_CORRECTION_WEIGHT = 0.5


class Memory:
    """The personal dictionary as a server holds it. Without a path, it lasts for the run."""

    def __init__(self, path: Path | None, report: Callable[[str], None]) -> None:
        self._path, self._report = path, report
        self._words: Words = {}
        self._unsaved: list[Edit] = []
        self._stamp: object = None
        self._usage: tuple[Entries, Usage] | None = None
        self._reported: set[str] = set()

    def usage(self, entries: Entries) -> Usage:
        """Return the dictionary's weight on choices, with what other programs have added."""
        self._reload()
        if self._usage is None or self._usage[0] is not entries:
            self._usage = entries, _weigh(self._words, entries)
        return self._usage[1]

    def change(self, edit: Edit) -> Words:
        """Make an edit now, and to the file at the next `save`. Return how each count moved."""
        self._reload()
        before = dict(self._words)
        edit(self._words)
        self._usage = None
        if self._path:
            self._unsaved.append(edit)
        moved = {key for key, _ in before.items() ^ self._words.items()}
        return {key: self._words.get(key, 0) - before.get(key, 0) for key in moved}

    def change_file(self, edits: list[Edit]) -> Words:
        """Make edits to the file at once, or not at all, and return all that it then holds."""
        if self._path is None:
            for edit in edits:
                self.change(edit)
            return dict(self._words)
        self.try_to_save(patience=1)
        if not edits:
            return word_file.read(self._path).words
        try:
            return word_file.change(self._path, edits, patience=1).words
        except TimeoutError as error:
            raise DictionaryError(f"not saved: {error}") from error

    def save(self, patience: float) -> None:
        """Write the edits out, or raise `DictionaryError` or `TimeoutError` and keep them."""
        if self._path and self._unsaved:
            word_file.change(self._path, self._unsaved, patience)
            # Equal to no stamp, not even that of a file that is deleted before we look again.
            self._unsaved, self._stamp = [], object()

    def try_to_save(self, patience: float) -> None:
        """Save, unless the file is busy. Another failure is reported once."""
        try:
            self.save(patience)
        except TimeoutError:
            pass
        except DictionaryError as error:
            self._report_once(str(error))

    def _reload(self) -> None:
        if self._path is None:
            return
        try:
            status = self._path.stat()
            stamp: object = status.st_mtime_ns, status.st_size, status.st_ino
        except OSError:
            stamp = None
        if stamp == self._stamp:
            return
        self._stamp = stamp
        try:
            contents = word_file.read(self._path, waits=False)
        except DictionaryError as error:
            if isinstance(error.__cause__, OSError):
                # Another program may be holding it. No key waits: the next word tries again.
                self._stamp = object()
            self._report_once(str(error))
            return
        for problem in contents.problems[:5]:
            self._report_once(problem)
        self._words, self._usage = contents.words, None
        for edit in self._unsaved:
            edit(self._words)

    def _report_once(self, problem: str) -> None:
        if problem not in self._reported:
            self._reported.add(problem)
            self._report(problem)


def _weigh(words: Words, entries: Entries) -> Usage:
    usage = Usage()
    for (kind, word), count in words.items():
        if word_file.is_phrase(word):
            phrases.add_to(usage.phrases, kind, word, count)
            continue
        word = re.split("['’]", word)[-1]
        if kind != LEARNED and "-" in word:
            usage.compounds[strip(word).lower()] = word.lower()
            continue
        bare, form = strip(word), word.lower()
        key = bare if bare.islower() else bare.title()
        if kind != LEARNED:
            usage.fixed[key] = strip(form) if kind == word_file.NEVER else form
        elif count >= _INSISTENCE or not _is_misspelt(word, entries):
            usage.add(key, form, count * _CORRECTION_WEIGHT)
    return usage


def _is_misspelt(word: str, entries: Entries) -> bool:
    if not word.islower():
        return False
    entry = entries.get(strip(word))
    return is_common(entry) and not is_valid(entry, word)


def as_entry(word: str, entries: Entries, *, opens_sentence: bool) -> str:
    """Return a word as the dictionary lists it: with a capital only if it is a name."""
    word = compose(word)
    is_name = not is_common(entries.get(strip(word))) or (
        word.istitle() and not opens_sentence and len(word) > 2
    )
    return word.title() if is_name and not word.islower() else word.lower()


def is_real(word: str, entries: Entries, *, opens_sentence: bool) -> bool:
    """Tell whether a word is spelt as the dictionary has it, or is a bare name."""
    if word.isascii() and _is_misspelt_noun(entries.get(word)):
        return False
    if word.isascii() and not as_entry(word, entries, opens_sentence=opens_sentence).islower():
        return True
    if word.isascii() and word.istitle() and entries.is_name(word):
        return True
    entry, form = entries.get(strip(word)), compose(word).lower()
    readings = [
        r for spelling in entry.spellings if spelling.form == form for r in spelling.readings
    ]
    return entry.sureness == 1 and any(not word.islower() or "Capital" not in r for r in readings)


def _is_misspelt_noun(entry: Entry) -> bool:
    """Coree: a noun of the dictionary, with or without a capital, that no source leaves bare."""
    bare = next(spelling for spelling in entry.spellings if spelling.form == entry.key)
    others = [spelling for spelling in entry.spellings if spelling is not bare]
    is_attested = bare.readings or bare.occurrences or bare.foreign_documents or bare.bearers
    readings = [r for s in others if s.form[1:] != entry.key[1:] for r in s.readings]
    is_noun = bool(readings) and all(reading.startswith("N:") for reading in readings)
    return entry.sureness == 1 and is_noun and not is_attested


def correction(old: str, new: str, entries: Entries) -> Edit:
    """Return the edit for a correction between two entries."""
    has_choice = new.islower() and is_common(entries.get(strip(new)))

    def edit(words: Words) -> None:
        # A name has one spelling, the latest; other words only tilt.
        remaining = words.pop((LEARNED, old), 0) - 1
        if has_choice and remaining > 0 and not _is_misspelt(old, entries):
            words[LEARNED, old] = remaining
        # Taking the accents off a word that needs them is an undo, not a lesson.
        is_undo = new.isascii() and _is_misspelt(new, entries)
        is_decreed = (word_file.NEVER, new) in words or (word_file.ALWAYS, new) in words
        if not (is_undo or is_decreed):
            words[LEARNED, new] = words.get((LEARNED, new), 0) + 1

    return edit


def reversal(gains: Words) -> Edit:
    """Return the edit that takes back what another did to the counts."""

    def edit(words: Words) -> None:
        for key, gain in gains.items():
            if (count := words.pop(key, 0) - gain) > 0:
                words[key] = count

    return edit


def vocabulary(usage: Usage, entries: Entries) -> Words:
    """Return the spellings that a writer favours and the model would not."""
    words: Words = {}
    for key, uses in usage.counts.items():
        form = max(uses, key=uses.__getitem__)
        entry = entries.get(key)
        usual = max(entry.spellings, key=lambda spelling: spelling.occurrences)
        expected = usual.form if entry.sureness == 1 else None
        if form != expected and (uses[form] > 1 or not is_common(entry)):
            words[LEARNED, form if key.islower() else form.title()] = int(uses[form])
    return words
