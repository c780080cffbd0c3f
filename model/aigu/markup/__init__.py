"""Finding the prose in a document, whatever its language. What may be anything is left alone."""

from functools import cache
from importlib import import_module
from pathlib import PurePath

from aigu.markup import sniffing, translations
from aigu.markup.common import NOTHING, PLAIN, UNKNOWN_CODE
from aigu.markup.scanner import Scanner

# Where each scanner is, and what editors and file names call its language.
_MARKUP = {
    "common.PLAIN": "prose",
    "guessing.SCANNER": "guess",
    "markdown.SCANNER": "markdown md mkd mdown gfm pandoc quarto qmd rmd",
    "markdown.MDX": "mdx",
    "org.SCANNER": "org",
    "latex.SCANNER": "latex tex ltx sty cls plaintex plain-tex context doctex tikz pgf rnw snw rtex"
    " rnoweb rsweave",
    "html.SCANNER": "html htm xhtml mhtml htmldjango django-html web vue svelte astro blade razor"
    " cshtml jsp phtml mjml",
    "html.XML": "xml nxml sgml svg docbk xsl",
    "rst.SCANNER": "rst rest restructuredtext",
    "asciidoc.SCANNER": "asciidoc adoc",
    "mediawiki.SCANNER": "mediawiki wikitext wiki dokuwiki vimwiki",
    "subtitles.SUBRIP": "srt subrip sbv subed-srt",
    "subtitles.WEBVTT": "vtt webvtt subed-vtt",
    "subtitles.SUBSTATION": "ass ssa subed-ass",
    "typst.SCANNER": "typst typ",
    "gettext.SCANNER": "po pot gettext",
    "bibtex.SCANNER": "bibtex bib",
    "mail.SCANNER": "mail email eml mbox message mu4e-compose notmuch-message mh-letter",
    "commits.GIT_COMMIT": "gitcommit git-commit commit log-edit vc-git-log-edit jjdescription"
    " scminput commit_editmsg merge_msg tag_editmsg squash_msg",
}
_SCANNERS = {name: place for place, names in _MARKUP.items() for name in names.split()}
_PLAIN = ("", "text", "txt", "plain", "plaintext", "fundamental")
_TABLES = ("csv", "tsv")
_TEMPLATES = (
    *("j2", "jinja", "jinja2", "twig", "liquid", "njk", "nunjucks", "erb", "eruby", "ejs", "eex"),
    *("heex", "hbs", "handlebars", "mustache", "tmpl", "tpl", "gotmpl", "ftl", "tera", "latte"),
)
# Lists of files, whose names may read as sentences, and markup that has no scanner.
_UNREADABLE = ("m3u", "m3u8", "pls", "cue", "xspf", "wpl", "asx", "sfv", "md5", "sha256", "rtf")
_COPIES = ("bak", "orig", "old", "in", "dist", "example", "sample")
_LISTS_FOR_PROGRAMS = ("cmakelists", "requirements", "constraints", "robots", "conanfile")
_PYGMENTS_NAMES = {
    "shellscript": "bash",
    "javascriptreact": "jsx",
    "typescriptreact": "tsx",
    "conf": "ini",
}
# Where Pygments would take a rarer language first.
_USUAL_LANGUAGES = {"pl": "perl", "pm": "perl", "r": "r", "fs": "fsharp", "t": "perl"}
# Enough to tell MATLAB from Objective-C, and little enough to be read again seldom.
_TELLS_LEXERS_APART = 300


def scanner_named(language: str, opening: str = "") -> Scanner | None:
    """Return the scanner for a language and a text's opening, or None if the name is unknown."""
    language = language.lower()
    if language in _PLAIN:
        return PLAIN
    if language == sniffing.UNREADABLE:
        return NOTHING
    if language in _SCANNERS:
        module, _, name = _SCANNERS[language].partition(".")
        scanner: Scanner = getattr(import_module(f"{__name__}.{module}"), name)
        return scanner
    if language in _TABLES:
        from aigu.markup import tables

        return tables.scanner_with("\t" if language == "tsv" else tables.delimiter_of(opening))
    if language.startswith("fr."):
        return translations.scanner_of_format(language.removeprefix("fr."))
    if language in _TEMPLATES:
        return _template("", opening)
    if language == "ipynb":
        return _notebook()
    if language == "php" and _is_page(opening):
        return scanner_named("html")
    from aigu.markup.code import scanner_of_language

    return scanner_of_language(_PYGMENTS_NAMES.get(language, language))


