"""What setting up, removing and checking is in every browser, and in Thunderbird."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from aigu_server.install import host_probe
from aigu_server.install.common import Finding, read_text
from aigu_server.install.extension import Extension
from aigu_server.install.locations import Locations
from aigu_server.install.registration import Registration, registered_program

PASTE_A_PATH = {
    "darwin": "press Cmd+Shift+G and paste",
    "win32": "paste into the box for the name",
}.get(sys.platform, "press Ctrl+L and paste")
"""How to reach a hidden folder in the system's file chooser."""


@dataclass(frozen=True)
class Browser(ABC):
    """A program that runs the extension, which starts Aigu by native messaging."""

    name: str
    locations: Locations
    flatpaks: tuple[str, ...]
    snap: str | None

    @property
    def word(self) -> str:
        """Return its name on the command line."""
        return self.name.lower()

    @abstractmethod
    def _extension(self) -> Extension: ...

    @abstractmethod
    def _registration(self) -> Registration: ...

    @abstractmethod
    def _family(self) -> Iterable["Browser"]:
        """Return the browsers that may read the same registration."""

    @abstractmethod
    def _id(self) -> str: ...

    @abstractmethod
    def _allowed(self) -> dict[str, list[str]]:
        """Return the field of the host's manifest that admits our extension alone."""

    @abstractmethod
    def _host_arguments(self, manifest: Path) -> tuple[str, ...]:
        """Return what the browser passes to the host's program."""

    @abstractmethod
    def _lists_of_extensions(self) -> Iterable[Path]:
        """Return the files in which the user's profiles list their extensions."""

    @abstractmethod
    def _clicks(self) -> str:
        """Return what the user must do in the browser."""

    def is_present(self) -> bool:
        """Tell whether it has a program or a profile here."""
        return any([*self.locations.programs(), *self._lists_of_extensions(), *self._sandboxes()])

    def is_set_up(self) -> bool:
        """Tell whether its extension has been written."""
        return self._extension().exists()

    def install(self, program: str) -> None:
        """Write the extension, register the host, and print the clicks that remain."""
        self._extension().write()
        self._registration().write(program, self._allowed())
        print(f"Aigu is ready for {self.name}. To finish, in {self.name}:\n\n{self._clicks()}")
        print("\nIf accents do not appear, run `aigu doctor`.")
        for text, advice, _ in self._check_sandboxes():
            print(f"\n{text}. {advice}")

    def remove(self) -> bool:
        """Delete the extension, and the registration unless another browser needs it."""
        found = self._extension().remove()
        if not self._is_registered_for_another() and self._registration().remove():
            print(f"Removed {self._registration().path}")
            found = True
        if found:
            print(f"If {self.name} still lists Aigu among its extensions, remove it there.")
        return found

    def check(self) -> Iterator[Finding]:
        """Follow the chain from the extension to the accents."""
        extension, manifest = self._extension(), self._registration().find()
        again = f"Run `aigu setup {self.word}` again."
        if not extension.exists() and (not manifest or self._is_registered_for_another()):
            if self.is_present():
                advice = f"Run `aigu setup {self.word}`, unless you do not want it."
                yield Finding(f"Aigu is not set up for {self.name}", advice)
            return
        if not extension.exists():
            yield Finding(f"{self.name} extension, missing: {extension.path}", again)
        elif extension.is_current():
            yield Finding(f"{self.name} extension, this version: {extension.path}")
        else:
            text = f"{self.name} extension, from another version, or damaged: {extension.path}"
            yield Finding(text, again, True)
        yield self._check_host(manifest, again)
        yield self._check_profiles()
        yield from self._check_sandboxes()

    def _is_registered_for_another(self) -> bool:
        return any(
            other != self and other._registration() == self._registration()
            for other in self._family()
            if other._extension().exists()
        )

    def _check_host(self, manifest: Path | None, again: str) -> Finding:
        if manifest is None:
            return Finding(f"{self.name} has not been told where Aigu is", again, True)
        program = registered_program(manifest, self._allowed())
        if program is None:
            return Finding(f"{manifest} is damaged, or is for another extension", again, True)
        if fault := host_probe.fault(program, self._host_arguments(manifest)):
            return Finding(f"{self.name} starts {program}, which {fault}", again, True)
        return Finding(f"{self.name} starts {program}, which answers with accents")

    def _check_profiles(self) -> Finding:
        name = f'"{self._id()}"'
        for listing in self._lists_of_extensions():
            if name in read_text(listing):
                return Finding(f"{self.name} lists the extension: {listing.parent}")
        advice = (
            f"Follow the steps of `aigu setup {self.word}`, unless it works: an extension is "
            "listed only after a few seconds, and a temporary one never."
        )
        return Finding(f"No usual profile of {self.name} lists the extension", advice)

    def _sandboxes(self) -> list[str]:
        home = Path.home()
        snaps = [home / "snap" / self.snap, Path("/snap/bin", self.snap)] if self.snap else []
        flatpaks = [home / ".var" / "app" / name for name in self.flatpaks]
        kinds = {"Snap": snaps, "Flatpak": flatpaks}
        return [kind for kind, traces in kinds.items() if any(map(Path.exists, traces))]

    def _check_sandboxes(self) -> Iterator[Finding]:
        for kind in self._sandboxes():
            yield Finding(f"This machine has {self.name} as a {kind}", self._sandbox_advice(kind))

    def _sandbox_advice(self, kind: str) -> str:
        return (
            f"A {kind} may not start other programs, so the extension will say “not connected” "
            f"there. Use {self.name} from its makers' or your distribution's ordinary package."
        )
