from aigu_server.editing.cycling import cycle
from desk import Desk
from stumbles import learned_words


def press(desk, count=None):
    revision = cycle(desk.workspace, desk.buffer, desk.cursor, count)
    desk.apply([revision])
    return revision.new


def test_the_order_is_from_likeliest_to_least_likely_and_round_again():
    desk = Desk()
    desk.type("Il longe la cote ")
    assert desk.text.endswith("côte ")
    spellings = [press(desk) for _ in range(4)]
    assert (spellings[0], set(spellings[1:3]), spellings[3]) == ("cote", {"côté", "coté"}, "côte")


def test_without_a_count_it_passes_words_with_no_plausible_rival():
    desk = Desk()
    desk.type("le train ou la route ")
    assert press(desk, 1) == "routé"
    desk = Desk()
    desk.type("Par mer ou route ")
    assert press(desk) == "où"


def test_only_the_spelling_that_the_user_stops_on_is_learned(dictionary):
    desk = Desk(dictionary=dictionary)
    desk.type("Il longe la cote ")
    *_, last = (press(desk) for _ in range(3))
    desk.type("ici. ")
    list(desk.workspace.chores())
    assert learned_words(dictionary) == (last,)
    assert len(desk.news) == 1


def test_going_all_the_way_round_teaches_nothing(dictionary):
    desk = Desk(dictionary=dictionary)
    desk.type("Il longe la cote ")
    for _ in range(4):
        press(desk)
        desk.workspace.learn_all()
    desk.type("ici. ")
    list(desk.workspace.chores())
    assert learned_words(dictionary) == ()
