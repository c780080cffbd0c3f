"""A program's translations. Values are prose where the file says that they are French."""

import re
from functools import cache
from importlib import import_module

from aigu.markup import locales
from aigu.markup.scanner import PartlyRead, Scanner, left_as_it_is

# Where each scanner is, and the suffixes of its files.
_FORMATS = {
    "json_files.SCANNER": "json jsonc json5 arb",
    "yaml_files.SCANNER": "yml yaml",
    "assignments.PROPERTIES": "properties",
    "assignments.INI": "ini lang",
    "assignments.QUOTED": "toml strings",
    "assignments.FLUENT": "ftl",
    "xml_files.SCANNER": "xml resx resw xlf xliff ts",
}
_SCANNERS = {kind: place for place, kinds in _FORMATS.items() for kind in kinds.split()}
# In any language, their comments are read like those of a program.
_COMMENTED = ("yml", "yaml", "properties", "ini", "toml", "json5")
# Other formats have these suffixes too.
_SIGNATURES = {
    "xml": re.compile(r"<resources[\s>]"),
    "ts": re.compile(r"<TS[\s>]"),
    "ftl": re.compile(r"\A(?![\s\S]*(?:<#|\$\{))(?:[\s\S]*\n)?[\w-]+ *="),
}
_DECLARED = re.compile(
    r"""(?:\s(?:target-language|trgLang)=|<TS\s[^<>]{0,99}\blanguage=|"@@locale"\s*:\s*)"""
    r"""["']([\w-]+)"""
)
# As Rails has it.
_ROOT_KEY = re.compile(r"""\A\ufeff?(?:(?:#.*|---\r?|\r)?\n)*["']?(fr(?:-[A-Z]{2})?)["']?:\s*\n""")


def scanner_of_format(kind: str) -> Scanner | None:
    """Return the scanner for French values in files of that suffix."""
    if kind not in _SCANNERS:
        return None
    module, _, name = _SCANNERS[kind].partition(".")
    scanner: Scanner = getattr(import_module(f"{__name__}.{module}"), name)
    return scanner


def scanner_of_file(path: str, opening: str) -> Scanner | None:
    """Return the scanner for a translation file, or None if it is to be read as any other."""
    kind = path.rpartition(".")[2].lower()
    if kind not in _SCANNERS or (kind in _SIGNATURES and not _SIGNATURES[kind].search(opening)):
        return None
    declared = (_ROOT_KEY if kind in ("yml", "yaml") else _DECLARED).search(opening)
    language = declared[1] if declared else locales.language_of_path(path)
    if locales.is_french(language):
        return scanner_of_format(kind)
    return _in_another_language(language) if language and kind not in _COMMENTED else None


def with_warning(scanner: Scanner, path: str) -> Scanner:
    """Return a program's scanner, which warns if the program is a list of French translations."""
    is_program = path.lower().endswith((".js", ".mjs", ".ts", ".php"))
    if is_program and locales.is_french(locales.language_of_path(path)):
        return PartlyRead(scanner, "is a program, so its strings are not read")
    return scanner


@cache
def _in_another_language(language: str) -> Scanner:
    return left_as_it_is(f"its language is {language}")
