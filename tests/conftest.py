import os
import sysconfig

import pytest

pytest.register_assert_rewrite("editors", "lsp_client", "support")

# The tests run the installed program, whether or not its environment is activated.
os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
os.environ["OPENBLAS_NUM_THREADS"] = "1"


@pytest.fixture(autouse=True)
def dictionary(tmp_path, monkeypatch):
    """The path of this test's own personal dictionary."""
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    return tmp_path / "data" / "aigu" / "words.txt"


@pytest.fixture
def connect():
    from lsp_client import Client

    clients = []

    def start(*arguments, **options):
        clients.append(Client(*arguments, **options))
        return clients[-1]

    yield start
    for client in clients:
        client.kill()


@pytest.fixture
def launch(request, tmp_path):
    """Start the editor named by the test's parameter, on a file."""
    from editors import EMACSES, Emacs, Neovim

    started = []

    def start(text="", name="note.txt", *, command=None, emacs=None, neovim=None, **both):
        path = tmp_path / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        if request.param in EMACSES:
            started.append(Emacs(path, command, version=request.param, **both, **(emacs or {})))
        else:
            started.append(Neovim(path, command, version=request.param, **both, **(neovim or {})))
        started[-1].path = path
        return started[-1]

    yield start
    for editor in started:
        messages = editor.messages()
        editor.close()
        assert "error" not in messages.lower()
