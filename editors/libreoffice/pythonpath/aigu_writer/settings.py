"""The extension's settings, which LibreOffice keeps. `registry/Settings.xcs` declares them."""

from __future__ import annotations

import json
from typing import Callable

from aigu_writer.bridge import Uno, implement, service, struct
from aigu_writer.process import Json


class Settings:
    """`is_on`, `program` and `for_server` follow what the user changes."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self._node = _node("/org.aigu.Settings/Writer", "ConfigurationUpdateAccess")
        self.locale: str = _node("/org.openoffice.Setup/L10N", "ConfigurationAccess").ooLocale or ""
        """The language of LibreOffice's menus."""
        listener = implement("util.XChangesListener", changesOccurred=lambda _: on_change())
        self._node.addChangesListener(listener)

    @property
    def is_on(self) -> bool:
        """Whether to accent what is typed."""
        return bool(self._node.getByName("On"))

    @property
    def program(self) -> str:
        """The `aigu` that the user has chosen, if any."""
        return str(self._node.getByName("Program"))

    def for_server(self) -> Json:
        """Return the server's settings, or raise ValueError."""
        settings = json.loads(self._node.getByName("Server").strip() or "{}")
        if not isinstance(settings, dict):
            raise ValueError("not an object")
        return settings

    def toggle(self) -> None:
        """Turn Aigu off or on, from now on."""
        self._node.replaceByName("On", not self.is_on)
        self._node.commitChanges()


def _node(path: str, access: str) -> Uno:
    return service("configuration.ConfigurationProvider").createInstanceWithArguments(
        f"com.sun.star.configuration.{access}",
        (struct("beans.PropertyValue", Name="nodepath", Value=path),),
    )
