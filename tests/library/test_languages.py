"""`language=` finds the prose as the command's --language does."""

import pytest

import aigu
from support import run

TEXTS = {
    "markdown": "# Deja ete\n\nVoir `deja` et [l'eleve](eleve/ete).\n\n```\ndeja ete\n```\n",
    "latex": "\\section{Deja ete}\\label{ete}\nL'eleve a $deja$ mange.\n",
    "python": 'eleve = "deja"  # Il a deja ete la.\n',
    "csv": "eleve,ete\nun eleve tres serieux,deja\n",
    "text": "Il a deja ete la.\n",
}


@pytest.mark.parametrize(("language", "text"), TEXTS.items())
def test_the_library_and_the_command_agree(language, text):
    restored = aigu.restore(text, language=language)
    assert restored != text
    assert restored == run("restore", "--language", language, stdin=text).stdout.decode()


def test_analyze_lists_the_prose_alone():
    words = aigu.analyze("Voir `ete` <b>deja</b> &eacute;cole", language="markdown")
    assert [word.choice for word in words] == ["Voir", "déjà", "&eacute;cole"]


def test_an_unknown_language_is_named():
    with pytest.raises(ValueError, match="unknown language 'klingon'"):
        aigu.restore("deja", language="klingon")
