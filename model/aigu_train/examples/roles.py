"""What a type can be in a sentence, as far as cutting and joining sentences needs to know."""

import numpy as np

from aigu.selectors import features
from aigu.store import Array

# A bit each, as plain numbers: the operators of an enumeration are slow.
DETERMINER, PRONOUN, SUBJECT, THIRD_PERSON = 1, 2, 4, 8
AUXILIARY, COPULA, FUNCTION, NOMINAL = 16, 32, 64, 128
PARTICIPLE, PRESENT, VERB, COMMA = 256, 512, 1024, 2048
THAT, PUNCTUATION, CONJUNCTION, INTRANSITIVE = 4096, 8192, 16384, 32768

_BY_FORM = {
    SUBJECT: "je j' il elle on nous",
    THIRD_PERSON: "il elle",
    PRONOUN: "je j' tu il elle on nous vous ils elles ne qui me te se",
    AUXILIARY: "ai a avons ont",
    COPULA: "est sont était étaient",
    COMMA: ",",
    THAT: "que qu'",
    CONJUNCTION: "que qu' quand lorsque lorsqu' si puisque",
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
        DETERMINER: has("D") | (np.array(forms, object) == "l'"),
        FUNCTION: is_function,
        NOMINAL: has("N", "A", "Q") & ~is_function,
        PARTICIPLE: has("Q") & ~is_function,
        PRESENT: has("Ip") & has("3s") & ~is_function,
        VERB: has("V") & ~is_function,
        INTRANSITIVE: has("Vi"),
        PUNCTUATION: np.array([not (f[0].isalnum() or f in "-\ufffc") for f in forms]),
    }
    for role, found in by_grammar.items():
        roles |= found * role
    return roles.astype(np.uint16)
