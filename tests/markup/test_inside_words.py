"""Markup inside a word leaves it one word, and nothing else is joined."""

import pytest
from reading import check, check_typed

ONE_WORD = [
    ("a.md", "Le **t**éléphone des **é**lèves a déjà sonné dans la fen*ê*tre.\n"),
    ("a.md", "Un **_t_**éléphone, une [fenê](ete)tre et des élève~~s~~ ici.\n"),
    ("a.md", "Le <b>t</b>éléphone est à côté de la fen&shy;être.\n"),
    ("a.html", "<p>Le <b><i>t</i></b>éléphone et le pre<wbr>mier pro<wbr/>blème.</p>\n"),
    (
        "a.html",
        '<p>Le <span class="ete">t</span>élé&shy;phone, le pre<a href="ete">mier</a>.</p>\n',
    ),
    ("a.html", "<p>Le <span>pre</span><span>mier</span> pro&#173;blème.</p>\n"),
    ("a.tex", "Le \\textbf{t}éléphone et le pre\\-mier pro\\emph{\\textbf{b}}lème.\n"),
    ("a.tex", "\\lettrine[lines=2]{T}{éléphone} et pre{\\bf mier} problème.\n"),
    ("a.tex", "Le pre\\textcolor{ete}{mier} {\\color{ete}t}éléphone et le pre%\nmier problème.\n"),
    ("a.org", "Le *t*\u200béléphone et le pre\\-mier [[ete][prob]]lème.\n"),
    ("a.org", "Le *t*éléphone et le pre\\shy{}mier problème.\n"),
    ("a.typ", "Le #strong[t]éléphone et le pre-?mier pro#text(fill: ete)[b]lème.\n"),
    ("a.adoc", "Le **t**éléphone, le pre__mier__ [.ete]##p##roblème, le pre{shy}mier.\n"),
    ("a.rst", "Le **t**\\ éléphone et le pre\\ *mier* :strong:`p`\\ roblème.\n"),
    ("a.wiki", "Le '''t'''éléphone et le [[ete|pre]]mier problème.\n"),
    ("a.srt", "1\n00:00:01,000 --> 00:00:02,000\nLe <b>t</b>éléphone du pre<i>mier</i>.\n"),
    ("a.md", "Le [t]{.smallcaps}éléphone et le pre-<br>mier problème.\n"),
    ("a.tex", 'Le pre"-mier, le pre\\hspace{0pt}mier et le \\dropcap{t}éléphone.\n'),
    ("a.tex", "\\lettrine{\\textcolor{ete}{T}}{éléphone}. \\IEEEPARstart {D} {éjà} vu.\n"),
    ("a.srt", "1\n00:00:01,000 --> 00:00:02,000\n{i}Déjà{/i} le pre-\nmier problème.\n"),
    ("fr.po", 'msgid "ete"\nmsgstr "_Fenêtre"\n'),
    ("fr.po", 'msgid "ete"\nmsgstr "Le pre"\n"mier télé&phone"\n'),
]
APART = [
    ("a.md", "On calcule duree*annee et duree==annee, déjà vus.\n"),
    ("a.md", "On lit ma_cle**ete** et **r**esume.pdf, déjà vus.\n"),
    ("a.adoc", "On calcule duree*annee et duree__annee, déjà vus.\n"),
    ("a.html", '<a href="a">déjà</a><a href="b">fenêtre</a> <b>Déjà</b><b>Fenêtre</b>\n'),
    ("a.html", "<p>La fenêtre<sup>a</sup> est <del>déjà</del><ins>très</ins> grande.</p>\n"),
    ("a.html", "<p>Un <b>&eacute;</b>leve, une fen&#101;tre et un t&eacute;l<i>e</i>phone.</p>\n"),
    ("a.tex", "Un \\textbf{\\'e}leve, \\lettrine{\\'E}{leve} et \\initiale{t}elephone, déjà.\n"),
    (
        "a.tex",
        "La fenêtre\\footnote{déjà vue} et la fenêtre\\textsuperscript{a} {déjà}{très}.\n",
    ),
    ("a.org", "Un \\eacute{}leve est déjà venu.\n"),
    ("a.typ", "Un \\u{e9}leve et la fenêtre#footnote[déjà vue] ici.\n"),
    ("fr.json", '{"a": "Un \\u00e9leve, une fen\\u0065tre et un problème"}\n'),
]


@pytest.mark.parametrize(("name", "text"), ONE_WORD + APART)
def test_restored(name, text):
    check(name, text)


@pytest.mark.parametrize(("name", "text"), ONE_WORD + APART)
def test_typed(name, text):
    check_typed(name, text)
