"""Walking through an XML part, and replacing letters in it without touching another byte."""

import codecs
import contextlib
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from html import unescape
from html.entities import html5
from typing import NoReturn
from xml.parsers import expat

from aigu_server.office.archive import Archive
from aigu_server.office.errors import OfficeError, damaged
from aigu_server.office.namespaces import SEPARATOR, short_name
from aigu_server.office.paragraphs import NOWHERE, Splice

Attributes = dict[str, str]
Closer = Callable[[], None]
Handler = Callable[[Attributes], Closer | None]
"""Is called as an element opens, and may return what to call as it closes."""
TextHandler = Callable[[str, int], None]
"""Takes a stretch of text, and the offset of its first byte in the part as UTF-8."""

_DEEPEST = 2000
_MOST_DIGITS = 10
_ROOT_BLOCK = 4096
_DECLARED = re.compile(rb"""<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.:-]+)""")
_ATTRIBUTE = re.compile(rb"""\s+(?:[^\s=:>]+:)?([^\s=>]+)\s*=\s*(["'])(.*?)\2""", re.DOTALL)
_TAG_NAME = re.compile(rb"<[^\s>]+")
_STRETCH = re.compile(rb"&[^;]*;|\n|[^&\n]+")
_UTF_16 = {
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    b"<\0": "utf-16-le",
    b"\0<": "utf-16-be",
}


def unread() -> None:
    """The closer of an element whose content is passed over."""


def skip(attributes: Attributes) -> Closer:
    """The handler of an element whose content is passed over."""
    return unread


def number(text: str | None, default: int) -> int:
    """Return the count that an attribute holds, or `default` if it holds none."""
    text = (text or "").strip()
    return int(text) if text.isdecimal() and len(text) < _MOST_DIGITS else default


class Reader:
    """What to do with the elements of a part, by their names in `namespaces`."""

    knows_html_entities = False
    ignores_attributes_of: tuple[str, ...] = ()
    """The commonest elements, whose attributes are not worth the time that renaming takes."""

    def __init__(self, handlers: dict[str, Handler] | None = None) -> None:
        self.handlers = handlers or {}
        self.on_text: TextHandler | None = None
        self.part = ""
        self._data = b""
        self._offset: Callable[[], int] = int

    def handler(self, name: str) -> Handler | None:
        """Return the handler of the elements of that name. It is asked for once in a part."""
        return self.handlers.get(name)

    def text_to(self, receive: TextHandler | None, then: Closer | None = None) -> Closer:
        """Send the text of the element that opens to `receive`."""
        before, self.on_text = self.on_text, receive

        def close() -> None:
            self.on_text = before
            if then:
                then()

        return close

    def whole_text_to(self, receive: Callable[[str], object]) -> Closer:
        """Send the text of the element that opens to `receive`, once it closes."""
        stretches: list[str] = []

        def close() -> None:
            receive("".join(stretches))

        return self.text_to(lambda text, _: stretches.append(text), close)

    def attribute_to(self, local_name: bytes, receive: TextHandler) -> None:
        """Send the value of an attribute of the element that opens to `receive`."""
        found = _TAG_NAME.match(self._data, self._offset())
        while found := found and _ATTRIBUTE.match(self._data, found.end()):
            if found[1] == local_name:
                for stretch in _STRETCH.finditer(self._data, *found.span(3)):
                    receive(unescape(stretch[0].decode()) or "\ufffc", stretch.start())
                return

    def read(self, archive: Archive, part: str) -> None:
        """Walk through a part."""
        self.part = part
        data, encoding = _as_utf8(archive, part)
        with _parser(archive, part, "utf-8") as parser:
            self._data, self._offset = data, lambda: parser.CurrentByteIndex
            _connect(self, parser, is_unicode=encoding.startswith("utf"))
            parser.Parse(data, True)
        self._data, self._offset = b"", int


class _TooDeepError(Exception):
    pass


