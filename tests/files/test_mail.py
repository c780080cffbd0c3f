import base64
import email
import email.policy
import random
from email.message import EmailMessage

import pytest

import aigu
from aigu_server.files import mime

TEXT = "L'élève a déjà été à la fenêtre, et sa sœur aussi. " * 5 + "\n"
TYPED = aigu.strip(TEXT)
QUOTED = "quoted-printable"


def parsed(data):
    return email.message_from_bytes(data, policy=email.policy.default)


def mail(body, transfer=QUOTED, charset="utf-8", kind="text/plain"):
    return (
        f"From: a@example.org\r\nSubject: Deja ete\r\nContent-Type: {kind}; charset={charset}\r\n"
        f"Content-Transfer-Encoding: {transfer}\r\n\r\n{body}"
    ).encode("latin-1")


@pytest.mark.parametrize("transfer", [QUOTED, "base64"])
@pytest.mark.parametrize("charset", ["utf-8", "windows-1252", "iso-8859-15"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_only_the_text_parts_change(convert, transfer, charset, newline):
    page = '<p class="deja">{}</p><blockquote type="cite">Il a deja ete vu.</blockquote>\n'
    plain = "{}> Il a deja ete vu.\n"
    message = EmailMessage()
    message["From"], message["Subject"] = "a@example.org", "Deja ete"
    message.set_content(plain.format(TYPED), charset=charset, cte=transfer)
    message.add_alternative(page.format(TYPED), subtype="html", charset=charset, cte=transfer)
    message.add_attachment(TYPED, filename="note.txt", cte=transfer)
    message.preamble = message.epilogue = "Il a deja ete vu."
    typed = message.as_bytes(policy=email.policy.default.clone(linesep=newline))
    accented = convert("a.eml", typed)
    texts = [p.get_content() for p in parsed(accented).walk() if not p.is_multipart()]
    expected = [plain.format(TEXT), page.format(TEXT), TYPED]
    assert [text.replace("\r\n", "\n") for text in texts] == expected
    opening, attachment = typed.index(b"text/plain"), typed.rindex(b"text/plain")
    assert accented.startswith(typed[:opening])
    assert accented.endswith(typed[attachment:])
    assert max(map(len, accented.split(newline.encode()))) <= 78
    bare = parsed(convert("a.eml", accented, "strip")).get_body(["plain"]).get_content()
    assert bare.replace("\r\n", "\n") == plain.format(TYPED)


def test_quoted_printable_keeps_its_own_breaks_and_escapes(convert):
    typed = "Il a de=\r\nja =65t=65 vu=2e=20\r\nVoil=c3=\r\n=a0 =3D 2=\r\n"
    accented = "Il a d=C3=A9=\r\nj=C3=A0 =C3=A9t=C3=A9 vu=2e=20\r\nVoil=c3=\r\n=a0 =3D 2=\r\n"
    assert convert("a.eml", mail(typed)) == mail(accented)
    bare = "Il a de=\r\nja ete vu=2e=20\r\nVoila=\r\n =3D 2=\r\n"
    assert convert("a.eml", mail(accented), "strip") == mail(bare)


def test_a_mail_is_known_by_its_headers(convert):
    assert convert("a.txt", mail("Il a deja lu.")) == mail("Il a d=C3=A9j=C3=A0 lu.")


def test_lines_stay_short_and_never_open_like_a_boundary_or_a_message(convert):
    chance = random.Random(4)
    lines = [f"{'x' * chance.randrange(30, 48)} il a deja ete vu From -- ." for _ in range(60)]
    accented = convert("a.eml", mail("\r\n".join(lines)))
    assert parsed(accented).get_content().count("déjà été") == 60
    written = accented.split(b"\r\n")[5:]
    assert len(written) > 60
    assert all(len(line) <= 76 and line[:1] not in b"F-." for line in written)


def test_base64_keeps_its_width(convert):
    def encoded(text):
        letters = base64.b64encode(text.encode("utf-16")).decode()
        lines = (letters[at : at + 60] for at in range(0, len(letters), 60))
        return mail("\r\n".join(lines) + "\r\n\r\n", "BASE64", "utf-16")

    assert convert("a.eml", encoded(TYPED)) == encoded(TEXT)


@pytest.mark.parametrize(
    ("transfer", "charset", "body", "warning"),
    [
        (QUOTED, "iso-8859-1", "Sa soeur a d=E9j=E0 lu.", "iso-8859-1, which has no œ"),
        (QUOTED, "us-ascii", "Sa soeur a deja lu.", "us-ascii, which has no à, é, œ"),
        ("7bit", "utf-8", "Sa soeur a deja lu.", "7-bit"),
        (QUOTED, "klingon", "Sa soeur a deja lu.", "klingon"),
        ("base64", "utf-8", "Sa soeur a deja lu.", "not valid base64"),
    ],
)
def test_what_cannot_be_written_is_left_with_a_warning(
    command, write, transfer, charset, body, warning
):
    done = command("restore", write("a.eml", mail("Sa soeur a deja lu.", transfer, charset)))
    assert done.out == mail(body, transfer, charset)
    assert warning in done.err


def test_signed_text_stays(command, write, convert):
    signed = (
        b'From: a@example.org\nContent-Type: multipart/signed;\n boundary="b"\n\n--b\n'
        + mail("Il a deja ete vu.")
        + b"\n--b\nContent-Type: application/pgp-signature\n\nabc\n--b--\n"
    )
    done = command("restore", write("a.eml", signed))
    assert (done.out, "signed" in done.err) == (signed, True)
    inline = mail("-----BEGIN PGP SIGNED MESSAGE-----\r\n\r\nIl a deja ete vu.\r\n")
    assert convert("a.eml", inline) == inline


def test_a_mailbox_with_a_charset_for_each_message(command, write, monkeypatch):
    monkeypatch.setattr(mime, "_BLOCK", 100)

    def mailbox(*words):
        forms = (QUOTED, "utf-8"), ("8bit", "latin1"), ("8bit", "utf-8")
        mails = (mail(f"Il a {w} lu.\n\n", *form) for w, form in zip(words, forms, strict=True))
        return b"".join(b"From a Mon Jan  1 10:00:00 2024\n" + one for one in mails)

    path = write("sent.mbox", mailbox("deja", "deja", "deja") * 3)
    assert "+Il a déjà lu.".encode() in command("restore", "--diff", path).out
    command("restore", "-i", path)
    assert path.read_bytes() == mailbox("d=C3=A9j=C3=A0", "déjà", "d\xc3\xa9j\xc3\xa0") * 3
