"""Only what is said gets accents, and a sentence goes on from one cue to the next."""

import pytest
from reading import check, check_typed

from aigu.markup import scanner_for
from aigu.text.tokens import sentence_spans

EVENTS = (
    "[Events]\nFormat: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\n"
)
LINE = "Dialogue: 0,0:00:01.00,0:00:02.00,Eleve,Helene,0,0,0,deja,"
SAMPLES = {
    "film.srt": """\
1
00:00:01,000 --> 00:00:02,000 X1:40 X2:600
{\\an8}<font face="ete deja">Hier soir, il a</font>

2
00:00:02,500 --> 00:00:04,000
mangé près de
la fenêtre.

3
00:00:05,000 --> 00:00:06,000
- Déjà ?
- <i>Très tôt.</i>
""",
    "film.vtt": """\
WEBVTT - ete deja
Kind: ete

REGION
id:fenetre

NOTE Une phrase déjà relue.

scene ete
00:01.000 --> 00:02.000 region:fenetre
<v.eleve Helene>Hier soir, il a

deuxieme
00:02.500 --> 00:04.000
<00:02.600><c.ete>mangé</c> près de
la <lang ete>fenêtre</lang> &amp; très tôt.
""",
    "film.ass": f"""\
[Script Info]
Title: ete deja

[V4+ Styles]
Format: Name, Fontname
Style: Eleve,Ete Deja

{EVENTS}{LINE}{{\\rEleve\\fnEte Deja}}Hier soir, il a
Comment: 0,0:00:01.00,0:00:02.00,Eleve,,0,0,0,code,ete = deja
{LINE}mangé près de\\Nla {{ete deja}}fenêtre.
{LINE}{{\\p1}}m 0 0 a ete{{\\p0}}Le {{\\k20}}pre{{\\k30}}mier\\hproblème.
""",
    "film.ssa": "[Events]\nFormat: Start, Style, Text\nDialogue: 0:00:01.00,Eleve,Déjà, tôt.\n",
}


@pytest.mark.parametrize("name", SAMPLES)
def test_restored(name):
    check(name, SAMPLES[name])


def test_another_format_of_the_same_suffix():
    check("a.srt", "template ete :blank\n----\nint ete = deja;\n")


@pytest.mark.parametrize("name", SAMPLES)
def test_typed(name):
    check_typed(name, SAMPLES[name])


@pytest.mark.parametrize("name", ["film.srt", "film.vtt", "film.ass"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_sentence_runs_over_cues(name, line_end):
    text, scanner = SAMPLES[name].replace("\n", line_end), scanner_for("", name)
    view = scanner.scan(text, 0, len(text), scanner.initial)[0]
    sentences = [" ".join(view[low:high].split()) for low, high in sentence_spans(view, lists=True)]
    assert "Hier soir, il a mangé près de la fenêtre" in [sentence[:40] for sentence in sentences]


@pytest.mark.parametrize("name", ["film.srt", "film.vtt", "film.ass"])
@pytest.mark.parametrize("saved_as", ["film.txt", "film.sub2", ""])
def test_known_by_their_text(name, saved_as):
    check(saved_as, SAMPLES[name])
