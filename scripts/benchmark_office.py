"""Time `aigu restore` on long documents and on their plain text, on Linux or macOS."""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from itertools import cycle, groupby
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape

import aigu
from aigu_server import office

WORDS_A_PAGE = 400
OPEN_XML = "http://schemas.openxmlformats.org"
OPEN_DOCUMENT = "urn:oasis:names:tc:opendocument:xmlns"
PARAGRAPHS_A_PART = 50

Members = dict[str, str]


class Cost(NamedTuple):
    """What one run took."""

    seconds: float
    processor_seconds: float
    megabytes: float


def runs(line: str) -> Iterator[tuple[str, bool]]:
    """Yield a line without its accents, in runs, each with whether a spell checker marks it."""
    for is_marked, words in groupby(line.split(" "), lambda word: aigu.strip(word) != word):
        yield escape(aigu.strip(" ".join(words))) + " ", is_marked


def docx(lines: list[str]) -> Members:
    """As Word saves it: each word that lacks an accent is a run, between two proofing marks."""

    def run(text: str, is_marked: bool) -> str:
        written = (
            '<w:r w:rsidRPr="00A77B3E"><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial"/>'
            f'<w:lang w:val="fr-FR"/></w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'
        )
        marked = f'<w:proofErr w:type="spellStart"/>{written}<w:proofErr w:type="spellEnd"/>'
        return marked if is_marked else written

    body = "".join(f"<w:p>{''.join(run(*item) for item in runs(line))}</w:p>" for line in lines)
    root = f'<w:document xmlns:w="{OPEN_XML}/wordprocessingml/2006/main">'
    return {"word/document.xml": f"{root}<w:body>{body}</w:body></w:document>"}


def tagged(line: str, opening: str, closing: str) -> str:
    """Return a line without its accents, each word that lacks one between two tags."""
    return "".join(opening + text + closing if marked else text for text, marked in runs(line))


def odt(lines: list[str]) -> Members:
    """With a span around each word that lacks an accent."""
    span = '<text:span text:style-name="T1">', "</text:span>"
    body = "".join(f"<text:p>{tagged(line, *span)}</text:p>" for line in lines)
    names = " ".join(f'xmlns:{name}="{OPEN_DOCUMENT}:{name}:1.0"' for name in ("office", "text"))
    return {
        "mimetype": "application/vnd.oasis.opendocument.text",
        "content.xml": f"<office:document-content {names}>{body}</office:document-content>",
    }


def epub(lines: list[str]) -> Members:
    """The same, in chapters."""
    paragraphs = [f"<p>{tagged(line, '<em>', '</em>')}</p>" for line in lines]
    chapters = {
        f"{at}.xhtml": f"<html>{''.join(paragraphs[at : at + PARAGRAPHS_A_PART])}</html>"
        for at in range(0, len(lines), PARAGRAPHS_A_PART)
    }
    items = "".join(
        f'<item id="{name}" href="{name}" media-type="application/xhtml+xml"/>' for name in chapters
    )
    container = f'<rootfile xmlns="{OPEN_DOCUMENT}:container" full-path="book.opf"/>'
    package = f'<package xmlns="http://www.idpf.org/2007/opf">{items}</package>'
    return {"META-INF/container.xml": container, "book.opf": package, **chapters}


def xlsx(lines: list[str]) -> Members:
    """A paragraph and a formula on each row. Rows are numbered, as equal cells are read once."""
    rows = "".join(
        f'<row r="{row}"><c r="A{row}" t="inlineStr"><is><t>{tagged(line, "", "")}{row}</t></is>'
        f'</c><c r="B{row}"><f>C{row}*2</f><v>0</v></c></row>'
        for row, line in enumerate(lines, 1)
    )
    names = f'xmlns="{OPEN_XML}/spreadsheetml/2006/main"'
    sheet = f"<worksheet {names}><sheetData>{rows}</sheetData></worksheet>"
    return {"xl/workbook.xml": f"<workbook {names}/>", "xl/sheet1.xml": sheet}


FORMATS: dict[str, Callable[[list[str]], Members]] = {
    make.__name__: make for make in (docx, odt, epub, xlsx)
}


def restore(path: Path) -> Cost:
    """Accent a file into another, whose name has "-out" at the end."""
    started = time.perf_counter()
    with open(f"{path}-out", "wb") as sink:
        command = [sys.executable, "-m", "aigu_server", "restore", "--no-personal", str(path)]
        process = subprocess.Popen(command, stdout=sink)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"aigu failed on {path.name}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, peak)


def words_of(path: Path) -> list[str]:
    """Return the words of a document or a text, numbers apart."""
    with path.open("rb") as source:
        document = office.read(path.name, source)
        passages = document.passages() if document else [(source.read().decode(), "")]
        return [word for text, _ in passages for word in text.split() if not word.isdigit()]


def measure(lines: list[str], folder: Path, arguments: argparse.Namespace) -> None:
    """Print the best of some runs for each format, beside that of the plain text."""
    paths = [folder / f"long.{kind}" for kind in ("txt", *arguments.formats)]
    paths[0].write_text(aigu.strip("\n\n".join(lines)), "utf-8")
    for path in paths[1:]:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in FORMATS[path.suffix[1:]](lines).items():
                archive.writestr(name, content)
    rounds = [list(map(restore, paths)) for _ in range(arguments.rounds)]
    costs = [min(tries) for tries in zip(*rounds, strict=True)]
    plain = words_of(Path(f"{paths[0]}-out"))
    for path, cost in zip(paths, costs, strict=True):
        result = Path(f"{path}-out").replace(folder / f"result{path.suffix}")
        differing = sum(a != b for a, b in zip(plain, words_of(result), strict=True))
        print(
            f"  {path.suffix:6}{cost.seconds:6.1f} s, {cost.seconds / costs[0].seconds:.2f} times;"
            f"{cost.processor_seconds:6.1f} s of processor;{cost.megabytes:5.0f} MB;"
            f" {differing} words differ from the plain text's",
            flush=True,
        )


def enough(lines: list[str], words: int) -> Iterator[str]:
    """Yield lines, over and over, until they hold that many words."""
    for line in cycle(lines):
        yield line
        if (words := words - len(line.split())) <= 0:
            return


def main() -> None:
    """Measure each length."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="+", type=Path, help="French text, a paragraph a line")
    parser.add_argument("--pages", nargs="+", type=int, default=[300, 3000])
    parser.add_argument("--formats", nargs="+", choices=list(FORMATS), default=list(FORMATS))
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    texts = (path.read_text("utf-8").split("\n") for path in arguments.texts)
    lines = [" ".join(line.split()) for text in texts for line in text if line.strip()]
    lines = [line for line in lines if line.isprintable()]
    random.Random(0).shuffle(lines)
    for pages in arguments.pages:
        print(f"{pages:,} pages of {WORDS_A_PAGE} words", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            measure(list(enough(lines, pages * WORDS_A_PAGE)), Path(folder), arguments)


if __name__ == "__main__":
    main()
