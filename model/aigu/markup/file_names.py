"""Names of files that have spaces in them, which can only be told where they fill a value."""

import re

# Not the end of a site's name, nor an inclusive ending (etudiant.es).
_EXTENSION = (
    r"\.(?!(?:fr|com|org|net|eu|be|ch|ca|io|info|[lnstv]?es?|t?rices?|euses?)\b)"
    r"(?:[a-z][a-z0-9]{1,7}|[A-Z][A-Z0-9]{2,3}|7z)"
)
_ROOT = r"(?:~|\.{0,2})/(?=[\w.])|[A-Za-z]:[\\/]|\\\\\w|[\w.-]{1,40}[\\/][\w.-]{1,40}[\\/]"


def path_pattern(ends: str, longest: int = 240) -> str:
    """Return the pattern of a value that opens like a path, and has none of `ends`."""
    return rf"(?:{_ROOT})[^{ends}\n]{{0,{longest}}}"


def pattern(ends: str, longest: int = 240) -> str:
    """Return the pattern of a value that is a path or a file's name, and has none of `ends`."""
    # These show a sentence that merely ends with a name.
    sentence = r"[^\W\d]{4}[.!?] |: |[fF]ichier \S{1,99}\.\w|://|@"
    name = rf"(?:(?!{sentence})[^{ends}\n]){{1,{longest}}}?(?<=\S){_EXTENSION}"
    return rf"(?:{name}|{path_pattern(ends, longest)})"


_WHOLE = re.compile(pattern(""))
_PATH = re.compile(_ROOT)


def is_file_name(value: str) -> bool:
    """Tell whether a whole value is a path or a file's name."""
    value = value.strip()
    return is_path(value) or ("." in value[-9:] and bool(_WHOLE.fullmatch(value)))


def is_path(value: str) -> bool:
    """Tell whether a value opens like a path."""
    return bool(_PATH.match(value))
