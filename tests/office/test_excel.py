import io

import openpyxl
import pytest
from office_files import NAMESPACES, OPEN_XML, bared, check, converted, read
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.table import Table

COLUMN = ["Une fete", "Une foret", "Un hopital", "Deja vu"]
DEJA = "d{e|é}j{a|à}"


def workbook():
    book = openpyxl.Workbook()
    book.active.title = "L'an 1"
    for text in COLUMN:
        book.active.append([text, 1])
    return book


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def restored(book):
    return openpyxl.load_workbook(io.BytesIO(converted(saved(book))))


def rows_left_alone(book):
    cells = restored(book)["L'an 1"]["A"]
    return [cell.row for cell in cells if cell.value in COLUMN]


@pytest.mark.parametrize(
    ("formula", "rows"),
    [
        ("=SUM(A:B)+COUNTA(A1:A4)", []),
        ('=COUNTIF(A:A,"une FETE")', [1]),
        ('=COUNTIF(A:A,"une fête")', [1]),
        ('=COUNTIF(A:A,"<>Deja vu")', [4]),
        ('=COUNTIF(A:A,"Une f*")', [1, 2]),
        ('=COUNTIF(A:A,"?*")', []),
        ("=VLOOKUP(A2,A1:B4,2,0)", [2]),
        ('=IF(A1="",0,B1)+ISBLANK(A2)', []),
        ('=IF(A1="Deja vu",1,0)', [4]),
        ('=ISNUMBER(SEARCH("hopital",A1))', [3]),
        ('=IF(LEFT(A1,6)="Une fe",1,0)', [1]),
        ("=1-LEN($A$3)", [3]),
        ('=A1&" "&A2', [1, 2]),
        ("=SUMPRODUCT(LEN(A2:A3))", [2, 3]),
        ("=SUMPRODUCT(COUNTIF(A1:A2,A4:A4))", [1, 2, 4]),
        ("=LEN(Autre!A1)+LOG10(B1)", []),
        ('="A1"', []),
        ('=IFERROR(__xludf.DUMMYFUNCTION("FILTER(B1:B4,A1:A4=""Une fo"&"ret"")"),1)', [2]),
        ("""=IFERROR(__xludf.DUMMYFUNCTION("QUERY(A3:B4,""where A > 'a'"")"),1)""", [3, 4]),
    ],
)
def test_cells_that_a_formula_needs_stay(formula, rows):
    book = workbook()
    book.active["D1"] = formula
    assert rows_left_alone(book) == rows
    assert restored(book).active["D1"].value == formula


def test_a_key_on_another_sheet_keeps_the_cells_that_it_finds():
    book = workbook()
    other = book.create_sheet("Autre")
    other.append(["UNE FORET", "=MATCH(A1,'L''an 1'!A:A,0)", "=LEN('L''an 1'!A4)"])
    assert rows_left_alone(book) == [2, 4]
    [warning] = read(saved(book), "a.xlsx").warnings
    assert warning.startswith("a.xlsx: 3 cells are left alone, since a formula")


def test_a_table_keeps_its_headers_and_the_columns_that_are_taken_apart():
    book = workbook()
    book.active["B1"] = "Prix"
    book.active.add_table(Table(displayName="T", ref="A1:B3"))
    book.active["D1"] = "=SUM(T[Prix])+COUNTA(T[Une fete])"
    assert rows_left_alone(book) == [1]
    book.active["D1"] = "=LEN(T[[#This Row],[Une fete]])"
    assert rows_left_alone(book) == [1, 2, 3]


@pytest.mark.parametrize(("entries", "rows"), [('"x,Une foret"', [2]), ("$A$3:$A$4", [3, 4])])
def test_the_entries_of_a_drop_down_list_stay(entries, rows):
    book = workbook()
    book.active.add_data_validation(DataValidation("list", formula1=entries, sqref="C1:C9"))
    assert rows_left_alone(book) == rows


def test_filters_names_and_conditional_formats():
    book = workbook()
    book.active.auto_filter.ref = "A1:B4"
    book.active.auto_filter.add_filter_column(0, ["Deja vu"])
    assert rows_left_alone(book) == [4]
    book.active.conditional_formatting.add("B1:B2", FormulaRule(["LEN($A1)>3"]))
    assert rows_left_alone(book) == [1, 2, 4]
    book = workbook()
    book.defined_names["Noms"] = DefinedName("Noms", attr_text="'L''an 1'!$A$2:$A$3")
    assert rows_left_alone(book) == []
    book.active["D1"] = '=_xlfn.TEXTJOIN(" ",1,Noms)'
    assert rows_left_alone(book) == [2, 3]


