"""Build the extension and the pages to type in, and serve those on this machine."""

import json
import shutil
import subprocess
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from filelock import FileLock

from aigu_server import VERSION

ROOT = Path(__file__).parents[2]
EXTENSION, PAGES = ROOT / "editors" / "browser", ROOT / "tests" / "browser" / "pages"


def _install_packages(project: Path) -> None:
    stamp = project / "node_modules" / ".package-lock.json"
    # Tests run side by side. The lock is outside node_modules, which `npm ci` empties.
    with FileLock(project / ".installing"):
        wanted = (project / "package-lock.json").stat().st_mtime
        if not stamp.exists() or stamp.stat().st_mtime < wanted:
            quiet = ["--no-audit", "--no-fund", "--loglevel=error"]
            subprocess.run(["npm", "ci", "--ignore-scripts", *quiet], cwd=project, check=True)


def build_extension(folder: Path, target: str, probe: Path | None = None) -> Path:
    """Build the extension in `folder`. A `probe` is a script to run before its content script."""
    _install_packages(EXTENSION)
    shutil.copytree(EXTENSION / "extension", folder)
    subprocess.run(["node", "build.mjs", folder / "js"], cwd=EXTENSION, check=True)
    manifest: dict[str, Any] = {"version": VERSION}
    for name in ("common", target):
        manifest |= json.loads((EXTENSION / "manifests" / f"{name}.json").read_bytes())
    if probe:
        shutil.copy(probe, folder / "probe.js")
        manifest["content_scripts"][0]["js"].insert(0, "probe.js")
    (folder / "manifest.json").write_text(json.dumps(manifest))
    return folder


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_: object, **__: object) -> None:
        pass


@contextmanager
def served_pages(folder: Path) -> Iterator[str]:
    """Build the test pages in `folder`, and give their address."""
    _install_packages(PAGES)
    subprocess.run(["node", "build.js", folder], cwd=PAGES, check=True)
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_QuietHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()
