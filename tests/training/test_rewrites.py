"""What each rewrite makes of a sentence. A wrong accent here would be taught to the network."""

import random

import pytest

from aigu.model import SHIPPED
from aigu.store import Arrays
from aigu.text.tokens import TOKEN, key_of
from aigu.words.lexicon import Lexicon
from aigu_train.corpus.encoding import Corpus, encode_corpus
from aigu_train.corpus.repair import repair
from aigu_train.examples.distortions import REWRITES
from aigu_train.examples.example import SHAPE, TYPE, recased
from aigu_train.examples.source import Source
from aigu_train.lexicon.dictionary import dictionary_of
from aigu_train.network.tables import write_tables

MADE = [
    ("without_copula", "La salle a été réservée par Paul.", "salle ( réservée par Paul )"),
    ("without_copula", "Le champ n'est pas vide.", "champ pas vide"),
    ("state_alone", "Elles sont fermées.", "fermées"),
    ("paired_states", "La salle a été réservée par Paul.", "lavée et réservée"),
    ("it_is", "Le colis est déjà livré.", "c' est déjà livré"),
    ("thing_done", "Il faut poser les câbles.", "câbles posés"),
    ("thing_done", "On a signé la lettre.", "lettre signée"),
    ("thing_to_do", "Il faut poser les câbles.", "câbles à poser"),
    ("it_is_done", "On a signé la lettre.", "c' est signé"),
    ("without_articles", "Le groupe arrive.", "groupe arrive ."),
    ("between_marks", "Paul, né à Lyon, dort.", "né à Lyon"),
    ("second_participle", "Il a lu le texte.", "Il a lu le texte et signé la lettre ."),
    ("delayed_participle", "On a signé la lettre.", "On a quand même signé la lettre ."),
    ("where_question", "Tu dors chez Paul.", "Tu dors où ?"),
    ("chatty", "Je n'ai pas trouvé.", "j' ai pas trouvé"),
    ("without_apostrophes", "Il dit qu'il vient d'une gare.", "Il dit quil vient d' une gare ."),
    ("abbreviated", "Il vient le 3 décembre au soir.", "Il vient le 3 déc ."),
    ("labelled_a", "Le groupe arrive.", "Le groupe A arrive ."),
    ("amperes", "Une prise de 220 V suffit.", "Une prise de 220 A suffit ."),
]
REFUSED = [
    ("without_copula", "Le chat s'est lavé."),
    ("without_copula", "Le livre que tu lis est abîmé."),
    ("thing_done", "Il faut partir."),
    ("between_marks", "« Oui », explique Paul."),
    ("it_is", "La vitre est lavée."),
    ("second_participle", "Il a dit que Paul marche."),
    ("continued", "Il a lu le texte de la lettre."),
    ("named", "Il faut partir."),
    ("labelled_a", "Le groupe A part."),
    ("abbreviated", "Il téléphone le soir."),
]
OTHERS = [
    "Voici la ville où il vit quand même.",
    "Il marche.",
    "Les câbles sont posés et elle est signée.",
    *(f"Le groupe B part à {hour} heures." for hour in range(3)),
    *(f"Voici Gerard {name}." for name in ("Butler", "Smith")),
    *(f"Voici Gérard {name}." for name in ("Dupont", "Leclerc", "Lefèvre")),
    "Voici John Smith.",
    "C'est tout.",
    "Tu dis que c'est tout et que j'ai tort.",
]


@pytest.fixture(scope="module")
def made_of(tmp_path_factory):
    """Return all that a rewrite makes of a sentence, in many tries."""
    folder, lexicon = tmp_path_factory.mktemp("rewrites"), Lexicon(SHIPPED)
    lines = list(dict.fromkeys([*(case[1] for case in MADE + REFUSED), *OTHERS]))
    (folder / "text.txt").write_text("\n".join(lines), "utf-8")
    encode_corpus([folder / "text.txt"], {}, folder / "corpus.bin")
    corpus = Corpus.load(folder / "corpus.bin")
    repairs = repair(corpus, dictionary_of(lexicon, map(key_of, corpus.types)))
    write_tables(folder / "tables.bin", corpus, repairs, [], SHIPPED, None)
    source = Source(corpus, Arrays(folder / "tables.bin"), random.Random(1))

    def written(example):
        words = zip(source.forms(example), *example[[TYPE, SHAPE]].tolist(), strict=True)
        return " ".join(
            corpus.types[number] if form.isdigit() else recased(form, shape)
            for form, number, shape in words
        )

    def make(name, text):
        sentence = source.sentence(lines.index(text))
        assert sentence.shape[1] == len(TOKEN.findall(text))
        results = (REWRITES[name](source, sentence) for _ in range(400))
        return {written(example) for example in results if example is not None}

    return make


@pytest.mark.parametrize(("name", "sentence", "expected"), MADE)
def test_a_rewrite_keeps_the_accents_right(made_of, name, sentence, expected):
    assert expected in made_of(name, sentence)


@pytest.mark.parametrize(("name", "sentence"), REFUSED)
def test_a_rewrite_refuses_what_it_would_get_wrong(made_of, name, sentence):
    assert made_of(name, sentence) == set()


def test_a_first_name_follows_its_surname(made_of):
    assert made_of("first_name_and_surname", "Il marche.") == {
        "Gerard Smith marche .",
        *(f"Gérard {name} marche ." for name in ("Dupont", "Leclerc", "Lefèvre")),
    }
