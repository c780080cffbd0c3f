"""Phrases as the personal dictionary writes them: "ticket [validé] hier" teaches one word."""

import re
from collections.abc import Sequence

from aigu.phrases import Phrases, phrase_around
from aigu.text.letters import compose, strip
from aigu.text.tokens import TOKEN
from aigu.words.entries import Entries, Entry
from aigu_server.personal.word_file import LEARNED, NEVER, Edit, Words

_BRACKETS = re.compile(r"[\[\]]")


def add_to(phrases: Phrases, kind: str, phrase: str, count: int) -> None:
    """Give a dictionary entry its weight on choices."""
    if kind != LEARNED:
        phrases.decree(TOKEN.findall(strip(phrase) if kind == NEVER else phrase))
    elif count:
        phrases.teach(*tokens_of(phrase), count)


def plain(phrase: str) -> str:
    """Return a learned phrase without its brackets."""
    return _BRACKETS.sub("", phrase)


def tokens_of(phrase: str) -> tuple[list[str], int]:
    """Return the tokens of a learned phrase, and which of them it teaches."""
    return TOKEN.findall(plain(phrase)), len(TOKEN.findall(phrase.partition("[")[0]))


def as_phrase(words: Sequence[Entry], at: int, span: range) -> str | None:
    """Return the entry for the word at `at` among those of `span`, if they can decide anything.

    They cannot for a name or a new word, which has one spelling wherever it stands.
    """
    written = {n: compose(words[n].text).lower() for n in span}
    written |= {n: words[n].key for n in span if words[n].key.endswith("'")}
    rivals = [s.form for s in words[at].spellings if any("Capital" not in r for r in s.readings)]
    is_choice = words[at].sureness == 1 and len(rivals) > 1 and written[at] in rivals
    if not (is_choice and len(span) > 1 and all(written[n].rstrip("'").isalpha() for n in span)):
        return None
    return " ".join(f"[{written[n]}]" if n == at else written[n] for n in span).replace("' ", "'")


def phrase_between(before: str, after: str, entries: Entries) -> str | None:
    """Return the entry for the word that opens `after`, given the two parts of its line."""
    left, right = TOKEN.findall(before)[-2:], TOKEN.findall(after)[:3]
    words = list(map(entries.get, left + right))
    return as_phrase(words, len(left), phrase_around(words, len(left))) if right else None


def correction(phrase: str) -> Edit:
    """Return the edit that learns a phrase, in the place of any other spelling of it."""

    def edit(words: Words) -> None:
        count, bare = words.get((LEARNED, phrase), 0), strip(phrase)
        for key in [key for key in words if "[" in key[1] and strip(key[1]) == bare]:
            del words[key]
        words[LEARNED, phrase] = count + 1

    return edit
