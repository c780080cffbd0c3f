"""Training from end to end on a toy corpus, and the commands that measure a model."""

import random

import numpy as np
import pytest
import torch
from toy_corpus import PART_OF, conllu, sentence, write_corpus

import aigu
from aigu import provenance
from aigu.selectors.network import Network
from aigu.store import Arrays
from aigu.text.sentences import IN_FRENCH
from aigu.text.tokens import END, TOKEN
from aigu.words.entries import Entries
from aigu.words.languages import Languages
from aigu.words.lexicon import Lexicon
from aigu_train.corpus.encoding import Corpus
from aigu_train.lexicon.dictionary import read_dictionary
from aigu_train.network import training as network_training
from aigu_train.network.batches import Batches
from aigu_train.network.layers import TorchNetwork
from aigu_train.recipe import Inputs, Stage, read_recipe
from support import ROOT, run


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    return write_corpus(tmp_path_factory.mktemp("corpus"))


def train(inputs, output, steps, status=0):
    sources = ["--lexicon", inputs.lexicon, "--treebanks", *inputs.treebanks]
    return run(
        "train", *inputs.texts, "--output", output, "--steps", steps, *sources, status=status
    )


@pytest.fixture(scope="module")
def trained(inputs, tmp_path_factory):
    folder = tmp_path_factory.mktemp("trained") / "model"
    assert b"%|" in train(inputs, folder, 30).stderr
    return folder


@pytest.mark.parametrize("engine", ["network", "hmm"])
def test_a_trained_model_is_used_elsewhere(trained, engine):
    done = run(
        "restore",
        "--model",
        trained,
        "--engine",
        engine,
        stdin="Elle a marche a la foret. Il marche.",
    )
    assert done.stdout.decode() == "Elle a marché à la forêt. Il marche."


def test_a_model_without_a_network_uses_the_hmm(inputs, tmp_path):
    train(inputs, tmp_path / "model", 0)
    assert (
        aigu.restore("Il a marche a la gare.", model=tmp_path / "model") == "Il a marché à la gare."
    )


def test_numpy_computes_what_pytorch_does(trained):
    work = trained.with_name("model.work")
    corpus, tables = Corpus.load(work / "corpus.bin"), Arrays(work / "tables.bin")
    reference = TorchNetwork(len(tables["words"]), len(tables["forms"]))
    reference.load_state_dict(torch.load(work / "checkpoint.pt")["network"])
    batches, entries = Batches(corpus, tables, 0, {}), Entries(Lexicon(trained), None)
    ours, sentences, expected = Network(trained, Languages(trained)), [], []
    for text in [
        "Il a marché à la gare là.",
        "Elle marche déjà à la",
        "Il va à la fête hier à la forêt.",
    ]:
        tokens = TOKEN.findall(text) + [END] * text.endswith(".")
        types = [corpus.types.index(token) for token in tokens]
        trusted_french = [[value] * len(types) for value in (1, 0, *IN_FRENCH)]
        example = np.array([types, tables["type_shapes"][types], *trusted_french])
        scores = reference(batches.assemble([example]))[0].detach().numpy()
        rows = [row[row > -1000] for row in scores]
        sentences.append([entries.get(aigu.strip(token)) for token in tokens])
        contested = [entry for entry in sentences[-1] if entry.contested]
        for entry, row in zip(contested, rows, strict=True):
            ranked = sorted(entry.spellings, key=lambda spelling: -spelling.occurrences)
            expected += [row[ranked.index(spelling)] for spelling in entry.spellings]
    together = np.concatenate(ours.weigh(sentences, [IN_FRENCH] * 3))
    assert np.ptp(expected) > 1
    assert together == pytest.approx(expected, abs=0.05)
    for one in sentences:
        ours.weigh([one[:4]], [IN_FRENCH])
    one_by_one = np.concatenate(
        [row for one in sentences for row in ours.weigh([one], [IN_FRENCH])]
    )
    assert one_by_one == pytest.approx(together, abs=1e-4)


def test_an_interrupted_run_resumes_to_the_same_weights(trained, tmp_path, monkeypatch):
    work = trained.with_name("model.work")
    corpus, tables = Corpus.load(work / "corpus.bin"), Arrays(work / "tables.bin")

    def weights(name):
        stage = Stage(4, 1, False, {}, read_recipe().rates)
        network_training.train_network(
            tmp_path / name, corpus, tables, tmp_path / f"{name}.pt", stage
        )
        return (tmp_path / name).read_bytes()

    def stop_at_the_third(network, optimisers, batches, number, *rest):
        if number == 2:
            raise KeyboardInterrupt
        return step(network, optimisers, batches, number, *rest)

    step = network_training._step
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(network_training, "_CHECKPOINT_SECONDS", 0)
        patch.setattr(network_training, "_step", stop_at_the_third)
        weights("interrupted")
    assert torch.load(tmp_path / "interrupted.pt")["done"] == 2
    assert weights("interrupted") == weights("whole")


@pytest.fixture
def field(tmp_path):
    """A user's own text, with a word that no model knows."""
    chance = random.Random(5)
    lines = (" ".join([*sentence(chance), "à la zorglèbe"]).capitalize() for _ in range(2000))
    (tmp_path / "field.txt").write_text("".join(f"{line}.\n\n" for line in lines))
    return tmp_path / "field.txt"


@pytest.mark.parametrize("steps", [0, 2])
def test_going_on_from_a_model_keeps_what_it_knew(trained, field, tmp_path, steps):
    run("train", field, "--from", trained, "--steps", steps, "--output", tmp_path / "next")
    text = "Elle a marché à la forêt. Il marche à la zorglèbe."
    assert aigu.restore(aigu.strip(text), model=trained) != text
    assert aigu.restore(aigu.strip(text), model=tmp_path / "next") == text
    assert provenance.read(tmp_path / "next")["earlier"]["record"] == provenance.read(trained)
    assert f"{steps} steps from an earlier model" in provenance.describe(tmp_path / "next")[1]


