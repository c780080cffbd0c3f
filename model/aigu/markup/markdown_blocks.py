"""Markdown's blocks, a line at a time, as CommonMark nests them."""

import re
from enum import Enum, auto
from typing import NamedTuple

from aigu.markup import front_matter, grids, links
from aigu.markup.common import OFF, ON
from aigu.markup.html import CODE_BLOCKS
from aigu.markup.lines import Line
from aigu.markup.markdown_inline import (
    DESTINATION,
    FIELD,
    LABEL,
    OPTIONS,
    ROW,
    TEXT,
    TITLE,
)
from aigu.markup.scanner import AHEAD, HIDDEN, REACH, Mode, blank, stop
from aigu.markup.skimming import Stretch


class Leaf(Enum):
    """What the last line was."""

    START = auto()
    """There is none."""
    CLOSED = auto()
    EMPTY_ITEM = auto()
    PARAGRAPH = auto()
    HTML = auto()
    """Tags and their text, up to a blank line or a closer."""
    FENCE = auto()
    RAW = auto()
    """Not prose, up to a closer anywhere in a line."""
    SWITCHED_OFF = auto()
    FRONT_MATTER = auto()
    DEFINITION = auto()


class Blocks(NamedTuple):
    """What is open between two lines."""

    containers: tuple[int, ...] = ()
    """From the outermost: 0 for a quotation, and for an item the indent of its text."""
    leaf: Leaf = Leaf.CLOSED
    closer: str = ""
    lines_left: int = 0
    names: str | None = None
    """See `front_matter.Setting`."""
    is_in_drawing: bool = False
    """Whether the last line belongs to a table that is drawn with characters."""


_CODE_INDENT = 4
_BLANK_LINE = "^ *$"
_QUOTE = re.compile(r" {0,3}> ?")
_ITEM = re.compile(r" *(?:[-*+]|(\d{1,9})[.)])(?: {1,4}(?! )(?=.)|(?= |$))")
_CHECKBOX = re.compile(r"\[[ xX]\](?= )")
_FOOTNOTE = re.compile(r" *\[\^[^\]\s]+\]: ?")
_ADMONITION = re.compile(r"(?:!!!|\?\?\?\+?) [\w -]*|===[!+]* (?=\")")
_RULER = re.compile(r" *([-*_])(?: *\1){2,} *$")
_UNDERLINE = re.compile(r"(?:=+|-+) *$")
_UNDERLINED = re.compile(r"((?:[ \t]*\S.*\n){1,4}?)[ \t>]*(?:=+|-+) *$", re.MULTILINE)
_HEADING = re.compile(r"#{1,6}(?: |$)")
_FENCE = re.compile(r"`{3,}(?!.*`)|~{3,}")
_DIV = re.compile(r":{3,} *(?:[\w-]*\[|[\w-]+ (?=[^\W\d]))?")
# A grid's border, or the dashes under a table's header, on this line or the next.
_DRAWING = re.compile(rf"[ >]*{grids.BORDER}|(?:.*\n)?[ >]*-{{3,}} +-{{3}}")
_GAP = r"[ \t]*(?:\n[ \t>]*)?"
_DEFINITION = re.compile(
    rf"[^\[\n]*\[(?!\^){LABEL}\]:{_GAP}{DESTINATION}(?:(?=\s){_GAP}{TITLE})?[ \t]*$", re.MULTILINE
)
_MODULE = re.compile(
    r"import (?:[\w{*].* from )?[\"']|import \{|export (?:const|default|function|let|\{)"
)
_SWITCH = re.compile(rf"<!-- *{OFF}")
_BLOCK_TAGS = (
    "address|article|aside|base|basefont|blockquote|body|caption|center|col|colgroup|dd|details"
    "|dialog|dir|div|dl|dt|fieldset|figcaption|figure|footer|form|frame|frameset|h[1-6]|head|header"
    "|hr|html|iframe|legend|li|link|main|menu|menuitem|nav|noframes|ol|optgroup|option|p|param"
    "|search|section|summary|table|tbody|td|tfoot|th|thead|title|tr|track|ul"
)
_BLOCK_TAG = re.compile(rf"</?(?:{_BLOCK_TAGS})(?: |/?>|$)", re.IGNORECASE)
_ATTRIBUTE = r""" +[A-Za-z_:][\w.:-]*(?: *= *(?:[^ "'=<>`]+|'[^']*'|"[^"]*"))?"""
_LONE_TAG = re.compile(rf"<(?:[A-Za-z][\w-]*(?:{_ATTRIBUTE})* */?|/[A-Za-z][\w-]* *)> *$")
_CODE_SHORTCODES = r"highlight|code[\w-]*|mermaid|goat|katex|math|plantuml|graphviz|chart|terminal"

