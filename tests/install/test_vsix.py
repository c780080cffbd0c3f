"""The VS Code packages, and the one version that every plugin has."""

import json
import zipfile
from xml.etree import ElementTree

import pytest

from aigu_server import VERSION
from aigu_server.install import extension, vsix
from support import ROOT


def identity(archive):
    return ElementTree.fromstring(archive.read("extension.vsixmanifest")).find(".//{*}Identity")


def mode(archive, name):
    return archive.getinfo(f"extension/server/{name}").external_attr >> 16


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "aigu/_internal").mkdir(parents=True)
    (tmp_path / "aigu/_internal/model.bin").write_bytes(b"weights")
    return tmp_path / "aigu"


def test_packages_get_the_version_and_no_source_has_a_copy(tmp_path):
    vsix.write(tmp_path / "any.vsix")
    with zipfile.ZipFile(tmp_path / "any.vsix") as archive:
        assert json.loads(archive.read("extension/package.json"))["version"] == VERSION
        assert identity(archive).get("Version") == VERSION
        assert identity(archive).get("TargetPlatform") is None
        assert "extension/program.txt" not in archive.namelist()
    for target in ("chromium", "firefox", "thunderbird"):
        assert json.loads(extension.files(target)["manifest.json"])["version"] == VERSION
    editors = ROOT / "editors"
    for source in [*editors.glob("*/package*.json"), *editors.glob("browser/manifests/*")]:
        assert "version" not in json.loads(source.read_bytes()), source
    assert b";; Version:" not in (editors / "emacs/aigu.el").read_bytes()


@pytest.mark.parametrize(("target", "name"), [("darwin-arm64", "aigu"), ("win32-x64", "aigu.exe")])
def test_a_package_carries_the_server_of_its_platform(tmp_path, folder, target, name):
    (folder / name).write_bytes(b"program")
    vsix.write_standalone(tmp_path / "one.vsix", folder, target)
    with zipfile.ZipFile(tmp_path / "one.vsix") as archive:
        assert identity(archive).get("TargetPlatform") == target
        assert archive.read("extension/server/_internal/model.bin") == b"weights"
        assert (mode(archive, name), mode(archive, "_internal/model.bin")) == (0o100755, 0o100644)
        assert "extension/out/extension.js" in archive.namelist()


@pytest.mark.posix("symbolic links")
def test_links_become_copies(tmp_path, folder):
    (folder / "aigu").touch()
    (folder / "Current").symlink_to("_internal")
    (folder / "link.bin").symlink_to("Current/model.bin")
    vsix.write_standalone(tmp_path / "one.vsix", folder, "darwin-x64")
    with zipfile.ZipFile(tmp_path / "one.vsix") as archive:
        for name in ("Current/model.bin", "link.bin"):
            assert archive.read(f"extension/server/{name}") == b"weights"
            assert mode(archive, name) == 0o100644


@pytest.mark.parametrize(("target", "cause"), [("win32-x64", "no aigu.exe"), ("mac", "platforms")])
def test_a_folder_for_another_platform_is_refused(tmp_path, folder, target, cause):
    (folder / "aigu").touch()
    with pytest.raises(ValueError, match=cause):
        vsix.write_standalone(tmp_path / "one.vsix", folder, target)
    assert not (tmp_path / "one.vsix").exists()
