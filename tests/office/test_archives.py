import io
import random
import struct
import zipfile

import pytest
from office_files import converted, docx, opendocument, paragraph, read, text_of, unzipped, zipped

from aigu_server import office
from aigu_server.office import archive

MAIN = "word/document.xml"
PICTURE = random.Random(0).randbytes(2000) * 3
MEMBERS = docx(paragraph("Il est deja parti.")) | {"word/media/été.png": PICTURE, "word/": ""}
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(1016)


class Pipe(io.BytesIO):
    """Makes zipfile write each member's sizes after its data, as Google Docs and Java do."""

    def seek(self, *arguments):
        raise OSError


def packed(members, *, streamed=False, zip64=False, method=zipfile.ZIP_DEFLATED):
    file = Pipe() if streamed else io.BytesIO()
    with zipfile.ZipFile(file, "w") as package:
        package.comment = b"deja"
        for number, (name, data) in enumerate(members.items()):
            info = zipfile.ZipInfo(name, (2001, 2, 3, 4, 5, 2 * number))
            info.comment, info.extra = b"note", b"\x20\xa2\x04\x00pads"
            info.compress_type, info.external_attr = method, 0o640 << 16
            if name.endswith(".png"):
                info._compresslevel = 1
            with package.open(info, "w", force_zip64=zip64) as member:
                member.write(data if isinstance(data, bytes) else data.encode())
    return file.getvalue()


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
@pytest.mark.parametrize("zip64", [False, True])
@pytest.mark.parametrize("streamed", [False, True])
def test_the_archive_is_as_if_its_writer_had_been_given_the_accents(
    streamed, zip64, method, monkeypatch
):
    if zip64:
        monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 10)
    options = {"streamed": streamed, "zip64": zip64, "method": method}
    expected = MEMBERS | docx(paragraph("Il est déjà parti."))
    assert converted(packed(MEMBERS, **options)) == packed(expected, **options)


def test_nothing_to_accent_gives_the_same_bytes():
    data = packed(docx(paragraph("Il est déjà parti.")), streamed=True)
    assert converted(data) == data
    assert converted(empty := zipped(docx(""))) == empty


def refusal(data, name="rapport.docx", kind=office.OfficeError):
    with pytest.raises(office.OfficeError) as caught:
        read(data, name)
    assert type(caught.value) is kind
    assert str(caught.value).startswith(name)
    return str(caught.value)


