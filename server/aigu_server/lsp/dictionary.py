"""`aigu/words`: the personal dictionary, for a client's options page."""

from typing import Any

from aigu_server.editing.workspace import Workspace
from aigu_server.lsp.connection import Connection
from aigu_server.lsp.wire import InvalidParamsError, Json
from aigu_server.personal import word_file


class DictionaryFeatures:
    """Lists the entries, after adding or removing one."""

    def __init__(self, connection: Connection, workspace: Workspace) -> None:
        self._workspace = workspace
        connection.handle("aigu/words", self._words)

    def _words(self, params: Any) -> Json:
        edits = _edits({} if params is None else params)
        # A refusal that is learned later would bring back the word that was just removed.
        self._workspace.learn_all(unfinished_too=bool(edits))
        words = self._workspace.memory.change_file(edits)
        return {"words": [{"word": word, "kind": kind} for kind, word in words]}


def _edits(params: object) -> list[word_file.Edit]:
    match params:
        case {"add": _, "remove": _}:
            raise InvalidParamsError("give add or remove, not both")
        case {"add": str(word), "kind": word_file.ALWAYS | word_file.NEVER as kind}:
            return [word_file.decree(kind, word.strip())]
        case {"add": str()}:
            raise InvalidParamsError('kind must be "always" or "never"')
        case {"remove": str(word)}:
            return [word_file.remove(word.strip())]
        case {"add": _} | {"remove": _}:
            raise InvalidParamsError("add and remove take a word")
        case dict():
            return []
    raise InvalidParamsError("the parameters must be an object")
