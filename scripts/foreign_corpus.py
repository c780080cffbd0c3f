"""Extract prose that is not French from Debian packages: `foreign_corpus.py FOLDER`.

FOLDER/train teaches the model what to leave alone; FOLDER/test measures it.
"""

import gzip
import html
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

_FORTUNES = "**/games/fortunes/**/*"
_LOCALES = {"de": "de-DE", "es": "es-ES", "it": "it-IT", "nl": "nl-NL", "pt": "pt-BR"}
_REGIONAL = {"pt": "pt-br"}

SOURCES: list[tuple[str, str, str, str]] = [
    # Use, genre, package and files.
    ("train", "english", "debian-handbook", "**/en-US/*.html"),
    ("train", "english", "fortunes", "**/games/fortunes/*.u8"),
    ("train", "english", "git-doc", "**/*.html"),
    ("train", "english", "postgresql-doc-15", "**/*.html"),
    ("train", "english", "python3.11-doc", "**/*.html"),
    ("train", "english", "wordnet-base", "**/data.*"),
    ("test", "english", "debian-faq", "**/*.en.html"),
    ("test", "english", "debian-reference-en", "**/*.en.html"),
    ("test", "english", "jargon-text", "**/jargon.txt.gz"),
    ("train", "foreign-de", "fortunes-de", _FORTUNES),
    ("train", "foreign-es", "fortunes-es", _FORTUNES),
    ("train", "foreign-it", "fortunes-it", _FORTUNES),
    ("train", "foreign-pt", "fortunes-br", _FORTUNES),
]
for code, locale in _LOCALES.items():
    SOURCES += [
        ("train", f"foreign-{code}", "debian-handbook", f"**/{locale}/*.html"),
        ("train", f"foreign-{code}", f"libreoffice-help-{_REGIONAL.get(code, code)}", "**/*.html"),
        ("test", f"foreign-{code}", "installation-guide-amd64", f"**/{code}/*.html"),
    ]

_ENGLISH_WORD = re.compile(r"\b(?:the|and|with|that|this|you|are|for)\b", re.IGNORECASE)


def paragraphs(path: Path) -> Iterator[str]:
    """Yield what may be prose in one file."""
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    text = data.decode(errors="replace")
    if path.suffix == ".html":
        blocks = r'<(?:p\b[^>]*|h\d[^>]*|div class="para")>(.*?)</(?:p|h\d|div)>'
        for paragraph in re.findall(blocks, text, re.S):
            yield html.unescape(re.sub(r"<[^>]*>", "", paragraph))
    elif path.stem == "data":
        for example in re.findall(r'; "([^"\n]+)"', text):
            yield example[0].upper() + example[1:] + "."
    elif path.suffix != ".dat":
        yield from re.split(r"\n\s*%?\n", text)


def is_prose(line: str, genre: str) -> bool:
    """Tell sentences and headings of the right language from tables and code."""
    letters = "".join(filter(str.isalpha, line))
    if len(letters) <= max(0.72 * len(line), 3) or "\ufffd" in line:
        return False
    # Translations keep some paragraphs in English.
    return letters.isascii() if genre == "english" else not _ENGLISH_WORD.search(line)


def unpacked(package: str, scratch: Path) -> Path:
    """Return the folder of a package's files, downloading it the first time."""
    folder = scratch / package
    if not folder.exists():
        folder.mkdir()
        subprocess.run(["apt-get", "download", "-qq", package], cwd=folder, check=True)
        subprocess.run(["dpkg", "-x", next(folder.glob("*.deb")), folder], check=True)
    return folder


def extract(files: Iterator[Path], genre: str, target: Path) -> None:
    """Write the prose of some files, a paragraph a line."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with target.open("w", encoding="utf-8") as output:
        for path in sorted(filter(Path.is_file, files)):
            lines = (" ".join(paragraph.split()) for paragraph in paragraphs(path))
            # WordNet and the fortunes are unrelated sentences, each a document of its own.
            separator = "\n" if path.suffix in (".html", ".gz") else "\n\n"
            output.write(separator.join(line for line in lines if is_prose(line, genre)) + "\n\n")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as downloads:
        for use, genre, package, pattern in SOURCES:
            target = Path(sys.argv[1], use, f"{genre}.{package}.txt")
            extract(unpacked(package, Path(downloads)).glob(pattern), genre, target)
