"""What released versions stored still opens whole. Commit 4ed1dfd wrote the files of format 1.

Each model is a toy with narrow layers, and its .json is what `analyze` made of it at the time.
"""

import json
import shutil
from pathlib import Path

import pytest

import aigu
from support import run

HERE = Path(__file__).parent


@pytest.mark.parametrize("engine", ["network", "hmm", "frequency"])
@pytest.mark.parametrize("model", ["model-1", "model-2"])
def test_a_stored_model_gives_what_it_gave(model, engine):
    then = json.loads((HERE / f"{model}.json").read_text("utf-8"))
    now = aigu.analyze(then["text"], model=HERE / model, engine=engine)
    assert [[word.start, word.choice, word.confidence] for word in now] == [
        [start, choice, pytest.approx(confidence, abs=1e-4)]
        for start, choice, confidence in then["words"][engine]
    ]


def test_a_format_1_dictionary_applies_and_is_kept(dictionary):
    dictionary.parent.mkdir(parents=True)
    shutil.copy(HERE / "dictionary-1.txt", dictionary)
    restored = run("restore", stdin="Zorglebec et Blebec ont lu le resume a Saint-Bleze.").stdout
    assert restored.decode() == "Zorglébec et Blébec ont lu le resume à Saint-Bléze."
    run("words", "add", "Noé")
    assert dictionary.read_bytes().startswith((HERE / "dictionary-1.txt").read_bytes())


def test_a_format_2_dictionary_applies_its_phrases(dictionary):
    dictionary.parent.mkdir(parents=True)
    shutil.copy(HERE / "dictionary-2.txt", dictionary)
    done = run("restore", stdin="Zorglebec est charge de mission. Du deja vu. Il ferme demain.")
    assert done.stdout.decode() == "Zorglébec est chargé de mission. Du deja vu. Il fermé demain."
    assert not done.stderr
