"""The tagger's tags, and those that each dictionary reading allows.

A tag is a Universal Dependencies part of speech and its features: `NOUN|Gender=Fem|Number=Sing`.
A contraction joins two with `+`.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

FEATURES = ("Gender", "Mood", "Number", "Person", "Tense", "VerbForm")

_TENSES = {
    "Ip": ("Ind", "Pres"),
    "Iq": ("Ind", "Imp"),
    "Is": ("Ind", "Past"),
    "If": ("Ind", "Fut"),
    "K": ("Cnd", "Pres"),
    "Sp": ("Sub", "Pres"),
    "Sq": ("Sub", "Imp"),
    "E": ("Imp", "Pres"),
}
_NUMBERS = {"s": ["Sing"], "p": ["Plur"], "i": ["Sing", "Plur"]}
_GENDERS = {"m": ["Masc"], "f": ["Fem"], "e": ["Masc", "Fem"]}
_INFLECTED = {"N": "NOUN", "T": "NOUN", "A": "ADJ", "D": "DET", "O": "PRON"}
_INVARIABLE = {
    "W": "ADV",
    "X": "ADV",
    "J": "INTJ",
    "B": "NUM",
    "R": "ADP",
    "Cc": "CCONJ",
    "Cs": "SCONJ",
}


def make_tag(part_of_speech: str, **features: str) -> str:
    """Return the tag with those of `features` that the tagger keeps."""
    return "|".join([part_of_speech, *(f"{n}={features[n]}" for n in FEATURES if n in features)])


@lru_cache(maxsize=4096)
def tags_of(readings: tuple[str, ...]) -> tuple[str, ...]:
    """Return the tags that dictionary readings allow."""
    return tuple(sorted({tag for reading in readings for tag in _tags(reading.split(":"))}))


def _tags(codes: list[str]) -> Iterator[str]:
    genders = [value for code in codes for value in _GENDERS.get(code, ())]
    numbers = [value for code in codes for value in _NUMBERS.get(code, ())]
    agreements = [{"Gender": g, "Number": n} for g, n in product(genders, numbers)]
    if "Capital" in codes:
        yield "PROPN"
        yield from (make_tag("PROPN", **agreement) for agreement in agreements)
    for code in codes:
        if code in _INVARIABLE:
            yield _INVARIABLE[code]
        elif part := _INFLECTED.get(code[0] if "G" in codes else code):
            yield from (make_tag(part, **agreement) for agreement in agreements)
            if "e" in codes:
                yield from (make_tag(part, Number=number) for number in numbers)
    if "V" not in codes:
        return
    for part in ("VERB", "AUX") if {"V0a", "V0e"} & set(codes) else ("VERB",):
        if "Y" in codes:
            yield make_tag(part, VerbForm="Inf")
        if "P" in codes:
            yield make_tag(part, Tense="Pres", VerbForm="Part")
        for agreement in agreements if "Q" in codes else ():
            yield make_tag(part, Tense="Past", VerbForm="Part", **agreement)
            if agreement == {"Gender": "Masc", "Number": "Sing"}:
                yield make_tag(part, Tense="Past", VerbForm="Part")
        persons = [code for code in codes if code[0] in "123" and code[1:] in ("s", "p")]
        for (mood, tense), (person, number) in product(
            filter(None, map(_TENSES.get, codes)), map(tuple, persons)
        ):
            yield make_tag(
                part,
                Mood=mood,
                Number=_NUMBERS[number][0],
                Person=person,
                Tense=tense,
                VerbForm="Fin",
            )


def part_of_speech(tag: str) -> str:
    """Return the part of speech of a tag, or both of a contraction's."""
    return "+".join(part.partition("|")[0] for part in tag.split("+"))


def features_of(tag: str) -> str:
    """Return the FEATS column for a tag; for a contraction, that of its second word."""
    return tag.rpartition("+")[2].partition("|")[2] or "_"
