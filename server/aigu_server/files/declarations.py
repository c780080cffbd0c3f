"""The encoding that a text declares for itself."""

import codecs
import re

ASCII = "ascii"
_NAME = r"""["']?([\w.:-]+)"""
# Each is looked for only in a text that opens as its kind does, so not in one that talks of it.
_DECLARATIONS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"<\?xml[^>]*\sencoding\s*=\s*{_NAME}",
        rf"\s*(?=[<@]|\{{[%{{#])(?:(?!<body|<pre)[\s\S])*?<meta[^>]*charset\s*=\s*{_NAME}",
        rf"(?:.*\n)?[ \t]*(?:#|//|/\*|--|;|%|<!--|\.\.).*?coding ?[:=][ \t]*{_NAME}",
        rf"@charset {_NAME}",
        r"(?:[ \t]*(?:%.*)?\n)*[ \t]*(?=\\)(?:.*\n)*?[^%\n]*\\(?:usepackage|RequirePackage)\s*"
        r"\[\s*([\w-]+)\s*\]\s*\{inputenc\}",
        rf'(?:(?:#.*)?\n)*msgid ""\nmsgstr ""\n(?:".*\n)*?"Content-Type:.*charset={_NAME}',
        rf"(?=From |[\w-]+: )(?=(?:.+\n)*?(?:content-type|mime-version):)(?:.*\n)*?"
        rf"(?:content-type:|[ \t]).*charset\s*=\s*{_NAME}",
    )
]
_ALIASES = {
    "ansinew": "cp1252",
    "applemac": "mac-roman",
    "latin-9": "iso8859-15",
    "latin-0": "iso8859-15",
    "iso-latin-1": "latin-1",
    "iso-latin-9": "iso8859-15",
    "isolatin": "latin-1",
    "isolatin9": "iso8859-15",
    "utf8x": "utf-8",
}
_EMACS_LINE_ENDS = re.compile("-(?:unix|dos|mac)$")


def declared_encoding(opening: str) -> str | None:
    """Return Python's name for the encoding that a text declares, unless it is one of Unicode's."""
    opening = opening.replace("\r\n", "\n")
    if not re.search("(?i)coding|charset|inputenc", opening):
        return None
    for declaration in _DECLARATIONS:
        if found := declaration.match(opening):
            name = _EMACS_LINE_ENDS.sub("", found[1].lower())
            try:
                "".encode(name := _ALIASES.get(name, name))
            except (LookupError, UnicodeError):
                continue
            name = codecs.lookup(name).name
            return None if name.startswith("utf") else name
    return None


def is_for_french(encoding: str) -> bool:
    """Tell whether an encoding has the common accents, in a byte each, beside ASCII."""
    return len("éèàç".encode(encoding, "ignore")) == len("éèàç") and "a".encode(encoding) == b"a"
