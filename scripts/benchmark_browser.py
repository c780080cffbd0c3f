"""Measure the browser extension in Chromium, with the real host, on Linux."""

import argparse
import contextlib
import json
import math
import os
import signal
import statistics
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import aigu
from browsers.browser import AIGU
from browsers.builds import served_pages
from browsers.chromium import ORIGIN, Chromium
from browsers.keys import BOTTOM
from typing_client import Editor

KINDS = ("textarea", "prosemirror")
GAP = 0.03
LONG_FIELD = 100_000
# A task that is queued from an animation frame runs once that frame has been drawn.
TIME_THE_ACCENTS = """() => {
  window.waits = [];
  let pressed;
  field.element.addEventListener("keydown", ({ key, timeStamp }) => {
    pressed = key === " " ? timeStamp : undefined;
  });
  field.element.addEventListener("input", ({ data }) => {
    if (!pressed || !/[À-ÿœŒ]/.test(data)) return;
    const since = pressed;
    pressed = undefined;
    requestAnimationFrame(() => setTimeout(() => waits.push(performance.now() - since)));
  });
}"""


def report(name: str, figures: str) -> None:
    """Print one result."""
    print(f"  {name:40} {figures}", flush=True)


def first_words(lines: list[str], count: int) -> str:
    """Return the first lines, up to the one that makes `count` words."""
    taken = ""
    for line in lines:
        taken += line + "\n"
        if len(taken.split()) >= count:
            break
    return taken


def new_field(browser: Chromium, kind: str, text: str = "") -> None:
    """Put a field on the page, and wait until the host accents what is typed at its end."""
    browser.run(browser.page.evaluate("([kind, text]) => mount(kind, text)", [kind, text]))
    browser.type(BOTTOM + "Deja.\n")
    browser.run(browser.page.wait_for_function("field.text().endsWith('Déjà.\\n')"))


def latency(browser: Chromium, lines: list[str], words: int) -> None:
    """From the space key to the end of the frame that shows the accent."""
    for kind in KINDS:
        new_field(browser, kind)
        browser.eval(TIME_THE_ACCENTS)
        for word in aigu.strip(first_words(lines, words // 2)).split(" "):
            browser.type(word + " ", GAP)
            time.sleep(0.1)
        waits = browser.eval("waits")
        median, p95 = statistics.median(waits), statistics.quantiles(waits, n=20)[-1]
        report(kind, f"median {median:.1f} ms, p95 {p95:.1f} ms, of {len(waits)} accents")


def script_milliseconds(trace: list[dict[str, Any]]) -> float:
    """Add up the processor time of the content script's calls, and of all promises' callbacks.

    The page's own functions are left out, even when an edit sets them off.
    """

    def source(event: dict[str, Any]) -> str:
        return str(event["args"].get("data", {}).get("url", ""))

    [thread] = {(e["pid"], e["tid"]) for e in trace if source(e) == ORIGIN + "js/content.js"}
    calls = [
        event
        for event in trace
        if (event["pid"], event["tid"]) == thread
        and event["name"] in ("FunctionCall", "RunMicrotasks")
        and "tdur" in event
    ]
    microseconds = 0
    # The end of each call that is under way, and whether it counts.
    stack: list[tuple[float, bool]] = [(math.inf, False)]
    for call in sorted(calls, key=lambda event: (event["ts"], -event["dur"])):
        while stack[-1][0] <= call["ts"]:
            stack.pop()
        counts = not source(call).startswith("http")
        microseconds += call["tdur"] * (counts - stack[-1][1])
        stack.append((call["ts"] + call["dur"], counts))
    return microseconds / 1000


def script(browser: Chromium, lines: list[str], words: int) -> None:
    """The content script's processor time for a key, with its edits and the layout they force."""
    keys, whole = aigu.strip(first_words(lines, words // 10)), "\n".join(lines) + "\n"
    long_text = (whole * (LONG_FIELD // len(whole) + 1))[: LONG_FIELD - 1] + "\n"
    tracer = browser.context.browser
    assert tracer
    for kind in KINDS:
        for text in ("", long_text):
            new_field(browser, kind, text)
            browser.run(tracer.start_tracing(categories=["devtools.timeline", "v8.execute"]))
            # At a quick typist's pace, so that keys do not share a request.
            browser.type(keys, 0.1)
            spent = script_milliseconds(
                json.loads(browser.run(tracer.stop_tracing()))["traceEvents"]
            )
            report(f"{kind}, {len(text):,} characters", f"{spent / len(keys):.2f} ms a key")


def errors(text: str, reference: str) -> int:
    """Count the words that differ."""
    return sum(one != other for one, other in zip(text.split(), reference.split(), strict=True))


def type_through_failures(browser: Chromium, keys: str) -> None:
    """Kill the host after a third of the keys, and stop the next one after two thirds."""
    struck = []

    def strike(blow: int) -> None:
        [host] = browser.hosts()
        os.kill(host, blow)
        struck.append(host)

    for thirds, blow in enumerate((signal.SIGKILL, signal.SIGSTOP), 1):
        threading.Timer(len(keys) * GAP * thirds / 3, strike, [blow]).start()
    browser.type(keys, GAP)
    _, stopped = struck
    if stopped in browser.hosts():
        with contextlib.suppress(ProcessLookupError):
            os.kill(stopped, signal.SIGKILL)


def accuracy(browser: Chromium, lines: list[str], words: int) -> None:
    """Wrong words after typing at 30 ms a key."""
    reference = first_words(lines, words)
    keys = aigu.strip(reference)
    editor = Editor([AIGU, "serve"])
    editor.open()
    editor.type(keys)
    editor.close()
    report("nothing accented", f"{errors(keys, reference)} of {len(keys.split()):,} words")
    report("over LSP", str(errors("\n".join(editor.lines), reference)))
    for kind in KINDS:
        for fails in (False, True):
            new_field(browser, kind)
            if fails:
                type_through_failures(browser, keys)
            else:
                browser.type(keys, GAP)
            time.sleep(3)
            text = browser.eval("field.text()").split("\n", 1)[1]
            if aigu.strip(text) != keys:
                raise SystemExit(f"In {kind}, more than accents differ from the keys:\n{text}")
            name = f"{kind}, host killed and stopped" if fails else kind
            report(name, f"{errors(text, reference)}; only accents differ from the keys")


PARTS: dict[str, Callable[[Chromium, list[str], int], None]] = {
    part.__name__: part for part in (latency, script, accuracy)
}


def main() -> None:
    """Run the parts that the command line names."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path, help="accented French in UTF-8, a message to a line")
    parser.add_argument("--only", choices=PARTS, nargs="+", default=PARTS)
    parser.add_argument(
        "--words",
        type=int,
        default=1000,
        help="how many to type for accuracy; latency takes half as many, and script a tenth",
    )
    options = parser.parse_args()
    try:
        text = options.text.read_text(encoding="utf-8")
    except (OSError, UnicodeDecodeError) as error:
        parser.error(f"cannot read {options.text}: {error}")
    lines = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
    if options.words < 100 or len(text.split()) < options.words:
        parser.error("--words must be at least 100, and no more than the text has")
    with (
        tempfile.TemporaryDirectory() as folder,
        served_pages(Path(folder, "pages")) as address,
        Chromium(Path(folder, "home")) as browser,
    ):
        browser.open(address)
        for name in options.only:
            print(PARTS[name].__doc__, flush=True)
            PARTS[name](browser, lines, options.words)


if __name__ == "__main__":
    main()
