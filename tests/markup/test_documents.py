"""Nothing that a machine reads gets an accent, and the prose around it does."""

import json
import random

import pytest
from pygments.token import Comment

import aigu
from aigu.markup import scanner_for
from aigu_server.editing.document import Document
from aigu_server.editing.prose_view import ProseView
from desk import Desk
from documents import CODE, FINISHED, TYPED, S
from support import run


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_restored(tmp_path, line_end):
    expected = {}
    for number, (name, text) in enumerate(TYPED + FINISHED):
        path = tmp_path / str(number) / name
        path.parent.mkdir()
        expected[path] = text.replace("\n", line_end)
        path.write_bytes(aigu.strip(expected[path]).encode())
    run("restore", "--in-place", *expected)
    assert {path: path.read_bytes().decode() for path in expected} == expected


@pytest.mark.parametrize(("name", "text"), TYPED)
def test_typed(name, text):
    desk = Desk()
    desk.buffer.identify("", name)
    assert desk.type(aigu.strip(text)) == text


def test_a_typed_label_loses_its_accents_however_long_it_is():
    text = "Voir [la methode generale de calcul des donnees] à côté.\n"
    assert Desk("", "markdown").type(aigu.strip(text)) == text


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (".gitignore", "# Les fichiers a ignorer\ndonnees\n"),
        ("lance", "#!/opt/obscure\nil a deja ete\n"),
        ("a.xyz", "annee = ete\nresume = deja vu par le chef\n"),
        ("a.ipynb", "{ il a deja ete"),
    ],
)
def test_an_unknown_file_stays_with_a_warning(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    done = run("restore", tmp_path / name)
    assert done.stdout.decode() == text
    assert name in done.stderr.decode()
    assert "--language" in done.stderr.decode()
    assert run("restore", "--language", "text", tmp_path / name).stdout.decode() != text


def test_the_server_reads_a_file_by_its_text(connect):
    client = connect()
    script = client.open("#!/bin/sh\n", "file:///lance", "plaintext")
    assert script.type("cd donnees \n# deja ") == "#!/bin/sh\ncd donnees \n# déjà "
    assert client.open("", "file:///notes", "plaintext").type("deja ") == "déjà "
    assert client.open("", "file:///a.xyz", "text").type("deja ") == "déjà "


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("ascii_only", [False, True])
def test_a_notebook_keeps_every_other_byte(tmp_path, indent, ascii_only):
    cells = [
        {"source": ['😀 "Un élève" a\n', "travaillé : `ete`, [ete]"], "cell_type": "markdown"},
        {"cell_type": "markdown", "source": f"```\n{CODE}\n```\n{S}\n\n[ete]: deja"},
        {"cell_type": "code", "outputs": [{"source": ["ete"]}], "source": [f"# {S}\n", "ete = 1"]},
        {"cell_type": "code", "source": ["%%writefile a\n", "# deja"]},
        {"cell_type": "raw", "source": ["Il a deja ete vu."]},
    ]
    notebook = {"metadata": {"title": "Un ete a la mer"}, "cells": cells}
    expected = json.dumps(notebook, indent=indent, ensure_ascii=False)
    expected = expected.replace("😀", "\\ud83d\\ude00") if ascii_only else expected
    (tmp_path / "a.ipynb").write_text(aigu.strip(expected))
    assert run("restore", tmp_path / "a.ipynb").stdout.decode() == expected


@pytest.mark.parametrize(
    ("language", "opening", "unit", "closing"),
    [
        ("yaml", "cle: |\n", "  un texte\n  # ete deja\n", "# Un mot\n"),
        ("bash", "cat <<FIN\n", "un texte\n# ete deja\n", "FIN\n# Un mot\n"),
        ("css", "a {\n", "  color: red; /* Un mot */\n", "}\n"),
        ("javascript", "let a = `\n", "${ete}\n// ete deja\n", "`; // Un mot\n"),
        ("javascript", "", 'ete("//deja ete");', "// Un mot\n"),
        ("ruby", "a = %w(\n", "ete #deja\n", ")\n# Un mot\n"),
        ("rust", "/* a /* b */\n", "un mot\n", "*/ ete();\n"),
        ("toml", 'a = """\n', "# ete deja\n", '"""\n# Un mot\n'),
    ],
)
def test_a_lexer_never_restarts_inside_a_construct(language, opening, unit, closing):
    text, scanner = (opening + unit * 12 + closing) * 40, scanner_for(language, "")
    view = scanner.scan(text, 0, len(text), scanner.initial)[0]
    tokens = scanner._lexer.get_tokens_unprocessed(text)
    comments = "".join(value if kind in Comment else " " * len(value) for _, kind, value in tokens)
    assert [*map(str.isalpha, view)] == [*map(str.isalpha, comments)]


@pytest.mark.parametrize(
    ("language", "block", "hidden"),
    [
        ("markdown", "- a\n\n  ```\n  b\n  ```\n\n````md\n```py\n````\n\n", "```\n\n"),
        ("markdown", "Un `<pre>` ici.\n\n<pre>\n\n</pre>\n\n", "<!-- aigu: off -->\n\n"),
        ("markdown", "Un mot.\n\n", "{{< highlight c >}}\n\n"),
        ("latex", "\\begin{verbatim}\n\n\\end{verbatim}\n$x$\n\n", "\\begin{prog}\n\n"),
        ("org", "* a\n#+begin_src org\n\n,#+end_src\n#+END_SRC\n\n", "#+BEGIN_EXAMPLE\n\n"),
        ("org", "Un mot.\n\n", "#+begin_src org\n\n#+begin_example\n#+end_example\n\n"),
        ("org", "* a\n:LOGBOOK:\n:END:\n\n", "\\begin{verbatim}\n\n"),
        ("text", "Un mot.\n\n", "aigu: off\n\n"),
    ],
)
def test_a_far_place_is_read_rightly_without_a_full_scan(monkeypatch, language, block, hidden):
    scanner, scanned = scanner_for(language, ""), []
    scan = type(scanner).scan

    def counted(self, text, start, stop, state):
        scanned.append(stop - start)
        return scan(self, text, start, stop, state)

    monkeypatch.setattr(type(scanner), "scan", counted)
    long = "\\lstnewenvironment{prog}{}{}\n\n" + block * (300_000 // len(block))
    for opener, expected in (("", "deja"), (hidden, "")):
        text = long + opener + "Un mot.\n\n" * 1000 + "deja"
        view = ProseView(Document(text), scanner).prose(len(text) - 4, len(text))
        assert "".join(filter(str.isalpha, view)) == expected
    assert sum(scanned) < 30_000


@pytest.mark.slow
def test_a_skimmed_view_follows_edits():
    chance, scanner = random.Random(3), scanner_for("markdown", "")
    document = Document("Un mot.\n\n" * 12_000)
    view = ProseView(document, scanner)
    for _ in range(25):
        at = 9 * chance.choice([chance.randrange(12_000), chance.randrange(11_800, 12_000)])
        document.replace(at, at, "```py \n\n\n"[:9] if chance.random() < 0.2 else "```    \n\n")
        view.changed(at, at, 9)
        text = document.text()
        fresh = scanner.scan(text, 0, len(text), scanner.initial)[0]
        assert view.prose(len(text) - 900, len(text)).count("mot") == fresh[-900:].count("mot")
