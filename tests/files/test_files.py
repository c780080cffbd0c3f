import codecs
import os
import subprocess
import unicodedata

import pytest

import aigu
from support import run

TYPED = "« Déjà »\u00a0: l'eleve a pense a ca.\nIl a ete la"
EXPECTED = "« Déjà »\u00a0: l'élève a pensé à ça.\nIl a été là"
FORMS = {
    "utf-8": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16-le": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-le"),
    "windows": lambda text: text.replace("'", "’").replace("\n", "\r\n").encode("cp1252"),
    "latin-1": lambda text: text.encode("latin-1"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_comes_back_in_its_own_form(tmp_path, form):
    path, saved = tmp_path / "note.txt", FORMS[form]
    path.write_bytes(saved(TYPED))
    run("restore", "--in-place", path)
    assert path.read_bytes() == saved(EXPECTED)
    ascii_locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert run("restore", stdin=saved(TYPED), env=ascii_locale).stdout == saved(EXPECTED)


def test_encoding_option_and_ligatures_that_do_not_fit():
    assert run("restore", "--encoding", "cp1252", stdin="sa soeur").stdout == b"sa s\x9cur"
    done = run("restore", stdin=b"\xe0 sa soeur ainee")
    assert done.stdout == b"\xe0 sa soeur a\xeen\xe9e"
    assert "œ" in done.stderr.decode()
    assert b"rot13" in run("restore", "--encoding", "rot13", status=2).stderr


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"\xc3\xa9t\xe9 ete", "--encoding"),
        (None, "No such file"),
    ],
)
def test_a_bad_file_is_refused_by_name_and_the_next_is_done(tmp_path, data, cause):
    bad, good = tmp_path / "bad.txt", tmp_path / "good.txt"
    if data:
        bad.write_bytes(data)
    good.write_text("deja")
    complaint = run("restore", "-i", bad, good, status=2).stderr.decode()
    assert "bad.txt" in complaint
    assert cause in complaint
    assert good.read_text() == "déjà"
    assert not data or bad.read_bytes() == data


@pytest.mark.posix("modes and symbolic links")
def test_in_place_keeps_permissions_links_and_unchanged_files(tmp_path):
    real, link = tmp_path / "real.txt", tmp_path / "link.txt"
    real.write_text("deja")
    real.chmod(0o640)
    link.symlink_to(real)
    run("restore", "--in-place", link)
    assert link.is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("déjà", 0o640)
    before = real.stat()
    run("restore", "--in-place", link)
    assert real.stat().st_ino == before.st_ino
    assert sorted(tmp_path.iterdir()) == [link, real]


@pytest.mark.posix("patch")
def test_check_and_a_diff_that_patch_applies(tmp_path):
    lines = ["Bonjour."] * 40
    lines[0] = lines[5] = lines[20] = lines[39] = "Deja."
    path = tmp_path / "note.txt"
    path.write_text("\n".join(lines))
    assert b"note.txt" in run("restore", "--check", path, status=1).stdout
    diff = run("restore", "--diff", path).stdout
    subprocess.run(["patch", "--fuzz=0", path], input=diff, check=True)
    assert path.read_text() == "\n".join(lines).replace("Deja", "Déjà")
    assert run("restore", "--check", "--diff", path).stdout == b""


@pytest.mark.slow
@pytest.mark.posix("a terminal")
def test_a_long_text_streams_with_a_progress_bar(tmp_path):
    import pty

    expected = "Il a déjà été à la fenêtre de son élève.\n" * 8000
    (tmp_path / "long.txt").write_text(aigu.strip(expected))
    screen, terminal = pty.openpty()
    subprocess.run(["stty", "cols", "200", "rows", "24"], stdin=terminal, check=True)
    done = subprocess.run(
        ["aigu", "restore", tmp_path / "long.txt"], stdout=subprocess.PIPE, stderr=terminal
    )
    assert done.stdout.decode() == expected
    assert b"%|" in os.read(screen, 4096)


@pytest.mark.slow
@pytest.mark.posix("a shell pipeline")
def test_a_closed_pipe_is_quiet():
    done = subprocess.run(
        "yes deja | head -n 50000 | aigu restore | head -n 1", shell=True, capture_output=True
    )
    assert (done.stdout.decode(), done.stderr) == ("déjà\n", b"")


@pytest.mark.parametrize(
    ("damaged", "mended"),
    [
        (
            "Le r?sum? a ?t? envoy? ? la presse. Tu viens? Quoi ? dit-il.",
            "Le résumé a été envoyé à la presse. Tu viens? Quoi ? dit-il.",
        ),
        (
            "Un r\ufffdsum\ufffd tr\ufffd\ufffds court, d\ufffdj\ufffd lu?",
            "Un résumé très court, déjà lu?",
        ),
        ("Il itait dij` ` la fenjtre, mais il lit.", "Il était déjà à la fenêtre, mais il lit."),
    ],
)
def test_repair_is_only_on_request(damaged, mended):
    assert run("restore", "--repair", stdin=damaged).stdout.decode() == mended
    assert aigu.strip(run("restore", stdin=damaged).stdout.decode()) == damaged


def test_strip_and_empty_input():
    assert run("strip", stdin="Œuvre été\r\n").stdout == b"Oeuvre ete\r\n"
    assert run("restore").stdout == b""


DECLARING = {
    "a.xml": '<?xml version="1.0" encoding="{}"?>\n<a>{}</a>\n',
    "a.html": '<!DOCTYPE html>\n<meta charset="{}">\n<p>{}</p>\n',
    "a.tex": "% \\usepackage[utf8]{{inputenc}}\n\\usepackage[{}]{{inputenc}}\n{}\n",
    "a.py": "#!/usr/bin/python\n# -*- coding: {} -*-\n# {}\n",
    "a.eml": "Subject: Bonjour\nContent-Type: text/plain;\n charset={}\n\n{}\n",
    "a.po": 'msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset={}\\n"\n\nmsgstr "{}"\n',
}


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("latin1", "Sa soeur a déjà été là."),
        ("latin9", "Sa sœur a déjà été là."),
        ("utf8", "Sa sœur a déjà été là."),
        ("ascii", "Sa soeur a deja ete la."),
        ("gbk", "Sa soeur a deja ete la."),
    ],
)
def test_a_file_is_written_in_the_encoding_that_it_declares(tmp_path, encoding, words):
    texts = {tmp_path / name: text.format(encoding, words) for name, text in DECLARING.items()}
    for path, text in texts.items():
        path.write_bytes(aigu.strip(text).encode())
    run("restore", "--in-place", *texts)
    assert {path: path.read_text(encoding) for path in texts} == texts


def test_talk_of_an_encoding_declares_none():
    text = 'On écrit <meta charset="latin1">, ou\n\\usepackage[latin1]{inputenc}\n'
    assert run("restore", stdin=aigu.strip(text)).stdout.decode() == text


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("中文", "gbk"),
        ("日本語です", "shift_jis"),
        ("あ", "shift_jis"),
        ("и мир", "cp1251"),
        ("한국", "euc_kr"),
    ],
)
def test_another_script_is_not_taken_for_latin_1(tmp_path, words, encoding):
    data = f"Il a deja ete vu : {words}\n".encode(encoding)
    (tmp_path / "note.txt").write_bytes(data)
    assert b"note.txt" in run("restore", "-i", tmp_path / "note.txt", status=2).stderr
    assert (tmp_path / "note.txt").read_bytes() == data
