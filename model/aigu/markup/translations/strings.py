"""What the formats of translations have in common."""

import re

from aigu.markup import escapes, messages
from aigu.markup.file_names import is_file_name, is_path
from aigu.markup.values import Value

DOUBLE_QUOTED = Value(
    re.compile(r'(?:[^"\\\n]+|\\.)*'),
    messages.MESSAGE,
    escapes.BACKSLASH,
    escapes.without_backslash,
)
SINGLE_QUOTED = DOUBLE_QUOTED._replace(body=re.compile(r"(?:[^'\\\n]+|\\.)*"))
BLOCK_COMMENT = Value(re.compile(r"(?:[^*]+|\*(?!/))*"))

_ALWAYS_NAMES = re.compile(r"id|msgid|\$\w+|@.*")
# A label may have one of these keys too, but it then opens with a capital.
_OFTEN_NAMES = re.compile(
    r"(?:.*[._-])?(?:key|slug|url|href|src|path|route|icon|image|class|locale)|type|variant"
)
# In the format of a time, "a" stands for AM or PM.
_TIME_FORMAT = re.compile(r"(?:^hh?|\bhh?:mm(?::ss)?)\sa\b")
_VALUE_READ = 200


def under(key: str, kind: Value, text: str, start: int) -> Value:
    """Return how to read the value at `start`, which is not prose if a program looks it up."""
    found = kind.body.match(text, start, start + _VALUE_READ)
    value = found[0].strip() if found else ""
    key = key.strip(" \t\"'").lower()
    is_name = _ALWAYS_NAMES.fullmatch(key) or (
        _OFTEN_NAMES.fullmatch(key) and (not value[:1].isupper() or is_file_name(value))
    )
    is_file = is_path(value) or (value[:1].islower() and "{" not in value and is_file_name(value))
    return kind.hidden() if is_name or is_file or _TIME_FORMAT.search(value) else kind
