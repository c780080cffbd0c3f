import random
import subprocess
import sys
import time
from unittest.mock import Mock

import pytest

from aigu.model import load_model
from aigu_server.personal import word_file
from aigu_server.personal.learning import Memory
from desk import Desk
from support import eventually, run

TOWNS = ["Paris", "Lyon", "Lille", "Nice", "Brest"]
WRITER = """
import itertools, string, sys
from aigu_server.personal import word_file
endings = itertools.product(string.ascii_lowercase, repeat=3)
for letters in itertools.islice(endings, int(sys.argv[2])):
    word = sys.argv[1] + "".join(letters)
    word_file.change(word_file.default_path(), [word_file.decree("always", word)])
    print(word, flush=True)
"""


def test_a_corrected_name_is_right_in_every_buffer_and_after_a_restart(connect, dictionary):
    client = connect()
    page = client.open()
    page.type("Voici Zorglebec et ")
    page.replace(11, 12, "é")
    assert client.open(uri="file:///other").type("Zorglebec part. ") == "Zorglébec part. "
    eventually(dictionary.exists, True)
    client.kill()
    assert connect().open().type("Bonjour ZORGLEBEC. ") == "Bonjour ZORGLÉBEC. "
    assert run("restore", stdin="Zorglebec").stdout.decode() == "Zorglébec"
    assert run("restore", "--no-personal", stdin="Zorglebec").stdout.decode() == "Zorglebec"


def test_a_dictionary_that_is_deleted_just_after_its_first_save_is_forgotten(dictionary):
    memory, entries = Memory(dictionary, print), load_model().entries
    memory.change(word_file.decree("always", "Zorglébec"))
    assert memory.usage(entries).fixed
    memory.save(patience=5)
    dictionary.unlink()
    assert not memory.usage(entries).fixed


def test_a_dictionary_that_could_not_be_read_is_tried_again(dictionary, monkeypatch):
    word_file.change(dictionary, [word_file.decree("always", "Zorglébec")])
    problems, entries = [], load_model().entries
    memory = Memory(dictionary, problems.append)
    with monkeypatch.context() as held:
        held.setattr(type(dictionary), "read_bytes", Mock(side_effect=PermissionError(13, "held")))
        assert not memory.usage(entries).fixed
    assert memory.usage(entries).fixed
    assert len(problems) == 1


def test_a_name_can_be_corrected_to_bare():
    desk = Desk()
    desk.type("Je vois Helene demain. ")
    desk.correct("Hélène", "Helene")
    assert desk.type("Tu vois Helene. ").endswith("Tu vois Helene. ")


def test_fixing_one_a_does_not_break_the_next():
    desk = Desk()
    for verb, town in zip(["va", "vit", "part", "dort", "reste"], TOWNS, strict=True):
        desk.type(f"Il {verb} a {town}. ")
        desk.correct("à", "a")
    assert desk.type("Elle pense a lui. ").endswith("Elle pense à lui. ")


def test_corrections_shift_a_choice_of_meaning_but_not_the_grammar():
    desk = Desk()
    for _ in range(3):
        if "côte" in desk.type("Il regarde la cote. "):
            desk.correct("côte", "cote")
    other = Desk(workspace=desk.workspace)
    assert other.type("Il regarde la cote. ") == "Il regarde la cote. "
    assert other.type("Il habite a cote de la gare. ").endswith("à côté de la gare. ")


@pytest.mark.parametrize("slip", ["trés", "tres"])
def test_a_slip_or_an_undo_on_a_common_word_is_not_learned(slip):
    desk = Desk()
    desk.type("Il est tres grand. ")
    desk.correct("très", slip)
    assert desk.type("Elle est tres grande. ").endswith("très grande. ")


def test_a_mistaken_correction_gives_way_to_the_next():
    desk = Desk()
    desk.type("Voici Zorglebec ici. ")
    desk.correct("Zorglebec", "Zorglèbec")
    assert desk.type("Voici Zorglebec ici. ").count("Zorglèbec") == 2
    desk.correct("Zorglèbec", "Zorglébec")
    assert desk.type("Voici Zorglebec. ").endswith("Zorglébec. ")


