"""Names that a program reads stay bare, and printed text among them gets its accents."""

import pytest
from reading import check, check_typed, restored, warning

from documents import CODE, S

TYPED = [
    ("a.md", f"---\naffiche: images/un ete en ville.png\naccroche: {S}\n---\n{S}\n"),
    ("a.md", f"---\nparent: Nos eleves\ncategory: Un ete\ntitle: 'L''élève'\n---\n{S}\n"),
    (
        "a.md",
        "---\nmenu:\n  main:\n    name: Nos eleves\n    title: Nos élèves\nnote: Nos élèves\n"
        "resume: >\n  Il a déjà\n  été vu.\ntags:\n  - un ete\n---\n",
    ),
    (
        "a.md",
        '+++\n"un ete" = "Nos élèves" # a = ete\n[[menu.pied]]\nname = "Nos eleves"\n'
        '[params]\nname = "Nos élèves"\n+++\n',
    ),
    ("a.md", f'{{\n  "resume": "Déjà",\n  "annee": "ete",\n  "duree": "très tôt"\n}}\n\n{S}\n'),
    ("a.md", f'---json\n{{\n"annee": "très tôt"\n}}\n---\n{S}\n'),
    ("a.md", "- [ ] Déjà vu [duree prevue:: ete] (annee:: très tôt) ici\n"),
    ("a.md", "Déjà vu\nduree prevue:: ete\n\n- **annee**:: très tôt\n"),
    ("a.md", "On tape ls -la puis grep -a ici, très tôt.\n"),
    ("a.org", "Déjà lu dans cite:ete, citep:ete,deja et video:ete ici.\n"),
    ("a.adoc", f"image::un ete en ville.png[]\n\nVoir image:un ete.png[la fenêtre].\n\n{S}\n"),
    ("a.rst", f":parent: Nos eleves\n:affiche: un ete en ville.png\n:note: {S}\n"),
    ("a.xml", f"<affiche>Un ete en ville.png</affiche><texte>{S}</texte>\n"),
    ("a.tex", "\\affiche{un ete en ville.png} \\begin{enumerate}[resume, label=ete]\n"),
    ("a.tex", "Voir \\parencite[déjà][deuxième partie]{ete} et \\cite[problème]{ete, deja}.\n"),
    ("a.tex", "\\begin{activite}[Problème]\n\\begin{encadre}[la fenêtre]{ete}\n"),
    ("a.tex", "\\boite[Un problème]{ete} \\boite[resume]{ete} \\subfloat[Fenêtre]{ete.png}\n"),
    ("a.tex", "\\begin{encadre}[title=Un problème, colback=ete]\n"),
    (
        "a.tex",
        f"\\begin{{lstlisting}}[caption={{Un problème}}]\n{CODE}\n\\end{{lstlisting}}\n{S}\n",
    ),
    ("a.rst", "Voir :ref:`la fenêtre <ete deja>`, :guilabel:`Fenêtre`, :term:`eleve` ici.\n"),
    ("a.rst", "Voir :math:`ete <deja>` et :py:func:`ete <deja>`.\n\n.. table:: Un problème\n"),
    ("a.md", "Voir {doc}`la fenêtre <ete>` et {doc}`ete` ici.\n"),
    ("a.txt", "Déjà vu :\n$ cd donnees\n\nmoi@pc:~$ cd donnees\n\nDéjà 5\n$ par élève.\n"),
    ("a.txt", "Déjà vu dans [[Fichier:Un ete en ville.png|la fenêtre]] ici.\n"),
    ("a.txt", "┌─────────┬───┐\n│ un oeuf │ a │\n│ déjà    │oeuf│\n└─────────┴───┘\n"),
    ("a.md", "---\naffiche: https://a.fr/un ete en ville.png\nlinkTitle: Fenêtre\n---\n"),
    ("a.md", '+++\n[params]\n  [[params.menu]]\n  name = "Nos eleves"\n+++\n'),
    ("a.md", "Déjà vu [📅 duree/annee:: ete] ici\n"),
    ("a.org", "Déjà lu dans citep*:ete et <file:un ete en ville.png> ici.\n"),
    ("a.tex", "\\newtheorem{propriete}[theoreme]{Propriété}\n"),
    ("a.tex", "\\begin{theoreme}[Problème]{ete}{deja}\n\\bibitem[Problème]{ete}\n"),
    ("a.tex", "\\addcontentsline{toc}{ete}{Problème} \\subcaptionbox{Fenêtre}\n"),
    ("a.rst", "Voir :ref:`la fenêtre<ete>` et :sup:`très tôt` ici.\n"),
    ("a.rst", ".. code:: sh\n   :caption: Un problème\n\n   :caption: ete deja\n\nDéjà vu.\n"),
    ("a.rst", "- +-+---------+\n  |a| un oeuf |\n  +-+---------+\n"),
    ("a.rst", ".. list-table::\n\n   * - a\n     - Déjà vu\n"),
]
FINISHED = [
    ("a.txt", 'Déjà vu dans « un ete en ville.png » et "photos/un ete.jpg".\n'),
    ("a.md", "Déjà vu avec **-la** et ls\u00a0-la.\n\n|-la|déjà|\n|-|-|\n\n-la : très tôt\n"),
    ("a.md", f'{{"title": "Un problème", "duree": "ete"}}\n{S}\n'),
    ("a.rst", ".. toctree::\n   :caption: Fenêtre\n\n   Un problème <ete>\n   un ete\n"),
    ("a.tex", "\\textbf{a} & Déjà vu & \\emph{a} \\\\\n"),
    ("a.html", "<td><b>a</b></td><td>\n  a\n</td><td>Déjà vu</td>\n"),
    ("a.adoc", f"[source]\n\n----\nete\n\ndeja\n----\n{S}\n"),
    ("a.vtt", 'WEBVTT\n\n00:01.000 --> 00:02.000\n{"duree": "un ete"}\n'),
    ("fr.json", '{"a": "h:mm a", "b": "un ete en ville.png", "c": "Déjà dans ete.png"}\n'),
    ("a.md", f'{{"annee": 1, "duree": "ete"}}\n{S}\n'),
    ("a.rst", "Voir :doc:`le problème de la fenêtre\ndéjà vue par un élève <ete>` ici.\n"),
    ("a.html", '<img alt="Un ete en ville.png" title="Un problème">\n'),
]

