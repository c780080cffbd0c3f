"""Reading the Dicollecte lexicon and its table of spelling variants."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from aigu.text.letters import strip
from aigu.words.lexicon import Lexicon
from aigu_train.lexicon.abbreviations import ABBREVIATIONS
from aigu_train.sources import read_rows

_WORD = re.compile(r"[A-Za-z]+(?:-[A-Za-z]+)*")
_VERB_TRAITS = {3: "i", 4: "t", 5: "n", 6: "q", 8: "e"}
_IN_1990_SPELLING = {"*", "R", "X"}
_INVERTED = {"1ŝ", "1ś"}


@dataclass
class Dictionary:
    """Lower-case forms in the traditional spelling."""

    readings: dict[str, tuple[str, ...]]
    reformed: dict[str, str]
    """The 1990 spelling of the forms that the reform changed."""
    traditional: dict[str, str]
    """The traditional spelling of the forms that are only a variant of it."""
    variants: list[list[str]]


def read_dictionary(lexicon: Path, variants: Path | None) -> Dictionary:
    """Read rows of form, lemma and morphology, and pairs of equally correct spellings."""
    sets: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for written, _, morphology in read_rows(lexicon, 3):
        codes, _, spelling_set = morphology.partition("/")
        if _WORD.fullmatch(strip(written)) and (reading := _reading(written, codes, spelling_set)):
            sets[written.lower()][reading] = spelling_set or "*"
    reformed, traditional = {}, {}
    pairs = list(read_rows(variants, 2)) if variants else []
    for old, new in pairs:
        if old.islower() and strip(old) == strip(new) and old in sets and new in sets:
            # "scenario" and "demiurge" are older than the tradition that people write in.
            if set(sets[old].values()) == {"C"} and "*" in sets[new].values():
                old, new = new, old
            if not _IN_1990_SPELLING & set(sets[old].values()):
                reformed[old] = new
            # "boite" is the 1990 spelling of "boîte", but also a verb in any spelling.
            sets[new] = {
                reading: spelling_set
                for reading, spelling_set in sets[new].items()
                if spelling_set != "R" and reading not in sets[old]
            }
            if not sets[new]:
                traditional[new] = old
    readings = {form: tuple(sorted(found)) for form, found in sets.items() if found}
    for compound in [form for form in readings if "-" in form]:
        for part in compound.split("-"):
            if part not in traditional:
                readings.setdefault(part, ("Part",))
    for word, short_forms in ABBREVIATIONS.items():
        for short in short_forms if word in readings else ():
            readings.setdefault(short, ("N:e:i",))
    return Dictionary(
        readings, reformed, traditional, [[form.lower() for form in pair] for pair in pairs]
    )


def dictionary_of(lexicon: Lexicon, keys: Iterable[str]) -> Dictionary:
    """Return what a model's lexicon has kept of its dictionary, for some bare words."""
    found = (spelling for key in keys for spelling in lexicon.spellings(key))
    readings = {spelling.form: spelling.readings for spelling in found if spelling.readings}
    reformed = {form: lexicon.reformed(form) for form in readings}
    return Dictionary(
        readings, {}, {new: old for old, new in reformed.items() if new not in readings}, []
    )


def _reading(written: str, morphology: str, spelling_set: str) -> str | None:
    codes = [re.split("[;#!]", code)[0] for code in morphology.split(":") if code]
    if _INVERTED & set(codes) and "Q" not in codes:
        return None
    reading: list[str] = []
    for code in codes:
        if code.startswith("V"):
            reading += ["V", code[:3]] if code.startswith("V0") else ["V"]
            reading += ["V" + t for at, t in _VERB_TRAITS.items() if code[at : at + 1].strip("_z")]
        elif code.isascii():
            reading.append(code)
    if not written.islower():
        reading.append("Capital")
    if spelling_set in ("A", "X"):
        reading.append("Rare")
    return ":".join(reading) or "Part"