def test_learning_can_be_turned_off(dictionary):
    desk = Desk(dictionary=dictionary, learn=False)
    desk.type("Voici Zorglebec ici. ")
    desk.correct("Zorglebec", "Zorglébec")
    assert desk.type("Voici Zorglebec. ").endswith("Zorglebec. ")
    list(desk.workspace.chores())
    assert not dictionary.exists()


def test_words_commands_reach_a_running_server(dictionary):
    desk = Desk(dictionary=dictionary)
    desk.type("Bonjour. ")
    run("words", "add", "Zorglébec", "Saint-Bléze")
    run("words", "add", "--never", "déjà")
    assert (
        run("words", "list").stdout.decode() == "always Zorglébec\nalways Saint-Bléze\nnever deja\n"
    )
    assert desk.type("Zorglebec est deja a Saint-Bleze. ").endswith(
        "Zorglébec est deja à Saint-Bléze. "
    )
    run("words", "remove", "deja")
    assert desk.type("Deja. ").endswith("Déjà. ")
    assert "déjà" in run("words", "remove", "déjà", status=1).stderr.decode()
    assert b"one word" in run("words", "add", "2 mots", status=2).stderr


def test_learn_picks_up_a_vocabulary_but_not_its_typos(tmp_path):
    (tmp_path / "own.md").write_text("Zorglébec est très gai.\nIl est trés las. `Blébec`\n")
    for _ in range(2):
        run("learn", tmp_path / "own.md")
        assert run("words", "list").stdout.decode() == "learned Zorglébec 1\n"


def test_a_format_1_file_edited_by_hand_opens_whole_and_is_kept(dictionary):
    dictionary.parent.mkdir(parents=True)
    lines = [
        b"# aigu personal dictionary, format 1",
        "always  Zoé  # a cat".encode(),
        b"what?",
        b"always Ren\xe9",
        b"never role",
        "learned côté 3".encode(),
    ]
    dictionary.write_bytes(b"\xef\xbb\xbf" + b"\r\n".join(lines))
    complaints = run("words", "add", "Noé").stderr.decode()
    assert "line 3" in complaints
    assert "line 4" in complaints
    assert dictionary.read_bytes().splitlines() == [*lines, "always Noé".encode()]
    assert word_file.read(dictionary).words == {
        ("always", "Zoé"): 1,
        ("never", "role"): 1,
        ("learned", "côté"): 3,
        ("always", "Noé"): 1,
    }


def test_a_newer_file_is_left_alone(dictionary):
    dictionary.parent.mkdir(parents=True)
    dictionary.write_text("# aigu personal dictionary, format 3\n")
    assert b"newer" in run("words", "add", "Noé", status=2).stderr
    desk = Desk(dictionary=dictionary)
    assert desk.type("Deja ete ") == "Déjà été "
    assert len(desk.problems) == 1
    assert dictionary.read_text() == "# aigu personal dictionary, format 3\n"


def start_writer(prefix, count):
    return subprocess.Popen(
        [sys.executable, "-c", WRITER, prefix, str(count)], stdout=subprocess.PIPE, text=True
    )


def test_two_writers_at_once_lose_nothing(dictionary):
    writers = [start_writer(prefix, 60) for prefix in ("x", "y")]
    written = {word for writer in writers for word in writer.communicate()[0].split()}
    assert len(written) == 120
    assert {word for _, word in word_file.read(dictionary).words} == written


def test_a_killed_writer_loses_nothing(dictionary):
    chance, written = random.Random(8), set()
    for prefix in "vwxyz":
        writer = start_writer(prefix, 10_000)
        written.add(writer.stdout.readline().strip())
        time.sleep(chance.random() / 20)
        writer.kill()
        written |= {line.strip() for line in writer.stdout if line.endswith("\n")}
        writer.wait()
        contents = word_file.read(dictionary)
        assert not contents.problems
        assert written <= {word for _, word in contents.words}