OPENING = "Ce texte est déjà très long, et il parle de la fenêtre.\n\n"
WIKI = """\
{{Infobox ete
| annee = un ete {{deja}}
}}
Un '''élève''' lit [[Un ete]], [[Un ete|la fenêtre]] et [https://a.fr/ete le problème].
[[Fichier:Un ete en ville.jpg|vignette|Une fenêtre très grande]]
== Problème ==
== Fenetre ==
* Déjà vu<ref name="ete">Un élève.</ref>, voir [[#Fenetre]].
 ete deja
<gallery>
Un ete.jpg
</gallery>
[[Categorie:Un ete|deja]]
"""
GUESSED = [
    ("a.xyz", OPENING * 4 + "~~~\nete deja\n~~~\nC:\\> cd donnees\ngit add ete\nduree: 3\n"),
    ("a.txt", f"[source,sh]\n.Titre\n----\nete deja\n----\n{S}\n"),
    ("a.asc", f"{OPENING}----\ncd donnees\n----\n\n ete deja\n\nVoir +ete+ et <<resume>>.\n"),
    ("a.xyz", f"{OPENING}....\ncd donnees\n\nete deja\n....\n"),
    ("a.xyz", OPENING * 80 + "[source]\n----\nete deja\n----\n"),
    ("a.txt", f"[source,sh]\n----\nete deja\n----\n{S}\n"),
    ("a.xyz", OPENING * 2 + WIKI),
    ("a.mediawiki", WIKI),
    ("a.xyz", f"{OPENING}.. code:: sh\n\n  ete deja\n"),
    ("a.xyz", f"{OPENING}#+begin_src sh\nete deja\n#+end_src\n"),
    ("a.xyz", OPENING * 4 + "Un ete en ville.mp3\n$ cd donnees\n    ete deja\nVoir [[Un ete]].\n"),
]


@pytest.mark.parametrize(("name", "text"), TYPED + FINISHED + GUESSED)
def test_restored(name, text):
    check(name, text)


@pytest.mark.parametrize(("name", "text"), TYPED)
def test_typed(name, text):
    check_typed(name, text)


def test_a_wiki_page_typed():
    check_typed("a.wiki", WIKI.replace("== Fenetre ==\n", ""))


SENTENCE = "Il a deja ete vu par la fenetre.\n"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.m3u", SENTENCE),
        ("liste", "#EXTM3U\n#EXTINF:1,Un ete\n" + SENTENCE),
        ("a.liste", "Un ete a la mer.mp3\nLa fenetre de la maison.flac\n"),
        ("a.asc", "-----BEGIN PGP SIGNED MESSAGE-----\n\n" + SENTENCE * 9),
        ("a.xyz", SENTENCE * 200 + "\nbc. cd donnees\n"),
        ("a.xyz", SENTENCE * 9 + "[code]\ncd donnees\n[/code]\n"),
    ],
)
def test_what_a_guess_cannot_read_stays_with_a_warning(name, text):
    assert restored(name, text) == text
    assert "--language" in warning(name, text)
