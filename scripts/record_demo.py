"""Type in a real Emacs, and record its terminal as docs/demo.gif."""

import copy
import os
import pty
import select
import subprocess
import tempfile
import time
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).parents[1]
KEYS = "L'eleve a deja pense a ca.\rOu est passee ma soeur ? A cote, ou a l'ecole.\r"
KEYS += "Envoie resume.pdf a Helene des demain. "
COLUMNS, ROWS, CELL = 56, 6, (12, 26)
SECONDS_A_KEY = 0.09


def draw(screen: pyte.Screen) -> Image.Image:
    """Return the screen as a picture, without the echo area."""
    font, (width, height) = ImageFont.truetype("DejaVuSansMono.ttf", 20), CELL
    image = Image.new("RGB", (COLUMNS * width, (ROWS - 1) * height), "#fdfdfd")
    pen = ImageDraw.Draw(image)
    for row in range(ROWS - 1):
        for column in range(COLUMNS):
            cell, x, y = screen.buffer[row][column], column * width, row * height
            if (column, row) == (screen.cursor.x, screen.cursor.y):
                pen.rectangle((x, y, x + 1, y + height), "#202020")
            elif cell.reverse or cell.bg != "default":
                pen.rectangle(
                    (x, y, x + width, y + height), "#e0e0e0" if row == ROWS - 2 else "#b4eeb4"
                )
            pen.text((x, y), cell.data, "#202020", font)
    return image


def record(home: str) -> list[Image.Image]:
    """Return a frame for each key, and a few of the result."""
    screen = pyte.Screen(COLUMNS, ROWS)
    stream = pyte.ByteStream(screen)
    terminal, inner = pty.openpty()
    subprocess.run(["stty", "cols", str(COLUMNS), "rows", str(ROWS)], stdin=inner, check=True)
    emacs = ["emacs", "-nw", "-Q", "-L", str(ROOT / "editors" / "emacs"), "-l", "aigu", "note.txt"]
    settings = {"TERM": "linux", "XDG_DATA_HOME": home}
    command = ["setsid", "--ctty", *emacs, "--eval", "(menu-bar-mode -1)", "-f", "aigu-mode"]
    process = subprocess.Popen(
        command, stdin=inner, stdout=inner, cwd=home, env=os.environ | settings
    )
    frames = []
    for key, pause in [("", 4.0), *((key, SECONDS_A_KEY) for key in [*KEYS, *[""] * 25])]:
        os.write(terminal, key.encode())
        time.sleep(pause)
        while select.select([terminal], [], [], 0)[0]:
            stream.feed(os.read(terminal, 1 << 16))
        frames.append(copy.deepcopy(screen))
    process.kill()
    return list(map(draw, frames))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        first, *rest = record(folder)
    first.save(
        ROOT / "docs" / "demo.gif",
        save_all=True,
        append_images=rest,
        duration=SECONDS_A_KEY * 1000,
        loop=0,
    )
