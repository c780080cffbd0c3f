"""Tables in a text. Where one is drawn with characters, a ligature would move its columns."""

from collections.abc import Sequence

from aigu.markup.scanner import PARAGRAPH_END, Mode, Rule, opaque, stop
from aigu.text.tokens import BREAK, FIXED


def lone_letter(ends: str) -> str:
    """Return the pattern of a cell that holds one letter, which is a name and not "à".

    It may have its accent already: while it was being typed, more words could have followed.
    """
    return rf"(?:[ \t*_/(']{{0,80}}[aAoOàÀôÔ][ \t*_/).']{{0,80}}(?={ends}))"


BORDER = r"\+[-=:]{2}[-=:+]{0,280}"
CELL = Rule(r"\|" + lone_letter(r"[|\n]") + "?", stop)
"""The bar between two cells, in any table."""
_BOX_CORNERS, _BOX_BARS = "┌╔┏╭╒", "│║┃"
_BOX_CELL = Rule(f"[{_BOX_BARS}]" + lone_letter(f"[{_BOX_BARS}]") + "?", stop)
FIRST_CELL = Rule("^" + lone_letter(r"\|"), stop)
"""Where rows need not open with a bar."""


def fixed(text: str) -> str:
    """Prose whose words must keep their length."""
    return text.replace(" ", FIXED)


def rows(inline: Sequence[Rule], first: Sequence[Rule] = ()) -> Mode:
    """Return the mode for the rows of a table with bars. The rules `first` outrank those."""
    bars = "|" + _BOX_BARS
    # With no blank in it, a cell could not be shown as fixed.
    full = Rule(
        rf"(?<=[{bars}])[^\s{bars}]{{0,99}}(?i:[oa]e)[^\s{bars}]{{0,99}}(?=[{bars}]|\Z)", opaque
    )
    return Mode(fixed, [*first, Rule(BORDER, stop), CELL, _BOX_CELL, full, *inline])


def grid(inline: Sequence[Rule], first: Sequence[Rule] = ()) -> Rule:
    """Return the rule for a table that opens with +---+ or ┌───┐, and lasts up to a blank line."""
    ended = rows(inline, [Rule(PARAGRAPH_END, stop, leave=True), *first])
    top = rf"(?:\+-(?=\+-))?{BORDER}(?<=\+)|[{_BOX_CORNERS}][─-╿]{{2,280}}"
    return Rule(rf"^[ \t]{{0,80}}(?:[-*] )?(?:{top})[ \t]{{0,9}}$", stop, ended)


def _gap(text: str) -> str:
    return (FIXED + BREAK).ljust(len(text))


_GAP = r" {2}|[ \t]{0,9}\n"
GAPS = [
    Rule(rf"^{lone_letter(_GAP)}", stop),
    # A last cell of one word has no other blank.
    Rule(r" {2,80}(?=\S{0,99}(?i:[oa]e)\S{0,99} ?$)", fixed),
    Rule(rf" {{2,80}}{lone_letter(_GAP)}?", _gap),
    Rule(r"\n", stop),
]
"""What parts the cells of a table that has no bars."""
