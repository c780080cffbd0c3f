import pytest
from office_files import check, opendocument, read, text_of, zipped

DEJA = "d{e|é}j{a|à}"
PROSE = f"<text:p>Il est {DEJA} parti avec les autres, et nous ne le reverrons pas.</text:p>"
STYLES = (
    '<style:font-face style:name="F1" svg:font-family="\'Liberation Mono\'"/>'
    '<style:style style:name="S1" style:display-name="Source Text" style:family="text"/>'
    '<style:style style:name="Preformatted_20_Text" style:family="paragraph">'
    '<style:text-properties style:font-name="F1"/></style:style>'
)
AUTOMATIC = (
    '<style:style style:name="T1" style:family="text" style:parent-style-name="S1"/>'
    '<style:style style:name="T2" style:family="text">'
    '<style:text-properties style:font-name="F1"/></style:style>'
    '<style:style style:name="P1" style:family="paragraph"'
    ' style:parent-style-name="Preformatted_20_Text"/>'
)


def odt(body):
    return opendocument(body, automatic=AUTOMATIC, styles=STYLES)


@pytest.mark.parametrize(
    "between",
    [
        '<text:bookmark text:name="deja"/>',
        "<text:soft-page-break/>",
        '<text:change text:change-id="1"/>',
        f"<office:annotation><dc:creator>deja</dc:creator>{PROSE}</office:annotation>",
        "<text:note><text:note-citation>deja</text:note-citation>"
        f"<text:note-body>{PROSE}</text:note-body></text:note>",
        f"<draw:frame><draw:text-box>{PROSE}</draw:text-box><svg:desc>deja</svg:desc></draw:frame>",
    ],
)
def test_a_word_goes_on_after_what_interrupts_it(between):
    check(odt(f"<text:p>Il est d{{e|é}}{between}<text:span>j{{a|à}}</text:span> parti.</text:p>"))


def test_spaces_tabs_and_the_layout_of_the_xml():
    body = (
        '<text:p>\n  un<text:s text:c="999999999"/>deux<text:tab/>trois\n'
        "  quatre<text:line-break/>cinq</text:p>"
    )
    assert text_of(zipped(odt(body))) == "un deux\ttrois quatre\ncinq\n"


@pytest.mark.parametrize(
    "fixed",
    [
        "<text:title>deja</text:title>",
        '<text:bookmark-ref text:ref-name="deja">deja</text:bookmark-ref>',
        '<text:span text:style-name="T1">deja</text:span>',
        '<text:span text:style-name="T2"><text:span>deja</text:span></text:span>',
        '<text:reference-mark-start text:name="ZOTERO_ITEM 1"/>deja'
        '<text:reference-mark-end text:name="ZOTERO_ITEM 1"/>',
    ],
)
def test_fields_and_code_stay(fixed):
    check(odt(f"{PROSE}<text:p>Il a {DEJA} lu {fixed} et il est {DEJA} parti.</text:p>"))


@pytest.mark.parametrize(
    "block",
    [
        '<text:p text:style-name="P1">deja</text:p>',
        "<text:tracked-changes><text:deletion><text:p>deja</text:p></text:deletion>"
        "</text:tracked-changes>",
        "<text:table-of-content><text:index-body><text:p>deja</text:p></text:index-body>"
        "</text:table-of-content>",
        "<text:section><text:section-source/><text:p>deja</text:p></text:section>",
        '<table:table-cell table:formula="ooow:1"><text:p>deja</text:p></table:table-cell>',
        f"<table:table-cell><text:list><text:list-item>{PROSE}</text:list-item></text:list>"
        "</table:table-cell>",
    ],
)
def test_blocks(block):
    check(odt(block + PROSE))


def test_a_text_file_saved_by_writer_is_prose():
    check(odt(PROSE.replace("<text:p>", '<text:p text:style-name="P1">')))


def test_a_heading_that_a_link_names_stays():
    link = f'<text:a xlink:href="#1.2.Une%20fete|outline">{DEJA}</text:a>'
    headings = "<text:h>Une fete</text:h><text:h>Une for{e|ê}t</text:h>"
    check(odt(f"{headings}<text:p>Voir {link} ceci.</text:p>"))


def test_a_master_page_has_footers_and_prompts():
    prompt = '<draw:frame presentation:class="title"><text:p>deja</text:p></draw:frame>'
    master = f"<style:master-page><style:footer>{PROSE}</style:footer>{prompt}</style:master-page>"
    footer = f"<presentation:footer-decl>Il est {DEJA} parti</presentation:footer-decl>"
    check(opendocument(footer, "presentation", styles=master))


def test_a_template_of_styles_alone_with_an_old_manifest():
    members = opendocument("", styles=f"<style:footer>{PROSE}</style:footer>")
    del members["content.xml"]
    check(members | {"META-INF/manifest.xml": "<manifest:manifest/>"})


def cell(text, attributes=""):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


def ods(*rows, after=""):
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    body = f'<table:table table:name="Ma feuille">{table}</table:table>{after}'
    return opendocument(body, "spreadsheet")


def test_only_a_cell_that_holds_its_own_text_is_prose():
    check(
        ods(
            cell(DEJA, 'office:value-type="string" table:number-columns-repeated="3"')
            + cell("fevrier", 'office:value-type="date" office:date-value="2020-02-01"')
            + cell("une fete", 'office:value-type="string" office:string-value="fete"')
            + cell("une foret", 'table:formula="of:=T(1)"')
        )
    )


def test_a_cell_that_holds_its_text_twice_changes_in_both_places_or_in_neither():
    def twice(text):
        value = text.replace("\n", "&#10;")
        return cell(text, f"office:value-type='string'\noffice:string-value = \"{value}\"")

    lookup = cell("1", "table:formula='of:=COUNTIF([.A1:.A9];\"une fete\")'")
    check(ods(twice(f"Où &amp; quand ?\nC'est {DEJA} vu"), twice("une fete"), lookup))


def test_cells_that_show_another_text_are_not_passed_over_in_silence():
    [warning] = read(zipped(ods(cell("deja vu", 'office:string-value="deja"')))).warnings
    assert "show one text and hold another" in warning


def test_repeated_cells_and_rows_count_towards_an_address():
    empty = '<table:table-cell table:number-columns-repeated="2"/>'
    members = ods(
        "",
        empty + cell("une fete") + cell(DEJA),
        cell("8", "table:formula=\"of:=LEN([$'Ma feuille'.$C$6])\""),
    )
    members["content.xml"] = members["content.xml"].replace(
        "<table:table-row>", '<table:table-row table:number-rows-repeated="5">', 1
    )
    check(members)


@pytest.mark.parametrize(
    "reference",
    [
        '<table:filter-condition table:value="une fete"/>',
        '<table:filter-condition table:value="fete" table:operator="contains"/>',
        "<table:content-validation"
        ' table:condition=\'of:cell-content-is-in-list("x";"Une fete")\'/>',
        '<table:database-range table:name="T"'
        " table:target-range-address=\"'Ma feuille'.A1:'Ma feuille'.A2\"/>",
        '<table:data-pilot-member table:name="une fete"/>',
        "<table:named-expression table:expression='of:=COUNTIF([.A1:.A9];\".*fete\")'/>",
    ],
)
def test_a_cell_that_is_referred_to_stays(reference):
    check(ods(cell("une fete"), cell(DEJA), after=reference))


def test_a_note_on_a_cell_is_prose_even_if_the_cell_is_not():
    note = f"<office:annotation>{PROSE}</office:annotation>"
    content = f'<table:table-cell table:formula="of:=1">{note}<text:p>1</text:p></table:table-cell>'
    check(ods(content))
