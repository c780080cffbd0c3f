"""French as it is typed in messages."""

import numpy as np

from aigu.selectors.features import LOWER, TITLE
from aigu.store import Array, unpack_strings
from aigu_train.corpus.encoding import MARKS
from aigu_train.examples.example import SHAPE, spliced, unpunctuated, with_first
from aigu_train.examples.roles import CONJUNCTION, COPULA, PUNCTUATION, VERB
from aigu_train.examples.source import Source

_PERSONS = {"je", "j'", "tu", "il", "elle", "on", "vous", "ils", "c'", "ce", "ça"}
_ELIDED_BEFORE_A_VOWEL = {"je": "j'", "ce": "c'"}
_INTERJECTIONS = (
    *("ok", "oui", "ouais", "non", "bon", "ben", "bah", "ah", "ah oui", "ah bon", "oh", "euh"),
    *("merci", "super", "parfait", "voilà", "pardon", "désolé", "zut", "salut", "au fait"),
)
_LONGEST_MESSAGE, _LONGEST_QUESTION = 20, 16
_FARTHEST_PLACE = 7
_OPENS_A_PLACE = {"dans", "chez", "derrière", "ici"}


def chatty(source: Source, example: Array) -> Array | None:
    """No capital, no full stop and no "ne": j'ai pas trouvé."""
    forms = source.forms(example)
    if forms[0] not in _PERSONS or not 2 < len(forms) <= _LONGEST_MESSAGE:
        return None
    if forms[1] == "n'" and forms[0] in _ELIDED_BEFORE_A_VOWEL:
        if (subject := source.words(_ELIDED_BEFORE_A_VOWEL[forms[0]])) is None:
            return None
        example = spliced(example, 0, 1, subject)
    dropped = {"ne", "n'", "."} | ({","} if source.chance.random() < 0.5 else set())
    message = with_first(example[:, [form not in dropped for form in forms]], LOWER)
    return after_interjection(source, message) if source.chance.random() < 0.4 else message


def after_interjection(source: Source, example: Array) -> Array | None:
    """A word of reaction first, with or without its comma: ok, noté."""
    comma = " ," * (source.chance.random() < 0.6)
    opening = source.words(source.chance.choice(_INTERJECTIONS) + comma)
    return None if opening is None else np.hstack([opening, with_first(example, LOWER)])


def where_question(source: Source, example: Array) -> Array | None:
    """A question in the order of a statement: vous dormez où ? où vous dormez ?"""
    forms = source.forms(example)
    if forms[0] not in _PERSONS or "ne" in forms[:3] or "n'" in forms[:3]:
        return None
    at = next((n for n, f in enumerate(forms[:_FARTHEST_PLACE]) if f in _OPENS_A_PLACE), 0)
    roles, where = source.roles(example), source.words("où")
    if at < 2 or where is None or not roles[at - 1] & (VERB | COPULA):
        return None
    if any(role & (PUNCTUATION | CONJUNCTION) for role in roles[:at]):
        return None
    if source.chance.random() < 0.3:
        opening = with_first(where, example[SHAPE, 0])
        return np.hstack([opening, with_first(example[:, :at], LOWER), source.mark("?")])
    return np.hstack([example[:, :at], where, source.mark("?")])


def alternative(source: Source, example: Array) -> Array | None:
    """A choice put as a question: tu restes ou tu pars ?"""
    questions, either = source.survey(_yes_no_questions), source.words("ou")
    if either is None or not len(questions):
        return None
    second = np.hstack([either, with_first(source.any_of(questions), LOWER)])
    if source.chance.random() < 0.15:
        return with_first(second, TITLE)
    return np.hstack([unpunctuated(source.any_of(questions)), second])


def without_apostrophes(source: Source, example: Array) -> Array | None:
    """Elisions run together, or with a space for the apostrophe: quil, qu il."""
    forms, known = source.forms(example), source.survey(_run_together)
    has_spaces = source.chance.random() < 0.25
    for at in reversed(range(len(forms) - 1)):
        if forms[at].endswith("'") and forms[at][:-1].isalpha():
            typed = forms[at][:-1] + ("" if has_spaces else forms[at + 1])
            word = source.words(typed) if has_spaces or typed in known else None
            if word is not None:
                word[SHAPE] = example[SHAPE, at]
                example = spliced(example, at, at + (1 if has_spaces else 2), word)
    return example


def _run_together(source: Source) -> set[str]:
    return set(unpack_strings(source.tables["run_together"]))


def _yes_no_questions(source: Source) -> Array:
    """Find the short questions that open with their subject."""
    tokens, starts = source.corpus.tokens, source.corpus.starts
    first, last = starts[source.french], starts[source.french + 1] - 1
    found = np.isin(tokens[first], source.numbers(("Tu", "Vous", "Il", "Elle", "On")))
    found &= (tokens[last] == MARKS.index("?")) & (last - first < _LONGEST_QUESTION)
    questions: Array = source.french[found]
    return questions
