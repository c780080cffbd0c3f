"""The menu, the status bar and the settings."""

from writer_editor import p, span, table

from support import eventually
from writer.driver import SELECT_ALL, SELECT_LEFT, UNDO

DELETION = """<text:tracked-changes text:track-changes="false">
  <text:changed-region text:id="cut"><text:deletion>
    <office:change-info><dc:creator>A</dc:creator><dc:date>2020-01-01T00:00:00</dc:date>
    </office:change-info>{}
  </text:deletion></text:changed-region>
</text:tracked-changes>"""
CUT = '<text:change text:change-id="cut"/>'


def test_off_and_on_from_the_menu(writer):
    for status, keys in [("Aigu: off", "Il a deja ete "), ("Aigu", "tres etonne. ")]:
        writer.xdotool("key", "--delay", "100", "alt+g", "t")
        eventually(writer.status, status)
        writer.press(keys)
    writer.expect_still("Il a deja ete très étonné. ")


def test_a_command_works_when_aigu_is_off_and_does_not_turn_it_on(writer):
    writer.configure(On=False)
    writer.press("Il va a ")
    writer.command("org.aigu:cycle")
    writer.type("l'ecole. ", 0.05)
    writer.expect_still("Il va à l'ecole. ")


def test_only_the_selected_words_are_accented(writer):
    writer.put("Il a deja ete tres etonne")
    writer.type(SELECT_LEFT * len("tres etonne"))
    writer.command("org.aigu:accent")
    assert writer.text() == "Il a deja ete très étonné"
    assert writer.run("view.ViewCursor.String") == "très étonné"


def test_a_selection_keeps_all_but_its_accents_and_is_undone_at_once(writer):
    link = '<text:a xlink:href="file:///ete">a</text:a>'
    marked = '<text:bookmark-start text:name="m"/>{}<text:bookmark-end text:name="m"/>'.format
    writer.open_xml(
        p(f"Sa s{span('B', 'o')}eur va {link} l'ecole, puis {span('Emphasis', 'a')} la mer.")
        + p("il a deja ete", "Pre")
        + p(f"Il a {marked('ete')} tres {span('Code', 'etonne')}, de{span('B', 'ja')}.")
    )
    before = writer.text()
    writer.type(SELECT_ALL)
    writer.command("org.aigu:accent")
    assert writer.drawn() == (
        "Sa s*œ*ur va <à> l'école, puis _à_ la mer.\n"
        "il a deja ete\n"
        "Il a {Bookmark}été{Bookmark} très etonne, dé*jà*."
    )
    writer.type(UNDO)
    writer.expect_still(before)
    assert writer.learned() == ()


def test_a_bookmark_on_one_letter_is_not_emptied(writer):
    marked = '<text:bookmark-start text:name="m"/>a<text:bookmark-end text:name="m"/>'
    writer.open_xml(f"Il va {marked} l'ecole.")
    writer.command("org.aigu:accent")
    assert writer.drawn() == "Il va {Bookmark}a{Bookmark} l'école."


def test_tables_in_a_selection_and_selected_cells(writer):
    writer.open_xml(p("Deja") + table(["la fenetre", "une idee"], ["l'ecole", "tres"]) + p("ete"))
    cells = "doc.TextTables[0].DataArray"
    writer.run("view.select(doc.TextTables[0].getCellRangeByName('B1:B2'))")
    writer.command("org.aigu:accent")
    assert writer.run(cells) == [["la fenetre", "une idée"], ["l'ecole", "très"]]
    writer.run("view.select(doc.Text.End)")
    writer.type(SELECT_ALL)
    writer.command("org.aigu:accent")
    assert writer.run(cells) == [["la fenêtre", "une idée"], ["l'école", "très"]]


def test_deleted_text_stays_and_new_accents_are_tracked(writer):
    deleted = p("deja") + p("tres tot") + p("ete")
    writer.open_xml(DELETION.format(deleted) + p(f"La fenetre {CUT}est ouverte."))
    writer.run("doc.RecordChanges = True\nNone")
    writer.type(SELECT_ALL)
    writer.command("org.aigu:accent")
    assert writer.drawn() == "La fen[-e-][+ê+]tre [-deja\ntres tot\nete-]est ouverte."


def test_edits_that_do_not_come_out_as_expected_are_taken_back(writer):
    """Nothing shows, in a paragraph alone, that a longer deletion goes through it."""
    writer.open_xml(DELETION.format(p("un") + p("tres tot") + p("deux")) + p(f"Voici {CUT}tout."))
    before = writer.drawn()
    writer.run("view.select(list(doc.Text)[1].End)")
    writer.command("org.aigu:accent")
    assert writer.drawn().replace("-][-", "") == before
    assert writer.has_bar()
    assert writer.run("view.ViewCursor.isCollapsed()")


def test_protected_and_read_only_text_stays_and_the_user_is_told(writer):
    section = '<text:section text:name="s" text:protected="true">{}</text:section>'
    writer.open_xml(p("Deja") + section.format(p("Il a ete vu.")) + p("La fenetre"))
    writer.type(SELECT_ALL)
    writer.command("org.aigu:accent")
    assert writer.text() == "Déjà\nIl a ete vu.\nLa fenêtre"
    assert not writer.has_bar()
    writer.run("doc.store()")
    writer.open()
    writer.open(writer.path.as_uri(), read_only=True)
    writer.type("tres tot ")
    writer.command("org.aigu:strip")
    assert writer.text() == "Déjà\nIl a ete vu.\nLa fenêtre"
    assert writer.has_bar()


def test_never_and_always(writer):
    writer.press("Je vois Therese ")
    writer.command("org.aigu:never")
    writer.press("et Zoe ")
    writer.command("org.aigu:always")
    writer.press("avec Therese. ")
    writer.expect_still("Je vois Therese et Zoé avec Therese. ")
    assert sorted(writer.learned()) == ["Therese", "Zoé"]


def test_the_status_bar_names_doubts_and_lessons(writer):
    writer.configure(Server='{"doubtThreshold": 1}')
    writer.press("Voici la cote. ")
    eventually(lambda: writer.status().startswith("Aigu is unsure of: "), True)
    assert writer.text().split()[-1].rstrip(".") in writer.status()
    writer.press("Je vois Therese ⌫⌫⌫⌫⌫⌫erese ici. ")
    eventually(lambda: writer.status().startswith("Aigu learned “Therese”"), True)


def test_the_servers_settings_and_bad_ones(writer):
    writer.configure(Server='{"ligatures": false}')
    writer.press("Sa soeur a ete vue. ")
    writer.configure(Server="ligatures: no")
    writer.press("Son coeur aussi. ")
    writer.expect_still("Sa soeur a été vue. Son cœur aussi. ")
    assert writer.has_bar()
