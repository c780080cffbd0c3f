"""A training example: an array with a column for each token, and the rows named here."""

from enum import IntFlag, auto

import numpy as np

from aigu.selectors import features
from aigu.selectors.features import CASELESS, LOWER, TITLE, UPPER
from aigu.store import Array, Arrays
from aigu_train.corpus.encoding import MARKS, Corpus

TYPE, SHAPE, TRUST, FOREIGN, DOCUMENT, PASSAGE = range(6)
UNTRUSTED, TRUSTED, SHAKY = range(3)
"""How far a token's spelling is believed. A shaky one comes from text that nobody proofread."""


class Role(IntFlag):
    """What a type can be in a sentence, as far as cutting and joining sentences needs to know."""

    DETERMINER = auto()
    PRONOUN = auto()
    SUBJECT = auto()
    THIRD_PERSON = auto()
    AUXILIARY = auto()
    COPULA = auto()
    FUNCTION = auto()
    NOMINAL = auto()
    PARTICIPLE = auto()
    PRESENT = auto()
    VERB = auto()
    COMMA = auto()
    THAT = auto()
    PUNCTUATION = auto()
    CONJUNCTION = auto()
    INTRANSITIVE = auto()


_BY_FORM = {
    Role.SUBJECT: "je j' il elle on nous",
    Role.THIRD_PERSON: "il elle",
    Role.PRONOUN: "je j' tu il elle on nous vous ils elles ne qui me te se",
    Role.AUXILIARY: "ai a avons ont",
    Role.COPULA: "est sont était étaient",
    Role.COMMA: ",",
    Role.THAT: "que qu'",
    Role.CONJUNCTION: "que qu' quand lorsque lorsqu' si puisque",
}
_ROLES_OF_FORMS = {
    form: sum(role for role, forms in _BY_FORM.items() if form in forms.split())
    for form in " ".join(_BY_FORM.values()).split()
}


def roles_of(forms: list[str], masks: Array) -> Array:
    """Return the roles of types, from their correct forms and the dictionary codes of those."""

    def has(*codes: str) -> Array:
        found: Array = masks & features.bits(*codes) > 0
        return found

    roles = np.array([_ROLES_OF_FORMS.get(form, 0) for form in forms])
    is_elided = np.array([form.endswith("'") for form in forms])
    is_function = has("G") | is_elided | (roles > 0)
    by_grammar = {
        Role.DETERMINER: has("D") | (np.array(forms, object) == "l'"),
        Role.FUNCTION: is_function,
        Role.NOMINAL: has("N", "A", "Q") & ~is_function,
        Role.PARTICIPLE: has("Q") & ~is_function,
        Role.PRESENT: has("Ip") & has("3s") & ~is_function,
        Role.VERB: has("V") & ~is_function,
        Role.INTRANSITIVE: has("Vi"),
        Role.PUNCTUATION: np.array([not (f[0].isalnum() or f in "-\ufffc") for f in forms]),
    }
    for role, found in by_grammar.items():
        roles |= found * int(role)
    return roles.astype(np.uint16)


class Source:
    """Makes examples of a corpus's sentences, and of single marks."""

    def __init__(self, corpus: Corpus, tables: Arrays) -> None:
        self._corpus, self._tables = corpus, tables
        self.is_foreign = corpus.is_foreign()
        self._trust = np.where(corpus.is_unedited(), SHAKY, TRUSTED)

    def sentence(self, number: int) -> Array:
        """Return a sentence as it was written."""
        span = slice(*self._corpus.starts[number : number + 2])
        types = self._corpus.tokens[span]
        example = np.zeros((PASSAGE + 1, len(types)), np.int32)
        example[TYPE] = types
        example[SHAPE] = self._tables["type_shapes"][types]
        example[TRUST] = self._tables["trusted"][span] * self._trust[number]
        example[FOREIGN] = self.is_foreign[number]
        return example

    def token(self, number: int) -> Array:
        """Return one type."""
        shape = self._tables["type_shapes"][number]
        return np.array([[number], [shape], [TRUSTED], [0], [0], [0]], np.int32)

    def mark(self, token: str) -> Array:
        """Return one of the types that every corpus has."""
        return self.token(MARKS.index(token))

    def roles(self, example: Array) -> list[int]:
        """Return the `Role`s of each token."""
        roles: list[int] = self._tables["type_roles"][example[TYPE]].tolist()
        return roles


def with_first(example: Array, shape: int) -> Array:
    """Return the example with its first word in lower case, or capitalised."""
    example = example.copy()
    if example[SHAPE, 0] in (LOWER, TITLE):
        example[SHAPE, 0] = shape
    return example


def unpunctuated(example: Array) -> Array:
    """Return the example without its closing mark."""
    return example[:, :-1] if example.shape[1] > 1 and example[SHAPE, -1] == CASELESS else example


def recased(token: str, shape: int) -> str:
    """Return a token in the case of an example."""
    return {LOWER: str.lower, TITLE: str.capitalize, UPPER: str.upper}.get(shape, str)(token)
