import random
import re

import pytest
from office_files import (
    NAMESPACES,
    accented,
    bared,
    check,
    converted,
    docx,
    paragraph,
    part,
    read,
    run,
    text_of,
    unzipped,
    zipped,
)

from aigu.text.addresses import mask_addresses

DEJA = "d{e|é}j{a|à}"
PROSE = paragraph(f"Il est {DEJA} parti avec les autres, et nous ne le reverrons pas.")
BOLD = "<w:b/>"
COURIER = '<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>'


def mark(kind):
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def opening(instruction):
    return f"{mark('begin')}<w:r><w:instrText>{instruction}</w:instrText></w:r>{mark('separate')}"


def control(properties, content):
    return f"<w:sdt><w:sdtPr>{properties}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def style(key, name, more=""):
    return f'<w:style w:styleId="{key}"><w:name w:val="{name}"/>{more}</w:style>'


def box(*paragraphs):
    return f"<w:txbxContent>{''.join(paragraphs)}</w:txbxContent>"


def alternatives(choice, fallback):
    return (
        f"<mc:AlternateContent><mc:Choice>{choice}</mc:Choice>"
        f"<mc:Fallback>{fallback}</mc:Fallback></mc:AlternateContent>"
    )


@pytest.mark.parametrize(
    "between",
    [
        "",
        '<w:proofErr w:type="spellStart"/>',
        '<w:bookmarkStart w:id="0" w:name="deja"/>',
        "<w:r><w:softHyphen/></w:r>",
        "<w:r><w:lastRenderedPageBreak/></w:r>",
        '<w:r><w:commentReference w:id="1"/></w:r>',
        "<w:del><w:r><w:delText> deja </w:delText></w:r></w:del>",
        f"<w:moveFrom>{run(' deja ')}</w:moveFrom>",
        f"<w:r>{alternatives(*[box(paragraph('Une f{e|ê}te'))] * 2)}</w:r>",
    ],
)
def test_a_word_in_two_runs_is_one_word(between):
    check(docx(paragraph("Il est d{e|é}", between + run("j{a|à}", BOLD), " parti.")))


@pytest.mark.parametrize("element", ["tab", "br", "cr", "ptab", "noBreakHyphen"])
def test_a_tab_or_a_break_parts_words(element):
    check(docx(paragraph(f"Il est {DEJA}", f"<w:r><w:{element}/></w:r>", "tr{e|è}s tard.")))


def test_a_tab_stop_is_no_tab():
    stops = '<w:tabs><w:tab w:val="left" w:pos="720"/></w:tabs>'
    assert text_of(zipped(docx(paragraph("Un", properties=stops)))) == "Un\n"


def test_a_ligature_takes_its_letters_from_two_runs():
    check(docx(paragraph("Il a mal au c{o|œ}", run("{e|}ur", BOLD), " depuis hier.")))


def test_a_ligature_leaves_no_run_opening_with_a_space():
    body = paragraph("Un curriculum vit{a|}", "<w:r><w:t>{e|æ} complet</w:t></w:r>")
    check(docx(body), lambda text, _: text.replace("ae", "æ"))


def test_no_ligature_joins_a_tracked_letter_to_another():
    inserted = f"<w:ins>{run('eur')}</w:ins>"
    check(docx(paragraph(f"Il a {DEJA} mal au co", inserted, f"<w:ins>{run(' ' + DEJA)}</w:ins>")))


def test_a_dropped_capital_belongs_to_its_word():
    capital = paragraph("{E|É}", properties='<w:framePr w:dropCap="drop" w:lines="3"/>')
    check(docx(capital + paragraph(f"videmment, il est {DEJA} parti.")))


def test_paragraphs_are_not_joined():
    assert text_of(zipped(docx(paragraph("de") + paragraph() + paragraph("ja")))) == "de\n\nja\n"


def test_every_story_is_prose():
    cell = f"<w:tbl><w:tr><w:tc>{PROSE}</w:tc><w:tc>{paragraph('a')}</w:tc></w:tr></w:tbl>"
    check(
        docx(
            cell,
            header1=part("w:hdr", PROSE),
            footer2=part("w:ftr", PROSE),
            footnotes=part("w:footnotes", f"<w:footnote>{PROSE}</w:footnote>"),
            endnotes=part("w:endnotes", f"<w:endnote>{PROSE}</w:endnote>"),
            comments=part("w:comments", f'<w:comment w:author="Helene">{PROSE}</w:comment>'),
        )
        | {"word/glossary/document.xml": part("w:glossaryDocument", paragraph("deja"))}
        | {"customXml/item1.xml": "<not-well-formed", "docProps/core.xml": "<title>deja</title>"}
    )


