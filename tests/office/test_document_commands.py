"""The commands on a document, from end to end."""

from office_files import docx, paragraph, run, text_of, zipped

from support import run as aigu

CODE = run("méthode(ete)", '<w:rStyle w:val="Code"/>')
BARE = zipped(docx(paragraph("Un titre") + paragraph("Il est de", "ja parti. ", CODE)))


def test_check_diff_restore_and_strip(tmp_path):
    path = tmp_path / "rapport.docx"
    path.write_bytes(BARE)
    diff = aigu("restore", "--check", "--diff", path, status=1).stdout.decode().splitlines()
    assert diff[3:] == [
        " Un titre",
        " ",
        "-Il est deja parti. méthode(ete)",
        "+Il est déjà parti. méthode(ete)",
    ]
    aigu("restore", "--in-place", path)
    assert text_of(path.read_bytes()) == "Un titre\n\nIl est déjà parti. méthode(ete)\n"
    assert aigu("strip", stdin=path.read_bytes()).stdout == BARE


def test_learn_reads_prose_and_no_code(tmp_path, dictionary):
    path = tmp_path / "rapport.docx"
    code = run("Frimolée " * 2, '<w:rStyle w:val="Code"/>')
    path.write_bytes(zipped(docx(paragraph("Il a vu Zorglu", "bé hier, avec ", code) * 3)))
    aigu("learn", path)
    assert "Zorglubé" in dictionary.read_text("utf-8")
    assert "Frimolée" not in dictionary.read_text("utf-8")
