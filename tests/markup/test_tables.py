"""Tables, in CSV and in a text."""

import pytest
from reading import check, check_typed, read_with, restored, typed

import aigu
from aigu.markup.columns import ColumnError, scanner_of_columns

CELLS = [
    "a,b\n1,12/03/2024 la fenêtre\n",
    "a,b\nimages/un ete,Mes donnees/un ete/\nDéjà vu et/ou lu,Mes donnees/un ete/a\n",
    "numero, annee, duree\n1, ete, Il a déjà été vu.\n",
    "a;b\n1;Déjà\u00a0vu\n2;Fenêtre\u202f: très grande\n3;Fenêtre 12 déjà\n",
    'a,b\n1,"<p class=""ete deja"">Déjà&nbsp;vu <code>ete</code></p>"\n2,<b>Fenêtre</b>\n',
    'a,b\n<p class=ete,Il a déjà été vu.\n"{annee} a déjà\nété vu",ete\n',
    'a,b\n"{""un ete"": ""deja vu""}",=SI(ete deja)\n',
    "a\tb\nUn ete au frais.PDF\tC:\\Mes donnees\\ete deja\nDéjà vu sur exemple.fr\tete\n",
]
PEOPLE = 'Numero;Prenom;Matiere;Note\n1;ete;fenetre;"deja; tres tot"\n2;"deja";"probleme";a\n'


@pytest.mark.parametrize("text", CELLS)
def test_cells(text):
    check("a.csv", text)
    check_typed("a.tsv" if "\t" in text else "a.csv", text)


@pytest.mark.parametrize("columns", [["Matière"], [" matiere "], ["3"]])
def test_a_chosen_column_is_prose_and_no_other(columns):
    expected = PEOPLE.replace("fenetre", "fenêtre").replace("probleme", "problème")
    assert read_with(scanner_of_columns(columns, PEOPLE), PEOPLE) == expected


@pytest.mark.parametrize(
    ("columns", "text"),
    [
        (["2"], "1,fenêtre,ete\n2,problème,ete\n"),
        (["1", "3"], "annee,ete,duree\r\ndéjà,ete,très\r\n\r\nfenêtre\r\n"),
        (["duree"], "sep=;\nannee,a;duree\nete;déjà\n"),
        (["2024"], "annee,2024\nete,déjà\n"),
        (["b"], '"a\nete",b\n"un, ete\ndeja",déjà\nete,a\nete,mon ete.jpg\n'),
    ],
)
def test_columns(columns, text):
    bare = aigu.strip(text)
    assert read_with(scanner_of_columns(columns, bare), bare) == text


@pytest.mark.parametrize(
    ("column", "message"), [("Nom", "Numero, Prenom"), ("0", "1 to 4"), ("5", "1 to 4")]
)
def test_no_such_column(column, message):
    with pytest.raises(ColumnError, match=message):
        scanner_of_columns([column], PEOPLE)


GRID = """\
+-----------+------+---------+
| un {}   |{} | problème |
+===========+======+=========+
|({})| le poème et le {} |
+-----------+----------------+
"""
SIMPLE = (
    "=======  =====\nFenêtre  {}\n=======  =====\n{}    déjà\n\nun {} ici  le {}\n=======  =====\n"
)
DASHES = "Le {}    Déjà\n--------  -----\n{}     un {}\nle {}  très\n"


@pytest.mark.parametrize(
    ("name", "table"),
    [*((name, GRID) for name in ("a.rst", "a.md", "a.org", "a.txt")), ("a.rst", SIMPLE)],
)
def test_no_ligature_moves_a_column(name, table):
    text = "Un cœur.\n\n" + table.format(*["coeur"] * 4) + "\nUn cœur.\n"
    check(name, text)
    assert typed(name, aigu.strip(text)) == text


def test_a_ligature_is_harmless_between_bars_alone():
    assert restored("a.md", "| un coeur |\n|---|\n") == "| un cœur |\n|---|\n"
    check("a.md", DASHES.format(*["coeur"] * 4) + "\nUn cœur.\n")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.md", "| a | *A* | a |\n|---|---|---|\n| a | déjà | a |\n\na | b\n--|--\n"),
        ("a.org", "| a | A | a |\n| déjà | a | a\n"),
        ("a.adoc", "|===\n| a | A\n|a\n|déjà\n|===\n"),
        ("a.rst", "+---+---+\n| a | A |\n+---+---+\n\n==  ==\na   a\n==  ==\n"),
        ("a.tex", "\\begin{tabular}{ll}\na & A & a \\\\ a & déjà \\\\\n\\end{tabular}\n"),
        ("a.html", "<tr><th>A</th><td class=x> a </td><td>déjà</td></tr>\n"),
        ("a.typ", "#table([a], [A], [déjà], [a])\n"),
        ("a.wiki", "{| class=ete\n! A !! a\n|-\n| a || style=ete | déjà\n|}\n"),
    ],
)
def test_a_lone_letter_is_a_name(name, text):
    check(name, text)
    check_typed(name, text)
