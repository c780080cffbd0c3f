"""Type a mail in Chromium, with the real extension and host, and save it as docs/browser.png."""

import tempfile
from pathlib import Path

from browsers.builds import ROOT, served_pages
from browsers.chromium import Chromium
from browsers.keys import TAB

SUBJECT = "Diner a cote du theatre"
BODY = (
    "Bonjour Helene,\n"
    "J'ai deja reserve la table pres de la fenetre. Ou es-tu ?\n"
    "Il reste une tache. "
)
DOUBTFUL = "tâche"
PAGE = """
<style>
  body { margin: 0; padding: 18px; background: #eceef2; color: #211f24; }
  button { display: none; }
  article { overflow: hidden; border-radius: 10px; background: #fff; box-shadow: 0 2px 9px #0002; }
  h1 { margin: 0; padding: 9px 18px; background: #39404e; color: white; font-size: 15px; }
  input, article > div { display: block; width: auto; padding: 10px 18px; border: 0; outline: 0; }
  article input { width: 100%; border-bottom: 1px solid #dfe2e8; font-weight: bold; }
  article > div { height: 276px; line-height: 1.7; }
</style>
<article><h1>Nouveau message</h1><input><div contenteditable></div></article>
"""


class Camera(Chromium):
    window, pixel_ratio = (600, 418), 2


def main() -> None:
    """Type, then click the underlined word."""
    with (
        tempfile.TemporaryDirectory() as folder,
        served_pages(Path(folder, "pages")) as address,
        Camera(Path(folder, "home")) as browser,
    ):
        browser.open(address)
        page = browser.page
        browser.run(page.evaluate("(html) => mount('html', html)", PAGE))
        browser.type(SUBJECT, 0.05)
        # Without a key, this waits for the pause that accents the last word.
        browser.run(page.wait_for_function("field.text().endsWith('théâtre')"))
        browser.type(TAB + BODY, 0.05)
        browser.eval("void (field.element = document.activeElement)")
        browser.run(page.wait_for_function(f"highlighted().includes('{DOUBTFUL}')"))
        browser.click(*browser.eval(f"pointOf('{DOUBTFUL}')"))
        browser.run(page.wait_for_selector("aigu-layer", state="attached"))
        browser.screenshot(ROOT / "docs" / "browser.png")


if __name__ == "__main__":
    main()
