"""A gettext catalogue, where the translations and the translator's comments are prose."""

from aigu.markup.common import switch
from aigu.markup.html import ENTITY
from aigu.markup.scanner import (
    LINE_END,
    Mode,
    Rule,
    TableScanner,
    balanced,
    blank,
    keep,
    one_line,
    opaque,
    silent,
    stop,
    until,
)

_NEXT_LINE = r'"[ \t]{0,9}\n[ \t]{0,9}"'
_STRING = Mode(
    keep,
    [
        Rule(_NEXT_LINE, silent),
        Rule(f'"|{LINE_END}', stop, leave=True),
        Rule(rf"\\n(?:{_NEXT_LINE})?", stop),
        Rule(rf"\\.(?:{_NEXT_LINE})?", blank),
        Rule(r"%(?:\(\w{1,64}\)|<\w{1,64}>)?[-#\d.$]{0,9}\w{1,64}%?|(?<!\w):\w{1,64}:?", opaque),
        Rule(r"\{", opaque, balanced("{", "}", limit=r'(?="\s{0,9}\n(?!"))')),
        Rule(r"`{1,2}", opaque, until(r'`{1,2}|(?="\s{0,9}\n(?!"))', escapes=True)),
        Rule(r"</?\w", blank, until(r'>|(?="\s{0,9}\n(?!"))', blank, escapes=True)),
        Rule(r"\]\([^\s()\"]{0,200}\)", blank),
        # The mark of a menu's key.
        Rule(r"[&~](?=[^\W\d]{1,64}(?![\w;]))", silent),
        ENTITY,
    ],
)
_HEADER = Mode(
    blank,
    [
        Rule(r'"Language: (?!fr|\\n)', stop, Mode(stop, [])),
        Rule(r"^(?=[ \t]{0,9}\n|#|msgid|msgctxt)", stop, leave=True),
    ],
)
SCANNER = TableScanner(
    Mode(
        blank,
        [
            switch("^#"),
            Rule(r'^msgid ""[ \t]{0,9}\nmsgstr', stop, _HEADER),
            Rule(r'^[ \t]{0,9}msgstr(?:\[\d\])?[ \t]{1,9}"', stop, _STRING),
            Rule("^# ", blank, one_line([], "")),
        ],
        "#",
    )
)
