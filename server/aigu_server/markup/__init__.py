"""Finding the prose in a document, whatever its language."""

from importlib import import_module
from pathlib import PurePath

from aigu_server.markup.common import PLAIN, UNKNOWN_CODE
from aigu_server.markup.scanner import Scanner

# Where each scanner is, and what editors and file names call its language.
_MARKUP = {
    "common.PLAIN": "prose",
    "markdown.SCANNER": "markdown md mdx mkd mdown gfm pandoc quarto qmd rmd",
    "org.SCANNER": "org",
    "latex.SCANNER": "latex tex ltx sty cls plaintex plain-tex context doctex",
    "html.SCANNER": "html htm xhtml mhtml htmldjango web xml nxml sgml svg docbk xsl",
    "rst.SCANNER": "rst rest restructuredtext",
    "typst.SCANNER": "typst typ",
    "commits.MAIL": "mail email eml mbox message mu4e-compose notmuch-message mh-letter",
    "commits.GIT_COMMIT": "gitcommit git-commit commit log-edit vc-git-log-edit jjdescription"
    " commit_editmsg merge_msg tag_editmsg squash_msg",
}
_SCANNERS = {name: place for place, names in _MARKUP.items() for name in names.split()}
_PLAIN = ("", "text", "txt", "plain", "plaintext", "fundamental")
_PYGMENTS_NAMES = {
    "shellscript": "bash",
    "javascriptreact": "jsx",
    "typescriptreact": "tsx",
    "conf": "ini",
}


def scanner_named(language: str) -> Scanner | None:
    """Return the scanner for a language, or None if the name is unknown."""
    language = language.lower()
    if language in _PLAIN:
        return PLAIN
    if language in _SCANNERS:
        module, _, name = _SCANNERS[language].partition(".")
        scanner: Scanner = getattr(import_module(f"{__name__}.{module}"), name)
        return scanner
    from aigu_server.markup.code import code_scanner

    return code_scanner(language=_PYGMENTS_NAMES.get(language, language))


def scanner_for(language: str, path: str) -> Scanner:
    """Return the scanner for an editor's language id or, if that says little, a file's name."""
    # Emacs names a mode and then its parents; Neovim joins file types with dots.
    languages = language.lower().replace(".", " ").split()
    for name in languages:
        if name not in _PLAIN and (scanner := scanner_named(name)):
            return scanner
    return _by_file_name(PurePath(path).name) or (UNKNOWN_CODE if "prog" in languages else PLAIN)


def _by_file_name(name: str) -> Scanner | None:
    kind = name.rpartition(".")[2].lower()
    if name.startswith(("mutt-", "neomutt-")):
        kind = "mail"
    # "notes.1" is more likely prose than a manual page.
    if kind in _PLAIN or kind.isdigit():
        return None
    if kind in _SCANNERS and ("." in name or "_" in name or kind == "mail"):
        return scanner_named(kind)
    from aigu_server.markup.code import code_scanner

    return code_scanner(file_name=name)
