"""Code actions and the commands behind them, in the form that the editor can take."""

from typing import Any

from aigu.text.letters import compose, strip
from aigu_server.editing import passages
from aigu_server.editing.buffer import Buffer
from aigu_server.editing.rounds import Revision
from aigu_server.editing.workspace import Workspace
from aigu_server.lsp import wire
from aigu_server.lsp.connection import Connection
from aigu_server.lsp.wire import InvalidParamsError, Json
from aigu_server.personal.word_file import ALWAYS, NEVER

_DECREES = {"aigu.always": ALWAYS, "aigu.never": NEVER}
_RESPELL = "aigu.respell"
COMMANDS = [*_DECREES, _RESPELL]


class CodeActions:
    """An editor without `codeActionLiteralSupport` takes bare commands only."""

    def __init__(self, connection: Connection, workspace: Workspace, capabilities: object) -> None:
        self._connection, self._workspace = connection, workspace
        self._takes_literals = self._applies_edits = False
        match capabilities:
            case {"textDocument": {"codeAction": {"codeActionLiteralSupport": dict()}}}:
                self._takes_literals = True
        match capabilities:
            case {"workspace": {"applyEdit": True}}:
                self._applies_edits = True

    def at(self, uri: str, buffer: Buffer, params: Json) -> list[Json]:
        """Return the actions that a `textDocument/codeAction` asks for."""
        start, _ = wire.span(buffer.document, params.get("range"))
        edits: list[tuple[str, list[Revision], str]] = []
        commands = []
        word = passages.word_at(self._workspace, buffer, start)
        if word and len(word.spellings) > 1:
            others = [other for other, _ in word.spellings if other != compose(word.text)]
            buffer.corrections.suggested = set(others)
            edits += [
                (f"Write “{other}”", [Revision(word.start, word.text, other)], "quickfix")
                for other in others
            ]
        if word and len(word.spellings) > 1 and not buffer.storage.is_encrypted:
            entry = buffer.as_entry(word.start, word.text, self._workspace.entries())
            always = _command(f"Always write “{entry}”", "aigu.always", entry)
            commands += [self._wrapped(always), self._never(uri, buffer, word, strip(entry))]
        low, high = passages.paragraph_at(buffer, start, passages.QUICK_REACH)
        if revisions := passages.accent(self._workspace, buffer, low, high, refused_too=True):
            edits.append(("Accent this paragraph", revisions, "refactor.rewrite"))

        actions = [(kind, self._edit(uri, buffer, title, new, kind)) for title, new, kind in edits]
        actions += [("quickfix", command) for command in commands]
        wanted: tuple[str, ...] = ("",)
        match params:
            case {"context": {"only": [_, *_] as kinds}}:
                wanted = tuple(map(str, kinds))
        return [action for kind, action in actions if action and kind.startswith(wanted)]

    def _edit(
        self, uri: str, buffer: Buffer, title: str, revisions: list[Revision], kind: str
    ) -> Json:
        if self._takes_literals:
            return wire.code_action(uri, buffer.document, title, revisions, kind)
        words = [list(revision[:3]) for revision in revisions]
        return _command(title, _RESPELL, uri, words) if self._applies_edits else {}

    def _never(self, uri: str, buffer: Buffer, word: passages.Options, entry: str) -> Json:
        """Return the action that bans a word's accents, and takes them off this one."""
        title, bare = f"Never touch “{entry}”", Revision(word.start, word.text, strip(word.text))
        command = _command(title, "aigu.never", entry)
        if bare.new == bare.old:
            return self._wrapped(command)
        if self._takes_literals:
            return wire.code_action(uri, buffer.document, title, [bare]) | {"command": command}
        respelling = [uri, [list(bare[:3])]] if self._applies_edits else []
        return _command(title, "aigu.never", entry, *respelling)

    def _wrapped(self, command: Json) -> Json:
        literal = {"title": command["title"], "kind": "quickfix", "command": command}
        return literal if self._takes_literals else command

    def execute(self, params: Any) -> None:
        """Do a `workspace/executeCommand`."""
        match params:
            case {"command": str(command), "arguments": [str(word)]} if command in _DECREES:
                self._connection.tell(self._workspace.decree(_DECREES[command], word))
            case {"command": "aigu.never", "arguments": [str(word), str(uri), [*words]]}:
                self._connection.tell(self._workspace.decree(NEVER, word))
                self._respell(uri, words)
            case {"command": command, "arguments": [str(uri), [*words]]} if command == _RESPELL:
                self._respell(uri, words)
            case _:
                raise InvalidParamsError(
                    f"the commands are {' and '.join(_DECREES)}, and each takes one word"
                )

    def _respell(self, uri: str, words: list[object]) -> None:
        buffer = wire.buffer_named(self._workspace, uri)
        edits = wire.text_edits(buffer.document, [_revision(buffer, word) for word in words])
        self._connection.ask("workspace/applyEdit", {"edit": {"changes": {uri: edits}}})


def _revision(buffer: Buffer, word: object) -> Revision:
    match word:
        case [int(start), str(old), str(new)] if start >= 0 and strip(old) == strip(new):
            if buffer.document.text(start, start + len(old)) == old:
                return Revision(start, old, new)
    raise InvalidParamsError("the text changed meanwhile; try again")


def _command(title: str, name: str, *arguments: object) -> Json:
    return {"title": title, "command": name, "arguments": list(arguments)}
