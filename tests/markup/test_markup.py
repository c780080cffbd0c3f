"""In each sample, an accent marks prose; a bare "ete" or "resume" must stay bare."""

import random

import pytest

import aigu
from aigu.markup import scanner_for
from aigu.text.addresses import mask_addresses
from aigu_server.editing.document import Document
from aigu_server.editing.prose_view import ProseView
from aigu_server.files import streaming
from desk import Desk
from support import run

SAMPLES = {
    "note.md": """\
---
title: Un été très chaud
categorie: ete
---
# Déjà l'été

Il a **déjà** pensé à `ete deja` et à la [fenêtre](ete/deja "ete"), _très tôt_.
La formule $ete + deja$ coûte 5 $ à l'année, et <span class="ete">voilà</span> ![été](ete.png).

```python
ete = deja
```

    ete = deja

- un élève
    très sage, voir [là-bas][ete]

$$
ete = deja
$$

[ete]: https://example.org/ete
<!-- aigu: off -->
Il a deja ete.
<!-- aigu: on -->
> Il a déjà été.
""",
    "note.org": """\
#+TITLE: Un été très chaud
#+FILETAGS: ete
* TODO Déjà l'été :ete:deja:
:PROPERTIES:
:CATEGORIE: ete
:END:
Il a *déjà* pensé à =ete deja= et à ~ete~, /très tôt/, près de [[ete deja][la fenêtre]].
#+begin_src python
ete = deja
#+end_src
#+BEGIN_QUOTE
Il a déjà été.
#+END_QUOTE
: ete deja
# aigu: off
deja ete
# aigu: on
Voilà [[ete]].
""",
    "note.tex": r"""\documentclass[ete]{resume}
\usepackage{ete}
\begin{document}
\section{Déjà l'été}\label{sec:ete deja}
Il a \emph{déjà} pensé à $ete + deja$ et à la \textbf{fenêtre}~\cite[p. 3]{ete, deja}.
Un \'eleve a lu \ref{ete} et \verb|ete deja| très tôt. % déjà corrigé
\includegraphics[width=3cm]{ete} \input{resume} \macro{ete} \macro{très tôt}
\href{ete}{la fenêtre} \[ ete \] \texttt{ete deja}
\caption[Résumé]{Un résumé} \begin{theoreme}[Inégalité générale] \begin{exemple}[label=ete]
\begin{verbatim}
ete deja
\end{verbatim}
\begin{align*}
ete &= deja
\end{align*}
% aigu: off
deja ete
% aigu: on
Voilà.
\end{document}
""",
    "note.html": """\
<!DOCTYPE html>
<title>Déjà l'été</title>
<p class="ete deja" id=ete>Il a <em>déjà</em> pensé à <code>ete</code> et à la fenêtre&nbsp;!
Un &eacute;leve très sage.</p>
<script>if (ete < deja) { resume(); }</script>
<style>ete { deja: 1 }</style>
<!-- aigu: off --><p>deja ete</p><!-- aigu: on -->
<a href="ete"
   title="deja">Voilà</a>
""",
    "note.xml": '<?xml version="1.0"?>\n<ete deja="ete"><![CDATA[ete]]>Il a déjà été.</ete>\n',
    "note.rst": """\
Déjà l'été
==========

.. _ete:

Il a **déjà** pensé à ``ete deja`` et à :ref:`ete`, voir ete_ et |ete| très tôt::

   ete = deja

.. code-block:: python

   ete = deja

.. note:: Il a déjà été.

.. aigu: off

deja ete

.. aigu: on

Voilà.
""",
    "note.typ": """\
#set text(font: "ete deja", ete: 1)
= Déjà l'été <ete>
Il a *déjà* pensé à `ete` et à $ete + deja$, voir @ete et #emph[la fenêtre].
#figure(image("ete"), caption: [Un élève très sage])
// aigu: off
deja ete
// aigu: on
Voilà #ete.
""",
    "note.eml": """\
From: Helene <helene@example.org>
Subject: Re: Déjà l'été
To: Rene Eleve <rene@example.org>

> Il a deja ete
> > tres tot
Il a déjà été là.
""",
    "COMMIT_EDITMSG": """\
fix(eleve): corrige la fenêtre

Il a déjà pensé à `ete`.

    ete = deja

Signed-off-by: Helene <helene@example.org>
# deja ete
# ------------------------ >8 ------------------------
deja ete
""",
    "note.py": '''\
"""Déjà l'été."""
ete = "deja ete"  # Il a déjà
def deja(eleve):
    """Renvoie la fenêtre de `eleve`.

    :param eleve: un élève très sage
    """
    return resume("""
    deja ete
    """)
# eleve = creer(eleve)
# annee = l'année où les élève(s) ont réussi, voir creer(eleve)
# return eleve
# aigu: off
# deja ete
# aigu: on
# Voilà.
''',
    "note.js": 'const ete = "deja ete"; // Il a déjà été\n/* Un élève\n * âgé */\ndeja();\n',
    "note.c": '#include <ete.h>\n/* Il a déjà été */\nint ete = deja("ete"); // très tôt\n',
    "note.adoc": "= Déjà l'été\n\n[source]\n----\nete\n----\n\n* Voir <<ete,la fenêtre>>.\n",
    "note.po": '#: ete\nmsgid "ete deja"\nmsgstr ""\n"Il a déjà "\n"été vu, {ete}."\n\n',
    "note.csv": 'ete,"Il a déjà été, là"\ndeja,un élève\n',
    "note.bib": "% Il a déjà été.\n@book{ete,\n  edition = {ete deja},\n}\n",
    "note.txt": "Il a déjà lu `ete deja`.\naigu: off\ndeja ete\naigu: on\nVoilà.\n",
}