_ELEMENT = Stretch(
    "<",
    rf"<(?<![^\s>]<)((?i:{CODE_BLOCKS}|textarea|math))(?=[\s>]|$)(?![^<>]*/>)",
    lambda match: "(?i)</(?:script|style|pre|textarea)>|</" + match[1] + ">",
)
RAW_STRETCHES = [
    _ELEMENT,
    Stretch(
        "{{", rf"\{{\{{[<%] *({_CODE_SHORTCODES})\b(?![^}}]*/[>%])", lambda m: f"[<%] */ *{m[1]}"
    ),
    Stretch("{%", r"\{%-? *(highlight|code\w*|mermaid)\b", lambda match: f"%-? *end{match[1]}"),
]
"""What is not prose, from a line that opens with it to its closer."""
_RAW = [
    (re.compile(opener), closer)
    for _, opener, closer in [
        *RAW_STRETCHES,
        Stretch("", r"<\?", lambda _: r"\?>"),
        Stretch("", r"<!\[CDATA\[", lambda _: r"\]\]>"),
        Stretch("", "<![A-Za-z]", lambda _: ">"),
        Stretch("", r"\$\$ *$", lambda _: r"\$\$|^ *$"),
        Stretch("", r"\\begin\{([A-Za-z]+)", lambda match: rf"\\end\{{{match[1]}|^ *$"),
    ]
]


