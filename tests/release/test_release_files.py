"""What the files of a release hold and say."""

import email
import json
import re
import tarfile
import zipfile

import pytest

from aigu_server import VERSION
from releasing.names import this_system
from support import ROOT

WHEEL = f"aigu-{VERSION}-py3-none-any.whl"
ABOUT = f"aigu-{VERSION}.dist-info"
CARRYING = this_system().vscode_package(VERSION)


def member(archive, name):
    with zipfile.ZipFile(archive) as opened:
        return opened.read(name).decode()


def test_the_wheel_is_under_30_mb(release):
    assert (release / WHEEL).stat().st_size < 30_000_000


def test_the_wheels_licences_are_those_of_the_notice(release):
    about = email.message_from_string(member(release / WHEEL, f"{ABOUT}/METADATA"))
    notice = member(release / WHEEL, f"{ABOUT}/licenses/NOTICE.md")
    assert about["License-Expression"].split(" AND ") == re.findall(r"^\| `(.+?)` ", notice, re.M)
    linked = set(re.findall(r"\[text\]\((.+?)\)", notice))
    assert set(about.get_all("License-File")) == linked | {"NOTICE.md"}


@pytest.mark.parametrize(
    ("name", "manifest"),
    [
        (f"aigu-chromium-{VERSION}.zip", "manifest.json"),
        (f"aigu-firefox-{VERSION}.zip", "manifest.json"),
        (f"aigu-thunderbird-{VERSION}.zip", "manifest.json"),
        (f"aigu-vscode-{VERSION}.vsix", "extension/package.json"),
        (CARRYING, "extension/package.json"),
    ],
)
def test_an_extension_has_the_one_version(release, name, manifest):
    assert json.loads(member(release / name, manifest))["version"] == VERSION


def test_the_libreoffice_extension_has_it_too(release):
    description = member(release / f"aigu-libreoffice-{VERSION}.oxt", "description.xml")
    assert f'<version value="{VERSION}"' in description


@pytest.mark.parametrize(
    "name", [WHEEL, f"aigu-vscode-{VERSION}.vsix", f"aigu-libreoffice-{VERSION}.oxt"]
)
def test_a_package_holds_no_trace_of_the_machine_that_built_it(release, name):
    with zipfile.ZipFile(release / name) as archive:
        assert archive.testzip() is None
        for file in archive.namelist():
            assert not re.search("node_modules|__pycache__", file)
            assert not (file.endswith("program.txt") and archive.read(file))


def test_the_source_archive_has_the_tests_and_the_scripts(release):
    with tarfile.open(release / f"aigu-{VERSION}.tar.gz") as archive:
        names = {name.partition("/")[2] for name in archive.getnames()}
    scripts = {f"scripts/{path.name}" for path in (ROOT / "scripts").glob("*.py")}
    assert scripts | {"scripts/test", "tests/conftest.py", "NOTICE.md"} <= names
