import io
import random
import re

import pytest

from aigu.text.tokens import sentence_spans
from aigu_server.files.rtf import RtfDocument

FONTS = (
    r"{\fonttbl{\f0\fcharset0 Elegante deja;}{\f1\fcharset204 Russe;}{\f2\fcharset2 Symbol;}"
    r"{\f3\fcharset128 Mincho;}{\f4\fcharset77 Geneva;}{\f5 Courier New;}}"
    r"{\stylesheet{\s0 Normal;}{\s1 Source Code;}{\*\cs2 Verbatim Char;}{\s3 Deja ete;}}"
)
DEJA = r"d\'e9j\'e0"


def rtf(body, header=r"\ansi\ansicpg1252\deff0" + FONTS):
    return (r"{\rtf1" + header + " " + body + "}\r\n\0").encode("latin-1")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("Sa soeur a deja lu.", rf"Sa s\'9cur a {DEJA} lu."),
        (r"Il a d{\b ej}\i a\i0  lu.", r"Il a d{\b \'e9j}\i \'e0\i0  lu."),
        (
            "Il a de\r\nja lu l\\rquote ele\\-ve.",
            "Il a d\\'e9\r\nj\\'e0 lu l\\rquote \\'e9l\\'e8\\-ve.",
        ),
        (r"Il a de{\*\bkmkstart ete}ja lu.", r"Il a d\'e9{\*\bkmkstart ete}j\'e0 lu."),
        (r"Il a de{\deleted ete }ja lu.", r"Il a d\'e9{\deleted ete }j\'e0 lu."),
        (r"Sa so\b1e\b0 ur a lu.", r"Sa s\'9c\b1 \b0 ur a lu."),
        (r"Il a de{\footnote Deja lu.}ja lu.", r"Il a d\'e9{\footnote D\'e9j\'e0 lu.}j\'e0 lu."),
        (r"{\header Il a deja lu.}a\cell o\cell", rf"{{\header Il a {DEJA} lu.}}a\cell o\cell"),
        (r"Il a d\u233eja et d\'e9ja lu, deja.", rf"Il a d\u233eja et d\'e9ja lu, {DEJA}."),
        (r"\uc2 Il a \u-10179??\u-8704?? deja lu.", rf"\uc2 Il a \u-10179??\u-8704?? {DEJA} lu."),
        (r"Il a deja lu \{\{ eleve \}\}.", rf"Il a {DEJA} lu \{{\{{ eleve \}}\}}."),
        (r"\f1 Il a deja lu.", r"\f1 Il a d\u233?j\u224? lu."),
        (r"\f1\uc0 Il a deja lu.", r"\f1\uc0 Il a d\u233 j\u224  lu."),
        (r"\f1{\uc2 Il a deja} lu deja.", r"\f1{\uc2 Il a d\u233??j\u224??} lu d\u233?j\u224?."),
        (r"{\f3 \'83e\'83\\} Il a deja lu.", rf"{{\f3 \'83e\'83\\}} Il a {DEJA} lu."),
        (r"{\pict\bin6 }}deja} Il a deja lu.", rf"{{\pict\bin6 }}}}deja}} Il a {DEJA} lu."),
        (
            r'{\field{\*\fldinst{HYPERLINK "ete deja"}}{\fldrslt Il a deja lu}}',
            rf'{{\field{{\*\fldinst{{HYPERLINK "ete deja"}}}}{{\fldrslt Il a {DEJA} lu}}}}',
        ),
        (
            r"{\shp{\*\shpinst{\sp{\sn ete}{\sv deja}}{\shptxt Il a deja lu.}}}",
            rf"{{\shp{{\*\shpinst{{\sp{{\sn ete}}{{\sv deja}}}}{{\shptxt Il a {DEJA} lu.}}}}}}",
        ),
        (r"\f5 Il a deja lu.", rf"\f5 Il a {DEJA} lu."),
        (r"\s1 deja\par\pard\s3 Il a deja lu.", rf"\s1 deja\par\pard\s3 Il a {DEJA} lu."),
    ],
)
def test_accents_are_written_as_escapes(convert, typed, expected):
    assert convert("a.rtf", rtf(typed)) == rtf(expected)


@pytest.mark.parametrize(
    "body",
    [
        r"{\info{\title Il a deja ete vu}}{\*\inconnu Il a deja ete vu}",
        r"{\field{\*\fldinst MERGEFIELD deja}{\fldrslt Il a deja ete vu}}",
        r"{\v Il a deja ete vu}{\f2 deja ete}{\cs2 deja ete}",
        r"Voir plus bas {\f5 deja ete}",
        r"Voir https://a.fr/deja et C:\\deja\\ete.",
    ],
)
def test_what_is_not_prose_stays(convert, body):
    assert convert("a.rtf", rtf(body)) == rtf(body)


@pytest.mark.parametrize(
    ("header", "word"),
    [
        (r"\mac", r"d\'8ej\'88"),
        (r"\pca", r"d\'82j\'85"),
        (r"\ansi\ansicpg1250", r"d\'e9j\u224?"),
        (r"\ansi\ansicpg65001", r"d\u233?j\u224?"),
        (r"\ansi\ansicpg99999", r"d\u233?j\u224?"),
        (r"\ansi\deff4" + FONTS, r"d\u233?j\u224?"),
    ],
)
def test_the_code_page_is_the_files_own(convert, header, word):
    typed, accented = rtf("Il a deja lu.", header), rtf(f"Il a {word} lu.", header)
    assert convert("saved as.doc", typed) == accented
    assert convert("a.rtf", accented, "strip") == typed


def test_strip_reads_every_way_to_write_a_letter(convert):
    accented = "\\b\\'c9t\\u233\\'e9 \xe0 \\u338?uvre {\\uc0\\u233 t\\u233} e\\u769?\\u233\r\n?"
    assert convert("a.rtf", rtf(accented), "strip") == rtf("\\b Ete a Oeuvre {\\uc0 ete} ee\r\n")


def test_words_may_be_split_anywhere(convert):
    chance = random.Random(2)
    seams = ["", "", "\r\n", "}{", r"\b ", r"\lang1036 ", r"{\*\bkmkend x}"]
    text = "L'eleve a deja ete a la fenetre. " * 30
    typed = rtf("{" + "".join(letter + chance.choice(seams) for letter in text) + "}")
    accented = convert("a.rtf", typed)
    joined = re.sub("|".join(map(re.escape, seams[2:])), "", accented.decode())
    assert joined.count(rf"L'\'e9l\'e8ve a {DEJA} \'e9t\'e9 \'e0 la fen\'eatre. ") == 30
    assert convert("a.rtf", accented, "strip") == typed


def test_check_diff_and_in_place(command, write):
    path = write("a.rtf", rtf("Il a deja lu."))
    assert DEJA.encode() in command("restore", "--check", "--diff", path, status=1).out
    command("restore", "-i", path)
    assert path.read_bytes() == rtf(f"Il a {DEJA} lu.")
    command("restore", "--check", path)


def test_damaged_files_do_not_crash():
    chance, whole = random.Random(3), rtf(r"Il a d\u233?ja {\b ete} vu\par \'e9 \bin2 ab deja")
    for _ in range(150):
        at = chance.randrange(6, len(whole))
        damaged = whole[:at] + chance.choice([b"", b"\\", b"}", b"\xe9"]) + whole[at + 3 :]
        document, written = RtfDocument("a.rtf", damaged), io.BytesIO()
        texts = [passage.text for passage in document.passages(sentence_spans)]
        document.write([(text, text.replace("e", "é")) for text in texts], written)
        assert written.getvalue().count(b"{") == damaged.count(b"{")
