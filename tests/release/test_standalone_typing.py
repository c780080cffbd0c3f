"""The Linux stand-alone build in real editors, after `aigu setup` alone, with no Python."""

import os
import shlex
import threading
from contextlib import closing
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from programs import ACCENTED, BARE, output_of

from aigu_server import VERSION
from browsers.chromium import Chromium, find_chromium
from neovim_editor import Neovim
from releasing.names import this_system
from support import eventually, require
from vscode_editor import VSCode, Workbench, code_server

# As for every real client: it gives up on a slow server by design, and a busy machine can be slow.
pytestmark = pytest.mark.flaky(reruns=2, reruns_delay=3)


def pythons_of(program):
    """Return the Python libraries that the processes of `program` have loaded."""
    found = set()
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if os.readlink(process / "exe") == str(program):
                lines = (process / "maps").read_text().splitlines()
                found |= {Path(line.split(maxsplit=5)[5]) for line in lines if "python" in line}
        except OSError:
            continue
    return found


def assert_runs_on_its_own_python(program):
    loaded = pythons_of(program)
    assert loaded
    assert all(library.is_relative_to(program.parent) for library in loaded), loaded


def test_in_neovim(standalone, home):
    output_of(standalone, "setup", "neovim")
    with closing(Neovim(home / "note.txt", version="system", init="")) as editor:
        editor.type(BARE)
        editor.expect(ACCENTED)
        assert_runs_on_its_own_python(standalone)


@pytest.fixture
def page_with_a_field(tmp_path):
    folder = tmp_path / "site"
    folder.mkdir()
    (folder / "index.html").write_text('<!DOCTYPE html><html lang="fr"><textarea></textarea>')
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_in_chromium(standalone, home, monkeypatch, page_with_a_field):
    require(find_chromium(), "Chromium")
    output_of(standalone, "setup", "chromium")
    # The extension and the host's manifest are those that set-up wrote, not the driver's own.
    extension = home / "data" / "aigu" / "extensions" / "chromium"
    monkeypatch.setattr("browsers.browser.build_extension", lambda *_: extension)
    monkeypatch.setattr(Chromium, "_register_host", lambda *_, **__: None)
    (home / "profile").symlink_to(home / ".config" / "chromium")
    with Chromium(home) as browser:
        welcome = browser.context.pages[1]
        browser.run(welcome.wait_for_selector("#state.on", timeout=60_000))
        browser.open(page_with_a_field)
        browser.run(browser.page.click("textarea"))
        browser.type(BARE, gap=0.05)
        eventually(lambda: browser.eval("document.querySelector('textarea').value"), ACCENTED)
        assert_runs_on_its_own_python(standalone)


def test_in_vs_code_with_its_package_alone(release, home):
    package = release / this_system().vscode_package(VERSION)
    # The driver would run `aigu setup vscode`. This user only installs the package.
    installer = home / "installer"
    command = shlex.join([code_server(), "--install-extension", str(package)])
    installer.write_text(f"#!/bin/sh\nexec {command}\n")
    installer.chmod(0o755)
    (home / "note.md").write_text("")
    with Workbench(home, aigu=str(installer)) as workbench:
        editor = VSCode(workbench, home / "note.md", command=[])
        editor.type(BARE)
        editor.expect(ACCENTED)
        [program] = home.glob("data/code-server/extensions/aigu.aigu-*/server/aigu")
        assert_runs_on_its_own_python(program)
