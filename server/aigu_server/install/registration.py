"""Telling a browser which program is the native-messaging host named `aigu`."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from aigu_server.install import registry
from aigu_server.install.common import data_folder, read_text
from aigu_server.install.copies import remove_empty_folders

_NAME = "aigu"
_DESCRIPTION = "Aigu's language server, registered by `aigu setup`"


@dataclass(frozen=True)
class Registration:
    """The host's manifest, in the folder where a browser looks on Linux and macOS."""

    folder: Path

    @property
    def path(self) -> Path:
        """Return where set-up writes the manifest."""
        return self.folder / f"{_NAME}.json"

    def find(self) -> Path | None:
        """Return the manifest that the browser would read, whoever wrote it."""
        return self.path if self.path.exists() else None

    def write(self, program: str, allowed: dict[str, list[str]]) -> None:
        """Register `program`, for the extension that is `allowed`."""
        fields = {"name": _NAME, "description": _DESCRIPTION, "path": program, "type": "stdio"}
        self.folder.mkdir(parents=True, exist_ok=True)
        self.path.write_text(json.dumps(fields | allowed, indent=2) + "\n", "utf-8")

    def remove(self) -> bool:
        """Delete the manifest if set-up wrote it, and tell whether it did."""
        if is_ours := _read_manifest(self.path).get("description") == _DESCRIPTION:
            self.path.unlink()
        return is_ours


@dataclass(frozen=True)
class WindowsRegistration(Registration):
    """The manifest in Aigu's own folder, and the key of the user's registry that names it."""

    key: str

    @classmethod
    def of(cls, vendor: str) -> "WindowsRegistration":
        r"""Return the registration under `Software\<vendor>`, as in `Google\Chrome`."""
        folder = data_folder() / "hosts" / vendor.replace("\\", "-")
        return cls(folder, rf"Software\{vendor}\NativeMessagingHosts\{_NAME}")

    def find(self) -> Path | None:
        path = registry.read(self.key) or registry.read(self.key, of_machine=True)
        return Path(path) if path else None

    def write(self, program: str, allowed: dict[str, list[str]]) -> None:
        # A console program is right here: browsers hide the console of a host that they start.
        super().write(program, allowed)
        registry.write(self.key, str(self.path))

    def remove(self) -> bool:
        if has_key := Path(registry.read(self.key) or "") == self.path:
            registry.delete(self.key)
        has_file = super().remove()
        remove_empty_folders(self.folder, up_to=self.folder.parent)
        return has_key or has_file


def _read_manifest(path: Path) -> dict[str, Any]:
    """Return a manifest's fields; a missing or damaged one has none."""
    try:
        fields = json.loads(read_text(path))
    except ValueError:
        return {}
    return fields if isinstance(fields, dict) else {}


def registered_program(path: Path, allowed: dict[str, list[str]]) -> str | None:
    """Return the program in a manifest, or None if the browser would refuse it to the extension."""
    fields = _read_manifest(path)
    program = fields.get("path")
    is_valid = (
        (fields.get("name"), fields.get("type")) == (_NAME, "stdio")
        and isinstance(fields.get("description"), str)
        and all(fields.get(field) == ids for field, ids in allowed.items())
    )
    return (
        program if is_valid and isinstance(program, str) and Path(program).is_absolute() else None
    )
