"""Typing among what only a word processor has."""

import os
import random
import signal
from functools import partial

import pytest
from writer_editor import p, span, table

import aigu
from editors import SLOW_SERVER
from support import eventually
from writer.driver import BOLD, BOTTOM, REDO, SAVE, SELECT_ALL, TOP, UNDO, UP

FIELD = '<text:author-name text:fixed="true">Helene etait la</text:author-name>'
COMMENT = "<office:annotation><text:p>deja vu</text:p></office:annotation>"
FOOTNOTE = (
    '<text:note text:note-class="footnote"><text:note-citation>1</text:note-citation>'
    "<text:note-body><text:p>Note :</text:p></text:note-body></text:note>"
)
FRAME = (
    '<draw:frame text:anchor-type="as-char" svg:width="3cm">'
    "<draw:text-box><text:p>Cadre :</text:p></draw:text-box></draw:frame>"
)


def test_formatting_stays_on_each_letter(writer):
    writer.type(f"Il a {BOLD}ete{BOLD} tres {BOLD}e{BOLD}tonne, et va {BOLD}a{BOLD} l'ecole. ")
    assert writer.drawn() == "Il a *été* très *é*tonné, et va *à* l'école. "


def test_a_pause_accents_the_last_word_and_keeps_the_style_chosen_next(writer):
    writer.type(f"Il a deja ete{BOLD}")
    writer.expect("Il a déjà été")
    writer.type(" vu")
    assert writer.drawn() == "Il a déjà été* vu*"


def test_fields_comments_notes_and_frames_before_the_word(writer):
    writer.open_xml(f"Selon {FIELD}{COMMENT} 😀 et{FOOTNOTE} lui{FRAME},")
    writer.type(" il a deja ete tres etonne. ")
    assert writer.drawn() == (
        "Selon {TextField}{Annotation} 😀 et{Footnote} lui{Frame}, il a déjà été très étonné. "
    )
    assert "Helene etait la" in writer.text()


def test_notes_frames_and_headers_are_prose(writer):
    writer.open_xml(f"Texte{FOOTNOTE} et {FRAME}")
    writer.run("page = doc.StyleFamilies['PageStyles']['Standard']; page.HeaderIsOn = True\nNone")
    for place in ("doc.Footnotes[0]", "doc.TextFrames[0]", "page.HeaderText"):
        writer.run(f"view.select({place}.End)")
        writer.type(" il a deja ete vu. ")
        writer.rest()
        assert writer.run(f"{place}.String").endswith(" il a déjà été vu. ")


def test_typing_in_a_comment_or_the_find_bar_leaves_the_text_alone(writer):
    writer.put("Il a deja ete")
    for command in (".uno:InsertAnnotation", "vnd.sun.star.findbar:FocusToFindbar"):
        writer.command(command)
        writer.type("tres tot ")
        writer.xdotool("key", "Escape")
        assert writer.drawn() == "Il a deja ete{Annotation}"


def test_each_cell_of_a_table(writer):
    writer.open_xml(table(["", ""]) + p(""))
    writer.run("cells = doc.TextTables[0]\nview.select(cells.getCellByName('A1').End)")
    writer.type("Il a deja ete\tla fenetre\tune idee\t")
    writer.rest()
    assert writer.run("cells.DataArray") == [["Il a déjà été", "la fenêtre"], ["une idée", ""]]
    writer.press("tres")
    writer.command(".uno:DeleteTable")
    writer.type("Il a deja ete vu. ")
    writer.expect_still("Il a déjà été vu. ")


def test_enter_and_leaving_a_paragraph_accent_its_last_word(writer):
    writer.type(f"Il a deja ete\nla fenetre{UP}⇥ vu. ")
    writer.expect_still("Il a déjà été vu. \nla fenêtre")


def test_keys_that_pile_up_while_writer_is_busy(writer):
    """Writer then takes the letters in together, at the next key of another kind."""
    writer.run("import time\naigu.main.post(lambda: time.sleep(1))")
    writer.type("fenetre\nIl a dejx⌫a ete\n")
    writer.expect_still("fenêtre\nIl a déjà été\n")


def test_old_text_that_a_key_joins_to_a_paragraph_stays_as_it_is(writer):
    writer.open_xml(p("Il a deja ete") + p("") + p("tres etonne"))
    writer.type(f"{UP}⌫ ⌦ hier{BOTTOM} a l'ecole. ")
    writer.expect_still("Il a deja ete  hiertres etonne à l'école. ")


