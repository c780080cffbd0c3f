"""Finding the chapters of an EPUB book, and reading their XHTML."""

import re
from functools import partial

from aigu_server.office.archive import Archive
from aigu_server.office.errors import OfficeError, damaged
from aigu_server.office.paragraphs import Contents, Role
from aigu_server.office.parts import Attributes, Closer, Handler, attributes_of, skip
from aigu_server.office.prose import ProseReader, together
from aigu_server.office.styles import FIXED_LOOK, PLAIN_LOOK, Look, look_of_font, look_of_name

_ENCRYPTION = "META-INF/encryption.xml"
_FONT_SCRAMBLING = ("http://www.idpf.org/2008/embedding", "http://ns.adobe.com/pdf/enc#RC")
_PACKAGE_TYPE = "application/oebps-package+xml"
_TEXT_TYPES = ("application/xhtml+xml", "application/x-dtbncx+xml")

_INLINE = (
    *("a", "abbr", "acronym", "b", "bdi", "bdo", "big", "cite", "data", "dfn", "em", "font", "i"),
    *("img", "label", "mark", "q", "rb", "ruby", "s", "small", "span", "strike", "strong", "sub"),
    *("sup", "time", "u", "wbr"),
)
_INLINE_CODE = ("code", "kbd", "samp", "tt", "var")
_NOTE_CALLS = ("a", "sup")
# A title is repeated in the tables of contents, and should be spelled the same there.
_TITLES = ("title", "h1", "h2", "h3", "h4", "h5", "h6", "nav", "ncx:text")
_NOT_SHOWN = ("script", "template", "rt", "rp", "textarea", "select")

_CSS_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)", re.DOTALL)
_FONT = re.compile(r"(?<![\w-])font(?:-family)?\s*:([^;]*)")
_SIMPLE_SELECTOR = re.compile(r"\w*(?:\.[\w-]+)?")


def read(archive: Archive) -> Contents:
    """Return the paragraphs of the chapters in reading order, then of the tables of contents."""
    methods = (
        attributes_of(archive, _ENCRYPTION, "enc:EncryptionMethod")
        if _ENCRYPTION in archive
        else []
    )
    if any(method.get("Algorithm") not in _FONT_SCRAMBLING for method in methods):
        raise OfficeError(f"{archive.name} is encrypted: it has a copy protection (DRM)")
    members = _members(archive)
    reader = _ChapterReader()
    for member, kind in members.items():
        if kind == "text/css":
            reader.learn_fonts(archive.read(member).decode(errors="replace"))
    for member, kind in members.items():
        if kind in _TEXT_TYPES:
            reader.read(archive, member)
    return Contents(reader.paragraphs)


def _members(archive: Archive) -> dict[str, str]:
    """Return the media type of each of the book's files, in reading order."""
    roots = attributes_of(archive, "META-INF/container.xml", "ocf:rootfile")
    roots = [root for root in roots if root.get("media-type", _PACKAGE_TYPE) == _PACKAGE_TYPE]
    paths = (archive.linked("", root.get("full-path", "")) for root in roots)
    packages = [path for path in dict.fromkeys(paths) if path]
    if not packages:
        raise damaged(archive.name, "the list of its chapters is missing")
    members = {}
    for package in packages:
        items = {item.get("id"): item for item in attributes_of(archive, package, "opf:item")}
        spine = [entry.get("idref") for entry in attributes_of(archive, package, "opf:itemref")]
        for item in filter(None, map(items.get, (*spine, *items))):
            if member := archive.linked(package, item.get("href", "")):
                members[member] = item.get("media-type", "")
    return members


class _ChapterReader(ProseReader):
    knows_html_entities = True

    def __init__(self) -> None:
        super().__init__()
        self._fonts: dict[str, Look] = {}
        """By selector, for the simplest: `p`, `.note` and `p.note`."""
        self.handlers = {
            "br": self.stands_for("\n"),
            "ins": self.seam,
            "del": self.deleted,
            "style": lambda _: self.whole_text_to(self.learn_fonts),
            **dict.fromkeys(_NOT_SHOWN, skip),
        }

    def handler(self, name: str) -> Handler | None:
        """An element is a block unless it is known to be inline. MathML and SVG are not read."""
        if name in self.handlers:
            return self.handlers[name]
        if name.startswith("ncx:") and name not in _TITLES:
            return None
        if name in ("other:math", "other:svg", "math", "svg"):
            return self.slot
        return partial(self._inline if name in (*_INLINE, *_INLINE_CODE) else self._block, name)

    def learn_fonts(self, stylesheet: str) -> None:
        """Note which font each of a stylesheet's simple rules sets."""
        for rule in _CSS_COMMENT.sub("", stylesheet).split("}"):
            selectors, _, declarations = rule.rpartition("{")
            if font := _FONT.search(declarations):
                for selector in re.split("[{;]", selectors)[-1].split(","):
                    if _SIMPLE_SELECTOR.fullmatch(selector := selector.strip()):
                        self._fonts[selector] = look_of_font(font[1])

    def _look_of(self, name: str, attributes: Attributes) -> Look:
        if name == "pre" or name in _INLINE_CODE or attributes.get("translate") == "no":
            return FIXED_LOOK
        kinds = attributes.get("class", "").split()
        # Without MathML, pandoc writes an equation as TeX or as letters in italics.
        look = FIXED_LOOK if "math" in kinds else self._fonts.get(name, PLAIN_LOOK)
        for kind in kinds:
            font = self._fonts.get(f"{name}.{kind}") or self._fonts.get(f".{kind}", PLAIN_LOOK)
            look = look.under(look_of_name(kind)).under(font)
        own_font = _FONT.search(attributes.get("style", ""))
        return look.under(look_of_font(own_font and own_font[1]))

    def _block(self, name: str, attributes: Attributes) -> Closer:
        self.finish_paragraph()
        return together(
            self.in_family("titles" if name in _TITLES else self.family),
            self.styled(self._look_of(name, attributes)),
            self.text_to(self.add_flowing, self.paragraph(attributes)),
        )

    def _inline(self, name: str, attributes: Attributes) -> Closer:
        close = self.styled(self._look_of(name, attributes))
        return self.text_to(self._add_note_call, close) if name in _NOTE_CALLS else close

    def _add_note_call(self, text: str, offset: int) -> None:
        """The number of a note is no part of the word that it follows."""
        if text.isdecimal():
            self.draft.add(text, offset, Role.FIXED)
        else:
            self.add_flowing(text, offset)
