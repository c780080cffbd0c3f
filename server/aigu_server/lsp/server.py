"""The server's life, from `initialize` to the end."""

import gc
import logging
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from aigu.text.letters import FOLDS, WRITTEN
from aigu_server import VERSION
from aigu_server.editing.document import ENCODINGS
from aigu_server.editing.workspace import Workspace
from aigu_server.lsp.connection import Connection
from aigu_server.lsp.diagnostics import Diagnostics
from aigu_server.lsp.dictionary import DictionaryFeatures
from aigu_server.lsp.fields import FieldFeatures
from aigu_server.lsp.framing import Framing
from aigu_server.lsp.older_plugins import OlderPluginFeatures
from aigu_server.lsp.plugins import PROTOCOL_VERSIONS, PluginFeatures
from aigu_server.lsp.standard import CAPABILITIES, StandardFeatures
from aigu_server.lsp.wire import Json
from aigu_server.settings import Settings
from aigu_server.wording import Wording

# Seconds: longer than between two undos, or two presses of the cycle key.
_PAUSE_BEFORE_LEARNING = 1.5


class Server:
    """One editor's server."""

    def __init__(self, settings: Settings, dictionary: Path) -> None:
        self._connection = Connection(self._chores)
        self._workspace = Workspace(
            settings, dictionary, self._connection.warn, self._connection.tell
        )
        self._diagnostics = Diagnostics(self._connection, self._workspace)
        self._connection.handle("initialize", self._initialize)
        self._connection.handle("shutdown", lambda _: self._save())

    def serve(self, framing: Framing) -> int:
        """Serve until the editor leaves, and return the exit status."""
        # pygls logs whole messages, and with them the user's text.
        logging.disable()
        # A full collection would otherwise walk every imported module in the middle of a key.
        gc.freeze()
        try:
            return self._connection.serve(framing)
        finally:
            self._save()

    def _initialize(self, params: Any) -> Json:
        params = params if isinstance(params, dict) else {}
        encoding = "utf-16"
        match params:
            case {"capabilities": {"general": {"positionEncodings": [*offered]}}}:
                encoding = next((name for name in offered if name in ENCODINGS), encoding)
        self._workspace.wording = _wording(params)
        self._workspace.configure(params.get("initializationOptions"))
        version = self._agree_on_version(params)
        experimental = {"aiguSync": version, "aiguLetters": WRITTEN, "aiguFolds": FOLDS}
        capabilities = params.get("capabilities")
        StandardFeatures(
            self._connection, self._workspace, self._diagnostics, encoding, capabilities
        )
        plugins = OlderPluginFeatures if version in (1, 2) else PluginFeatures
        plugins(self._connection, self._workspace, self._diagnostics, encoding)
        DictionaryFeatures(self._connection, self._workspace)
        FieldFeatures(self._connection, self._workspace, encoding)
        self._connection.start_serving(params.get("processId"))
        extras = {"positionEncoding": encoding, "experimental": experimental}
        return {
            "capabilities": CAPABILITIES | extras,
            "serverInfo": {"name": "aigu", "version": VERSION},
        }

    def _agree_on_version(self, params: Json) -> int:
        match params:
            case {"capabilities": {"experimental": {"aiguSync": version}}}:
                if version in PROTOCOL_VERSIONS:
                    return int(version)
                self._connection.warn("plugin and server differ; run `aigu setup` again")
                return PROTOCOL_VERSIONS[-1]
        # The first plugins gave no version, and 2 only adds to what they speak.
        return 2

    def _chores(self) -> Iterator[float | None]:
        yield from self._workspace.chores()
        yield from self._diagnostics.chores()
        yield _PAUSE_BEFORE_LEARNING
        self._workspace.learn_all()
        self._workspace.memory.try_to_save(patience=0.002)

    def _save(self) -> None:
        self._workspace.learn_all(unfinished_too=True)
        self._workspace.memory.try_to_save(patience=2)


def _wording(params: Json) -> Wording:
    locale = str(params.get("locale") or "en")
    match params:
        case {"capabilities": {"experimental": {"aiguWords": True}}}:
            return Wording(locale, shows_dictionary=True)
    return Wording(locale)