def test_typing_over_a_selection(writer):
    writer.open_xml(p("deja ete") + p("tres tot"))
    writer.type(f"{SELECT_ALL}ecole fermee. ")
    writer.expect_still("école fermée. ")


def test_two_documents(writer):
    writer.type("Il a deja ete")
    writer.run("first = doc\nNone")
    writer.open(beside=True)
    writer.type("la fenetre ")
    writer.expect_still("la fenêtre ")
    # It closes while an answer is on its way.
    writer.type("est fermee")
    writer.run("doc.close(True); doc = first; view = doc.CurrentController\nNone")
    writer.focus()
    writer.type(" tres etonne. ")
    writer.expect_still("Il a déjà été très étonné. ")


def test_after_a_print_preview(writer):
    writer.press("Il a deja ")
    writer.run("frame = view.Frame\nNone")
    for command, can_type in [(".uno:PrintPreview", False), (".uno:ClosePreview", True)]:
        writer.command(command)
        has_caret = "view = frame.Controller\nhasattr(view, 'ViewCursor')"
        eventually(partial(writer.run, has_caret), can_type)
    writer.focus()
    writer.type(f"{BOTTOM}ete vu. ")
    writer.expect_still("Il a déjà été vu. ")


def test_code_styles_are_left_alone(writer):
    writer.open_xml(p("x", "Listing") + p(f"Lancez {span('Code', 'echo')}"))
    writer.run(
        "doc.StyleFamilies['ParagraphStyles']['Listing'].setParentStyle('Preformatted Text')"
    )
    writer.type(" deja ete ")
    writer.command(".uno:ResetAttributes")
    writer.run("view.ViewCursor.setPropertyToDefault('CharStyleName')")
    writer.type(f"tres tot. {TOP}⇥ il a deja ete vu. ")
    writer.expect_still("x il a deja ete vu. \nLancez echo deja ete très tôt. ")


def test_a_text_file_is_prose_though_writer_styles_it_as_code(writer):
    (path := writer.folder / "note.txt").write_text("Bonjour.\n")
    writer.open(path.as_uri())
    writer.type("Il a deja ete vu. ")
    writer.expect_still("Il a déjà été vu. Bonjour.")


def test_a_blank_of_a_form(writer):
    writer.put("Motif : x. Fin")
    writer.run("""
        blank = doc.Text.createTextCursorByRange(doc.Text.Start)
        blank.goRight(8, False); blank.goRight(2, True)
        control = doc.createInstance("com.sun.star.text.ContentControl")
        doc.Text.insertTextContent(blank, control, True)
        view.select(control.Start)
    """)
    writer.press("→ a deja ete vu ")
    writer.expect_still("Motif : x a déjà été vu . Fin")
    assert writer.drawn() == "Motif : {ContentControl} Fin"


def test_a_pause_does_not_scroll_back_to_the_caret(writer):
    writer.put("\n" * 100)
    writer.press("Il a ete")
    pause = "aigu.watch(doc)._pause"
    writer.run(f"{pause}.cancel(); before = view.ViewData\nNone")
    writer.xdotool("mousemove", "600", "400", "click", "--repeat", "20", "--delay", "5", "4")
    writer.type("")
    writer.run(f"scrolled = view.ViewData\n{pause}._job()")
    writer.rest()
    assert writer.run("before != scrolled == view.ViewData")
    writer.type(" vu. ")
    eventually(lambda: writer.text().strip(), "Il a été vu.")


def test_autocorrect_works_as_before(writer):
    writer.run("view.ViewCursor.CharLocale = struct('lang.Locale', Language='fr', Country='FR')\n0")
    writer.command(".uno:OnlineAutoFormat")
    try:
        writer.type('ecoute, l\'eleve a deja ete "tres etonne" ici. ete ou pas.\nfenetre\n', 0.02)
        writer.expect_still(
            "Écoute, l’élève a déjà été «\u00a0très étonné\u00a0» ici. Été ou pas.\nFenêtre\n"
        )
    finally:
        writer.command(".uno:OnlineAutoFormat")
    assert writer.learned() == ()


def test_tracked_changes_show_only_what_the_user_did(writer):
    writer.put("Il a tort")
    writer.run("doc.RecordChanges = True\nNone")
    writer.press("⌫⌫⌫⌫deja ete tres etonne. ")
    assert writer.drawn() in (
        "Il a [+déjà été très étonné. +][-tort-]",
        "Il a [-tort-][+déjà été très étonné. +]",
    )
    assert writer.run("doc.RecordChanges")


