"""Following a recipe from nothing, resuming it, and what the model then says of itself."""

import hashlib
import shutil

import pytest
from filelock import FileLock
from toy_corpus import write_corpus

import aigu
from aigu import provenance
from aigu_train.examples.distortions import REWRITES
from aigu_train.network import training
from aigu_train.pipeline import stages
from aigu_train.recipe import read_recipe
from aigu_train.sources import TrainingError
from support import run

RECIPE = """\
seed = 1
[inputs]
texts = ["*.txt.xz", "english.txt"]
treebanks = "*.conllu"
lexicon = "lexicon.tsv"
[genres]
english = 0.5
[rates]
noun_phrase = 0.1
[[stages]]
steps = 30
seed = 1
[[stages]]
steps = 4
seed = 2
average = true
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    write_corpus(folder)
    (folder / "toy.toml").write_text(RECIPE)
    run("train", "--recipe", folder / "toy.toml", folder, "--output", folder / "model")
    return folder


@pytest.fixture
def copy(built, tmp_path):
    return shutil.copytree(built, tmp_path / "copy")


def follow(folder):
    stages.follow(
        read_recipe(folder / "toy.toml"), [folder], folder / "model", folder / "model.work"
    )


def weights(model):
    return (model / "network.bin").read_bytes()


def test_each_stage_leaves_a_usable_model(built):
    first, second = sorted(built.glob("model.work/stage-*/model"))
    for model in (first, built / "model"):
        assert aigu.restore("Elle a marche a la foret.", model=model) == "Elle a marché à la forêt."
    assert weights(first) != weights(second) == weights(built / "model")


def test_the_model_records_its_recipe_and_inputs(built):
    record = provenance.read(built / "model")
    assert record["recipe"]["text"] == RECIPE
    assert dict(record["inputs"]) == {
        name: hashlib.sha256((built / name).read_bytes()).hexdigest()
        for name in ("toy.txt.xz", "english.txt", "toy.conllu", "lexicon.tsv")
    }
    assert "stage 2 of 2, 30 + 4 steps" in provenance.describe(built / "model")[1]


@pytest.mark.parametrize("contents", ["{", "[]", '{"commits": 3}'])
def test_a_damaged_record_is_named_and_stops_nothing_else(copy, contents):
    (copy / "model" / provenance.FILE_NAME).write_text(contents)
    with pytest.raises(aigu.ModelError, match=r"provenance\.json is damaged"):
        provenance.describe(copy / "model")
    assert aigu.restore("la foret", model=copy / "model") == "la forêt"


def test_an_interrupted_stage_resumes_to_the_same_model(built, copy, monkeypatch):
    shutil.rmtree(next(copy.glob("model.work/stage-2-*")))
    shutil.rmtree(copy / "model")
    step, taken = training._step, []

    def stop_once(network, optimisers, batches, number, *rest):
        taken.append(number)
        if taken == [0, 1, 2]:
            raise KeyboardInterrupt
        return step(network, optimisers, batches, number, *rest)

    monkeypatch.setattr(training, "_CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr(training, "_step", stop_once)
    with pytest.raises(KeyboardInterrupt):
        follow(copy)
    follow(copy)
    assert taken == [0, 1, 2, 2, 3]
    assert weights(copy / "model") == weights(built / "model")


def test_a_changed_stage_is_redone_alone_and_the_old_one_is_kept(built, copy, capsys):
    (copy / "toy.toml").write_text(RECIPE + "genres = { english = 900 }\n")
    follow(copy)
    assert capsys.readouterr().out.count("already made") == 2
    assert weights(copy / "model") != weights(built / "model")
    (copy / "toy.toml").write_text(RECIPE)
    follow(copy)
    assert capsys.readouterr().out.count("already made") == 3
    assert weights(copy / "model") == weights(built / "model")


def test_two_runs_do_not_share_a_work_folder(copy):
    with FileLock(copy / "model.work" / "lock"), pytest.raises(TrainingError, match="another"):
        follow(copy)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[rates]", "[rates", "line 8"),
        ("steps = 4", "step = 4", "unknown key 'step' in stage 2"),
        ("steps = 4", "steps = 0", "'steps' in stage 2"),
        ("steps = 30", "steps = 30\naverage = true", "no earlier network"),
        ("noun_phrase", "noun_frase", "unknown key 'noun_frase'"),
        ("noun_phrase = 0.1", "noun_phrase = 2", "from 0 to 1"),
        ("english = 0.5", "english = 'few'", "genre 'english'"),
        ('lexicon = "lexicon.tsv"', "", "needs 'lexicon'"),
        ("lexicon.tsv", "/lexicon.tsv", "relative"),
        ("lexicon.tsv", "toy.*", "matches both"),
        ("english.txt", "german.txt", "nothing matches 'german.txt'"),
    ],
)
def test_a_mistake_in_a_recipe_is_named(copy, old, new, cause):
    (copy / "toy.toml").write_text(RECIPE.replace(old, new))
    with pytest.raises(TrainingError, match=cause):
        follow(copy)


def test_a_recipe_takes_folders_and_no_flag_that_it_would_ignore(built, tmp_path):
    command = "train", "--recipe", built / "toy.toml", "--output", tmp_path / "model"
    assert b"not a folder" in run(*command, built / "english.txt", status=2).stderr
    assert b"--recipe goes with" in run(*command, built, "--steps", 5, status=2).stderr


def test_the_default_recipe_has_a_rate_for_every_rewrite():
    assert read_recipe().rates.keys() == REWRITES.keys()
