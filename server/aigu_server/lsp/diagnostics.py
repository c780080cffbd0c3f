"""Publishing the hints of the buffers whose editor shows them."""

from collections.abc import Iterator

from aigu_server.editing import hints
from aigu_server.editing.workspace import Workspace
from aigu_server.lsp import wire
from aigu_server.lsp.connection import Connection
from aigu_server.lsp.wire import Json


class Diagnostics:
    """Knows which buffers' hints are out of date, and renews them when the editor is quiet."""

    def __init__(self, connection: Connection, workspace: Workspace) -> None:
        self._connection, self._workspace = connection, workspace
        self._missing: dict[str, hints.MissingAccents] = {}
        self._published: dict[str, list[Json]] = {}
        self._outdated: set[str] = set()

    def watch(self, uri: str) -> None:
        """Give hints for a buffer that has just opened."""
        self._missing[uri] = hints.MissingAccents()
        self._outdated.add(uri)

    def outdate(self, uri: str) -> None:
        """Note that a buffer's hints may have changed, if it has any."""
        if uri in self._missing:
            self._outdated.add(uri)

    def outdate_all(self) -> None:
        """Note that the settings or the personal dictionary have changed."""
        for uri in list(self._missing):
            self.watch(uri)

    def forget(self, uri: str) -> None:
        """Withdraw the hints of a closed buffer."""
        self._publish(uri, [])
        self._missing.pop(uri, None)
        self._published.pop(uri, None)
        self._outdated.discard(uri)

    def chores(self) -> Iterator[None]:
        """Bring the hints up to date, in short steps."""
        settings = self._workspace.settings
        for uri in list(self._outdated):
            buffer = self._workspace.buffers[uri]
            found = list(hints.doubts(buffer)) if settings.doubts else []
            if settings.missing_accents:
                found += yield from self._missing[uri].find(self._workspace, buffer)
            diagnostics = []
            for hint in found:
                diagnostics.append(wire.diagnostic(buffer.document, hint))
                if len(diagnostics) % 25 == 0:
                    yield
            self._publish(uri, diagnostics)
            self._outdated.discard(uri)

    def _publish(self, uri: str, diagnostics: list[Json]) -> None:
        if diagnostics != self._published.get(uri, []):
            self._published[uri] = diagnostics
            self._connection.notify(
                "textDocument/publishDiagnostics", {"uri": uri, "diagnostics": diagnostics}
            )
