"""Where an accent belongs depends on the language around, and on the word being a word."""

import pytest

import aigu
from aigu.text.tokens import sentence_spans
from desk import Desk

FRENCH = "Ce rapport présente les résultats que notre équipe a obtenus cette année.\n\n"
ENGLISH = "This report gives the results that our team has obtained during the year.\n\n"
TEXTS = [
    FRENCH + "Références\n\nAmélioration\n\nVisibilité\n",
    ENGLISH + "Presentation\n\nRole\n\nDetails\n",
    FRENCH
    + "Il conclut : « the general experience is a mess », puis détaille le rôle du comité.\n",
    ENGLISH * 3 + 'She wrote: "nous avons déjà pensé à cette idée pour la fête".\n',
    "Der Kunde hat die Idee, das Menu in der Region neu zu machen.\n",
    "La casa de mi madre esta a la derecha de la plaza, y el cafe sale caro.\n",
    "Il cane va a casa e la sera dorme sotto il tavolo della cucina.\n",
    "De trein vertrekt om drie uur en de piece is een idee van mijn vader.\n",
    "A casa de meu pai fica a dois passos da praia e tem uma piscina.\n",
    "Je passe ensite acheter du choclat pour le goûter.\n",
    "On lance docker-compose après la mise à jour.\n",
    "La ville prévoit deux écoquartiers.\n",
    "Les citoyen.ne.s et les chef·fe·s sont invité·e·s.\n",
    "« Nous avons tout essayé », explique Marie.\n",
    "Théo et Maëlle habitent à Portes-lès-Valence.\n",
    "Il admire Kevin Spacey.\n",
    "- sucre glace\n- zestes de citron\n",
]


@pytest.mark.parametrize("text", TEXTS)
def test_whole(text):
    assert aigu.restore(aigu.strip(text)) == text


@pytest.mark.parametrize("text", TEXTS[:2])
def test_a_typed_heading_takes_the_documents_language(text):
    opening, headings = text.split("\n\n", 1)
    assert Desk(opening + "\n\n").type(aigu.strip(headings)) == text


def test_an_empty_document_is_french():
    assert Desk().type("References\n") == "Références\n"


def test_a_foreign_accent_is_not_copied():
    text = "Dijo que él no sabe dónde está el tren, pero el mapa de esta ciudad es muy claro.\n"
    assert aigu.restore(text) == text


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("Ajouter les graines de pavot et les zestes du citron\nframboises", 2),
        ("Ajouter les graines de pavot, le sucre et les zestes du citron\nrape", 1),
        ("un eleve\n  age", 1),
        ("un eleve\nage.", 1),
    ],
)
def test_a_short_line_is_an_item_unless_it_may_be_wrapped(text, count):
    assert len(list(sentence_spans(text, lists=True))) == count
