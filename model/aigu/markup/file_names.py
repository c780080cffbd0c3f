"""Names of files that have spaces in them, which can only be told where they fill a value."""

import re

# Not the end of a site's name, nor an inclusive ending (etudiant.es).
_EXTENSION = (
    r"\.(?!(?:fr|com|org|net|eu|be|ch|ca|io|info|[lnstv]?es?|t?rices?|euses?)\b)"
    r"(?:[a-z][a-z0-9]{1,7}|[A-Z][A-Z0-9]{2,3}|7z|3gp|Rmd|Jpe?g|Png|Pdf)"
)
_ROOT = (
    r"(?:~|\.{0,2})/(?=[\w.])|[A-Za-z]:[\\/]|\\\\\w"
    r"|(?!\d)[\w.-]{1,40}(?:/[\w.-]{1,40}/|\\[\w.-]{1,40}\\)"
)


def pattern(ends: str, longest: int = 240) -> str:
    """Return the pattern of a value that ends like a file's name, and has none of `ends`."""
    # These show a sentence that merely ends with a name.
    sentence = r"[^\W\d]{4}[.!?] |: |[fF]ichier \S{1,99}\.\w|://|@"
    return rf"(?:(?!{sentence})[^{ends}\n]){{1,{longest}}}?(?<=\S){_EXTENSION}"


_WHOLE = re.compile(pattern(""))
# A site, or the alias that a site generator gives to a folder.
_PLACE = re.compile(r"^(?:https?://[^\s/]+|@[\w-]*)/(?=\w)")
_PATH = re.compile(_ROOT)
# With no root and no suffix: photos/mon ete.
_FOLDERS = re.compile(r"^[a-z][\w-]{2,40}/\w|\w/$|[a-z]/\w[\w -]{2,80}\w/[^\W\d]")
_SENTENCE = re.compile(r"[:,] |  |[.!?]$|(?: [^ /\\]+){6}$")


def is_file_name(value: str) -> bool:
    """Tell whether a whole value is a path or a file's name."""
    value = _PLACE.sub("", value.strip())
    has_folders = " " in value and _FOLDERS.search(value) and not _SENTENCE.search(value)
    return (
        bool(has_folders) or is_path(value) or ("." in value[-9:] and bool(_WHOLE.fullmatch(value)))
    )


def is_path(value: str) -> bool:
    """Tell whether a value is a path, and not a sentence that opens with one or with /command."""
    return bool(_PATH.match(value)) and not _SENTENCE.search(value)
