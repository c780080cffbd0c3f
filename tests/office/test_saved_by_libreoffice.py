"""LibreOffice saves a file in each format, Aigu accents it, and LibreOffice opens it again."""

import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import docx
import openpyxl
import pptx
import pytest
from office_files import NAMESPACES, XMLNS, converted, unzipped

import aigu
from support import require

pytestmark = [pytest.mark.extra, pytest.mark.xdist_group("saved by LibreOffice")]

LINES = [
    "L'eleve a deja mange, et sa soeur est tres fatiguee.",
    "Nous avons ete recus a l'hopital apres la reunion.",
    "Le theatre ferme ses portes des le mois de fevrier.",
]
BODY = "".join(
    f'<text:p>{line[:5]}<text:span text:style-name="Gras">{line[5:32]}</text:span>{line[32:]}'
    "</text:p>"
    for line in LINES
)
STYLES = """
<office:font-face-decls><style:font-face style:name="Mono" svg:font-family="'Liberation Mono'"/>
</office:font-face-decls>
<office:styles><style:style style:name="Source_20_Text" style:display-name="Source Text"
  style:family="text"><style:text-properties style:font-name="Mono"/></style:style></office:styles>
<office:automatic-styles><style:page-layout style:name="L"/>
  <style:style style:name="Gras" style:family="text">
  <style:text-properties fo:font-weight="bold"/></style:style></office:automatic-styles>
<office:master-styles><style:master-page style:name="{page}" style:page-layout-name="L">
  <style:footer><text:p>Une fenetre</text:p></style:footer></style:master-page>
</office:master-styles>"""
TEXT = f"""
<text:tracked-changes><text:changed-region text:id="c"><text:deletion><office:change-info>
  <dc:creator>A</dc:creator><dc:date>2020-01-01T00:00:00</dc:date></office:change-info>
  <text:p>un chateau</text:p></text:deletion></text:changed-region></text:tracked-changes>
{BODY}
<text:p>Une fo<office:annotation><text:p>Une bibliotheque</text:p></office:annotation>ret<text:note
  text:note-class="footnote"><text:note-body><text:p>Une riviere</text:p></text:note-body>
  </text:note> et <text:change text:change-id="c"/><text:title>une ecole</text:title>, avec
  <text:span text:style-name="Source_20_Text">une methode</text:span>.</text:p>
<table:table><table:table-column/><table:table-row><table:table-cell><text:p>Une lumiere</text:p>
  </table:table-cell></table:table-row></table:table>
<text:p><draw:frame text:anchor-type="as-char" svg:width="5cm"><draw:text-box><text:p>Une fete
  </text:p></draw:text-box></draw:frame></text:p>"""


def row(text, formula=""):
    cells = f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
    if formula:
        cells += f"<table:table-cell table:formula='of:={formula}'/>"
    return f"<table:table-row>{cells}</table:table-row>"


SHEET = "".join(
    [
        '<table:table table:name="Ete">',
        *(row(paragraph) for paragraph in re.findall("<text:p>.*?</text:p>", BODY)),
        row("<text:p>une ecole</text:p>", 'COUNTIF([.A1:.A9];"une ecole")'),
        row("<text:p>un chateau</text:p>", "UPPER([.A5])"),
        row("<text:p>une methode</text:p>", 'MATCH("*methode";[.A1:.A9];0)'),
        row(
            "<office:annotation><text:p>Une bibliotheque</text:p></office:annotation>"
            "<text:p>Une lumiere</text:p>"
        ),
        "</table:table>",
    ]
)
WILDCARDS = (
    '<table:calculation-settings table:use-wildcards="true" table:use-regular-expressions="false"/>'
)


def frame(paragraphs, kind):
    place = f'presentation:class="{kind}" svg:width="20cm" svg:height="5cm"'
    return f"<draw:frame {place}><draw:text-box>{paragraphs}</draw:text-box></draw:frame>"


SLIDE = (
    f'<draw:page draw:master-page-name="Default">{frame(BODY, "subtitle")}<presentation:notes>'
    f"{frame('<text:p>Une riviere</text:p>', 'notes')}</presentation:notes></draw:page>"
)
SOURCES = {
    "fodt": ("text", "Standard", TEXT),
    "fods": ("spreadsheet", "Default", WILDCARDS + SHEET),
    "fodp": ("presentation", "Default", SLIDE),
}
LEFT = ["une ecole", "un chateau", "une methode"]
IN_TEXT = ["fenêtre", "forêt", "bibliothèque", "rivière", "lumière", "fête", *LEFT]
IN_SHEET = ["fenêtre", "lumière", "UN CHATEAU", *LEFT]
FORMATS = {
    "docx": ("fodt", IN_TEXT),
    "odt": ("fodt", IN_TEXT),
    "xlsx": ("fods", [*IN_SHEET, "bibliothèque"]),
    "ods": ("fods", IN_SHEET),
    "pptx": ("fodp", ["rivière"]),
    "odp": ("fodp", ["rivière"]),
}


