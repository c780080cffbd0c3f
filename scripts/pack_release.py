"""Pack the files of a release that the installed Aigu makes, and not the checkout.

pack_release.py OUTPUT FOLDER   the stand-alone FOLDER, as an archive and in a VS Code package
pack_release.py OUTPUT          the VS Code package for any system, and the LibreOffice extension
"""

import argparse
import shutil
from pathlib import Path

from aigu_server import VERSION
from aigu_server.install import libreoffice, vsix
from releasing.names import this_system


def pack_standalone(output: Path, folder: Path) -> None:
    """Write the two files that carry this system's stand-alone build."""
    system = this_system()
    archive = system.archive(VERSION)
    suffix, form = (".zip", "zip") if archive.endswith(".zip") else (".tar.gz", "gztar")
    shutil.make_archive(
        str(output / archive.removesuffix(suffix)), form, folder.parent, folder.name
    )
    vsix.write_standalone(output / system.vscode_package(VERSION), folder, system.vscode_target)


def pack_extensions(output: Path) -> None:
    """Write the extensions that look for an Aigu installed by other means."""
    vsix.write(output / f"aigu-vscode-{VERSION}.vsix")
    libreoffice.write_package(output / f"aigu-libreoffice-{VERSION}.oxt")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("folder", type=Path, nargs="?")
    given = parser.parse_args()
    if given.folder:
        pack_standalone(given.output, given.folder)
    else:
        pack_extensions(given.output)
