import random
import re

import pytest

import aigu
from desk import Desk


def test_accents_come_as_each_word_ends():
    desk = Desk()
    assert desk.type("Il a deja") == "Il a deja"
    assert desk.type(" ete") == "Il a déjà ete"
    assert desk.type(".") == "Il a déjà été."


def test_later_words_revise_earlier_ones():
    desk = Desk()
    assert desk.type("La ") == "La "
    assert desk.type("ou il va. ") == "Là où il va. "


def test_a_word_that_left_the_window_stays():
    assert Desk(window=1).type("La ou il va. ").startswith("La ")


def test_opened_and_pasted_text_stays():
    desk = Desk("deja ete ")
    desk.paste("une fenetre tres ")
    assert desk.type("eclairee. ") == "deja ete une fenetre tres éclairée. "


def test_a_word_added_to_old_letters_stays():
    assert Desk("les fenetre").type("s ") == "les fenetres "


def test_a_word_typed_with_an_accent_stays():
    assert Desk().type("un elève tres sage ") == "un elève très sage "


def test_an_undone_word_stays():
    desk = Desk()
    desk.type("Il a deja ")
    desk.correct("déjà", "deja")
    assert desk.type("ete la. ") == "Il a deja été là. "


def test_a_correction_in_old_text_stays():
    desk = Desk("Il va à")
    assert desk.type("\ba la gare. ") == "Il va a la gare. "


def test_a_corrected_word_keeps_its_spelling_in_the_plural():
    desk = Desk()
    desk.type("des fenetre ")
    desk.correct("fenêtre", "fenetre")
    assert desk.type("\bs ") == "des fenetres "


def test_going_on_with_an_accented_word_reads_it_again():
    assert Desk().type("Il va a \b\bapres-demain en eleve \bs ") == "Il va après-demain en élèves "


def test_rephrasing_is_not_correcting():
    desk = Desk()
    desk.type("Il a deja ete ")
    assert desk.type("\b" * 11 + "a deja ete ") == "Il a déjà été "


def test_dropped_replies_are_made_up_for():
    desk = Desk()
    desk.type("L'eleve a deja pense a la fenetre de sa maison. Il ", drop=True)
    assert desk.type("part ") == "L'élève a déjà pensé à la fenêtre de sa maison. Il part "


def test_inside_a_finished_sentence_the_right_side_counts():
    desk = Desk("Le prix de 5 10 euros.", window=1)
    desk.cursor = desk.text.index("10")
    assert desk.type("a ") == "Le prix de 5 à 10 euros."
    desk = Desk("Paul mangé une pomme.")
    desk.cursor = 5
    assert desk.type("a deja ") == "Paul a déjà mangé une pomme."


def test_typing_in_front_of_a_word_leaves_it_alone():
    desk = Desk("ete chaud")
    desk.cursor = 0
    assert desk.type("Voila un tres bel ") == "Voilà un très bel ete chaud"


@pytest.mark.parametrize(
    "address",
    [
        "rene.eleve@example.org",
        "resume.pdf",
        "donnees/ete.txt",
        "eleve_note",
        "ete2024",
        "creerEleve()",
    ],
)
@pytest.mark.parametrize("window", [1, 4])
def test_an_address_ends_bare(address, window):
    assert Desk(window=window).type(f"Voila {address} ") == f"Voilà {address} "


def test_an_accent_the_user_typed_stays_in_an_address():
    assert Desk().type("résumé.pdf ") == "résumé.pdf "


def test_a_name_typed_with_its_accent_is_followed():
    text = Desk().type("Zorglébec et Zorglebec ")
    assert text.count("Zorglébec") == 2


def test_a_very_long_sentence_is_accented_throughout():
    assert Desk().type("une fenetre et " * 120) == "une fenêtre et " * 120


@pytest.mark.parametrize("language", ["", "markdown", "latex", "python"])
@pytest.mark.slow
def test_random_editing_with_late_replies_changes_only_accents(language):
    chance = random.Random(2)
    words = "ete deja a la ou coeur l' eleve é . , \n # $ ` \\ 😀 e\u0301 Oeuf @ c'est-a".split(" ")
    desk, plain = Desk("", language), ""
    for _ in range(1500):
        draw = chance.random()
        if draw < 0.1:
            desk.cursor = chance.randint(0, len(desk.text))
        keys = "\b" if draw > 0.8 and desk.cursor else chance.choice(words) + " " * (draw < 0.6)
        for key in keys:
            desk.replace(desk.cursor - (key == "\b"), desk.cursor, key.strip("\b"))
        plain = aigu.strip(desk.text)
        revisions = desk.workspace.round(desk.buffer, desk.cursor, settle=draw < 0.2)
        assert all(desk.text.startswith(old, start) for start, old, *_ in revisions)
        if chance.random() < 0.7:
            desk.apply(revisions)
        assert aigu.strip(desk.text) == plain
    assert desk.text != plain


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_random_editing_never_respells_what_the_user_pasted_accented_or_undid(seed):
    chance, desk = random.Random(seed), Desk()
    words = "ete deja a la ou cote eleve fenetre marche pense il le . ,".split()
    users = []  # For each character, whether it is the user's to keep.

    def replace(start, end, new, keep):
        users[start:end] = [keep] * len(new)
        desk.replace(start, end, new)

    for _ in range(500):
        draw, spans = chance.random(), [match.span() for match in re.finditer(r"\w+ ", desk.text)]
        if draw < 0.1:
            replace(desk.cursor, desk.cursor, "deja ete ", keep=True)
        elif draw < 0.2 and spans:
            desk.cursor = chance.choice(spans)[1]
        elif draw < 0.35 and spans:
            start, end = chance.choice(spans[-4:])
            word = desk.text[start : end - 1]
            if word != (other := word.replace("e", "è") if word.isascii() else aigu.strip(word)):
                replace(start, end - 1, other, keep=True)
        else:
            for key in chance.choice(words) + " ":
                replace(desk.cursor, desk.cursor, key, keep=False)
        revisions = desk.workspace.round(desk.buffer, desk.cursor)
        assert not any(users[start] for start, old, new, _ in revisions if old != new)
        desk.apply(revisions if chance.random() < 0.8 else [])
    assert "é" in desk.text
