"""Packing the VS Code extension. vsce does the same, but needs Node."""

import json
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

from aigu_server.files.atomic import replacing
from aigu_server.install import plugin_folders

_MANIFEST = """<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="{name}" Version="{version}" Publisher="{publisher}"/>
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


def write(path: Path, program: str) -> None:
    """Write the shipped extension to `path`, with the `program` that it is to run."""
    source = plugin_folders.shipped("vscode")
    package = json.loads((source / "package.json").read_text("utf-8"))
    fields = {name: escape(value) for name, value in package.items() if isinstance(value, str)}
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as file, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("extension.vsixmanifest", _MANIFEST.format_map(fields))
        archive.writestr("[Content_Types].xml", _CONTENT_TYPES)
        archive.writestr("extension/program.txt", program)
        for pattern in ("package.json", *package["files"]):
            for part in sorted(source.glob(pattern)):
                name = part.relative_to(source).as_posix()
                archive.writestr(f"extension/{name}", part.read_bytes())
