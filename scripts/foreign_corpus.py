"""Extract English prose from Debian packages: `foreign_corpus.py FOLDER`.

FOLDER/train teaches the network what to leave alone; FOLDER/test measures it.
"""

import gzip
import html
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

SOURCES = {
    "train": {
        "debian-handbook": "**/en-US/*.html",
        "fortunes": "**/games/fortunes/*.u8",
        "git-doc": "**/*.html",
        "postgresql-doc-15": "**/*.html",
        "python3.11-doc": "**/*.html",
        "wordnet-base": "**/data.*",
    },
    "test": {
        "debian-faq": "**/*.en.html",
        "debian-reference-en": "**/*.en.html",
        "jargon-text": "**/jargon.txt.gz",
    },
}


def paragraphs(path: Path) -> Iterator[str]:
    """Yield what may be prose in one file."""
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    text = data.decode(errors="replace")
    if path.suffix == ".html":
        for paragraph in re.findall(
            r'<(?:p\b[^>]*|div class="para")>(.*?)</(?:p|div)>', text, re.S
        ):
            yield html.unescape(re.sub(r"<[^>]*>", "", paragraph))
    elif path.stem == "data":
        for example in re.findall(r'; "([^"\n]+)"', text):
            yield example[0].upper() + example[1:] + "."
    else:
        yield from re.split(r"\n\s*%?\n", text)


def is_prose(line: str) -> bool:
    """Tell sentences from tables, code and text that has accents of its own."""
    letters = [character for character in line if character.isalpha()]
    return line.count(" ") >= 3 and len(letters) > 0.72 * len(line) and "".join(letters).isascii()


def extract(package: str, pattern: str, target: Path) -> None:
    """Download one package and write its prose, a paragraph a line."""
    with tempfile.TemporaryDirectory() as scratch, target.open("w", encoding="utf-8") as output:
        subprocess.run(["apt-get", "download", "-qq", package], cwd=scratch, check=True)
        subprocess.run(["dpkg", "-x", next(Path(scratch).glob("*.deb")), scratch], check=True)
        for path in sorted(filter(Path.is_file, Path(scratch).glob(pattern))):
            lines = (" ".join(paragraph.split()) for paragraph in paragraphs(path))
            # WordNet and the fortunes are unrelated sentences, each a document of its own.
            separator = "\n" if path.suffix in (".html", ".gz") else "\n\n"
            output.write(separator.join(filter(is_prose, lines)) + "\n\n")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for use, packages in SOURCES.items():
        folder = Path(sys.argv[1], use)
        folder.mkdir(parents=True, exist_ok=True)
        for name, files in packages.items():
            extract(name, files, folder / f"english.{name}.txt")