def _connect(reader: Reader, parser: expat.XMLParserType, *, is_unicode: bool) -> None:
    @cache
    def handler_of(name: str) -> tuple[Handler | None, bool]:
        name = short_name(name)
        return reader.handler(name), name not in reader.ignores_attributes_of

    closers: list[Closer | None] = []
    is_writable = True

    def start(name: str, attributes: Attributes) -> None:
        if len(closers) > _DEEPEST:
            raise _TooDeepError
        closer = None
        handler, reads_attributes = handler_of(name)
        if handler:
            if attributes and reads_attributes:
                attributes = {short_name(key): value for key, value in attributes.items()}
            closer = handler(attributes)
            if closer is unread:
                listen(start_unread, end_unread, None)
        closers.append(closer)

    def end(name: str) -> None:
        if closer := closers.pop():
            closer()

    def text(content: str) -> None:
        if reader.on_text:
            reader.on_text(content, parser.CurrentByteIndex if is_writable else NOWHERE)

    def start_unread(name: str, attributes: Attributes) -> None:
        if len(closers) > _DEEPEST:
            raise _TooDeepError
        closers.append(None)

    def end_unread(name: str) -> None:
        if closers.pop():
            listen(start, end, text)

    def listen(
        on_start: Callable[[str, Attributes], None],
        on_end: Callable[[str], None],
        on_text: Callable[[str], None] | None,
    ) -> None:
        parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
        parser.CharacterDataHandler = on_text

    def entity(name: str, is_parameter: bool) -> None:
        if parser.CharacterDataHandler and not is_parameter:
            text(html5.get(f"{name};", "\ufffc"))

    def allow_writing(allowed: bool) -> None:
        nonlocal is_writable
        is_writable = allowed

    listen(start, end, text)
    parser.SkippedEntityHandler = entity
    if reader.knows_html_entities:
        # Nothing is fetched: this only makes an undeclared entity no error.
        parser.UseForeignDTD(True)
        parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_NEVER)
    if not is_unicode:
        # A letter that the encoding lacks is written as a reference, which CDATA cannot hold.
        parser.StartCdataSectionHandler = lambda: allow_writing(False)
        parser.EndCdataSectionHandler = lambda: allow_writing(True)


@contextlib.contextmanager
def _parser(archive: Archive, part: str, encoding: str | None) -> Iterator[expat.XMLParserType]:
    def refuse_entity(*declaration: object) -> NoReturn:
        raise OfficeError(
            f"{archive.name} is refused: {part!r} declares an XML entity, and none is expanded"
        )

    parser = expat.ParserCreate(encoding, SEPARATOR)
    parser.specified_attributes = True
    parser.EntityDeclHandler = refuse_entity
    try:
        yield parser
    except expat.ExpatError as error:
        raise damaged(archive.name, f"{part!r} is not valid XML ({error})") from error
    except _TooDeepError as error:
        raise damaged(archive.name, f"the elements of {part!r} are nested too deeply") from error


def root_of(archive: Archive, part: str) -> str:
    """Return the name of a part's outermost element, or "" if the part is empty."""
    names: list[str] = []
    head = next(archive.blocks(part, _ROOT_BLOCK), b"")
    # Only names matter here, and any single-byte encoding reads them well enough.
    with _parser(archive, part, "utf-16" if head[:2] in _UTF_16 else "iso-8859-1") as parser:
        parser.StartElementHandler = lambda name, _: names.append(name)
        try:
            parser.Parse(head.removeprefix(codecs.BOM_UTF8))
            if not names and len(head) == _ROOT_BLOCK:
                parser.Parse(archive.read(part)[_ROOT_BLOCK:])
        except expat.ExpatError:
            if not names:
                raise
    return short_name(names[0]) if names else ""


def attributes_of(archive: Archive, part: str, element: str) -> list[Attributes]:
    """Return the attributes of each element of that name in a part."""
    found: list[Attributes] = []
    Reader({element: found.append}).read(archive, part)
    return found


def spliced(archive: Archive, part: str, splices: Iterable[Splice]) -> bytes:
    """Return the bytes of a part, with some of its characters replaced."""
    data, encoding = _as_utf8(archive, part)
    result, done = bytearray(), 0
    for offset, old, new in sorted(splices):
        result += data[done:offset]
        result += new.encode()
        if data.startswith(literal := old.encode(), offset):
            done = offset + len(literal)
        elif data.startswith(b"&", offset):
            done = data.index(b";", offset) + 1
        else:
            raise OfficeError(f"{archive.name} is left as it is: {part!r} cannot be edited safely")
    result += data[done:]
    if encoding == "utf-8":
        return bytes(result)
    return result.decode().encode(encoding, "xmlcharrefreplace")


def _as_utf8(archive: Archive, part: str) -> tuple[bytes, str]:
    """Return a part in UTF-8, and the encoding that gives its own bytes back."""
    data = archive.read(part)
    declared = _DECLARED.match(data)
    try:
        name = _UTF_16.get(data[:2]) or (declared[1].decode() if declared else "utf-8")
        encoding = codecs.lookup(name).name
        # Some programs declare UTF-16 and write UTF-8.
        if encoding == "utf-8" or (declared and encoding.startswith("utf")):
            return data, "utf-8"
        text = data.decode(encoding)
        if text.encode(encoding) == data:
            return text.encode(), encoding
    except (LookupError, UnicodeError):
        pass
    raise damaged(archive.name, f"{part!r} is not in the encoding that it declares")
