"""A word in pieces is one word, in a finished text and while it is typed."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aigu
from desk import Desk

WHOLE = [
    "Elle a pris la pre-\nmière place.",
    "Elle lui a de-\r\n  mandé de venir à la réu-\nnion.",
    "Il est peut-\nêtre déjà parti.",
    "Il habite à Saint-\nÉtienne depuis des années.",
    "Une belle fe\u00adnê\u00adtre a été posée.",
    "Une belle fe\u00ad\nnêtre a été posée.",
    "La té\u200blé\u200bvision est éteinte.",
    "La télé\ufeffvision est éteinte.",
    "Il faut (dé)brancher et (ré)activer le câble.",
    "Il faut (re)lire la règle.",
    "Tous les salarié/e/s sont déjà là.",
    "Sa so\u00adeur est déjà là.",
    "Il est vis-à-\nvis de la fenêtre, c'est-à-\ndire très près.",
    "> Elle a pris le pre-\n> mier téléphone.",
    "Elle a pris le pre- mier télé- phone.",
    "Le **t**éléphone est déjà là.",
    "Les ex-salarié/e/s sont déjà là.",
]


@pytest.mark.parametrize("text", WHOLE)
def test_the_pieces_are_spelt_as_one_word(text):
    assert aigu.restore(aigu.strip(text)) == text


@pytest.mark.parametrize("text", [text for text in WHOLE if "\r" not in text])
def test_so_they_are_when_typed(text):
    assert Desk().type(aigu.strip(text) + " ") == text + " "


def test_the_language_is_told_from_whole_words():
    text = "Un e-le-ment es-sen-tiel de-ter-mi-ne to-ta-le-ment la de-ci-sion ge-ne-ra-le."
    restored = aigu.restore(text.replace("-", "\u00ad"))
    assert restored.replace("\u00ad", "") == aigu.restore(text.replace("-", ""))


def test_markup_inside_a_word_stays():
    text = "Le **t**éléphone de l'élè*v*e est déjà là."
    assert aigu.restore(aigu.strip(text), language="markdown") == text
    assert Desk(language="markdown").type(aigu.strip(text) + " ") == text + " "


def test_a_piece_that_has_an_accent_settles_the_word():
    assert aigu.restore("Le té\u00adle\u00adphone sonne.") == "Le té\u00adle\u00adphone sonne."


def test_a_path_is_not_taken_for_inclusive_writing():
    assert aigu.restore("Voir eleve/e/test et ete/a/s.") == "Voir eleve/e/test et ete/a/s."


def test_analyze_gives_one_word_with_its_soft_hyphens():
    word = aigu.analyze("Un e\u00adle\u00adve lit.")[1]
    assert (word.start, word.end, word.choice) == (3, 10, "é\u00adlè\u00adve")


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    st.lists(
        st.sampled_from(
            [*"re de ete oe Oe uvre ur a é ( ) [ ] - -\n".split(" "), *" \u00ad\u200b\u2060"]
        ),
        max_size=12,
    ).map("".join)
)
def test_only_accents_change_and_analyze_agrees(text):
    restored = aigu.restore(text)
    assert aigu.strip(restored) == aigu.strip(text)
    for word in reversed(aigu.analyze(text)):
        text = text[: word.start] + word.choice + text[word.end :]
    assert text == restored