def test_the_shipped_model_can_be_adapted(field, tmp_path):
    run("train", field, "--from", "shipped", "--steps", 2, "--output", tmp_path / "own")
    text = "L'élève a déjà pensé à sa sœur Hélène, qui marche à la zorglèbe."
    assert aigu.restore(aigu.strip(text), model=tmp_path / "own") == text


def test_a_stage_can_end_halfway_back(trained, field, tmp_path):
    for name, options in (("whole", []), ("half", ["--average"])):
        run("train", field, "--from", trained, "--steps", 8, "-o", tmp_path / name, *options)
    before, whole, half = (
        Arrays(folder / "network.bin").weights("query.bias")
        for folder in (trained, tmp_path / "whole", tmp_path / "half")
    )
    assert abs(whole - before).max() > 1e-5
    assert half == pytest.approx((before + whole) / 2, abs=1e-6)


def test_what_cannot_be_gone_on_from_is_named(trained, field, tmp_path):
    for options, cause in [
        (["--from", tmp_path / "nowhere"], b"no model folder"),
        (["--from", trained, "--output", trained], b"same folder"),
        (["--from", trained, "--recount"], b"--lexicon"),
        (["--from", ROOT / "tests" / "formats" / "model-1", "--steps", 1], b"other sizes"),
        ([], b"--lexicon"),
        (["--average"], b"--from"),
    ]:
        assert cause in run("train", field, "-o", tmp_path / "next", *options, status=2).stderr


def test_a_list_of_names_adds_candidates(inputs, tmp_path):
    (tmp_path / "names.tsv").write_text("Zoé\tfirst-name\t90000\n")
    sources = ["--lexicon", inputs.lexicon, "--treebanks", *inputs.treebanks]
    sources += ["--names", tmp_path / "names.tsv"]
    run("train", *inputs.texts, *sources, "--steps", 0, "--output", tmp_path / "model")
    [word] = aigu.analyze("Zoe", model=tmp_path / "model")
    assert "Zoé" in [word.choice, *dict(word.alternatives)]


def test_a_bad_lexicon_is_named_by_line(inputs, tmp_path):
    (tmp_path / "bad.tsv").write_text("a\ta\t:N:m:i/*\noops\n")
    broken = Inputs(inputs.texts, inputs.treebanks, tmp_path / "bad.tsv")
    assert b"bad.tsv:2" in train(broken, tmp_path / "model", 0, status=2).stderr


def test_tag_plain_text():
    rows = [
        line.split("\t")
        for line in run("tag", stdin="L'élève part-il au marché ?").stdout.decode().splitlines()
        if line
    ]
    assert [row[:2] for row in rows] == [
        ["L'", "DET"],
        ["élève", "NOUN"],
        ["part", "VERB"],
        ["-il", "PRON"],
        ["au", "ADP+DET"],
        ["marché", "NOUN"],
        ["?", "PUNCT"],
    ]
    assert rows[5][2] == "Gender=Masc|Number=Sing"


def test_tag_conllu_fills_two_columns_and_keeps_the_rest(tmp_path):
    words = ["elle", "a", "marché", "à", "la", "gare"]
    filled = run("tag", "--conllu", stdin=conllu(words, {})).stdout.decode()
    assert "Gender=Fem|Number=Sing" in filled
    rows = [line.split("\t") for line in filled.split("\n")]
    assert "\n".join(
        "\t".join([*row[:5], "_", *row[6:]] if row[1:] else row) for row in rows
    ) == conllu(words, PART_OF)
    (tmp_path / "gold.conllu").write_text(filled)
    assert b"all 100.00% of 6" in run("eval", tmp_path / "gold.conllu").stdout
    assert b"standard input:1" in run("tag", "--conllu", stdin="1\tmot\n", status=2).stderr


@pytest.mark.parametrize("options", [[], ["--window", "4"]])
def test_eval_counts_and_classes_errors(tmp_path, options):
    # Wrong on purpose, once in each class; the second line differs only in the ways allowed.
    (tmp_path / "text.txt").write_text(
        "Il à mange du pain où du riz, Zorglébec, tres vite.\nA la soeur du maitre.\n"
    )
    lines = [
        line.split()
        for line in run("eval", tmp_path / "text.txt", *options).stdout.decode().splitlines()
    ]
    assert ["all", "16", "words", "5", "errors", "1", "per", "3"] in lines
    assert sum(line[-3:] == ["1", "errors", "20%"] for line in lines) == 5


def test_eval_with_feedback_learns_a_name(tmp_path):
    (tmp_path / "text.txt").write_text("Voici Zorglébec.\n" * 4)
    assert (
        b"4 errors. With it: 75.0% fewer" in run("eval", "--feedback", tmp_path / "text.txt").stdout
    )


def test_an_archaic_spelling_is_not_taken_for_the_traditional_one(tmp_path):
    rows = [("scenario", "C"), ("scénario", "*"), ("maître", "M"), ("maitre", "R")]
    (tmp_path / "lexicon").write_text("".join(f"{w}\t{w}\t:N:m:s/{kind}\n" for w, kind in rows))
    (tmp_path / "variants").write_text("scenario\tscénario\nmaître\tmaitre\n")
    dictionary = read_dictionary(tmp_path / "lexicon", tmp_path / "variants")
    assert dictionary.traditional == {"scenario": "scénario", "maitre": "maître"}
    assert dictionary.reformed == {"maître": "maitre"}
