import pytest
from office_files import bared, check, read, text_of, zipped

from aigu_server import office

DEJA = "d{e|é}j{a|à}"
PROSE = f"<p>Il est {DEJA} parti avec les autres, et nous ne le reverrons pas.</p>"
DOCTYPE = '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.1//EN" "xhtml11.dtd">'
XHTML = "application/xhtml+xml"


def page(body, doctype=DOCTYPE):
    return f'{doctype}<html xmlns="http://www.w3.org/1999/xhtml"><body>{body}</body></html>'


def epub(body, *, doctype=DOCTYPE, first="", contents=""):
    return {
        "mimetype": "application/epub+zip",
        "META-INF/container.xml": '<container xmlns="urn:oasis:names:tc:opendocument:xmlns:'
        'container"><rootfile full-path="OPS/book.opf"/></container>',
        "OPS/book.opf": '<package xmlns="http://www.idpf.org/2007/opf">'
        '<item id="toc" href="toc.ncx" media-type="application/x-dtbncx+xml"/>'
        f'<item id="b" href="text/un%20deux.html" media-type="{XHTML}"/>'
        f'<item id="a" href="../z.xhtml" media-type="{XHTML}"/>'
        '<item id="css" href="style.css" media-type="text/css"/>'
        '<itemref idref="a"/><itemref idref="b"/></package>',
        "OPS/text/un deux.html": page(body, doctype),
        "z.xhtml": page(first),
        "OPS/toc.ncx": f'<ncx xmlns="http://www.daisy.org/z3986/2005/ncx/">{contents}</ncx>',
        "OPS/style.css": "/* p */ h9, span.s1 { color: red; font-family: 'DejaVu Sans Mono' }",
    }


@pytest.mark.parametrize(
    "content",
    [
        "<b>d{e|é}</b>j{a|à}",
        f'<a href="deja.html" title="deja">{DEJA}</a>',
        f"{DEJA}<sup><a href='#n'>12</a></sup>",
        f"{DEJA}&nbsp;{DEJA}<br/>{DEJA}",
        "d{e|é}&shy;j{a|à}",
        "d{e|é}<del>deja</del>j{a|à}",
        "l&agrave; et d&eacute;ja",
        "<code>deja</code>",
        '<span class="x s1">deja</span>',
        '<span class="inline-code">deja</span>',
        '<span style="font-family: monospace">deja</span>',
        '<i translate="no">deja</i>',
        '<math xmlns="http://www.w3.org/1998/Math/MathML"><mi>deja</mi></math>',
        '<span class="math inline"><em>deja</em></span>',
        '<span style="font-family: Symbol, serif">deja</span>',
        f'<span style="font-family: Arial, Symbol">{DEJA}</span>',
        "<script>deja</script>",
    ],
)
def test_inline_markup(content):
    check(epub(f"{PROSE}<p>Il est\n   {content} parti.</p>"))


@pytest.mark.parametrize("doctype", [DOCTYPE, "<!DOCTYPE html>", ""])
def test_strip_knows_the_entities_of_html(doctype):
    check(epub("<p>d{&eacute;|e}j{&agrave;|a}&nbsp;vu</p><pre>déjà</pre>", doctype=doctype), bared)


def test_chapters_are_read_in_their_order_and_blocks_apart():
    book = epub("<ul><li>deux<ul><li>trois</li></ul>quatre</li></ul>", first="\n <p>un</p>\n")
    assert text_of(zipped(book)).split() == ["un", "deux", "trois", "quatre"]


def test_a_title_is_spelled_the_same_in_the_tables_of_contents():
    def book(title):
        return epub(
            f"<h1>{title}</h1>",
            first=f"<nav><ol><li><a href='x#fete'>{title}</a></li></ol></nav>",
            contents=f"<navLabel><text>{title}</text></navLabel>",
        )

    check(book("Une f{e|ê}te"))
    assert text_of(zipped(book("Titre"))) == "Titre\n"


def test_scrambled_fonts_are_no_copy_protection():
    def book(algorithm):
        method = f'<EncryptionMethod xmlns="http://www.w3.org/2001/04/xmlenc#" {algorithm}/>'
        return epub(PROSE) | {"META-INF/encryption.xml": method}

    check(book('Algorithm="http://www.idpf.org/2008/embedding"'))
    with pytest.raises(office.OfficeError, match=r"encrypted.*DRM"):
        read(zipped(book('Algorithm="http://www.w3.org/2001/04/xmlenc#aes128-cbc"')))
