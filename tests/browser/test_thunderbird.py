"""Mails written in real Thunderbird, and read back as it sends them."""

import os
import re
import signal
import time
from email.message import EmailMessage

import pytest

from support import eventually, require

QUOTATION = "Il a deja pense a ca."
BODY = "document.getElementById('messageEditor').contentDocument.body"
SUBJECT = "document.getElementById('msgSubject')"
ANSWER = "C'est tres bien, l'eleve a deja termine"
ACCENTED = "C'est très bien, l'élève a déjà terminé"
in_both_forms = pytest.mark.parametrize("form", ["html", "plain"])


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    from browsers.thunderbird import Thunderbird, find_thunderbird

    require(find_thunderbird(), "Thunderbird")
    with Thunderbird(tmp_path_factory.mktemp("thunderbird")) as started:
        yield started


@pytest.fixture
def writer(program):
    yield program
    program.leave_writer()
    program.store(sites={})
    program.dictionary.unlink(missing_ok=True)


def reply(writer, form="html"):
    original = EmailMessage()
    original["From"], original["Subject"] = "friend@example.invalid", "Resume du marche"
    original.set_content(QUOTATION)
    writer.write(html=form == "html", replying_to=original)


def first_line(writer):
    return writer.eval(f"{BODY}.innerText").replace("\xa0", " ").splitlines()[0]


def types(writer, keys, expected):
    writer.type(keys)
    eventually(lambda: first_line(writer), expected)


def put_in(writer, text):
    """Add text that nobody typed."""
    writer.eval(f"{BODY}.ownerDocument.execCommand('insertText', false, {text!r})")


def type_subject(writer, keys):
    writer.eval(f"{SUBJECT}.focus()")
    writer.type(keys)


def subject_becomes(writer, expected):
    eventually(lambda: writer.eval(f"{SUBJECT}.value"), expected)


def words_of(mail):
    return " ".join(mail.get_content().split())


@in_both_forms
@pytest.mark.parametrize("by_keys", [False, True], ids=["button", "shortcut"])
def test_a_reply_is_accented_but_for_what_was_there(writer, form, by_keys):
    from browsers.thunderbird import SIGNATURE

    reply(writer, form)
    type_subject(writer, "⇥ deja termine↹")
    subject_becomes(writer, "Re: Resume du marche déjà terminé")
    types(writer, ANSWER + ". ", ACCENTED + ". ")
    # The last word is not finished when the mail goes.
    writer.type("De tout coeur")
    mail = writer.send_later(by_keys=by_keys)
    assert mail["Subject"] == "Re: Resume du marche déjà terminé"
    assert mail.get_content_subtype() == form
    content = words_of(mail)
    assert f"{ACCENTED}. De tout cœur" in content
    assert QUOTATION in content
    assert SIGNATURE in content
    if form == "html":
        # Nothing that Aigu draws is sent.
        tags = {"html", "head", "meta", "body", "p", "div", "a", "br", "blockquote", "pre"}
        assert set(re.findall(r"<([\w-]+)", content)) <= tags
        assert "style=" not in content


@in_both_forms
def test_the_context_menu_spares_the_quotation_and_the_signature(writer, form):
    reply(writer, form)
    put_in(writer, ANSWER)
    before = writer.eval(f"{BODY}.innerHTML")
    writer.choose_in_context_menu("Add accents")
    eventually(lambda: writer.eval(f"{BODY}.innerHTML"), before.replace(ANSWER, ACCENTED))


def test_cycling_and_undoing(writer):
    reply(writer)
    types(writer, "Il est tres ", "Il est très ")
    types(writer, "↶", "Il est tres ")
    types(writer, "pres du marche. ", "Il est tres près du marché. ")
    writer.command("cycle")
    eventually(lambda: first_line(writer), "Il est tres près du marche. ")


def test_an_open_menu_of_spellings_is_not_sent(writer):
    reply(writer)
    types(writer, "Le marche. ", "Le marché. ")
    writer.type("←←←")
    writer.command("spellings")
    eventually(lambda: writer.eval(f"{BODY}.nextSibling?.localName"), "aigu-layer")
    assert "aigu" not in words_of(writer.send_later())


def test_the_subject_is_accented_at_sending(writer):
    reply(writer)
    types(writer, "Tres bien. ", "Très bien. ")
    type_subject(writer, "∀Reunion a l'ecole des le debut de l'ete")
    assert writer.send_later()["Subject"] == "Réunion à l'école dès le début de l'été"


def test_only_the_new_words_of_a_subject_are_accented(writer):
    writer.write(html=True)
    type_subject(writer, "Visite du marche↹")
    subject_becomes(writer, "Visite du marché")
    type_subject(writer, "⇥⌫e, tres tot↹")
    subject_becomes(writer, "Visite du marche, très tôt")
    type_subject(writer, "⇤Ma soeur : ⇥ cet ete↹")
    subject_becomes(writer, "Ma sœur : Visite du marche, très tôt cet été")


def test_an_encrypted_mail_teaches_nothing(writer):
    def correct(name, accented):
        types(writer, f"Merci {name} ", f"Merci {accented} ")
        types(writer, "↶et a tres vite. ", f"Merci {name} et à très vite. ")

    reply(writer)
    types(writer, "Tres bien. ", "Très bien. ")
    # The account has no key, so its Encrypt button cannot be clicked.
    writer.eval("window.gSendEncrypted = true")
    writer.eval("document.getElementById('button-encryption').toggleAttribute('checked', true)")
    # An answer of Thunderbird's is used for a second.
    time.sleep(1.1)
    writer.type("∀⌫")
    correct("Helene", "Hélène")
    writer.leave_writer()
    reply(writer)
    correct("Jerome", "Jérôme")
    eventually(writer.dictionary.exists, True)
    assert "Jerome" in writer.dictionary.read_text()
    assert "Helene" not in writer.dictionary.read_text()


def test_a_window_that_was_open_before_the_extension_started(writer):
    def after_a_command():
        writer.command("accent")
        return first_line(writer)

    reply(writer)
    put_in(writer, ANSWER)
    writer.restart_extension()
    eventually(after_a_command, ACCENTED)


def test_a_sleeping_background_wakes_for_keys_and_for_sending(writer):
    writer.put_background_to_sleep()
    reply(writer)
    types(writer, ANSWER + ". ", ACCENTED + ". ")
    writer.put_background_to_sleep()
    assert ACCENTED in words_of(writer.send_later())


@pytest.mark.parametrize("blow", [signal.SIGSTOP, signal.SIGKILL], ids=["hung", "dead"])
def test_a_host_in_trouble_does_not_keep_a_mail_from_going(writer, blow):
    reply(writer)
    types(writer, "Tres bien. ", "Très bien. ")
    host = writer.hosts()[-1]
    launcher = writer.home / "host"
    away = launcher.rename(launcher.with_suffix(".away"))
    os.kill(host, blow)
    try:
        writer.type("A bientot")
        type_subject(writer, "∀Bel ete")
        mail = writer.send_later()
    finally:
        away.rename(launcher)
        if host in writer.hosts():
            os.kill(host, signal.SIGKILL)
        # It would otherwise go on resting the host into the next test.
        writer.put_background_to_sleep()
    assert mail["Subject"] == "Bel ete"
    assert "Très bien. A bientot" in words_of(mail)


def test_switched_off_it_changes_nothing(writer):
    writer.store(sites={"mail:": {"on": False}})
    reply(writer)
    writer.type(ANSWER)
    type_subject(writer, "∀Tres bien")
    mail = writer.send_later()
    assert mail["Subject"] == "Tres bien"
    assert ANSWER in words_of(mail)
