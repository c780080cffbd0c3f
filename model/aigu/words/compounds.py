"""Words in several parts, which the dictionary knows better whole: peut-être, invité·e·s."""

import re
from collections.abc import Mapping, Sequence

from aigu.text.sentences import Sentence
from aigu.text.tokens import HYPHEN
from aigu.words.entries import Entry
from aigu.words.lexicon import Lexicon

DECREE = 200.0
"""A push that no context outweighs."""

Pushes = dict[int, dict[str, float]]
"""By a token's index, the log odds that each form gains."""

_LONGEST = 4
_KNOWN = 9.0
_CERTAIN = 20.0
_DOTS = frozenset("·⋅•‧∙")
_SEPARATORS = _DOTS | frozenset(".-/(")
_FEMININE = re.compile(r"(?:[a-z]{0,4}e|t?rice)s?")
_MOST_REPLACED = 4


def hyphenated(entries: Sequence[Entry], lexicon: Lexicon, decreed: Mapping[str, str]) -> Pushes:
    """Push each part of a known compound towards its form in the compound."""
    pushes: Pushes = {}
    for start in range(len(entries) - 2):
        key = entries[start].key
        for end in range(start + 2, min(start + 2 * _LONGEST, len(entries)), 2):
            if entries[end - 1].key != HYPHEN:
                break
            key += HYPHEN + entries[end].key
            # Capitals on both sides leave no doubt that a listed name is meant.
            is_name = entries[start].text[0].isupper() and entries[end].text[0].isupper()
            known = {
                s.form: _CERTAIN if s.bearers and is_name else _KNOWN
                for s in lexicon.spellings(key)
            }
            for form, push in ({decreed[key]: DECREE} if key in decreed else known).items():
                for place, part in enumerate(form.split(HYPHEN)):
                    pushes.setdefault(start + 2 * place, {})[part] = push
    return pushes


def inclusive(sentence: Sentence, entries: Sequence[Entry], lexicon: Lexicon) -> Pushes:
    """Spell a word and its inclusive ending as the feminine that they make together."""
    pushes: Pushes = {}
    tokens, starts = sentence.tokens, sentence.starts
    for at in [at for at, token in enumerate(tokens[1:-1], 1) if token in _SEPARATORS]:
        word, ending = entries[at - 1].key, entries[at + 1].key
        is_joined = starts[at + 1] - starts[at - 1] == len(tokens[at - 1]) + 1
        if not (is_joined and word.isalpha() and len(word) > 2 and _FEMININE.fullmatch(ending)):
            continue
        if tokens[at] == HYPHEN and lexicon.spellings(word + HYPHEN + ending):
            continue
        if tokens[at] in _DOTS:
            pushes[at + 1] = {ending: DECREE}
        # A longer ending may replace the word's last letters: ouvrier·ère, auteur·rice.
        for replaced in range(_MOST_REPLACED + 1 if len(ending.rstrip("s")) > 2 else 1):
            stem = word[: len(word) - replaced]
            if len(stem) > 2 and (forms := _feminines(stem + ending, lexicon)):
                pushes[at + 1] = {form[-len(ending) :]: DECREE for form in forms}
                if not replaced:
                    pushes[at - 1] = {form[: -len(ending)]: _CERTAIN for form in forms}
                break
    return pushes


def _feminines(key: str, lexicon: Lexicon) -> list[str]:
    return [s.form for s in lexicon.spellings(key) if any(":f:" in r for r in s.readings)]
