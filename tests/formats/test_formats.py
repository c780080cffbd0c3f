"""What released versions stored still opens whole. Commit 4ed1dfd wrote the files of format 1.

The model is a toy with narrow layers, and model-1.json is what that commit's `analyze` made of it.
"""

import json
import shutil
from pathlib import Path

import pytest

import aigu
from support import run

HERE = Path(__file__).parent


@pytest.mark.parametrize("engine", ["network", "hmm", "frequency"])
def test_a_format_1_model_gives_what_it_gave(engine):
    then = json.loads((HERE / "model-1.json").read_text("utf-8"))
    now = aigu.analyze(then["text"], model=HERE / "model-1", engine=engine)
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
