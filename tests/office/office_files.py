"""Small documents written by hand, and the conversions that the tests put them through."""

import io
import re
import zipfile
from functools import cache
from itertools import groupby

from aigu.model import load_model
from aigu.restorer import Restorer, rewrite
from aigu.text.letters import strip
from aigu_server import office

OPEN_XML = "http://schemas.openxmlformats.org"
NAMESPACES = {
    "w": f"{OPEN_XML}/wordprocessingml/2006/main",
    "a": f"{OPEN_XML}/drawingml/2006/main",
    "p": f"{OPEN_XML}/presentationml/2006/main",
    "m": f"{OPEN_XML}/officeDocument/2006/math",
    "r": f"{OPEN_XML}/officeDocument/2006/relationships",
    "mc": f"{OPEN_XML}/markup-compatibility/2006",
    **{
        prefix: f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"
        for prefix, name in {
            **{name: name for name in ("office", "text", "table", "style", "presentation")},
            "draw": "drawing",
            "svg": "svg-compatible",
            "fo": "xsl-fo-compatible",
        }.items()
    },
    "dc": "http://purl.org/dc/elements/1.1/",
    "xlink": "http://www.w3.org/1999/xlink",
}
XMLNS = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in NAMESPACES.items())
_CHANGE = re.compile(r"\{([^{}|]*)\|([^{}]*)\}")


def zipped(members, compression=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", compression) as archive:
        for name, data in members.items():
            archive.writestr(name, data, zipfile.ZIP_STORED if name == "mimetype" else None)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def part(root, content):
    return f"<{root} {XMLNS}>{content}</{root}>"


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(*runs, properties=""):
    content = "".join(item if item.startswith("<") else run(item) for item in runs)
    return f"<w:p><w:pPr>{properties}</w:pPr>{content}</w:p>"


def docx(body, **others):
    return {
        "[Content_Types].xml": "<Types/>",
        "word/document.xml": part("w:document", f"<w:body>{body}</w:body>"),
        **{f"word/{name}.xml": content for name, content in others.items()},
    }


def opendocument(body, kind="text", automatic="", styles=""):
    content = (
        f"<office:automatic-styles>{automatic}</office:automatic-styles>"
        f"<office:body><office:{kind}>{body}</office:{kind}></office:body>"
    )
    return {
        "mimetype": f"application/vnd.oasis.opendocument.{kind}",
        "content.xml": part("office:document-content", content),
        "styles.xml": part("office:document-styles", styles),
    }


@cache
def _restorer():
    return Restorer(load_model(None))


def accented(text, prose):
    return rewrite(text, _restorer().words(prose))


def bared(text, prose):
    runs = groupby(zip(text, prose, strict=True), lambda pair: pair[0] == pair[1])
    texts = (("".join(old for old, _ in pairs), is_prose) for is_prose, pairs in runs)
    return "".join(strip(text) if is_prose else text for text, is_prose in texts)


def read(data, name="document"):
    return office.read(name, io.BytesIO(data))


def text_of(data):
    return "".join(text for text, _ in read(data).passages())


def converted(data, convert=accented):
    document, sink = read(data), io.BytesIO()
    pieces = [(text, convert(text, prose)) for text, prose in document.passages()]
    assert document.write(pieces, sink) == (sink.getvalue() != data)
    return sink.getvalue()


def check(members, convert=accented):
    """Check every byte of every member. Each `{old|new}` in them is a change to expect."""

    def side(number):
        return {
            name: _CHANGE.sub(lambda change: change[number], text).encode()
            for name, text in members.items()
        }

    assert list(unzipped(converted(zipped(side(1)), convert)).items()) == list(side(2).items())