@pytest.mark.parametrize(
    "fixed",
    [
        opening("REF deja") + run("deja") + mark("end"),
        opening("IF deja") + opening("HYPERLINK x") + run("deja") + mark("end") * 2,
        mark("begin") + run("deja") + mark("end"),
        f'<w:fldSimple w:instr="TITLE">{run("deja")}</w:fldSimple>',
        "<m:oMath><m:r><m:t>deja</m:t></m:r><m:r><w:t>deja</w:t></m:r></m:oMath>",
        control('<w:dataBinding w:xpath="/deja"/>', run("deja")),
        control("<w:showingPlcHdr/>", run("deja")),
        control('<w:dropDownList><w:listItem w:value="deja"/></w:dropDownList>', run("deja")),
        run("deja", '<w:rStyle w:val="HTMLCode"/>'),
        run("deja", COURIER),
        run("de", COURIER) + run("ja"),
        run("deja") + run("_vu", COURIER),
        run("`deja`"),
        run("https://exemple.fr/") + run("deja", BOLD),
    ],
)
def test_what_is_not_prose_stays(fixed):
    check(docx(PROSE + paragraph(f"Il a {DEJA} lu ", fixed, f" et il est {DEJA} parti.")))


@pytest.mark.parametrize(
    "prose",
    [
        f'<w:hyperlink w:anchor="deja">{run(DEJA)}</w:hyperlink>',
        opening(' HYPERLINK "deja.html" ') + run(DEJA) + mark("end"),
        f'<w:fldSimple w:instr="HYPERLINK deja">{run(DEJA)}</w:fldSimple>',
        control('<w:alias w:val="deja"/><w:text/>', run(DEJA)),
        run(DEJA, '<w:noProof/><w:lang w:val="en-US"/>'),
        run(DEJA, f"<w:rPrChange><w:rPr>{COURIER}</w:rPr></w:rPrChange>"),
        run(DEJA, '<w:rFonts w:ascii="Monotype Corsiva" w:cs="Courier New"/>'),
        run(DEJA, '<w:rStyle w:val="CodePostal"/>'),
    ],
)
def test_what_is_prose_all_the_same(prose):
    check(docx(PROSE + paragraph("Il est ", prose, " parti.")))


def test_a_field_may_span_paragraphs():
    entries = paragraph(opening("TOC"), "Une fete") + paragraph("Deja vu") + paragraph(mark("end"))
    check(docx(entries + PROSE))


def test_a_field_left_open_ends_with_its_story():
    check(docx(paragraph(f"<w:r>{box(paragraph(opening('TOC'), 'deja'))}</w:r>") + PROSE))


@pytest.mark.parametrize("key", ["Named", "Heir", "ByFont", "Loop"])
def test_code_styles(key):
    styles = (
        style("Named", "Source Code")
        + style("Heir", "Exemple", '<w:basedOn w:val="Named"/>')
        + style("ByFont", "Machine", f"<w:rPr>{COURIER}</w:rPr>")
        + style("Loop", "Boucle", f'<w:basedOn w:val="Loop"/><w:rPr>{COURIER}</w:rPr>')
    )
    code = paragraph("il est deja parti", properties=f'<w:pStyle w:val="{key}"/>')
    check(docx(code + PROSE, styles=part("w:styles", styles)))


def test_a_document_all_in_a_monospace_font_is_prose():
    code = paragraph("deja", properties='<w:pStyle w:val="Code"/>')
    check(docx(paragraph(run(f"Il est {DEJA} parti.", COURIER)) + code))


def test_much_monospace_text_is_not_passed_over_in_silence():
    body = paragraph("Un titre") + paragraph(run("Il est deja parti hier.", COURIER))
    [warning] = read(zipped(docx(body)), "a.docx").warnings
    assert warning.startswith("a.docx: most of its text is in a monospace font")


def test_the_two_copies_of_a_text_box_are_read_once_and_stay_equal():
    split = paragraph("Une f{e|ê}", "te, ", run("deja", COURIER))
    twins = alternatives(box(split), box(paragraph("Une f{e|ê}te, deja")))
    check(docx(PROSE + paragraph(f"<w:r>{twins}</w:r>")))
    same = alternatives(*[box(paragraph("Bonjour"))] * 2)
    assert text_of(zipped(docx(paragraph(f"<w:r>{same}</w:r>")))) == "Bonjour\n"


@pytest.mark.parametrize(
    "text",
    [
        f"R&amp;D &lt;{DEJA}&gt; &#x1F600; 😀 « {DEJA} »",
        "d{&#101;|é}j{&#x61;|à} vu",
        f"<![CDATA[& <{DEJA}>]]> et {DEJA}",
        f"d{{e|é}}<!-- deja -->j{{a|à}} vu\r\nici, {DEJA}",
        "d{e|é}\u00adj{a|à} vu",
    ],
)
def test_xml_stays_as_it_was_written(text):
    check(docx(paragraph(run(f"Il a {text}."))))


def test_strip_takes_accents_off_prose_however_they_are_written():
    prose = run("{&#233;|e}t{é|e} c{œ|oe}ur de") + run("{\u0301|}j{à|a} ")
    check(docx(PROSE.replace(DEJA, "bien") + paragraph(prose, run("été", COURIER))), bared)


