"""Reading the text of an RTF file, with the place of each letter in its bytes."""

import codecs
import re
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

from aigu.text.tokens import OPAQUE
from aigu_server.office.styles import look_of_font, look_of_name

PARAGRAPH = "\n\n"

_TOKEN = re.compile(
    rb"\\(?P<word>[a-zA-Z]+)(?P<number>-?\d{1,10})?(?P<space> )?|\\'(?P<hex>[0-9a-fA-F]{2})"
    rb"|\\(?P<sign>.)|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.DOTALL,
)
_CHARACTERS = {
    **dict.fromkeys(["par", "sect", "page", "column", "\n", "\r"], PARAGRAPH),
    **dict.fromkeys(["cell", "row", "nestcell", "nestrow"], PARAGRAPH),
    **dict.fromkeys(["emspace", "enspace", "qmspace", "chftn", "chatn"], " "),
    **dict.fromkeys(["chpgn", "chdate", "chdpl", "chdpa", "chtime", "sectnum"], OPAQUE),
    **{"line": "\n", "tab": "\t", "~": "\xa0", "_": "\u2011", "bullet": "•"},
    **{"emdash": "—", "endash": "–", "lquote": "‘", "rquote": "’"},
    **{"ldblquote": "“", "rdblquote": "”"},
}
# Groups whose text stands apart from the sentence that they interrupt.
_STORIES = {
    *("footnote", "annotation", "shptxt", "shprslt", "dptxbxtext"),
    *(place + page for place in ("header", "footer") for page in ("", "l", "r", "f")),
}
# Groups that hold no text of their own, but may hold a story.
_FRAMES = {"shp", "shpinst", "shpgrp", "do"}
# Groups that are never prose. Later ones say so themselves, with a star.
_DATA = {
    *("colortbl", "info", "filetbl", "revtbl", "listtable", "listoverridetable", "template"),
    *("listtext", "pntext", "pntxta", "pntxtb", "pn", "xe", "tc", "tcn", "txe", "rxe", "upr"),
    *("bkmkstart", "bkmkend", "sp", "nonshppict", "nonesttables", "private", "generator"),
    *("atnid", "atnauthor", "formfield", "datafield", "objdata", "userprops", "docvar"),
}
_OBJECTS = {"pict", "object", "mmath", "moMath", "moMathPara", "NeXTGraphic"}
_TABLES = {"fonttbl", "stylesheet", "fldinst"}
_DOCUMENT_PAGES = {"ansi": 1252, "mac": 10000, "pc": 437, "pca": 850}
_LONGEST_NAME = 100
_SYMBOLS = 42
_FONT_PAGES = {
    **{0: 1252, 2: _SYMBOLS, 77: 10000, 128: 932, 129: 949, 130: 1361, 134: 936, 136: 950},
    **{161: 1253, 162: 1254, 163: 1258, 177: 1255, 178: 1256, 186: 1257, 204: 1251, 222: 874},
    **{238: 1250, 254: 437, 255: 850},
}


class Run(NamedTuple):
    """Text at `start:end` of the file: plain ASCII, a byte a character, or else one character."""

    text: str
    start: int = 0
    end: int = 0
    encodings: tuple[str, ...] = ()
    """Those in which one reader or another would take a byte here."""
    fallbacks: int = 1
    """How many characters follow a Unicode escape here, for readers that do not know it."""
    needs_space: bool = False
    """Whether it directly follows a control word, which a plain letter would lengthen."""
    is_monospace: bool = False


def hidden(text: str) -> Run:
    """Return a run that holds the place of `text` in its sentence, and is no prose."""
    return Run(re.sub(r"\S", OPAQUE, text))


@dataclass
class _Group:
    """What holds until the closing brace."""

    story: list[Run]
    place: str = "text"
    """Or "frame", "data", or one of `_TABLES`."""
    instruction: list[str] = field(default_factory=list)
    """That of the field that it is in."""
    is_computed: bool = False
    is_deleted: bool = False
    is_hidden: bool = False
    fallbacks: int = 1
    font: int | None = None
    accents_font: int | None = None
    paragraph_style: int = 0
    character_style: int | None = None