class LineReading:
    """Decides what one line is. Columns count a tab as CommonMark does."""

    def __init__(self, text: str, start: int, facts: frozenset[str] | None, is_mdx: bool) -> None:
        self._text, self._start, self._facts, self._is_mdx = text, start, facts, is_mdx
        self._written = text[start : start + AHEAD].partition("\n")[0]
        self._line = self._written.expandtabs(_CODE_INDENT)
        self._column = 0
        self._containers: tuple[int, ...] = ()
        self._opens_item = False

    def after(self, blocks: Blocks) -> Line:
        """Return what the line is, with `blocks` open before it."""
        if blocks.leaf is Leaf.START and (opener := front_matter.OPENER.match(self._ahead())):
            if opener[0].strip("\ufeff"):
                return Line(Blocks(leaf=Leaf.FRONT_MATTER), HIDDEN)
            return self._setting(Blocks(leaf=Leaf.FRONT_MATTER, closer=r"^\}|^\ufeff?\{.*\} *$"))
        if blocks.leaf is Leaf.FRONT_MATTER:
            return self._setting(blocks)
        line = self._in_body(
            blocks._replace(is_in_drawing=False) if blocks.is_in_drawing else blocks
        )
        goes_on = blocks.is_in_drawing and self._line.strip(" >")
        if not (goes_on or _DRAWING.match(self._text, self._start, self._start + REACH)):
            return line
        assert isinstance(line.blocks, Blocks)
        after = line.blocks._replace(is_in_drawing=True)
        if line.mode is TEXT or (line.mode is None and after.leaf is Leaf.PARAGRAPH):
            return Line(after, ROW, stop(line.prefix))
        return line._replace(blocks=after)

    def _setting(self, blocks: Blocks) -> Line:
        is_last = re.match(blocks.closer or front_matter.CLOSER, self._line)
        if is_last and not self._line.startswith("{"):
            return Line(Blocks(), HIDDEN)
        mode, prefix, names = front_matter.read(self._written, blocks.names)
        after = Blocks() if is_last else blocks._replace(names=names)
        return Line(after, mode, stop(prefix), is_alone=bool(prefix))

    def _in_body(self, blocks: Blocks) -> Line:
        self._follow(blocks)
        is_inside = self._containers == blocks.containers
        if line := self._going_on(blocks, is_inside):
            return line
        in_paragraph = blocks.leaf is Leaf.PARAGRAPH
        if self._open_containers(interrupts=in_paragraph and is_inside):
            in_paragraph = False
        if line := self._opening(in_paragraph, is_inside):
            return line
        if "::" in self._line and (field := FIELD.match(self._line + "\n", self._column)):
            self._column = field.end()
            containers = blocks.containers if in_paragraph else self._containers
            return Line(Blocks(containers, Leaf.PARAGRAPH), TEXT, stop(self._prefix()))
        if in_paragraph:
            return Line(blocks, None, blank(self._prefix()))
        underlined = _UNDERLINED.match(self._ahead(), len(self._prefix())) if self._facts else None
        if underlined and self._is_target(underlined[1]):
            return self._block(HIDDEN, Leaf.PARAGRAPH)
        return self._block(TEXT, Leaf.PARAGRAPH)

    def _ahead(self) -> str:
        return self._text[self._start : self._start + REACH]

    def _rest(self) -> str:
        return self._line[self._column :]

    def _prefix(self) -> str:
        """Return the line as written, up to the column reached."""
        length = min(self._column, len(self._written))
        while len(self._written[:length].expandtabs(_CODE_INDENT)) > self._column:
            length -= 1
        return self._written[:length]

    def _block(self, mode: Mode, leaf: Leaf = Leaf.CLOSED, closer: str = "") -> Line:
        blocks = Blocks(self._containers, leaf, closer)
        return Line(blocks, mode, stop(self._prefix()), is_alone=leaf is Leaf.CLOSED)

    def _is_target(self, title: str) -> bool:
        return links.is_target(re.sub(r"\]\([^()]*\)|<[^<>]*>|&\w+;", "", title), self._facts)

    def _follow(self, blocks: Blocks) -> None:
        """Pass the marks and indents of the containers that go on."""
        for depth, indent in enumerate(blocks.containers, 1):
            if not indent:
                if not (quote := _QUOTE.match(self._line, self._column)):
                    break
                self._column = quote.end()
            elif not self._rest().strip():
                if blocks.leaf is Leaf.EMPTY_ITEM and depth == len(blocks.containers):
                    break
            elif self._line.startswith(" " * indent, self._column):
                self._column += indent
            else:
                break
            self._containers += (indent,)

    def _going_on(self, blocks: Blocks, is_inside: bool) -> Line | None:
        """Return the line if it belongs to a block that nothing can interrupt."""
        _, leaf, closer, lines_left, *_ = blocks
        closed, rest = Blocks(blocks.containers), self._rest()
        if leaf is Leaf.DEFINITION:
            more = blocks._replace(lines_left=lines_left - 1)
            return Line(more if lines_left > 1 else closed, HIDDEN)
        if not closer or not (is_inside or leaf is Leaf.SWITCHED_OFF):
            return None
        if leaf is not Leaf.FENCE and self._closed_out_of_sight(closer):
            return None
        is_end = re.search(closer, rest)
        if leaf is not Leaf.HTML:
            return Line(closed if is_end else blocks, HIDDEN)
        element = re.search(_ELEMENT.opener, rest)
        if element and not re.search(_ELEMENT.closer(element), rest):
            return self._block(TEXT, Leaf.RAW, _ELEMENT.closer(element))
        return Line(closed if is_end else blocks, None, blank(self._prefix()))

    def _closed_out_of_sight(self, closer: str) -> bool:
        """Tell whether the line before was too long to read whole, and ended with the closer."""
        before = self._text[max(self._start - AHEAD - 1, 0) : self._start - 1]
        return "\n" not in before and len(before) == AHEAD and bool(re.search(closer, before))

    def _open_containers(self, *, interrupts: bool) -> bool:
        known = len(self._containers)
        while not self._is_code() and not _RULER.match(self._line, self._column):
            if quote := _QUOTE.match(self._line, self._column):
                self._column, indent = quote.end(), 0
            elif note := _FOOTNOTE.match(self._line, self._column):
                self._column, indent = note.end(), _CODE_INDENT
            elif item := _ITEM.match(self._line, self._column):
                is_empty = not self._line[item.end() :].strip()
                if interrupts and (is_empty or int(item[1] or 1) != 1):
                    break
                indent = len(item[0]) + (not item[0].endswith(" "))
                self._column += indent
            else:
                break
            self._containers += (indent,)
            self._opens_item, interrupts = indent > 0, False
        return len(self._containers) > known

    def _is_code(self) -> bool:
        return not self._is_mdx and self._line.startswith(" " * _CODE_INDENT, self._column)

    def _opening(self, in_paragraph: bool, is_inside: bool) -> Line | None:
        """Return the line if it opens anything but a paragraph."""
        rest = self._rest().lstrip(" ")
        if not rest:
            blocks = Blocks(self._containers, Leaf.EMPTY_ITEM if self._opens_item else Leaf.CLOSED)
            is_being_typed = self._start + len(self._written) == len(self._text)
            return Line(blocks, TEXT if is_being_typed else HIDDEN, blank(self._prefix()))
        if self._is_code():
            return None if in_paragraph else self._block(HIDDEN)
        self._column = len(self._line) - len(rest)
        if rest[0].isalpha():
            if in_paragraph or not _MODULE.match(rest):
                return None
            goes_on = rest.rstrip().endswith(tuple("{(["))
            return self._block(HIDDEN, Leaf.RAW, r"^[})\]]" if goes_on else _BLANK_LINE)
        if _RULER.match(rest) or (in_paragraph and is_inside and _UNDERLINE.match(rest)):
            return self._block(HIDDEN)
        return self._raw(rest) or self._titled(rest) or self._bracketed(rest, in_paragraph)

    def _raw(self, rest: str) -> Line | None:
        if fence := _FENCE.match(rest):
            indent = " *" if self._is_mdx else " {0,3}"
            return self._block(HIDDEN, Leaf.FENCE, f"^{indent}{fence[0]}+ *$")
        if _SWITCH.match(rest) and not re.search(ON, rest):
            return self._block(HIDDEN, Leaf.SWITCHED_OFF, ON)
        for opener, closer in _RAW if rest[0] in "<{$\\" else ():
            if match := opener.match(rest):
                if not re.search(closer(match), rest[match.end() :] + "."):
                    return self._block(HIDDEN, Leaf.RAW, closer(match))
                return self._block(TEXT if rest[0] == "<" else HIDDEN)
        return None

    def _titled(self, rest: str) -> Line | None:
        """A heading, an admonition or a row: its text is one line."""
        if heading := _HEADING.match(rest):
            self._column += heading.end()
            return self._block(HIDDEN if self._is_target(self._rest()) else TEXT)
        if admonition := _ADMONITION.match(rest):
            self._column += admonition.end()
            self._containers += (_CODE_INDENT,)
            return self._block(TEXT)
        if div := _DIV.match(rest):
            self._column += div.end()
            has_title = div[0].rstrip(": ") != ""
            return self._block(TEXT if has_title else OPTIONS)
        return self._block(TEXT) if rest[0] == "|" else None

    def _bracketed(self, rest: str, in_paragraph: bool) -> Line | None:
        if rest.startswith("<!--"):
            return self._block(TEXT) if "-->" in rest else self._block(TEXT, Leaf.HTML, "-->")
        is_html = _BLOCK_TAG.match(rest) or (not in_paragraph and _LONE_TAG.match(rest))
        if is_html and not self._is_mdx:
            opened = self._block(TEXT, Leaf.HTML, _BLANK_LINE)
            going_on = self._going_on(Blocks(self._containers, Leaf.HTML, _BLANK_LINE), True)
            return going_on if going_on and going_on.mode else opened
        if self._opens_item and (box := _CHECKBOX.match(rest)):
            self._column += box.end()
        elif rest[0] == "[" and not in_paragraph and (found := _DEFINITION.match(self._ahead())):
            lines_left = found[0].count("\n")
            leaf = Leaf.DEFINITION if lines_left else Leaf.CLOSED
            if not re.search(r"\n[ \t>]*\n", found[0]):
                return Line(Blocks(self._containers, leaf, "", lines_left), HIDDEN)
        return None
