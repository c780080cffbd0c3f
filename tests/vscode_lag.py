"""Measure how many keys late an accent comes in VS Code: `.venv/bin/python tests/vscode_lag.py`."""

import os
import random
import statistics
import sysconfig
import tempfile
import time
from pathlib import Path

from vscode_editor import VSCode, Workbench

TEXT = (
    "L'eleve a deja pense a ca, et sa mere a ete tres etonnee de la reponse. Le probleme de la "
    "fenetre est deja regle, et la reunion de l'equipe a ete deplacee apres le dejeuner. "
)
WATCH = """
    globalThis.lags = [];
    globalThis.watcher ??= vscode.workspace.onDidChangeTextDocument((event) => {
      const text = event.document.getText();
      const keysAfterWord = ({ rangeOffset }) => text.slice(rangeOffset).replace(/^[^ ,.]*./, "");
      const accents = event.contentChanges.filter(({ rangeLength }) => rangeLength);
      lags.push(...new Set(accents.map((accent) => keysAfterWord(accent).length)));
    })
"""


def lags(workbench, milliseconds):
    """Type at about that pace, and return for each changed word the keys typed since its end."""
    path = workbench.project / f"{milliseconds}.txt"
    path.write_text("")
    code, chance = VSCode(workbench, path), random.Random(1)
    code.rest()
    code.eval(WATCH)
    for key in TEXT:
        due = time.monotonic() + milliseconds / 1000 * chance.uniform(0.6, 1.4)
        code.type(key)
        time.sleep(max(0, due - time.monotonic()))
    code.rest()
    found = code.eval("return lags")
    code.close()
    return found


def main():
    with tempfile.TemporaryDirectory() as home:
        os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
        os.environ["XDG_DATA_HOME"] = home
        with Workbench(Path(home)) as workbench:
            for milliseconds in (120, 80, 50, 30):
                late = lags(workbench, milliseconds)
                median, most = statistics.median(late), max(late)
                print(f"{milliseconds} ms a key: {median} keys late at the median, {most} at most")


if __name__ == "__main__":
    main()