def flat_file(kind, page, body):
    return (
        f'<?xml version="1.0" encoding="UTF-8"?><office:document {XMLNS} office:version="1.3"'
        ' xmlns:of="urn:oasis:names:tc:opendocument:xmlns:of:1.2"'
        f' office:mimetype="application/vnd.oasis.opendocument.{kind}">'
        f"<office:meta><dc:title>une ecole</dc:title></office:meta>{STYLES.format(page=page)}"
        f"<office:body><office:{kind}>{body}</office:{kind}></office:body></office:document>"
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Holds before.X and after.X in each format, and both as LibreOffice then reads them."""
    require(shutil.which("soffice"), "LibreOffice")
    folder = tmp_path_factory.mktemp("saved")

    def save_as(pairs):
        paths = [folder / name for pair in pairs for name in pair]
        script = Path(__file__).with_name("save_as.py")
        subprocess.run(["/usr/bin/python3", script, folder / "profile", *paths], check=True)

    for flat, source in SOURCES.items():
        (folder / f"source.{flat}").write_text(flat_file(*source))
    sources = {kind: flat for kind, (flat, _) in FORMATS.items()} | {"epub": "fodt"}
    save_as((f"source.{flat}", f"before.{kind}") for kind, flat in sources.items())
    for kind in sources:
        (folder / f"after.{kind}").write_bytes(converted((folder / f"before.{kind}").read_bytes()))
    save_as(
        (f"{side}.{kind}", f"{side}.{kind}.{flat}")
        for kind, (flat, _) in FORMATS.items()
        for side in ("before", "after")
    )
    return folder


def own_text(element):
    """Return a paragraph's text, without that of the notes and frames in it."""
    spans = (child for child in element if child.tag.endswith(("}span", "}title")))
    inner = {child: own_text(child) for child in spans}
    return (element.text or "") + "".join(inner.get(c, "") + (c.tail or "") for c in element)


def paragraphs(path):
    return [own_text(p) for p in ElementTree.parse(path).iter(f"{{{NAMESPACES['text']}}}p")]


@pytest.fixture(scope="module")
def plain():
    return aigu.restore("\n\n".join(LINES)).split("\n\n")


@pytest.mark.parametrize("kind", FORMATS)
def test_libreoffice_reads_the_same_text_with_accents(folder, plain, kind):
    flat, expected = FORMATS[kind]
    before, after = (paragraphs(folder / f"{side}.{kind}.{flat}") for side in ("before", "after"))
    assert list(map(aigu.strip, after)) == before
    assert [line for line in after if aigu.strip(line) in LINES] == plain != LINES
    assert [words for words in expected if words not in " ".join(after)] == []


@pytest.mark.parametrize("kind", [*FORMATS, "epub"])
def test_only_accents_differ_and_a_second_run_changes_no_byte(folder, kind):
    before, after = ((folder / f"{side}.{kind}").read_bytes() for side in ("before", "after"))
    old, new = unzipped(before), unzipped(after)
    assert list(old) == list(new)
    for name in (name for name in old if old[name] != new[name]):
        assert re.findall(b"<[^>]*>", old[name]) == re.findall(b"<[^>]*>", new[name])
        texts = (re.sub("<[^>]*>", "", members[name].decode()) for members in (old, new))
        assert len(set(map(aigu.strip, texts))) == 1
    assert converted(after) == after != before


def test_a_book(folder, plain):
    book = (folder / "after.epub").read_bytes()
    assert book[30:58] == b"mimetypeapplication/epub+zip"
    [chapter] = (data for name, data in unzipped(book).items() if "section" in name)
    text = "".join(ElementTree.fromstring(chapter).itertext())
    assert [words for words in (*plain, "forêt", "une methode") if words not in text] == []


def test_other_programs_open_the_files(folder, plain):
    document = docx.Document(str(folder / "after.docx"))
    assert [paragraph.text for paragraph in document.paragraphs[:3]] == plain
    sheet = openpyxl.load_workbook(folder / "after.xlsx")["Ete"]
    assert [cell.value for cell in sheet["A"][:3]] == plain
    slide = pptx.Presentation(str(folder / "after.pptx")).slides[0]
    assert slide.shapes[0].text.split("\n") == plain
