"""Draw docs/windows.svg from the table of windows in docs/results.md."""

import re
from pathlib import Path

from matplotlib import pyplot

DOCS = Path(__file__).parents[1] / "docs"

table = (DOCS / "results.md").read_text("utf-8").partition("## By window")[2].partition("\n## ")[0]
rows = {
    name: cells.split(" | ") for name, cells in re.findall(r"^\| (.+?) \| (.+) \|$", table, re.M)
}
figure, axes = pyplot.subplots(figsize=(6, 3), layout="constrained")
for name in ("Aigu", "Simard (1998), on other text"):
    points = [
        (int(w), int(n)) for w, n in zip(rows["Window"], rows[name], strict=True) if n.isdigit()
    ]
    axes.plot(*zip(*points, strict=True), marker="o", label=name)
axes.set(xlabel="Window, in words", ylabel="Words per error", ylim=(0, None))
axes.legend(loc="center right")
pyplot.rcParams["svg.fonttype"] = "none"
figure.savefig(DOCS / "windows.svg", metadata={"Date": None})
