"""Compare `aigu restore` with that of an earlier commit, on one long file and on a folder.

Both run here, in turn, each with its own model. Linux only, as memory is read from /proc.
"""

import argparse
import contextlib
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import aigu

ROOT = Path(__file__).parents[1]
PROGRAM = "import sys; from aigu_server.cli import main; sys.exit(main())"


class Run(NamedTuple):
    """What one command took, and the files that it left."""

    seconds: float
    processor_seconds: float
    megabytes: float
    texts: list[bytes]


def _memory(process: int) -> float:
    """Return the MB of a process and its children, counting once what they share."""
    with contextlib.suppress(OSError, StopIteration):
        lines = Path(f"/proc/{process}/smaps_rollup").read_text().splitlines()
        own = next(int(line.split()[1]) for line in lines if line.startswith("Pss:")) * 1024 / 1e6
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
        return own + sum(_memory(int(child)) for child in children)
    return 0


def restore(tree: Path, texts: list[str], *options: str, takes_folders: bool = True) -> Run:
    """Accent new files in place, with the code of a source tree."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number:05}.txt") for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text.encode())
        command = [sys.executable, "-c", PROGRAM, "restore", "--in-place", "--no-personal"]
        command += [*options, *([folder] if takes_folders else map(str, paths))]
        source = os.pathsep.join(str(tree / package) for package in ("model", "server"))
        before, started, peak = os.times(), time.perf_counter(), 0.0
        process = subprocess.Popen(
            command, env=os.environ | {"PYTHONPATH": source}, stderr=subprocess.PIPE
        )
        while process.returncode is None:
            with contextlib.suppress(subprocess.TimeoutExpired):
                complaints = process.communicate(timeout=0.5)[1]
            peak = max(peak, _memory(process.pid))
        seconds, after = time.perf_counter() - started, os.times()
        if process.returncode:
            sys.exit(complaints.decode())
        spent = sum(after[2:4]) - sum(before[2:4])
        return Run(seconds, spent, peak, [path.read_bytes() for path in paths])


def cut(lines: list[str], count: int, length: int) -> list[str]:
    """Return texts of about `length` characters, from the lines in turn."""
    texts: list[str] = []
    following = cycle(lines)
    for number in range(1, count + 1):
        missing = number * length - sum(map(len, texts))
        parts: list[str] = []
        while missing > 0 or not parts:
            parts.append(next(following) + "\n")
            missing -= len(parts[-1])
        texts.append("".join(parts))
    return texts


def compare(earlier: Path, texts: list[str], rounds: int) -> None:
    """Print the median of each version's runs, and check that workers change nothing."""
    words = sum(len(text.split()) for text in texts)
    runs: dict[str, list[Run]] = {"earlier": [], "now": []}
    for _ in range(rounds):
        runs["earlier"].append(restore(earlier, texts, takes_folders=False))
        runs["now"].append(restore(ROOT, texts))
    runs["now, --jobs 1"] = [restore(ROOT, texts, "--jobs", "1")]
    speeds = {}
    for name, own in runs.items():
        seconds = statistics.median(run.seconds for run in own)
        busy = statistics.median(run.processor_seconds for run in own)
        speeds[name] = words / seconds
        print(
            f"  {name:14} {speeds[name]:7.0f} words/s, {busy:5.1f} s of processor on "
            f"{busy / seconds:.2f} cores, peak {max(run.megabytes for run in own):.0f} MB"
        )
    print(f"  {speeds['now'] / speeds['earlier']:.2f} times as fast", flush=True)
    if any(run.texts != runs["now, --jobs 1"][0].texts for run in runs["now"]):
        sys.exit("The workers' result is not that of one process.")
    print("  the same result as in one process")


def start(earlier: Path) -> None:
    """Print the time for one sentence, the median of 9."""
    times: dict[Path, list[float]] = {earlier: [], ROOT: []}
    for _ in range(9):
        for tree, own in times.items():
            own.append(restore(tree, ["Il a deja ete vu."], takes_folders=False).seconds)
    for name, own in zip(("earlier", "now"), times.values(), strict=True):
        print(f"  {name:14} {statistics.median(own) * 1e3:7.0f} ms")


def main() -> None:
    """Run the three comparisons."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="+", type=Path, help="French text, a paragraph a line")
    parser.add_argument("--against", default="26939e1", metavar="COMMIT")
    parser.add_argument("--megabytes", type=float, default=3)
    parser.add_argument("--files", type=int, default=1000)
    parser.add_argument("--rounds", type=int, default=1)
    arguments = parser.parse_args()
    whole = "\n".join(path.read_text("utf-8") for path in arguments.texts)
    lines = [line for line in aigu.strip(whole).split("\n") if line]
    size = int(arguments.megabytes * 1e6)
    with tempfile.TemporaryDirectory() as folder:
        earlier, archive = Path(folder), Path(folder, "source.tar")
        git = ["git", "-C", str(ROOT), "archive", "-o", str(archive), arguments.against]
        subprocess.run([*git, "model", "server"], check=True)
        shutil.unpack_archive(archive, earlier)
        print("One sentence")
        start(earlier)
        print(f"One file of {arguments.megabytes:g} MB")
        compare(earlier, cut(lines, 1, size), arguments.rounds)
        print(f"The same text in {arguments.files} files")
        compare(earlier, cut(lines, arguments.files, size // arguments.files), arguments.rounds)


if __name__ == "__main__":
    main()
