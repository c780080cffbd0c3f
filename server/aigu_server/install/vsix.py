"""Packing the VS Code extension. vsce does the same, but needs Node."""

import contextlib
import json
import os
import stat
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

from aigu_server import VERSION
from aigu_server.files.atomic import replacing
from aigu_server.install.plugin_folders import shipped

SERVER_FOLDER = "server"
"""Where a package carries the stand-alone program. The extension looks there."""

_TARGETS = [
    f"{system}-{cpu}" for system in ("darwin", "linux", "win32") for cpu in ("arm64", "x64")
]
_MANIFEST = """<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="{name}" Version="{version}" Publisher="{publisher}"{target}/>
    <DisplayName>{displayName}</DisplayName>
    <Description>{description}</Description>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json"/>
  </Assets>
</PackageManifest>
"""
_CONTENT_TYPES = """<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".md" ContentType="text/markdown"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
"""
_UNIX = 3


def write(path: Path, program: str | None = None) -> None:
    """Write the package for any platform. It runs `program`, or else looks for `aigu`."""
    with _package(path, target=None) as archive:
        if program:
            _add(archive, "extension/program.txt", program.encode())


def write_standalone(path: Path, folder: Path, target: str) -> None:
    """Write the package for a `target` such as "linux-x64", with the stand-alone `folder` in it."""
    if target not in _TARGETS:
        raise ValueError(f"{target!r} is not one of the platforms {', '.join(_TARGETS)}")
    program = folder / ("aigu.exe" if target.startswith("win32") else "aigu")
    if not program.is_file():
        raise ValueError(f"{folder} is not a stand-alone folder for {target}: no {program.name}")
    # VS Code cannot unpack a link, so each is stored as a copy.
    walk = os.walk(folder, followlinks=True)
    files = sorted(Path(parent, name) for parent, _, names in walk for name in names)
    with _package(path, target) as archive:
        for file in files:
            name = f"extension/{SERVER_FOLDER}/{file.relative_to(folder).as_posix()}"
            runs = file == program or bool(file.stat().st_mode & stat.S_IXUSR)
            _add(archive, name, file.read_bytes(), is_executable=runs)


@contextlib.contextmanager
def _package(path: Path, target: str | None) -> Iterator[zipfile.ZipFile]:
    """Yield an archive that holds the shipped extension, and that then becomes `path`."""
    source = shipped("vscode")
    package = json.loads((source / "package.json").read_bytes()) | {"version": VERSION}
    fields = {name: escape(value) for name, value in package.items() if isinstance(value, str)}
    fields["target"] = f' TargetPlatform="{target}"' if target else ""
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
        _add(archive, "extension.vsixmanifest", _MANIFEST.format_map(fields).encode())
        _add(archive, "[Content_Types].xml", _CONTENT_TYPES.encode())
        _add(archive, "extension/package.json", json.dumps(package, indent=2).encode())
        for pattern in package["files"]:
            for part in sorted(source.glob(pattern)):
                _add(archive, f"extension/{part.relative_to(source).as_posix()}", part.read_bytes())
        yield archive


def _add(archive: zipfile.ZipFile, name: str, data: bytes, *, is_executable: bool = False) -> None:
    entry = zipfile.ZipInfo(name)
    entry.create_system = _UNIX
    entry.external_attr = (stat.S_IFREG | (0o755 if is_executable else 0o644)) << 16
    archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
