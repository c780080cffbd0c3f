"""Count the accents that Aigu adds where none belongs.

invented_accents.py foreign FILE...   words changed in text that is not French
invented_accents.py typos FILE...     simulated typos, in French text, that get an accent
"""

import argparse
import random
import re
from pathlib import Path

import aigu
from aigu.words.typos import typos_of

_SPACED_WORD = re.compile(r"\S*[^\W\d_]\S*")
_PLAIN_WORD = re.compile(r"(?<![\w-])[a-z]{4,}(?![\w-])")
_SHARE_MISTYPED = 0.1


def foreign(text: str, model: str | None) -> str:
    """Restore the text as it is, and again without the accents that French shares with it."""
    counts = []
    for given in (text, aigu.strip(text)):
        texts = text, given, aigu.restore(given, model=model)
        rows = zip(*map(_SPACED_WORD.findall, texts), strict=True)
        counts.append(sum(restored not in (right, typed) for right, typed, restored in rows))
    words = len(_SPACED_WORD.findall(text))
    as_is, stripped = (f"{count} ({1000 * count / words:.2f} in 1,000)" for count in counts)
    return f"{words} words; changed: {as_is}; once stripped: {stripped}"


def typos(text: str, model: str | None) -> str:
    """Mistype some of the words that have no accent, each by one of the four kinds of slip."""
    chance, bare, starts, done = random.Random(1), "", set(), 0
    for word in _PLAIN_WORD.finditer(text):
        typo = chance.choice(chance.choice(typos_of(word[0])))
        if chance.random() < _SHARE_MISTYPED and typo != word[0]:
            bare += aigu.strip(text[done : word.start()])
            starts.add(len(bare))
            bare, done = bare + typo, word.end()
    words = aigu.analyze(bare + aigu.strip(text[done:]), model=model)
    accented = sum(word.start in starts and not word.choice.isascii() for word in words)
    return f"{len(starts)} typos; accented: {accented} ({accented / max(len(starts), 1):.1%})"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("measure", choices=["foreign", "typos"])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--model")
    arguments = parser.parse_args()
    measure = foreign if arguments.measure == "foreign" else typos
    for path in arguments.files:
        print(f"{path.name}: {measure(path.read_text('utf-8'), arguments.model)}")
