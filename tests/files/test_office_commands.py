import io
import sys
import zipfile

import pytest

WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def docx(text):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        archive.writestr(
            "_rels/.rels",
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            f'<Relationship Id="a" Type="{LINKS}/officeDocument" Target="word/document.xml"/>'
            "</Relationships>",
        )
        archive.writestr(
            "word/document.xml",
            f'<document xmlns="{WORD}"><body><p><r><t>{text}</t></r></p></body></document>',
        )
    return file.getvalue()


def body(data):
    return zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml").decode()


def test_a_document_through_every_command(command, write):
    path = write("a.docx", docx("Il a deja lu https://a.fr/été"))
    assert "+Il a déjà lu".encode() in command("restore", "--check", "--diff", path, status=1).out
    assert "déjà" in body(command("restore", path).out)
    command("restore", "-i", path)
    assert command("restore", path).out == path.read_bytes()
    assert "Il a deja lu https://a.fr/été" in body(command("strip", path).out)


def test_a_document_from_a_pipe(command, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(docx("Deja vu."))))
    assert "Déjà vu." in body(command("restore").out)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_document_is_neither_shown_nor_joined(command, write, monkeypatch, is_terminal):
    path = write("a.docx", docx("Deja vu."))
    monkeypatch.setattr(sys.stdout, "isatty", lambda: is_terminal)
    done = command("restore", *[path] * (1 if is_terminal else 2), status=2)
    assert (done.out, "--in-place" in done.err) == (b"", True)


def test_documents_in_a_folder(command, write):
    paths = [write(f"site/{number}.docx", docx("Deja vu.")) for number in range(40)]
    write("site/a.pdf", b"%PDF-1.7\n")
    write("site/~$0.docx", b"\5alice")
    write("site/1 cut.docx", docx("Deja vu.")[:200])
    problem, summary = command("restore", "-i", "site", status=2).err.splitlines()
    assert "1 cut.docx is damaged" in problem
    assert "40 changed, 0 unchanged. 1 failed. Passed over: 1 in a format" in summary
    assert all("Déjà" in body(path.read_bytes()) for path in paths)
    assert "PDF" in command("restore", "site/a.pdf", status=2).err
    assert "lock" in command("restore", "-i", "site/~$0.docx").err
