"""CSV and its kin, where a cell of several words is prose and any other is a datum."""

import re
from functools import cache

from aigu.markup.scanner import Mode, Rule, TableScanner, blank, keep, stop, until

_DELIMITERS = "\t;,|"
_QUOTED = re.compile(r'"[^"]*"')


def scanner_of(opening: str) -> TableScanner:
    """Return the scanner for the delimiter that a table's first rows agree on."""
    rows = _QUOTED.sub("", opening).splitlines()[:20] or [""]

    def steadiness(delimiter: str) -> tuple[int, int]:
        counts = [row.count(delimiter) for row in rows]
        return max((counts.count(count) for count in counts if count), default=0), bool(counts[0])

    delimiter = max(_DELIMITERS, key=steadiness)
    return scanner_with(delimiter if steadiness(delimiter)[0] else ",")


@cache
def scanner_with(delimiter: str) -> TableScanner:
    """Return the scanner for one delimiter."""
    edge = re.escape(delimiter) + r"\n"
    opens = rf"(?<![^{edge}\ufeff])"

    def words(ends: str) -> str:
        return rf"(?=[^{ends}{{<=]{{0,200}}?[^\W\d][,:;.!?]? +[^\W\d])"

    quoted = Mode(keep, [Rule('""', keep), Rule('"', stop, leave=True)])
    datum = Mode(blank, [Rule('""', blank), Rule('"', stop, leave=True)])
    cell = Rule("", stop, Mode(keep, [Rule(f"[{edge}]", stop, leave=True)]))
    rules = [
        Rule(opens + ' ?"' + words('"'), stop, quoted),
        Rule(opens + ' ?"', stop, datum),
        cell._replace(pattern=opens + words(edge)),
        Rule(f"[^{edge}\\ufeff]", stop, until(f"[{edge}]", stop)),
    ]
    return TableScanner(Mode(blank, rules))
