"""The language that a translation file's name, or its folder's, says it is in."""

import re
from pathlib import PurePath

from aigu.text.letters import strip

_FRENCH = re.compile(r"(?:fr|fra|fre|french|francais)(?![a-z])")
# Without the codes that are also everyday names of files: id, no, is, as, my, to, ts…
_OTHERS = (
    "af|ar|be|bg|bn|br|ca|cs|cy|da|de|el|en|eo|es|et|eu|fa|fi|ga|gl|he|hi|hr|hu|hy|it|ja|ka|ko|lb"
    "|lt|lv|mk|nb|nl|nn|oc|pl|pt|ro|ru|sk|sl|sq|sr|sv|sw|th|tr|uk|ur|vi|zh|deu|eng|ita|spa"
    "|dutch|english|german|italian|portuguese|spanish"
)
_LANGUAGE = rf"(?i:(fr|fra|fre|french|francais|{_OTHERS}))"
_REGION = r"(?:[-_](?:Han[st]|Latn|Cyrl))?(?:[-_]r?(?:[A-Za-z]{2}|\d{3}))?"
_FOLDER = re.compile(rf"(?:values-)?{_LANGUAGE}{_REGION}(?:\.lproj|\.UTF-?8)?")
# The whole name, a part between dots, or its end after other words: messages_fr_CA.
_IN_NAME = [
    re.compile(rf"(?:^|\.){_LANGUAGE}{_REGION}(?=\.|$)"),
    re.compile(rf"[-_]{_LANGUAGE}(?:[-_][A-Z]{{2}}|_(?:fr|ca|be|ch))?$"),
    re.compile(r"^(fr)[-_]"),
]
_OF_TRANSLATIONS = re.compile(
    r"_?(?:locales?|lang(?:uage|ue)?s?|i18n|l10n|intl|nls|translations?|traductions?|messages)"
)
_CONFIGURATION = re.compile(
    r"package|[tj]sconfig|composer|manifest|mkdocs|docker-compose|compose\b|_config|_toc|pubspec"
    r"|pyproject|cargo|openapi|swagger|\."
)


def is_french(language: str) -> bool:
    """Tell whether a code or a name, such as "fr_CA", "FR" or "French", is that of French."""
    return bool(_FRENCH.match(strip(language).lower()))


def is_another(name: str) -> bool:
    """Tell whether a name is the code of a language other than French."""
    return bool(_FOLDER.fullmatch(name)) and not is_french(name)


def language_of_path(path: str) -> str:
    """Return the language that a path names, or "". The file's name outranks its folders."""
    place = PurePath(strip(path).replace("\\", "/"))
    stem = place.name.rpartition(".")[0]
    folders = [folder.name for folder in place.parents]
    holds_translations = [bool(_OF_TRANSLATIONS.fullmatch(name.lower())) for name in folders]
    # In locales/fr, a file may be called "messages" or "manifest".
    if _CONFIGURATION.match(place.name.lower()) and not any(holds_translations[:2]):
        return ""
    for pattern in _IN_NAME:
        if found := pattern.search(stem):
            return found[1]
    for depth, name in enumerate(folders[:-1]):
        if (found := _FOLDER.fullmatch(name)) and (depth == 0 or holds_translations[depth + 1]):
            return found[1]
    return ""