def with_index_field(data, member, place, form, value):
    result = bytearray(data)
    struct.pack_into(form, result, data.rindex(member.encode()) - 46 + place, value)
    return bytes(result)


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"Il est deja parti.", "notes.txt"),
        (b"", "notes"),
        (b"{\\rtf1 deja}", "lettre.doc"),
        (COMPOUND_FILE, "Thumbs.db"),
        (zipped({"a.txt": "deja"}), "photos.zip"),
        (zipped({"[Content_Types].xml": "<Types/>", "lib/a.dll": ""}), "plugin.vsix"),
        (zipped({"mimetype": "application/x-other", "META-INF/container.xml": ""}), "page.idml"),
        (b"PK\3\4 and no more", "photos.zip"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_left_to_the_caller(data, name):
    source = io.BytesIO(data)
    assert office.read(name, source) is None
    assert source.tell() == 0


def stream(name):
    return COMPOUND_FILE + f"{name}\0".encode("utf-16-le")


@pytest.mark.parametrize(
    ("data", "name", "kind"),
    [
        (stream("WordDocument"), "lettre.docx", "Word 97-2003 document (.doc)"),
        (stream("WordDocument") + stream("Workbook"), "comptes.XLS", "(.xls)"),
        (stream("PowerPoint Document"), "standard input", "(.ppt)"),
        (b"%PDF-1.7\n", "lettre", "PDF"),
        (zipped({"Index/Document.iwa": ""}), "lettre.pages", "a Pages document"),
        (zipped({"xl/workbook.bin": ""}), "comptes.xlsb", "(.xlsb)"),
        (b"", "nouveau.docx", "is empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_cannot_be_read_is_named(data, name, kind):
    assert kind in refusal(data, name, office.UnsupportedFormatError)


def test_an_encrypted_document_is_called_so():
    manifest = '<encryption-data xmlns="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0"/>'
    locked = {"META-INF/manifest.xml": manifest}
    for data in (
        stream("EncryptedPackage"),
        with_index_field(zipped(MEMBERS), MAIN, 8, "<H", 1),
        zipped(opendocument("") | locked | {"content.xml": PICTURE}),
        zipped(locked | {"encrypted-package": PICTURE}),
    ):
        assert "is encrypted" in refusal(data)


def test_a_signed_document_is_read_but_not_changed():
    data = zipped(MEMBERS | {"_xmlsignatures/sig1.xml": "<SignatureValue>x</SignatureValue>"})
    assert converted(data, lambda text, _: text) == data
    with pytest.raises(office.OfficeError, match="digital signature"):
        converted(data)


def test_damage_is_refused():
    whole = zipped(MEMBERS, zipfile.ZIP_STORED)
    twice = zipped(MEMBERS | {"word/document.xm_": "<a/>"}).replace(b".xm_", b".xml")
    for data, cause in (
        (whole[:-30], "cut short"),
        (b"Il est deja parti.", "not a zip archive"),
        (whole.replace(PICTURE, PICTURE[::-1]), "été.png"),
        (twice, "two members"),
        (with_index_field(whole, "word/media/été.png", 42, "<I", 0), "overlap"),
        (zipped(MEMBERS, zipfile.ZIP_BZIP2), "compressed in a way"),
        (zipped(docx("<w:p>")), "not valid XML"),
        (zipped(docx("<w:p>" * 3000 + "</w:p>" * 3000)), "nested too deeply"),
        (zipped(docx("") | {MAIN: ""}), "main part is missing"),
        (zipped({"a.txt": "deja"}), "holds no document"),
    ):
        message = refusal(data)
        assert "is damaged" in message
        assert cause in message


def test_the_limits_are_checked_before_anything_is_unpacked():
    data = zipped(MEMBERS)
    text = with_index_field(data, MAIN, 24, "<I", archive.MOST_XML_BYTES + 1)
    assert refusal(text).endswith("its text unpacks to more than the limit of 250 MB")
    picture = with_index_field(data, "word/media/été.png", 24, "<I", archive.MOST_BYTES + 1)
    assert refusal(picture).endswith("it unpacks to more than the limit of 1,000 MB")


def test_a_member_larger_than_its_header_says_is_refused():
    data = zipped(docx(" " * 5_000_000))
    assert "cannot be unpacked" in refusal(with_index_field(data, MAIN, 24, "<I", 1000))


@pytest.mark.parametrize("entity", ['"deja"', 'SYSTEM "secret.txt"'])
def test_no_entity_is_expanded(entity):
    body = docx(paragraph("&mot;"))[MAIN]
    data = zipped(docx("") | {MAIN: f"<!DOCTYPE d [<!ENTITY mot {entity}>]>{body}"})
    assert "declares an XML entity" in refusal(data)


@pytest.mark.parametrize("options", [{}, {"streamed": True, "zip64": True}], ids=["plain", "rich"])
def test_any_wrong_byte_gives_a_refusal_or_a_sound_document(options):
    data = packed(docx(paragraph("deja")), **options)
    for at in range(len(data)):
        wrong = data[:at] + bytes([data[at] ^ (0xFF if at % 2 else 0x01)]) + data[at + 1 :]
        try:
            if read(wrong):
                result = converted(wrong, lambda text, _: text.replace("deja", "déjà"))
                assert text_of(result) == "déjà\n"
                assert len(unzipped(result)) == 2
        except office.OfficeError:
            continue
