"""A file that only its sentences show to be prose. It may hold a markup that nobody has named."""

from collections.abc import Iterable
from itertools import chain

from aigu.markup import file_names, scanner_named, sniffing
from aigu.markup.common import NOTHING, PLAIN, PLAIN_RULES, PLAIN_STARTS
from aigu.markup.scanner import (
    LINE_END,
    REST_OF_LINE,
    Mode,
    Rule,
    Scanner,
    TableScanner,
    balanced,
    keep,
    opaque,
    stop,
    until,
)

_MOST_SURVEYED = 1 << 20
_CODE_LINE = (
    r"(?: {4}|\t)[ \t]{0,80}(?![-*•] |\d{1,3}[.)] )\S"
    r"| {0,3}(?:[$%] |>>> |[{}]|\[[^\]\n]{1,99}\][ \t]{0,9}$|\.\. |[.@\\:][a-zA-Z]|#[A-Z]{3}"
    r"|[\w.\[\]-]{1,64} ?[:+]?=(?!>)|[^\n]{0,200}(?:[)\]];|\{)[ \t]{0,9}$"
    r"|[A-Z]:\\|PS[ >]|#(?:include|define|ifn?def) |(?:cd|git|ls|mkdir|rm|cp|mv|sudo|echo) "
    r"|(?:import|[a-z][\w-]{0,40}:) \S{1,99}[ \t]{0,9}$"
    rf"|{file_names.pattern('')}(?:[|\"]|!?[ \t]{{0,9}}$))"
)
_RULES = [
    Rule(r"(?:(?<=\n\n)|(?<=\n \n))~~~ ?$", stop, until("^~~~", stop)),
    Rule(r"\[\[", opaque, until(r"\]\]", limit=LINE_END)),
    *PLAIN_RULES,
    Rule(f"^(?={_CODE_LINE})[^\n]", stop, REST_OF_LINE),
    Rule(r"\]\(", opaque, until(r"\)", limit=LINE_END)),
    Rule(r"\{", opaque, balanced("{", "}")),
    Rule(r"<<?/?[^\W\d][^<>\n]{0,280}>|\[[\w-]{1,40}[=:][^\]\n]{1,200}\]", opaque),
]


class _Guess(TableScanner):
    def for_finished(self, blocks: Iterable[str]) -> Scanner:
        """The opening did not tell what the text is, but the rest may."""
        remaining, text = iter(blocks), ""
        while len(text) < _MOST_SURVEYED and (block := next(remaining, None)) is not None:
            text += block
        if markup := sniffing.markup_of(text):
            return (scanner_named(markup) or NOTHING).for_finished(chain([text], remaining))
        return super().for_finished(())


SCANNER = _Guess(Mode(keep, _RULES, PLAIN_STARTS + r"\]{~"), skimmer=PLAIN.skimmer)