def language_of(name):
    return {"COMMIT_EDITMSG": "gitcommit", "note.eml": "mail"}.get(name, name.split(".")[-1])


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_whole(tmp_path, name, line_end):
    expected = SAMPLES[name].replace("\n", line_end)
    (tmp_path / name).write_bytes(aigu.strip(expected).encode())
    assert run("restore", tmp_path / name).stdout.decode() == expected


@pytest.mark.parametrize("name", SAMPLES)
def test_typed(name):
    assert Desk("", language_of(name)).type(aigu.strip(SAMPLES[name])) == SAMPLES[name]


def test_language_option():
    assert run("restore", "--language", "latex", stdin="$ete$ ete").stdout.decode() == "$ete$ été"
    assert b"klingon" in run("restore", "--language", "klingon", status=2).stderr


def test_code_that_no_lexer_knows_has_only_its_comments_accented():
    assert Desk("", "obscure prog").type("ete deja \n# deja ete ") == "ete deja \n# déjà été "


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("markdown", "Il pense **à** [la gare](x)."),
        ("latex", r"Elle \emph{a} \textbf{travaillé}."),
        ("html", "Elle <b>a</b> <a href='x'>travaillé</a>."),
        ("c", "// Hier, elle a\n// travaillé\n"),
    ],
)
def test_inline_markup_leaves_the_sentence_whole(language, text):
    assert Desk("", language).type(aigu.strip(text)) == text


def scrambled(chance, name, length):
    sample = SAMPLES[name]
    starts = (chance.randrange(len(sample)) for _ in range(length // 30))
    return "".join(sample[start : start + chance.randrange(60)] for start in starts)


def view_of(text, scanner):
    return mask_addresses(scanner.scan(text, 0, len(text), scanner.initial)[0])


def letters(view):
    return [at for at, character in enumerate(view) if character.isalpha()]


@pytest.mark.parametrize(
    "name", [name for name in SAMPLES if name[-3:] not in (".py", ".js", "e.c")]
)
def test_the_view_after_random_edits_is_that_of_a_fresh_scan(name):
    chance, scanner = random.Random(6), scanner_for("", name)
    document = Document(scrambled(chance, name, 9000))
    view = ProseView(document, scanner)
    for _ in range(60):
        start = chance.randint(0, len(document))
        end, new = min(start + chance.randrange(30), len(document)), scrambled(chance, name, 40)
        document.replace(start, end, new)
        view.changed(start, end, len(new))
        at = chance.randint(0, len(document))
        ours, fresh = (
            view.prose(max(at - 200, 0), at + 400)[min(at, 200) :],
            view_of(document.text(), scanner),
        )
        assert len(fresh) == len(document)
        assert letters(ours[:200]) == letters(fresh[at : at + 200])


@pytest.mark.parametrize("name", SAMPLES)
def test_streaming_sees_what_a_whole_scan_sees(name):
    text, scanner = SAMPLES[name] * 60, scanner_for("", name)
    blocks = [text[at : at + 777] for at in range(0, len(text), 777)]
    texts, views = zip(*streaming.passages(blocks, scanner), strict=True)
    assert "".join(texts) == text
    assert letters("".join(views)) == letters(view_of(text, scanner))


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.slow
def test_no_repeated_character_makes_a_scan_hang(name):
    """At this length a quadratic pattern runs for minutes, until the time limit ends it."""
    scanner = scanner_for("", name)
    for unit in [*"`*_[<{$\\ \n#:=-|/.a@", "a ", "[[", "<a ", "a.", "\\a{", "#a(", "a" * 90 + "\n"]:
        text = unit * (20_000 // len(unit))
        finished = scanner.for_finished(["[a](#b)\n\n[a]: b\n"])
        views = [view for _, view in streaming.passages([text], finished)]
        assert sum(map(len, views)) == len(text)