def scanner_for(language: str, path: str, opening: str = "", *, is_typed: bool = True) -> Scanner:
    """Return the scanner for an editor's language id, or else a file's name, or else its text.

    That is `NOTHING` unless one of them says what the file is.
    """
    # Emacs names a mode and then its parents; Neovim joins file types with dots.
    languages = language.lower().replace(".", " ").split()
    name = PurePath(path).name.lower().rstrip("~")
    if translated := translations.scanner_of_file(path.rstrip("~"), opening):
        return translated
    for given in languages:
        if given in _TEMPLATES or (given == "markdown" and name.endswith(".mdx")):
            return _by_file_name(name, opening) or _template("", opening)
        if given not in _PLAIN and (scanner := scanner_named(given, opening)):
            return scanner
    if scanner := _by_file_name(PurePath(path).name.rstrip("~"), opening):
        return scanner if is_typed else translations.with_warning(scanner, path)
    if "prog" in languages:
        return UNKNOWN_CODE
    if not name:
        return _plain(opening)
    return _by_content(name, opening, languages, is_typed=is_typed)


def _plain(opening: str) -> Scanner:
    """Text is often saved as .txt or piped, whatever its format."""
    sniffed = sniffing.language_of(opening)
    if sniffed in ("srt", "vtt", "ass") or opening.startswith(("#EXTM3U", "{\\rtf")):
        return scanner_named(sniffed or "") or PLAIN
    return (sniffing.is_plainly_asciidoc(opening) and scanner_named("asciidoc")) or PLAIN


def _by_content(name: str, opening: str, languages: list[str], *, is_typed: bool) -> Scanner:
    if sniffed := sniffing.language_of(opening):
        return scanner_named(sniffed, opening) or (UNKNOWN_CODE if is_typed else NOTHING)
    # "notes" and "notes.1" are likely prose; ".gitignore" and "notes.xyz" must show that they are.
    says_little = all(given in _PLAIN for given in languages)
    is_likely = is_typed and says_little and ("." not in name or name[-1].isdigit())
    is_declared = "text" in languages
    is_prose = is_declared or sniffing.reads_as_prose(opening, unless_shown_otherwise=is_likely)
    markup = sniffing.markup_of(opening)
    # Keys and maps are saved as .asc too.
    if sniffing.is_plainly_asciidoc(opening) or (name.endswith(".asc") and (is_prose or markup)):
        return scanner_named("asciidoc") or NOTHING
    # A wiki's page may open with a long template.
    if not (is_prose or (markup == "mediawiki" and "[[" in opening and "'''" in opening)):
        return NOTHING
    # Where the user has chosen to write, a few marks do not turn Aigu off.
    if (is_declared or is_likely) and markup in (None, "html", sniffing.UNREADABLE):
        return PLAIN
    return scanner_named(markup if markup and is_typed else "guess") or NOTHING


def is_table(language_or_file_name: str) -> bool:
    """Tell whether a language, or a file of that name, has columns."""
    return language_or_file_name.lower().rpartition(".")[2] in _TABLES


def _by_file_name(name: str, opening: str) -> Scanner | None:
    stem, dot, kind = name.lower().rpartition(".")
    if name.startswith(("mutt-", "neomutt-")):
        return scanner_named("mail")
    if stem and kind in _COPIES:
        return _by_file_name(name[: len(stem)], opening)
    if dot and kind in _TEMPLATES:
        return _template(name[: len(stem)], opening)
    if kind == "txt" and stem.startswith(_LISTS_FOR_PROGRAMS):
        return UNKNOWN_CODE
    if dot and kind in _UNREADABLE:
        return NOTHING
    if not name or kind.isdigit() or kind == "asc":
        return None
    if dot and kind in _PLAIN:
        return _plain(opening)
    if kind == "php" and (stem.endswith(".blade") or _is_page(opening)):
        return scanner_named("html")
    is_ours = kind in _SCANNERS or kind in (*_PLAIN, *_TABLES, "ipynb")
    if is_ours and (dot or "_" in name or kind == "mail"):
        return scanner_named(kind, opening)
    from aigu.markup.code import scanner_of_file

    first_lines = opening[: opening.rfind("\n", 0, _TELLS_LEXERS_APART) + 1] or opening[:2]
    if not (by_name := scanner_of_file(name, "")):
        return None
    usual = scanner_named(_USUAL_LANGUAGES[kind]) if kind in _USUAL_LANGUAGES else by_name
    return (first_lines and scanner_of_file(name, first_lines)) or usual


def _is_page(opening: str) -> bool:
    """Tell PHP within HTML from a file of PHP."""
    return (
        "?>" in opening.rstrip()[:-2].partition("<?xml")[0]
        or sniffing.language_of(opening) == "html"
    )


def _template(name: str, opening: str) -> Scanner:
    """Return the scanner for a template that makes a file of that name."""
    from aigu.markup import templates

    kind = name.lower().rpartition(".")[2] if "." in name else ""
    if _SCANNERS.get(kind, "").startswith(("html", "markdown")):
        return scanner_named(kind) or NOTHING
    if not kind and sniffing.has_tags(opening):
        return scanner_named("html") or NOTHING
    is_text = not kind and sniffing.reads_as_prose(sniffing.without_expressions(opening))
    return templates.TEXT if is_text or kind in ("txt", "text") else NOTHING


@cache
def _notebook() -> Scanner:
    from aigu.markup.notebooks import NotebookScanner

    return NotebookScanner(scanner_named)
