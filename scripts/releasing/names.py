"""What the files of a release are called."""

import platform
import sys
import sysconfig
from typing import NamedTuple


class System(NamedTuple):
    """What a stand-alone build runs on."""

    name: str
    processor: str

    @property
    def vscode_target(self) -> str:
        """Return VS Code's name for it."""
        name = {"windows": "win32", "macos": "darwin"}.get(self.name, self.name)
        return f"{name}-{self.processor}"

    def archive(self, version: str) -> str:
        """Return the name of its stand-alone archive. A zip would lose the right to execute."""
        suffix = "zip" if self.name == "windows" else "tar.gz"
        return f"aigu-{version}-{self.name}-{self.processor}.{suffix}"

    def vscode_package(self, version: str) -> str:
        """Return the name of the VS Code package that carries its stand-alone build."""
        return f"aigu-vscode-{version}-{self.name}-{self.processor}.vsix"


def this_system() -> System:
    """Return the system of the running Python, which is what PyInstaller builds for."""
    name = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    # Windows on Arm runs an x64 Python too, and `platform` then tells of the machine.
    machine = sysconfig.get_platform().split("-")[-1] if name == "windows" else platform.machine()
    return System(name, {"amd64": "x64", "x86_64": "x64", "aarch64": "arm64"}.get(machine, machine))
