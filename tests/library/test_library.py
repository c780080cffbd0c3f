import random
import re
import shutil
import struct
import subprocess
import sys
import unicodedata

import pytest

import aigu
from aigu.model import SHIPPED

SENTENCES = [
    "L'élève a déjà pensé à ça.",
    "Où est-il passé, à la cave ou au grenier ?",
    "Elle a dû partir dès l'aube, j'en suis sûr.",
    "Il marche vers le marché où il a travaillé.",
    "À Genève, l’été, les fenêtres restent ouvertes.",
    "Œuvres complètes : un cœur, des bœufs, ex æquo.",
    "ENTRÉE INTERDITE AUX VÉHICULES",
    "Le plan A a échoué.",
    "Soit A un ensemble fini.",
    "Hier, Éric et Zoé sont partis.",
    "Une tache de vin a abîmé la nappe.",
    "Peut-être viendra-t-elle cet après-midi, c'est-à-dire à la 2ème séance.",
    "Le pointeur a été déréférencé.",
    "We will resume the general discussion about the role of the media.",
    "Elle a répondu « there is no evidence of a general failure » à la presse.",
    "Vois https://example.org/ete, ~/donnees/ete.txt, @helene, mon_eleve et eleve2 à côté.",
    "Les étudiant.e.s et les électeur.rice.s sont invité.es sur element.es et eleve.se.",
    "Zorglebec a téléphoné.",
]
ALPHABET = [
    *"eaoucEOAC '’-.\n\r\t_@/1ıİßǅ²\0\x0c\x85\u2028\u2029",
    *"\ufffc\u2060\u00ad\u0301\u0327éÉœŒñ😀\ud800",
    *"ete deja OEuvre Oeuf OEUF oEuf a ou coeur Ca l' ETE Eric peut-etre".split(),
]


@pytest.mark.parametrize("sentence", SENTENCES)
def test_sentence_comes_back(sentence):
    assert aigu.restore(aigu.strip(sentence)) == sentence


@pytest.mark.parametrize("engine", ["network", "hmm", "frequency"])
def test_only_accents_change_in_any_text(engine):
    chance = random.Random(1)
    for _ in range(300):
        pieces = [
            chance.choice([*ALPHABET, " ", chr(chance.randrange(0x110000))]) for _ in range(25)
        ]
        text = "".join(pieces)
        restored = aigu.restore(text, engine=engine)
        assert aigu.strip(restored) == aigu.strip(text)
        kept = iter(restored)
        assert all(letter in kept for letter in text if not letter.isascii())


def test_the_hmm_reads_context():
    sentence = "Il a pensé à la fenêtre et elle travaille."
    assert aigu.restore(aigu.strip(sentence), engine="hmm") == sentence


def test_a_word_with_an_accent_is_kept():
    assert aigu.restore("un elève a deja ete la-bas") == "un elève a déjà été là-bas"


def test_strip_takes_french_accents_alone():
    assert aigu.strip("Œuvre, ŒUF, señor, Ça") == "Oeuvre, OEUF, señor, Ca"
    assert aigu.strip(unicodedata.normalize("NFD", "été ñ")) == "ete n\u0303"


def test_a_wrapped_sentence_is_one_sentence():
    text = "Elle a longtemps pense a Paris et a\nPierre, qui a enfin travaille a la ferme."
    flat = aigu.restore(text.replace("\n", " "))
    assert aigu.restore(text.replace(" ", "\n")).replace("\n", " ") == flat


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ({}, "École : le maître connaît cet événement et sa sœur."),
        ({"spelling": "1990"}, "École : le maitre connait cet évènement et sa sœur."),
        ({"capitals": False}, "Ecole : le maître connaît cet événement et sa sœur."),
        ({"ligatures": False}, "École : le maître connaît cet événement et sa soeur."),
    ],
)
def test_styles(style, expected):
    assert aigu.restore(aigu.strip(expected), **style) == expected


def test_the_document_is_followed():
    assert aigu.restore("Zorglébec est là.\nZorglebec part.").endswith("Zorglébec part.")
    alone = "Il regarde la cote."
    assert aigu.restore(alone) == "Il regarde la côte."
    finance = "La cote a baissé. Sa cote était élevée. Cette cote a été publiée.\n"
    assert aigu.restore(finance + alone) == finance + alone


def test_a_bare_word_is_no_evidence_for_itself():
    assert aigu.restore("Hélène a été voir Noel.") == "Hélène a été voir Noël."


def test_analyze_gives_every_word():
    text = "Il a ete la."
    words = aigu.analyze(text)
    assert [text[word.start : word.end] for word in words] == ["Il", "a", "ete", "la"]
    assert [word.choice for word in words] == ["Il", "a", "été", "là"]
    assert [spelling for spelling, _ in words[3].alternatives] == ["la"]
    for word in words:
        assert word.confidence + sum(share for _, share in word.alternatives) == pytest.approx(1)


@pytest.mark.parametrize("option", [{"engine": "oracle"}, {"spelling": "1740"}])
def test_wrong_options_are_named(option):
    with pytest.raises(ValueError, match=next(iter(option.values()))):
        aigu.restore("ete", **option)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:1000], "damaged"),
        (lambda data: b"", "damaged"),
        (lambda data: data[:-5] + b"wrong", "damaged"),
        (lambda data: data[:4] + struct.pack("<I", 99) + data[8:], "too new"),
    ],
)
def test_a_bad_model_says_so(tmp_path, damage, message):
    folder = shutil.copytree(SHIPPED, tmp_path / "model")
    (folder / "network.bin").write_bytes(damage((folder / "network.bin").read_bytes()))
    with pytest.raises(aigu.ModelError, match=re.escape("network.bin") + f" is {message}"):
        aigu.restore("ete", model=folder)


def test_the_shipped_model_is_small():
    assert sum(path.stat().st_size for path in SHIPPED.iterdir()) <= 25_000_000


def test_restoring_imports_neither_lsp_nor_torch():
    script = "import sys; from aigu_server.cli import main; main(); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, "restore"], input="ete ", capture_output=True, text=True
    )
    assert done.stdout.startswith("été ")
    assert not {"pygls", "lsprotocol", "torch", "aigu_server.lsp"} & set(done.stdout.split())