def test_repairs_are_written_too():
    body = paragraph("Il a {?|é}t{?|é}{?|} au c{?|œ}", "ur.")
    check(docx(body), lambda text, _: text.replace("?t??", "été").replace("?", "œ"))


@pytest.mark.parametrize("namespace", [None, "http://purl.oclc.org/ooxml/wordprocessingml/main"])
def test_prefixes_and_part_names_do_not_matter(namespace):
    root = f'xmlns="{namespace or NAMESPACES["w"]}"'
    body = f"<document {root}><body><p><r><t>Il est {DEJA} parti.</t></r></p></body></document>"
    check({"[Content_Types].xml": "<Types/>", "Word/Document2.xml": body})


@pytest.mark.parametrize(
    ("encoding", "mark", "heart"),
    [
        ("utf-8", "\ufeff", "cœur"),
        ("utf-16-le", "\ufeff", "cœur"),
        ("utf-16-be", "\ufeff", "cœur"),
        ("iso-8859-1", "", "c&#339;ur"),
    ],
)
def test_a_part_keeps_its_encoding(encoding, mark, heart):
    def written(text):
        name = encoding.removesuffix("-le").removesuffix("-be")
        head = f"{mark}<?xml version='1.0' encoding='{name}'?>\r\n"
        return (head + docx(paragraph(text))["word/document.xml"]).encode(encoding)

    members = docx("") | {"word/document.xml": written("Où est le coeur, deja ?")}
    result = unzipped(converted(zipped(members)))
    assert result["word/document.xml"] == written(f"Où est le {heart}, déjà ?")


def test_a_long_document_is_cut_like_a_long_text():
    body = "".join(paragraph(f"Ligne {n} : ", "x " * 400, "deja.") for n in range(400))
    result = converted(zipped(docx(body)), lambda text, _: text.replace("deja", "déjà"))
    assert unzipped(result) == unzipped(zipped(docx(body.replace("deja", "déjà"))))


SENTENCES = [
    "L'eleve a deja mange, et sa soeur est tres fatiguee.",
    "Ca ne coute rien : R&D <enfin> a Noel, a cote de l'hopital.",
    "Voir https://exemple.fr/ete ou ecrire a helene@exemple.fr, des ce soir.",
    "« Un chef-d'oeuvre ! » s'ecria-t-il, le coeur serre 😀 et l'oeil déjà humide.",
    "Il a ete recu ex aequo avec son frere, apres l'ete.",
]
BETWEEN_RUNS = ["", "", '<w:proofErr w:type="gramEnd"/>', '<w:bookmarkEnd w:id="1"/>']


@pytest.mark.parametrize("seed", range(30))
def test_runs_split_at_random_read_like_plain_text(seed):
    chance = random.Random(seed)

    def escaped(character):
        is_escaped = character in "&<" or chance.random() < 0.05
        return f"&#{ord(character)};" if is_escaped else character

    def split(line):
        cuts = sorted(chance.choices(range(len(line)), k=chance.randrange(len(line))))
        for start, end in zip([0, *cuts], [*cuts, len(line)], strict=True):
            properties = chance.choice(["", BOLD, '<w:lang w:val="en-GB"/>'])
            yield run("".join(map(escaped, line[start:end])), properties)
            yield chance.choice(BETWEEN_RUNS) or run("")

    lines = [" ".join(chance.sample(SENTENCES, 2)) for _ in range(4)]
    before = zipped(docx("".join(paragraph(*split(line)) for line in lines)))
    after, plain = converted(before), "\n\n".join(lines) + "\n"
    assert text_of(after) == accented(plain, mask_addresses(plain)) != plain
    old, new = (re.findall(b"<[^>]*>", unzipped(d)["word/document.xml"]) for d in (before, after))
    assert old == new
    assert text_of(converted(after, bared)) == plain.replace("déjà", "deja")


def test_a_letter_in_a_font_of_symbols_is_no_letter():
    alpha = run("a", '<w:rFonts w:ascii="Symbol" w:hAnsi="Symbol"/>')
    check(docx(paragraph("Il est parti, gr{a|â}ce ", alpha, " la mesure.")))
    arrow = run("à", '<w:rFonts w:ascii="Wingdings" w:hAnsi="Wingdings"/>')
    check(docx(paragraph("Une f{ê|e}te ", arrow, " un bal.")), bared)


@pytest.mark.parametrize(
    "name", ["{{ eleve }}", "{% if eleve %}", "{#eleve}", "${un eleve}", "&lt;&lt;Eleve&gt;&gt;"]
)
def test_the_placeholders_of_a_template_stay(name):
    cut = name.index("ve")
    check(docx(paragraph("Il est d{e|é}j{a|à} parti avec " + name[:cut], name[cut:] + " hier.")))
