"""This system's stand-alone build, for a user who has no Python. It runs on every system."""

import json
import lzma
import os
import struct
import subprocess
import zipfile

import pytest
from programs import ACCENTED, BARE, output_of

from aigu_server import VERSION
from aigu_server.install import registry
from office.office_files import docx, paragraph, zipped
from releasing.names import this_system

# One worker, so that the archive is unpacked once.
pytestmark = [pytest.mark.usefixtures("home"), pytest.mark.xdist_group("standalone")]


def test_it_tells_its_version(standalone):
    assert output_of(standalone, "--version").strip() == f"aigu {VERSION}"


def test_it_restores_a_pipe(standalone):
    assert output_of(standalone, "restore", stdin=BARE) == ACCENTED


def test_it_restores_files_whose_readers_are_imported_by_name(standalone, home):
    forms = {
        "été.txt": "{}\r\n",
        "page.md": "{} `deja`\n",
        "page.html": '<p class="deja">{}</p>\n',
        "page.tex": "{} \\label{{deja}}\n",
        "code.rs": "let deja = 1; // {}\n",
    }
    for name, form in forms.items():
        (home / name).write_bytes(form.format(BARE).encode())
    output_of(standalone, "restore", "--in-place", *forms)
    assert {name: (home / name).read_bytes().decode() for name in forms} == {
        name: form.format(ACCENTED) for name, form in forms.items()
    }


def test_it_restores_a_word_document(standalone, home):
    (home / "lettre.docx").write_bytes(zipped(docx(paragraph(BARE))))
    output_of(standalone, "restore", "--in-place", "lettre.docx")
    with zipfile.ZipFile(home / "lettre.docx") as document:
        assert ACCENTED in document.read("word/document.xml").decode()


def test_it_scores_a_compressed_text(standalone, home):
    (home / "texte.txt.xz").write_bytes(lzma.compress(ACCENTED.encode()))
    assert "texte" in output_of(standalone, "eval", "texte.txt.xz")


def test_it_shares_a_long_text_between_processes(standalone, home):
    (home / "long.txt").write_bytes(b"Deja ete.\n" * 30_000)
    command = [standalone, "restore", "--jobs", "2", "--engine", "frequency", "long.txt"]
    done = subprocess.run(command, capture_output=True, check=True)
    # The first process would do the work of a worker that failed, which would have complained.
    assert done.stderr == b""
    assert done.stdout.decode() == "Déjà été.\n" * 30_000


def test_it_serves_a_typing_session_and_keeps_what_it_learns(standalone, connect):
    client = connect([standalone, "serve"])
    page = client.open()
    assert page.type(BARE) == ACCENTED
    page.type("Voici Zebulone et ")
    letter = page.text.index("Zebulone") + 1
    page.replace(letter, letter + 1, "é")
    page.type("son chat. ")
    client.leave()
    assert "Zébulone" in output_of(standalone, "words", "list")


def test_it_answers_a_browser(standalone):
    field = {"id": "1", "text": "deja", "cursor": 0, "typed": False, "action": "accent"}
    sent = b""
    for method, params in [("initialize", {"capabilities": {}}), ("aigu/field", field)]:
        message = {"jsonrpc": "2.0", "id": method, "method": method, "params": params}
        body = json.dumps(message).encode()
        sent += struct.pack("=I", len(body)) + body
    output = subprocess.check_output([standalone, f"chrome-extension://{'a' * 32}/"], input=sent)
    replies = {}
    while output:
        end = 4 + struct.unpack_from("=I", output)[0]
        message, output = json.loads(output[4:end]), output[end:]
        replies[message.get("id")] = message
    assert {edit["text"] for edit in replies["aigu/field"]["result"]["edits"]} == {"é", "à"}


@pytest.fixture
def spare_the_registry():
    """Windows has one for the user, wherever the home is: put back what set-up may overwrite."""
    vendors = ["Chromium", "Mozilla"] if os.name == "nt" else []
    keys = [rf"Software\{vendor}\NativeMessagingHosts\aigu" for vendor in vendors]
    values = {key: registry.read(key) for key in keys}
    yield
    for key, value in values.items():
        if value:
            registry.write(key, value)


@pytest.mark.usefixtures("spare_the_registry")
def test_it_sets_up_an_editor_and_both_kinds_of_browser(standalone, home):
    names = ["neovim", "chromium", "firefox"]
    for name in names:
        output_of(standalone, "setup", name)
    report = subprocess.run([standalone, "doctor"], capture_output=True).stdout.decode()
    for browser in ("Chromium", "Firefox"):
        assert f"{browser} starts {standalone}, which answers with accents" in report
    assert any(home.rglob("autoload/aigu.vim"))
    for name in names:
        assert "Removed" in output_of(standalone, "setup", "--remove", name)


def test_it_has_the_licences_of_what_it_carries_and_no_pytorch(standalone):
    folder = standalone.parent
    for name in ("README.txt", "LICENSE", "NOTICE.md", "licenses/MPL-2.0.txt"):
        assert (folder / name).stat().st_size
    carried = {path.name for path in (folder / "licenses").iterdir() if path.is_dir()}
    assert {"python", "numpy", "pygls", "pygments", "pyinstaller", "tqdm"} <= carried
    assert not {"torch", "pytest", "pip", "setuptools"} & carried


def test_the_vs_code_package_carries_the_same_files(standalone, release):
    system, folder = this_system(), standalone.parent
    with zipfile.ZipFile(release / system.vscode_package(VERSION)) as package:
        manifest = package.read("extension.vsixmanifest").decode()
        sizes = {entry.filename: entry.file_size for entry in package.infolist()}
    assert f'TargetPlatform="{system.vscode_target}"' in manifest
    for file in filter(lambda path: path.is_file(), folder.rglob("*")):
        assert (
            sizes[f"extension/server/{file.relative_to(folder).as_posix()}"] == file.stat().st_size
        )
