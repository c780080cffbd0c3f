"""A model that is clearly worse than the shipped one cannot take its place.

The two texts are model-written, for this test alone: no training reads them. They are short, so
each floor leaves room for the few close calls that go either way from one training to the next.
"""

from pathlib import Path

import pytest

import aigu
from aigu.model import load_model
from aigu_train.scoring.accents import Scorer

MOST_ERRORS = {"prose.txt": 3, "office.txt": 6}


def errors_in(name, **options):
    reference = (Path(__file__).parent / name).read_text("utf-8")
    restored = aigu.restore(aigu.strip(reference), **options)
    return Scorer(load_model().entries.lexicon).score(reference, restored).errors


@pytest.mark.parametrize("name", MOST_ERRORS)
def test_the_shipped_model_is_above_the_floor(name):
    assert errors_in(name) <= MOST_ERRORS[name]


def test_a_weaker_engine_is_below_it():
    assert any(errors_in(name, engine="hmm") > most for name, most in MOST_ERRORS.items())
