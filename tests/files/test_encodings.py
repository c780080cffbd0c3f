import codecs
import io
import os
import sys

import pytest

from aigu_server.files import shells

TABLE, ACCENTED = "id;texte\r\n1;Il a deja ete vu\r\n", "id;texte\r\n1;Il a déjà été vu\r\n"


class WindowsPipe(io.RawIOBase):
    """It claims to be seekable, and seeking does nothing."""

    def __init__(self, data):
        self._data = io.BytesIO(data)

    def readable(self):
        return True

    def seekable(self):
        return True

    def seek(self, *_):
        return 0

    def readinto(self, buffer):
        return self._data.readinto(buffer)


@pytest.fixture
def pipe(monkeypatch):
    def feed(data):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(WindowsPipe(data))))

    return feed


def test_a_pipe_that_claims_to_be_seekable(command, pipe):
    pipe(b"Il a deja ete vu.\r\n")
    assert command("restore").out == "Il a déjà été vu.\r\n".encode()
    pipe("été ".encode() * 200_000)
    assert command("strip").out == b"ete " * 200_000


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF8 * 2, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF8 + codecs.BOM_UTF16_LE, "utf-16-le"),
        (b"", "utf-16-le"),
    ],
)
def test_what_powershell_pipes(command, pipe, monkeypatch, mark, encoding):
    pipe(mark + "Deja vu.\r\n".encode(encoding))
    assert command("restore").out == mark + "Déjà vu.\r\n".encode(encoding)
    monkeypatch.setattr(shells, "takes_text_only", lambda _: True)
    pipe(mark + "Deja vu.\r\n".encode(encoding))
    assert command("restore").out == "Déjà vu.\r\n".encode()


def test_accents_that_powershell_has_lost_are_told_of(command, pipe, monkeypatch):
    monkeypatch.setattr(shells, "may_lose_accents", lambda: True)
    pipe(b"Il a d?j? ete vu.\r\n")
    assert "$OutputEncoding" in command("restore").err
    pipe(b"Deja ? Voir https://a.fr/page?id=1. Quoi?\r\n")
    assert not command("restore").err


@pytest.mark.parametrize(
    ("typed", "encoding"),
    [
        ("Il a déjà ete vu.", "cp850"),
        ("Il a déjà ete vu.", "cp1252"),
        ("Il a ete à Paris.", "cp850"),
    ],
)
def test_a_pipe_may_be_in_the_consoles_code_page(command, pipe, monkeypatch, typed, encoding):
    monkeypatch.setattr(shells, "console_encoding", lambda: "cp850")
    pipe(typed.encode(encoding))
    assert command("restore").out == typed.replace("ete", "été").encode(encoding)


def test_a_pipe_of_powershells_is_told_by_its_maker_and_gets_a_mark(monkeypatch, tmp_path):
    def announced():
        reading, writing = os.pipe()
        with open(writing, "w", encoding="utf-8") as stream:
            shells.announce_utf8(stream)
        with open(reading, "rb") as stream:
            return stream.read()

    assert announced() == b""
    monkeypatch.setattr(shells, "_OLD_POWERSHELL", ["python.exe"])
    assert announced() == (codecs.BOM_UTF8 if sys.platform == "win32" else b"")
    with open(tmp_path / "a.txt", "w") as file:
        assert not shells.takes_text_only(file)


def test_only_windows_leaves_wildcards_to_the_program(command, write):
    write("a.txt")
    done = command("restore", "--check", "*.txt", status=1 if sys.platform == "win32" else 2)
    assert (b"a.txt" in done.out) == (sys.platform == "win32")
    assert "*.md" in command("restore", "*.md", status=2).err


def test_wildcards(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.txt", "a.txt", "[1] c.txt", "d.md"):
        write(name)
    assert shells.expanded("*.txt") == ["[1] c.txt", "a.txt", "b.txt"]
    assert shells.expanded("[1] ?.txt") == ["[1] c.txt"]
    assert [shells.expanded(name) for name in ("*.no", "-", "[ab].txt")] == [
        ["*.no"],
        ["-"],
        ["[ab].txt"],
    ]


@pytest.mark.parametrize("encoding", ["mac-roman", "cp850"])
@pytest.mark.parametrize(
    "text", ["Un café.", "Voilà.", "« Ça a été très dur », dit l'élève à côté.", "Où ? Créée hier."]
)
def test_an_older_encoding_is_named_and_its_option_works(command, write, encoding, text):
    path = write("a.txt", f"{text} Il a deja lu.".encode(encoding))
    assert f"--encoding {encoding}" in command("restore", path, status=2).err
    done = command("restore", "--encoding", encoding, path)
    assert done.out == f"{text} Il a déjà lu.".encode(encoding)


def test_the_apostrophe_of_mac_roman_is_no_letter(command, write):
    path = write("a.txt", "L’eleve n’a pas lu.".encode("mac-roman"))
    assert "Mac Roman" in command("restore", path, status=2).err


@pytest.mark.parametrize(
    "text",
    [
        "Bon… voila…",
        "“Oui” – non — 5 €",
        "1990–2000",
        "Müller, señor",
        "n°3, 20°C",
        "bon…mais nord–sud",
    ],
)
def test_windows_1252_is_not_taken_for_an_older_encoding(convert, text):
    assert convert("a.txt", f"{text}\nIl a deja lu.".encode("cp1252")).endswith(b"d\xe9j\xe0 lu.")


def test_a_table_that_excel_would_misread(command, write):
    path = write("a.csv", TABLE)
    assert command("restore", "--encoding", "cp1252", path) == (ACCENTED.encode("cp1252"), "")
    assert command("restore", "--encoding", "utf-8-sig", path) == (ACCENTED.encode("utf-8-sig"), "")
    warning = command("restore", "-i", path).err
    assert "Excel" in warning
    assert path.read_bytes() == ACCENTED.encode()
    # The advice still works now that the file has been rewritten, and adds one mark only.
    for _ in range(2):
        assert not command("restore", "-i", *warning.split()[-2:], path).err
        assert path.read_bytes() == ACCENTED.encode("utf-8-sig")


def test_other_files_get_neither_warning_nor_mark(command, write):
    for name, text in {"a.csv": "id;n\n1;2\n", "b.txt": "Deja vu."}.items():
        assert not command("restore", write(name, text)).err
        assert not command("restore", "--encoding", "utf-8-sig", name).out.startswith(b"\xef")
    assert not command("restore", write("c.csv", TABLE + "2;café\r\n")).err
