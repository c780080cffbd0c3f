import io

import docx
import pptx
from office_files import converted, text_of, unzipped
from pptx.chart.data import CategoryChartData
from pptx.enum.chart import XL_CHART_TYPE


def saved(document):
    document.save(file := io.BytesIO())
    return file.getvalue()


def changed_members(before, after):
    old = unzipped(before)
    return [name for name, data in unzipped(after).items() if data != old[name]]


def test_python_docx():
    document = docx.Document()
    document.add_heading("Une fete")
    paragraph = document.add_paragraph("Il est de")
    paragraph.add_run("ja\tparti.").bold = True
    document.add_paragraph("deja = 1", "macro")
    document.sections[0].header.paragraphs[0].text = "Une foret"
    after = converted(before := saved(document))
    opened = docx.Document(io.BytesIO(after))
    assert [p.text for p in opened.paragraphs] == ["Une fête", "Il est déjà\tparti.", "deja = 1"]
    assert [run.text for run in opened.paragraphs[1].runs] == ["Il est dé", "jà\tparti."]
    assert changed_members(before, after) == ["word/document.xml", "word/header1.xml"]


def test_python_pptx():
    slides = pptx.Presentation()
    slide = slides.slides.add_slide(slides.slide_layouts[1])
    slide.shapes.title.text = "Une fete"
    slide.notes_slide.notes_text_frame.text = "Il est deja parti."
    data = CategoryChartData()
    data.categories = ["fevrier"]
    data.add_series("Une ecole", [1])
    chart = slide.shapes.add_chart(XL_CHART_TYPE.PIE, 0, 0, 9, 9, data).chart
    chart.chart_title.text_frame.text = "Une foret"
    after = converted(saved(slides))
    assert text_of(after) == "Une fête\n\nIl est déjà parti.\n\nUne forêt\n"
    chart = pptx.Presentation(io.BytesIO(after)).slides[0].shapes[-1].chart
    # A chart's labels are copies of cells, in a workbook that the presentation embeds.
    assert list(chart.plots[0].categories) == ["fevrier"]
