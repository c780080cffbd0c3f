"""Measure Aigu's speed and memory from outside its process, on Linux."""

import argparse
import contextlib
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable, Sequence
from pathlib import Path

import pynvim

import aigu
from typing_client import AIGU, Editor

HERE = Path(__file__).parent
FLOOR = (sys.executable, str(HERE / "idle_server.py"))
PEER = """
import sys, time, grammalecte
checker, text = grammalecte.GrammarChecker("fr"), sys.stdin.read()
checker.getParagraphErrors("Bonjour.")
started = time.perf_counter()
for line in text.splitlines():
    checker.getParagraphErrors(line)
print(len(text.split()) / (time.perf_counter() - started))
"""
MARKUP = {
    "plaintext": "{}\n\n",
    "markdown": "## Titre\n\n{} Voir `code` et [le lien](cible).\n\n```\ncode\n```\n\n",
    "latex": "\\section{{Titre}}\n{} Voir $x^2$ et \\emph{{ceci}}~\\cite{{cle}}.\n\n",
}


def report(name: str, figures: str) -> None:
    """Print one result."""
    print(f"  {name:24} {figures}", flush=True)


def repeated(text: str, length: int) -> str:
    """Return `length` characters of `text`, over and over."""
    return (text * (length // len(text) + 1))[:length]


def status(process: int, field: str) -> float:
    """Return a memory figure of a process, in MB."""
    lines = Path(f"/proc/{process}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) * 1024 / 1e6


def processor_seconds(process: int) -> float:
    """Return the processor time of all the threads of a process."""
    threads = Path(f"/proc/{process}/task").glob("*/schedstat")
    return sum(int(path.read_text().split()[0]) for path in threads) / 1e9


def latency(lines: list[str], _: argparse.Namespace) -> None:
    """From the change that finishes a word to the reply."""
    keys = aigu.strip("\n".join(lines))[:15_000]
    cases = [
        ("do-nothing server", FLOOR, "", "plaintext"),
        ("empty document", AIGU, "", "plaintext"),
    ]
    for language, layout in MARKUP.items():
        block = "".join(map(layout.format, lines[:2000]))
        cases.append((f"5 MB of {language}", AIGU, block * (5_000_000 // len(block) + 1), language))
    cases.append(("100,000-character line", AIGU, repeated(" ".join(lines), 100_000), "plaintext"))
    for name, command, text, language in cases:
        editor = Editor(command)
        editor.open(text, language)
        first = editor.type("Bonjour ")
        waits = editor.type(keys if "line" not in name else keys.replace("\n", " "), pause=0.002)
        _report_waits(name, editor, first[0], waits)
    there = repeated("\n".join(lines[::-1]), 20_000) + "\n"
    for name, command in (("do-nothing field", FLOOR), ("20,000-character field", AIGU)):
        editor = Editor(command)
        first = editor.type_in_field(there, "Bonjour ")
        parts = (keys[at : at + 3000] for at in range(0, len(keys), 3000))
        waits = [wait for part in parts for wait in editor.type_in_field(there, part, pause=0.002)]
        _report_waits(name, editor, first[0], waits)


def _report_waits(name: str, editor: Editor, first: float, waits: list[float]) -> None:
    median, worst = statistics.median(waits), statistics.quantiles(waits, n=100)[-1]
    memory = status(editor.process.pid, "VmRSS")
    typical = f"median {median * 1e3:.2f} ms, 99th percentile {worst * 1e3:.2f} ms"
    report(name, f"{typical}, first word {first * 1e3:.0f} ms, {memory:.0f} MB")
    editor.close()


def start(_: list[str], __: argparse.Namespace) -> None:
    """From the start of the process to the first result; the median of 9."""

    def serve(command: Sequence[str]) -> None:
        editor = Editor(command)
        editor.open()
        editor.type("deja ")
        editor.close()

    def restore() -> None:
        subprocess.run(
            ["aigu", "restore"], input=b"Il a deja ete la.", capture_output=True, check=True
        )

    tasks: dict[str, Callable[[], None]] = {
        "do-nothing server": lambda: serve(FLOOR),
        "aigu serve": lambda: serve(AIGU),
        "aigu restore": restore,
    }
    for name, task in tasks.items():
        report(name, f"{statistics.median(timeit.repeat(task, number=1, repeat=9)) * 1e3:.0f} ms")


def memory(lines: list[str], _: argparse.Namespace) -> None:
    """Resident size over 100,000 typed words in 200 documents, then processor use at rest."""
    words = repeated(aigu.strip("\n".join(lines)), 1_000_000).split(" ")
    editor = Editor()
    for number in range(200):
        editor.open()
        editor.type(" ".join(words[number * 500 :][:500]) + " ")
        if number % 50 == 49 or number == 0:
            resident = status(editor.process.pid, "VmRSS")
            report(f"after {number * 500 + 500} words", f"{resident:.0f} MB")
    time.sleep(1)
    before = processor_seconds(editor.process.pid)
    time.sleep(5)
    report("5 idle seconds", f"{(processor_seconds(editor.process.pid) - before) * 1e3:.1f} ms")
    editor.close()


def bulk(lines: list[str], arguments: argparse.Namespace) -> None:
    """`aigu restore` on long files, beside Grammalecte's checker."""
    bare = aigu.strip("\n".join(lines)) + "\n"
    for megabytes in arguments.megabytes:
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".txt") as file:
            file.write(repeated(bare, megabytes * 1_000_000))
            file.flush()
            words = len(bare.split()) * megabytes * 1e6 / len(bare)
            started, peak = time.perf_counter(), 0.0
            process = subprocess.Popen(["aigu", "restore", file.name], stdout=subprocess.PIPE)
            while process.stdout and process.stdout.read(1 << 16):
                with contextlib.suppress(StopIteration):
                    peak = status(process.pid, "VmHWM")
            process.wait()
        speed = words / (time.perf_counter() - started)
        report(f"{megabytes} MB", f"{speed:.0f} words/s, peak {peak:.0f} MB")
    python = shutil.which("python3", path=os.defpath) or sys.executable
    peer = subprocess.run([python, "-c", PEER], input=bare[:30_000], capture_output=True, text=True)
    report(
        "Grammalecte",
        "not installed" if peer.returncode else f"{float(peer.stdout):.0f} words/s",
    )


def clients(lines: list[str], _: argparse.Namespace) -> None:
    """Each editor's own processor time for a key, with Aigu on less with it off."""
    keys = aigu.strip(" ".join(lines)).encode("ascii", "ignore").decode()[:2000].replace("<", "")
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".txt") as file:
        file.write(repeated("\n".join(lines), 1_000_000) + "\n\n")
        file.flush()
        for program, cost in (("emacs", _emacs_cost), ("nvim", _neovim_cost)):
            if shutil.which(program):
                extra = cost("on", file.name, keys) - cost("off", file.name, keys)
                report(program, f"{extra:.2f} ms")


def _emacs_cost(state: str, path: str, keys: str) -> float:
    load = ["-L", str(HERE.parent / "editors" / "emacs"), "-l", str(HERE / "key_cost.el")]
    return float(subprocess.check_output(["emacs", "-Q", "--batch", *load, state, path, keys]))


def _neovim_cost(state: str, path: str, keys: str) -> float:
    runtime = f"set noswapfile runtimepath+={HERE.parent / 'editors' / 'vim'}"
    vim = pynvim.attach(
        "child", argv=["nvim", "--embed", "--headless", "--clean", "--cmd", runtime, path]
    )
    vim.input(":Aigu enable<CR>GA " if state == "on" else "GA ")
    time.sleep(3)
    process = vim.funcs.getpid()
    before = processor_seconds(process)
    for key in keys:
        vim.input(key)
        time.sleep(0.003)
    spent = processor_seconds(process) - before
    with contextlib.suppress(EOFError):
        vim.quit()
    return spent * 1e3 / len(keys)


def main() -> None:
    """Run the chosen parts."""
    parts = {part.__name__: part for part in (latency, start, memory, bulk, clients)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="+", type=Path, help="French text, a paragraph a line")
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    parser.add_argument("--megabytes", nargs="+", type=int, default=[10, 100])
    arguments = parser.parse_args()
    lines = [
        line for path in arguments.texts for line in path.read_text("utf-8").split("\n") if line
    ]
    random.Random(0).shuffle(lines)
    with tempfile.TemporaryDirectory() as os.environ["XDG_DATA_HOME"]:
        for name in arguments.only:
            print(parts[name].__doc__, flush=True)
            parts[name](lines, arguments)


if __name__ == "__main__":
    main()
