"""A folder that set-up fills. It lists its files there, so that it removes no others."""

import contextlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from aigu_server.install.common import read_text

_RECORD = ".aigu-files"

Files = dict[str, bytes]
"""The contents of each file, by its path in a folder."""


def files_in(folder: Path, pattern: str = "**/*") -> Files:
    """Read the files that match a pattern."""
    paths = sorted(path for path in folder.glob(pattern) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@dataclass(frozen=True)
class Copy:
    """A plugin or an extension, where set-up puts it."""

    folder: Path
    unlisted: Sequence[str] = ()
    """What may be ours in a folder with no list: the first release kept none."""

    def exists(self) -> bool:
        """Tell whether any file of ours is there."""
        return any((self.folder / name).exists() for name in self._names())

    def own_files(self) -> Sequence[str]:
        """Return the names of the files that set-up may delete."""
        return () if self._is_the_users() else self._names()

    def write(self, files: Files) -> None:
        """Write the files, in the place of those of an earlier set-up."""
        earlier = self.own_files()
        for name, contents in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_bytes(contents)
        self._delete(name for name in earlier if name not in files)
        (self.folder / _RECORD).write_text("".join(f"{name}\n" for name in files), "utf-8")

    def remove(self) -> bool:
        """Delete our files, say so, and tell whether there were any."""
        if not self.exists():
            return False
        if self._is_the_users():
            print(f"Left {self.folder} alone: it is a link or a clone of your own.")
            return True
        self._delete([*self._names(), _RECORD])
        if self.folder.exists():
            print(f"Removed Aigu from {self.folder}, and left the other files there.")
        else:
            print(f"Removed {self.folder}")
        return True

    def _is_the_users(self) -> bool:
        return self.folder.is_symlink() or (self.folder / ".git").exists()

    def _names(self) -> Sequence[str]:
        names = read_text(self.folder / _RECORD).splitlines() or self.unlisted
        return [name for name in names if self._is_a_file_inside(name)]

    def _is_a_file_inside(self, name: str) -> bool:
        path = self.folder / name
        return path.parent.resolve().is_relative_to(self.folder.resolve()) and not path.is_dir()

    def _delete(self, names: Iterable[str]) -> None:
        for path in (self.folder / name for name in names):
            path.unlink(missing_ok=True)
            remove_empty_folders(path.parent, up_to=self.folder)


def remove_empty_folders(folder: Path, *, up_to: Path) -> None:
    """Remove `folder` and its parents, `up_to` included, as long as they are empty."""
    with contextlib.suppress(OSError):
        for place in (folder, *folder.parents):
            if place.is_relative_to(up_to) and place.exists():
                place.rmdir()
