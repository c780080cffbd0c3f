"""Measure the LibreOffice extension in Writer, with the real server, on Linux."""

import argparse
import statistics
import tempfile
from pathlib import Path

import aigu
from writer.driver import Writer, missing_program

GAP = 0.03
WORDS_IN_A_BOOK, WORDS_IN_A_PARAGRAPH = 120_000, 80
# The clock starts before the extension hears the key, and stops once its step of Undo is made.
TIME_THE_ACCENTS = """
import time
waits, pressed = [], []
def on_key(key):
    if key.KeyChar.value > "\\0":
        pressed[:] = [time.perf_counter()] if key.KeyChar.value == " " else []
    return False
def on_edit(step):
    if pressed and step.UndoActionTitle == "Aigu":
        waits.append((time.perf_counter() - pressed.pop()) * 1000)
timer = implement("awt.XKeyHandler", keyPressed=on_key)
toolkit.addKeyHandler(timer)
doc.UndoManager.addUndoManagerListener(
    implement("document.XUndoManagerListener", leftContext=on_edit))
None
"""


def measure(writer: Writer, name: str, text: str, words: list[str]) -> None:
    """Type `words` after `text`, and print the time from the space key to the accent."""
    writer.open()
    writer.run(f"doc.Text.insertString(doc.Text.End, {text!r}, False)\nview.select(doc.Text.End)")
    writer.type("Deja.\n")
    writer.rest()
    writer.run(TIME_THE_ACCENTS)
    for word in words:
        writer.type(aigu.strip(word) + " ", GAP)
        writer.rest()
    waits = writer.run("toolkit.removeKeyHandler(timer)\nwaits")
    median, p95 = statistics.median(waits), statistics.quantiles(waits, n=20)[-1]
    print(f"  {name:24} median {median:.1f} ms, p95 {p95:.1f} ms, of {len(waits)} accents")


def main() -> None:
    """Measure in an empty document, and in a long one."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path, help="accented French in UTF-8")
    parser.add_argument("--words", type=int, default=400, help="how many to type in each document")
    options = parser.parse_args()
    try:
        text = options.text.read_text(encoding="utf-8")
    except (OSError, UnicodeDecodeError) as error:
        parser.error(f"cannot read {options.text}: {error}")
    words = [word for word in text.split() if aigu.strip(word).isascii()][: options.words]
    if not 50 <= options.words == len(words):
        parser.error("--words must be at least 50, and no more than the text has")
    if program := missing_program():
        parser.error(f"{program} is not installed")
    paragraph = " ".join((words * 2)[:WORDS_IN_A_PARAGRAPH]) + "\r"
    book = paragraph * (WORDS_IN_A_BOOK // WORDS_IN_A_PARAGRAPH)
    print("From the space key to the accent in the document:", flush=True)
    with tempfile.TemporaryDirectory() as folder, Writer(Path(folder)) as writer:
        measure(writer, "an empty document", "", words)
        measure(writer, f"after {WORDS_IN_A_BOOK:,} words", book, words)


if __name__ == "__main__":
    main()
