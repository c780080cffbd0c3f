"""The licences that must go with a stand-alone build: those of whatever PyInstaller put in it."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)

Texts = dict[str, Path]
"""A component's licence files, by the path that each has in the build."""
Owners = dict[str, tuple[str, Texts]]
"""For each installed file, the name and the licences of its component."""


def write(folder: Path, bundled: Iterable[str]) -> None:
    """Fill `folder` with a folder of licences for each component that a `bundled` file is from."""
    owners = _python_packages() | _conda_packages()
    components = dict([_python()])
    for source in sorted(map(_normal, bundled)):
        name, texts = owners.get(source) or _outside_packages(source)
        if not texts:
            raise SystemExit(f"{source} would be in the build, but {name} has no licence file")
        components[name] = texts
    for name, texts in components.items():
        for inside, text in texts.items():
            (folder / name / inside).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(text, folder / name / inside)


def _normal(path: object) -> str:
    return os.path.normcase(os.path.realpath(str(path)))


def _python() -> tuple[str, Texts]:
    places = (Path(sys.base_prefix), Path(sysconfig.get_path("stdlib")))
    return "python", {text.name: text for place in places for text in place.glob("LICENSE*")}


def _python_packages() -> Owners:
    owners: Owners = {}
    for package in metadata.distributions():
        files = package.files or []
        texts = {
            "/".join(file.parts[1:]).removeprefix("licenses/"): Path(file.locate())
            for file in files
            if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search(str(file))
        }
        owners |= {_normal(file.locate()): (package.name.lower(), texts) for file in files}
    return owners


def _conda_packages() -> Owners:
    """conda's Python has its C libraries in packages of their own."""
    owners: Owners = {}
    prefix = Path(sys.base_prefix)
    for record in prefix.glob("conda-meta/*.json"):
        package = json.loads(record.read_bytes())
        folder = Path(package["extracted_package_dir"], "info", "licenses")
        texts = {text.name: text for text in folder.rglob("*") if text.is_file()}
        libraries = (file for file in package["files"] if re.search(r"\.(dll|dylib|so)\b", file))
        owners |= {_normal(prefix / file): (package["name"], texts) for file in libraries}
    return owners


def _outside_packages(source: str) -> tuple[str, Texts]:
    """Return the owner of a file of Python itself, or of a library of Debian's or Ubuntu's."""
    if Path(source).is_relative_to(_normal(sys.base_prefix)) and sys.base_prefix != "/usr":
        return _python()
    if shutil.which("dpkg"):
        # Without /usr, since dpkg may know the file by either path.
        search = ["dpkg", "--search", "*" + source.removeprefix("/usr")]
        if name := subprocess.run(search, capture_output=True, text=True).stdout.split(":")[0]:
            return name, {"copyright": Path("/usr/share/doc", name, "copyright")}
    raise SystemExit(
        f"{source} would be in the build, and its licence is unknown. "
        "Build on Debian or Ubuntu, or with the Python of python.org or conda-forge."
    )
