from office_files import check, part, text_of, zipped

DEJA = "d{e|é}j{a|à}"
PROSE = f"<a:p><a:r><a:t>Il est {DEJA} parti avec les autres, hier soir.</a:t></a:r></a:p>"
CONSOLAS = '<a:latin typeface="Consolas"/>'


def shape(paragraphs, placeholder=""):
    return f"<p:sp>{placeholder}<p:txBody>{paragraphs}</p:txBody></p:sp>"


def pptx(**parts):
    members = {f"ppt/{name}.xml": content for name, content in parts.items()}
    return {"[Content_Types].xml": "<Types/>", "ppt/a.xml": part("p:presentation", "")} | members


def test_runs_breaks_fields_and_code():
    runs = (
        "<a:r><a:t>Il est d{e|é}</a:t></a:r><a:r><a:rPr b='1'/><a:t>j{a|à}</a:t></a:r><a:br/>"
        "<a:fld><a:t>fevrier</a:t></a:fld><a:br/>"
        f"<a:r><a:rPr>{CONSOLAS}</a:rPr><a:t>deja</a:t></a:r><a:r><a:t> {DEJA} vu</a:t></a:r>"
    )
    code = f"<a:lstStyle><a:lvl1pPr>{CONSOLAS}</a:lvl1pPr></a:lstStyle>"
    shapes = shape(code + "<a:p><a:r><a:t>deja</a:t></a:r></a:p>") + shape(f"<a:p>{runs}</a:p>")
    check(pptx(slide1=part("p:sld", shapes)))


def test_notes_and_comments_are_prose_and_the_prompts_of_a_layout_are_not():
    prompt = shape("<a:p><a:r><a:t>deja</a:t></a:r></a:p>", '<p:ph type="title"/>')
    check(
        pptx(
            notes=part("p:notes", shape(PROSE, '<p:ph type="body"/>')),
            comment=part("p:cmLst", f"<p:cm><p:text>Il est {DEJA} parti.</p:text></p:cm>"),
            layout=part("p:sldLayout", prompt + shape(PROSE, '<p:ph type="ftr"/>') + shape(PROSE)),
        )
    )


def test_slide_10_comes_after_slide_9():
    slides = {f"slide{n}": part("p:sld", f"<a:p><a:t>page {n}</a:t></a:p>") for n in (10, 9)}
    assert text_of(zipped(pptx(**slides))) == "page 9\n\npage 10\n"
