"""BibTeX, where only comments are prose: a field's value is another program's input."""

from aigu.markup.common import switch
from aigu.markup.scanner import (
    LINE_END,
    Mode,
    Rule,
    TableScanner,
    balanced,
    blank,
    keep,
    stop,
    until,
)

# An entry that was commented out is still an entry.
_COMMENT = Rule(r"%(?![^\n]{0,200}[=@{}])", blank, until(LINE_END, keep))
_ENTRY = Rule(r"\{", stop, balanced("{", "}", blank, r"(?=\n@)"))
SCANNER = TableScanner(
    Mode(blank, [switch("%{1,9}"), _COMMENT, Rule("%", stop, until(LINE_END, blank)), _ENTRY], "%{")
)
