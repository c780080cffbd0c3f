"""One name for each element, whatever prefix and edition of the standard a file uses."""

from functools import lru_cache

SEPARATOR = " "

_OPEN_XML = {
    "w": "wordprocessingml/{}main",
    "x": "spreadsheetml/{}main",
    "p": "presentationml/{}main",
    "a": "drawingml/{}main",
    "c": "drawingml/{}chart",
    "dgm": "drawingml/{}diagram",
    "xdr": "drawingml/{}spreadsheetDrawing",
    "m": "officeDocument/{}math",
    "r": "officeDocument/{}relationships",
}
_MICROSOFT = {
    "word/2012/wordml": "w",
    "spreadsheetml/2009/9/main": "x",
    "excel/2006/main": "xm",
    "spreadsheetml/2018/threadedcomments": "tc",
    "powerpoint/2018/8/main": "p",
    "drawing/2008/diagram": "dgm",
}
_OPEN_DOCUMENT = {
    **{name: name for name in ("office", "text", "table", "style", "presentation")},
    "drawing": "draw",
    "xsl-fo-compatible": "fo",
    "svg-compatible": "svg",
}
_PREFIXES = {
    **{f"http://schemas.openxmlformats.org/{u.format('2006/')}": p for p, u in _OPEN_XML.items()},
    **{f"http://purl.oclc.org/ooxml/{u.format('')}": p for p, u in _OPEN_XML.items()},
    **{f"http://schemas.microsoft.com/office/{u}": p for u, p in _MICROSOFT.items()},
    **{f"urn:oasis:names:tc:opendocument:xmlns:{u}:1.0": p for u, p in _OPEN_DOCUMENT.items()},
    "http://schemas.openxmlformats.org/markup-compatibility/2006": "mc",
    "http://schemas.openxmlformats.org/package/2006/relationships": "r",
    "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0": "calcext",
    "urn:org:documentfoundation:names:experimental:office:xmlns:loext:1.0": "loext",
    "urn:openoffice:names:experimental:ooo-ms-interop:xmlns:field:1.0": "field",
    "urn:oasis:names:tc:opendocument:xmlns:container": "ocf",
    "http://www.idpf.org/2007/opf": "opf",
    "http://www.daisy.org/z3986/2005/ncx/": "ncx",
    "http://www.w3.org/1999/xlink": "xlink",
    "http://www.w3.org/2001/04/xmlenc#": "enc",
    "http://www.w3.org/1999/xhtml": "",
    "": "",
}


@lru_cache(maxsize=4096)
def short_name(name: str) -> str:
    """Return "w:p" for the parser's name of Word's paragraph. HTML's names have no prefix."""
    namespace, _, local = name.rpartition(SEPARATOR)
    prefix = _PREFIXES.get(namespace, "other")
    return f"{prefix}:{local}" if prefix else local
