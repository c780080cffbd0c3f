"""A correction is remembered with its neighbours. Each one here goes against the model."""

import re
from pathlib import Path

import pytest

from aigu.model import load_model
from aigu.restorer import Restorer
from aigu_server.personal import word_file
from aigu_server.personal.recurring import RecurringPhrases
from desk import Desk
from support import run


def taught(keys, old, new, then="Bien. ", **options):
    desk = Desk(**options)
    assert old in desk.type(keys).split()
    desk.correct(old, new)
    desk.type(then)
    return desk


def typed_again(desk, keys):
    return Desk(workspace=desk.workspace).type(keys)


def test_the_same_phrase_is_right_the_second_time():
    desk = taught("Ce ticket ferme la porte. ", "ferme", "fermé")
    assert typed_again(desk, "Ce ticket ferme la porte. ") == "Ce ticket fermé la porte. "
    assert typed_again(desk, "Oui, un ticket ferme la porte. ").endswith("fermé la porte. ")
    assert typed_again(desk, "Il ferme la porte. ") == "Il ferme la porte. "
    assert desk.news[0].startswith("Aigu learned “fermé” in “ce ticket fermé la porte”.")


@pytest.mark.parametrize("lesson", ["ticket [validé]", "le ticket [validé] hier"])
def test_a_lesson_says_nothing_of_the_same_words_after_another_article(lesson):
    desk = Desk()
    desk.workspace.memory.change(lambda words: words.update({("learned", lesson): 4}))
    assert desk.type(re.sub("[][]", "", lesson.replace("é", "e")) + ". ").count("validé") == 1
    assert typed_again(desk, "Il faut un ticket valide. ") == "Il faut un ticket valide. "


def test_the_neighbour_that_is_typed_after_the_correction_is_learned_too():
    desk = taught("Il ferme ", "ferme", "fermé", then="demain matin ")
    assert [word for _, word in desk.workspace.memory.change_file([])] == [
        "fermé",
        "il [fermé] demain",
    ]
    assert len(desk.news) == 1


def test_the_latest_correction_of_a_phrase_wins():
    desk = taught("Il ferme demain. ", "ferme", "fermé")
    other = Desk(workspace=desk.workspace)
    assert other.type("Il ferme demain. ") == "Il fermé demain. "
    other.correct("fermé", "ferme")
    other.type("Bien. ")
    assert typed_again(desk, "Il ferme demain. ") == "Il ferme demain. "


def test_a_name_is_learned_alone():
    desk = taught("Voici Zorglebec ici. ", "Zorglebec", "Zorglébec")
    assert list(desk.workspace.memory.change_file([])) == [("learned", "Zorglébec")]


@pytest.mark.parametrize("words", ["ferme", "il ferme", "Fermé demain", "il [fermé] demain"])
def test_a_learned_phrase_is_removed_by_any_part_that_has_its_word(dictionary, words):
    desk = taught("Il ferme demain. ", "ferme", "fermé", dictionary=dictionary)
    desk.workspace.memory.save(patience=5)
    assert ("learned", "il [fermé] demain") in word_file.read(dictionary).words
    word_file.change(dictionary, [word_file.forget("demain")])
    assert ("learned", "il [fermé] demain") in word_file.read(dictionary).words
    word_file.change(dictionary, [word_file.forget(words)])
    assert typed_again(desk, "Il ferme demain. ") == "Il ferme demain. "


def test_a_phrase_added_by_hand_holds_in_any_case_and_nowhere_else(dictionary):
    run("words", "add", "Il  chargé l'élevé")
    run("words", "add", "--never", "déjà vu")
    assert run("words", "list").stdout.decode() == "always Il chargé l'élevé\nnever deja vu\n"
    text = "Oui, il charge l’eleve. Il charge le train. Du deja vu, deja dit. "
    expected = "Oui, il chargé l’élevé. Il charge le train. Du deja vu, déjà dit. "
    assert run("restore", stdin=text).stdout.decode() == expected
    assert Desk(dictionary=dictionary).type(text) == expected
    run("words", "remove", "il charge l'eleve", "deja vu")
    assert not word_file.read(dictionary).words


def test_a_released_dictionary_gains_a_phrase_and_loses_nothing(dictionary):
    dictionary.parent.mkdir(parents=True)
    dictionary.write_bytes((Path(__file__).parents[1] / "formats/dictionary-1.txt").read_bytes())
    before = word_file.read(dictionary)
    after = word_file.change(dictionary, [word_file.decree("always", "à côté")])
    assert after.words == before.words | {("always", "à côté"): 1}
    assert after.lines[0].endswith("format 2")
    assert set(before.lines[1:]) < set(after.lines)
    assert not after.problems


def test_learn_finds_the_recurring_phrases_that_the_model_would_miss(tmp_path):
    text = "Il fermé boutique lundi. Ce soir, on fermé boutique. Il parlé fort. Elle a mangé ici.\n"
    (tmp_path / "own.txt").write_bytes(text.encode() + "Elle a mangé ici.\n".encode())
    assert b"2 new phrases" in run("learn", tmp_path / "own.txt").stdout
    restored = run("restore", stdin="Il ferme boutique. Il parle fort. Il ferme la porte.").stdout
    assert restored.decode() == "Il fermé boutique. Il parle fort. Il ferme la porte."


def test_a_phrase_that_the_writer_spells_both_ways_is_not_learned():
    phrases = RecurringPhrases(Restorer(load_model()))
    phrases.read("Il fermé boutique. On fermé boutique. Il ferme boutique.")
    assert not phrases.found()