@pytest.mark.parametrize("by_menu", [False, True])
def test_undo_takes_back_the_accents_and_selects_nothing(writer, by_menu):
    writer.press("Je vois Therese ")
    writer.expect("Je vois Thérèse ")
    writer.command(".uno:Undo") if by_menu else writer.type(UNDO)
    writer.expect("Je vois Therese ")
    writer.press("tres tot. ")
    writer.expect_still("Je vois Therese très tôt. ")
    assert writer.learned() == ("Therese",)


def test_redo_brings_them_back(writer):
    writer.press("Il a deja ")
    for key, text in [(UNDO, "Il a deja "), (REDO, "Il a déjà ")]:
        writer.type(key)
        writer.expect_still(text)
    writer.type("ete vu. ")
    writer.expect_still("Il a déjà été vu. ")


def test_saving_accents_the_last_word_first(writer):
    writer.open_xml("")
    writer.press("Il a deja ")
    writer.type("ete" + SAVE)
    eventually(lambda: "Il a déjà été" in writer.path.read_text("utf-8"), True)


@pytest.mark.parametrize("is_opened_again", [False, True])
def test_a_document_with_a_password_teaches_nothing(writer, is_opened_again):
    address = (writer.folder / "secret.odt").as_uri()
    password = "struct('beans.PropertyValue', Name='Password', Value='x')"
    writer.run(f"doc.storeAsURL({address!r}, ({password},))")
    if is_opened_again:
        writer.open()
        writer.run(f"""
            doc = view.Frame.loadComponentFromURL({address!r}, "_self", 0, ({password},))
            view = doc.CurrentController
            None
        """)
        writer.focus()
    writer.press("Je vois Therese ")
    writer.expect("Je vois Thérèse ")
    writer.type(UNDO)
    writer.expect("Je vois Therese ")
    writer.press("ici. ")
    assert writer.learned() == ()


def test_wild_typing_changes_nothing_but_accents(writer):
    writer.configure(Server='{"ligatures": false}')
    writer.press("Deja ")
    chance = random.Random(20)
    pieces = ["ete ", "deja ", "eleve", " a ", "tres ", ". ", "\n", "⌫", "⌫⌫⌫", "⌦", "←←←←", "→"]
    keys = "".join(chance.choices(pieces, k=120))
    before, after = "Deja ", ""
    for key in keys:
        moves = {
            "⌫": (before[:-1], after),
            "⌦": (before, after[1:]),
            "←": (before[:-1], before[-1:] + after),
            "→": (before + after[:1], after[1:]),
        }
        before, after = moves.get(key, (before + key, after))
    writer.type(keys, 0.012)
    writer.rest()
    assert aigu.strip(writer.text()) == before + after
    assert writer.text().count("é") > 10


def test_a_slow_server(writer):
    writer.use_server(*SLOW_SERVER, "0.3")
    writer.type("L'eleve a deja ete vi⌫u.\nSa soeur est tres etonnee. ", 0.02)
    writer.expect_still("L'élève a déjà été vu.\nSa sœur est très étonnée. ")


def test_a_frozen_server_stops_neither_typing_nor_saving(writer):
    writer.open_xml("")
    writer.press("Deja ")
    os.kill(server := writer.server_id(), signal.SIGSTOP)
    try:
        writer.type("la fenetre est fermee. " + SAVE)
        eventually(lambda: "la fenetre est fermee." in writer.path.read_text("utf-8"), True)
    finally:
        os.kill(server, signal.SIGCONT)
    writer.expect_still("Déjà la fenêtre est fermée. ")


@pytest.mark.parametrize("fault", ["missing", "not Aigu"])
def test_without_a_server_typing_goes_on_and_the_user_is_told(writer, fault):
    if fault == "missing":
        writer.configure(Program=str(writer.folder / "nowhere"))
    else:
        writer.use_server("echo", "Content-Length: many")
    writer.type("Il a deja ete vu.\nLa fenetre ")
    eventually(writer.status, "Aigu: not connected")
    assert writer.has_bar()
    writer.expect_still("Il a deja ete vu.\nLa fenetre ")
    writer.configure(Program="")
    writer.type("est fermee. ")
    writer.expect_still("Il a deja ete vu.\nLa fenetre est fermée. ")
    assert not writer.has_bar()
