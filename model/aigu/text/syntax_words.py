"""Joining tokens into the words that treebanks count: peut-être, -il, aujourd'hui, 3,5."""

import re

from aigu.text.sentences import Sentence

_CLITIC = re.compile(r"(?i)-(?:t|je|tu|ils?|elles?|on|[nv]ous|ce|[mt]oi|l[ae]s?|lui|leur|y|en)")
_WHOLE = ("rendez-vous",)


def word_spans(sentence: Sentence, text: str) -> list[tuple[int, int]]:
    """Return the span in `text` of each syntactic word of a sentence."""
    spans: list[tuple[int, int]] = []
    tokens = sentence.tokens
    for at, (token, start) in enumerate(zip(tokens, sentence.starts, strict=True)):
        end = start + len(token.rstrip())
        if (
            spans
            and spans[-1][1] == start
            and _continues(text[slice(*spans[-1])], tokens[at : at + 2])
        ):
            start = spans.pop()[0]
        spans.append((start, end))
    return spans


def _continues(word: str, following: list[str]) -> bool:
    token, ahead = following[0], "".join(following)
    if token == "-":
        return word == "-t" or not _CLITIC.fullmatch(ahead) or (word + ahead).lower() in _WHOLE
    if token in (".", ","):
        return word[-1].isdigit() and ahead[1:].isdigit()
    if word[-1] in ".,":
        return len(word) > 1 and token.isdigit()
    return (
        word[-1] == "-"
        or word[:-1].lower() in ("aujourd", "quelqu")
        or (word.isdigit() and token.isalpha())
    )