@cache
def _encoding(page: int) -> str:
    try:
        return codecs.lookup("mac-roman" if page == 10000 else f"cp{page}").name
    except LookupError:
        return "ascii"


class _Reader:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self.stories: list[list[Run]] = [[]]
        self._group = _Group(self.stories[0])
        self._outer: list[_Group] = []
        self._page, self._default_font = 1252, 0
        self._font_pages: dict[int | None, int] = {}
        self._font_names: dict[int | None, str] = {}
        self._style_names: dict[tuple[str, int | None], str] = {}
        self._is_starred = False
        self._last_word = ""
        self._bare_word_end = -1
        self._lead: tuple[int, bytes] | None = None
        """The first bytes of a character that takes several, and where they start."""

    def read(self) -> None:
        at = self._data.index(b"{")
        while token := _TOKEN.search(self._data, at):
            at = token.end()
            if token["word"]:
                at = self._control_word(token)
            elif token["text"]:
                self._text(token["text"], token.start())
            elif token["hex"]:
                self._byte(int(token["hex"], 16), *token.span())
            elif token["sign"]:
                self._sign(token["sign"].decode("latin-1"), *token.span())
            elif token["brace"] == b"{":
                self._outer.append(self._group)
                self._group = replace(self._group)
            elif len(self._outer) > 1:
                self._group, self._is_starred = self._outer.pop(), False
            else:
                return

    def _control_word(self, token: re.Match[bytes]) -> int:
        """Obey a control word, and return where to read on."""
        word, number = token["word"].decode(), int(token["number"] or 1)
        end = token.end()
        if word == "bin":
            return end + max(number, 0) if token["number"] else end
        if word == "u" and token["number"]:
            end = self._past_fallbacks(end)
            self._add(chr(number % 0x10000), token.start(), end)
        elif self._group.place != "data":
            self._enter(word)
            self._set(word, number)
            if word in _CHARACTERS:
                self._add(_CHARACTERS[word])
        self._is_starred, self._last_word = False, word
        if end == token.end() and not token["space"]:
            self._bare_word_end = end
        return end

    def _past_fallbacks(self, at: int) -> int:
        for _ in range(self._group.fallbacks):
            token = _TOKEN.search(self._data, at)
            if not token or token["brace"] or token["word"] == b"bin":
                break
            at = token.start() + 1 if token["text"] else token.end()
        return at

    def _enter(self, word: str) -> None:
        """Follow a word that says what its group holds."""
        group = self._group
        if word in _TABLES:
            group.place = word
        elif word in _OBJECTS:
            self._add(f" {OPAQUE} ")
            group.place = "data"
        elif word in _DATA:
            group.place = "data"
        elif group.place in _TABLES:
            # In the list of styles, a star only marks a kind of style.
            if self._is_starred and word not in ("cs", "ds", "ts"):
                group.place = "data"
        elif word in _STORIES:
            group.place, group.story = "text", []
            self.stories.append(group.story)
        elif word in _FRAMES:
            group.place = "frame"
        elif word == "field":
            group.instruction = []
        elif word == "fldrslt":
            # The text of a link is the writer's. Any other result is computed again.
            is_link = "".join(group.instruction).lstrip().upper().startswith("HYPERLINK")
            group.is_computed = group.is_computed or not is_link
        elif self._is_starred:
            group.place = "data"

    def _set(self, word: str, number: int) -> None:
        """Follow a word that bears on how the text is spelt, or on whether it is prose."""
        group = self._group
        match word:
            case "f":
                group.font = number
            case "af" if self._last_word == "hich":
                group.accents_font = number
            case "plain":
                group.font = group.accents_font = group.character_style = None
                group.is_deleted = group.is_hidden = False
            case "pard":
                group.paragraph_style = 0
            case "s":
                group.paragraph_style = number
            case "cs" | "ds" | "ts" if word == "cs" or group.place == "stylesheet":
                group.character_style = number
            case "deleted":
                group.is_deleted = bool(number)
            case "v":
                group.is_hidden = bool(number)
            case "uc":
                group.fallbacks = min(max(number, 0), 8)
            case "deff":
                self._default_font = number
            case "fcharset" if number in _FONT_PAGES:
                self._font_pages[group.font] = _FONT_PAGES[number]
            case "cpg" if group.place == "fonttbl":
                self._font_pages[group.font] = number
            case "ansicpg" if number:
                self._page = number
            case "ansi" | "mac" | "pc" | "pca":
                self._page = _DOCUMENT_PAGES[word]

    def _sign(self, sign: str, start: int, end: int) -> None:
        if sign == "*":
            self._is_starred = True
        elif sign in "\\{}":
            self._byte(ord(sign), start, end)
        elif sign in _CHARACTERS:
            self._add(_CHARACTERS[sign])

    def _text(self, data: bytes, start: int) -> None:
        if self._group.place in ("data", "frame"):
            return
        if data.isascii() and not self._lead:
            self._add(data.decode(), start, start + len(data))
        elif not self._lead and (text := data.decode(errors="ignore")).encode() == data:
            # Some programs write UTF-8, whatever code page they declare.
            for character in text:
                self._add(character, start, start := start + len(character.encode()))
        else:
            for at, byte in enumerate(data, start):
                self._byte(byte, at, at + 1)

    def _byte(self, byte: int, start: int, end: int) -> None:
        start, data = self._lead or (start, b"")
        data += bytes([byte])
        text = codecs.getincrementaldecoder(_encoding(self._font_page()))("replace").decode(data)
        self._lead = None if text else (start, data)
        if text:
            self._add(text if len(text) == 1 and text != "\ufffd" else OPAQUE, start, end)

    def _font(self) -> int:
        return self._default_font if self._group.font is None else self._group.font

    def _font_page(self) -> int:
        return self._font_pages.get(self._font(), self._page)

    def _add(self, text: str, start: int = 0, end: int = 0) -> None:
        group = self._group
        if group.place == "fldinst":
            group.instruction.append(text)
        elif group.place == "fonttbl":
            self._font_names[group.font] = (self._font_names.get(group.font, "") + text)[
                :_LONGEST_NAME
            ]
        elif group.place == "stylesheet":
            is_for_letters = group.character_style is not None
            style = (
                ("cs", group.character_style) if is_for_letters else ("s", group.paragraph_style)
            )
            self._style_names[style] = (self._style_names.get(style, "") + text)[:_LONGEST_NAME]
        elif group.place != "text" or (text != PARAGRAPH and (group.is_deleted or group.is_hidden)):
            return
        elif not end:
            group.story.append(Run(text))
        elif group.is_computed or self._font_page() == _SYMBOLS or self._is_code():
            group.story.append(hidden(text))
        else:
            page = self._font_page()
            encodings = _encodings(page, self._page, self._font_pages.get(group.accents_font, page))
            needs_space = start == self._bare_word_end
            is_monospace = bool(look_of_font(self._font_names.get(self._font())).is_monospace)
            group.story.append(
                Run(text, start, end, encodings, group.fallbacks, needs_space, is_monospace)
            )

    def _is_code(self) -> bool:
        styles = ("s", self._group.paragraph_style), ("cs", self._group.character_style)
        return any(look_of_name(self._style_names.get(style, "")).is_fixed for style in styles)


@cache
def _encodings(*pages: int) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(_encoding, pages)))


def read_runs(data: bytes) -> list[Run]:
    """Return the body's text, and then that of each note, header and text box."""
    reader = _Reader(data)
    reader.read()
    return [run for story in reader.stories for run in (*story, Run(PARAGRAPH))]