def test_comments_headers_and_code():
    book = workbook()
    book.active["A1"].comment = Comment("Il est deja parti.", "Helene")
    book.active["A2"].font = Font("Consolas")
    book.active.oddFooter.left.text, book.active.oddFooter.left.font = "Une fete &P", "Deja,Bold"
    book.active.oddFooter.center.text = "Deja vu"
    assert rows_left_alone(book) == [2]
    sheet = restored(book).active
    assert (sheet["A1"].comment.text, sheet["A1"].comment.author) == (
        "Il est déjà parti.",
        "Helene",
    )
    assert (sheet.oddFooter.left.text.strip(), sheet.oddFooter.left.font) == (
        "Une fête &P",
        "Deja,Bold",
    )
    assert sheet.oddFooter.center.text == "Déjà vu"


def xlsx(cells, strings="", **others):
    def part(root, content):
        names = f'xmlns="{OPEN_XML}/spreadsheetml/2006/main" xmlns:r="{NAMESPACES["r"]}"'
        return f"<{root} {names}>{content}</{root}>"

    return {
        "[Content_Types].xml": "<Types/>",
        "xl/workbook.xml": part("workbook", ""),
        "xl/sheet.xml": part("worksheet", f"<sheetData>{cells}</sheetData>"),
        "xl/strings.xml": part("sst", strings),
        **{f"xl/{root}.xml": part(root, content) for root, content in others.items()},
    }


def inline(text):
    return f'<c t="inlineStr"><is><t>{text}</t></is></c>'


def test_every_way_to_store_a_text():
    strings = (
        "<si/><si><r><t>d{e|é}</t></r><r><t>j{a|à} vu</t></r><rPh><t>deja</t></rPh></si>"
        f"<si><t>{DEJA}_x000D_\n{DEJA}</t></si>"
    )
    cells = f'<c t="s"><v>1</v></c><c t="s"><v>9</v></c>{inline(DEJA)}<c t="str"><v>{DEJA}</v></c>'
    check(xlsx(f"<row>{cells}</row>", strings))


def test_a_stored_result_stays_true():
    result = '<c t="str"><f>INDEX(A1:A9,1)</f><v>une fete</v></c>'
    spill = '<c><f t="array" ref="D1:E1">X()</f></c><c t="str"><v>une foret</v></c>'
    check(xlsx(f"<row>{inline('une fete')}{inline(DEJA)}{result}{spill}</row>"))


def test_a_shared_formula_reads_a_cell_on_each_of_its_rows():
    first = inline("une fete") + '<c><f t="shared" ref="B1:B2" si="0">LEN(A1)</f></c>'
    second = inline("une foret") + '<c><f t="shared" si="0"/></c>'
    check(xlsx(f"<row>{first}</row><row>{second}</row><row>{inline(DEJA)}</row>"))


def test_the_fields_and_items_of_a_pivot_table_stay():
    cache = '<cacheField name="une fete"><sharedItems><s v="une foret"/></sharedItems></cacheField>'
    cells = "".join(map(inline, ["une fete", "une foret", DEJA]))
    check(xlsx(f"<row>{cells}</row>", pivotCacheDefinition=cache))


def test_a_mention_keeps_its_place_in_a_comment():
    comments = (
        '<ThreadedComments xmlns="http://schemas.microsoft.com/office/spreadsheetml/2018/'
        f'threadedcomments"><text>Ma soeur a {DEJA} vu @Jean Francois</text>'
        '<mention startIndex="19" length="14"/></ThreadedComments>'
    )
    check(xlsx("") | {"xl/threads.xml": comments})
    accented = comments.replace("Ma soeur", "Une sœur").replace(DEJA, "d{é|e}j{à|a}")
    check(xlsx("") | {"xl/threads.xml": accented}, bared)


def test_a_cell_that_names_a_file_stays():
    cells = map(inline, ["photos/une fete 2020/a.jpg", "Une fete en foret.pdf", f"{DEJA} vu"])
    check(xlsx(f"<row>{''.join(cells)}</row>"))
