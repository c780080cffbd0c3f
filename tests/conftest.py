import os
import sysconfig
from pathlib import Path

import pytest

pytest.register_assert_rewrite("editors", "lsp_client", "scenarios", "support")

# The tests run the installed program, whether or not its environment is activated.
os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

# Each is slow to start, so its tests share one window or one model, and therefore one worker.
SHARED = {"vscode", "chromium", "firefox", "thunderbird", "libreoffice", "training"}
# What only `scripts/test --all` installs.
EXTRAS = {*SHARED, "emacs-30", "0.11", "vim", "browser", "clipboard"}
MOST_WORKERS = 8
HERE = Path(__file__).parent
# These test the typing rules and the clients, which a newly trained model must not break.
# scripts/carve_test_model.py has the same list.
ON_THE_FIXED_MODEL = {"editing", "lsp", "host", "personal", "plugins", "browser", "libreoffice"}


def needs(item):
    """Name what a test runs in, from its parameters and its path, as in `plugins/test_vim.py`."""
    parameters = item.callspec.params if hasattr(item, "callspec") else {}
    clients = (parameters.get(name) for name in ("launch", "version", "kind", "browser"))
    names = {client for client in clients if isinstance(client, str)}
    folder = item.path.parent.name
    if folder in ("plugins", "browser"):
        names.update(item.path.stem.split("_"))
    return names | {folder}


# Before pytest and xdist read the marks.
@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        names = needs(item)
        if names & EXTRAS:
            item.add_marker(pytest.mark.extra)
        if names & SHARED and not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group(min(names & SHARED)))
        # Clients give up on a slow server by design, as after half a second when saving, and a busy
        # machine can be that slow. Each second try is listed in the summary.
        is_real_client = item.nodeid.startswith(
            ("tests/plugins/", "tests/browser/", "tests/libreoffice/")
        )
        if is_real_client and not item.get_closest_marker("flaky"):
            item.add_marker(pytest.mark.flaky(reruns=2, reruns_delay=3))


# Before any fixture, since a shared editor or browser passes its environment on to its servers.
@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    if item.path.relative_to(HERE).parts[0] in ON_THE_FIXED_MODEL:
        os.environ["AIGU_MODEL"] = str(HERE / "fixed_model")
    else:
        os.environ.pop("AIGU_MODEL", None)


def pytest_xdist_auto_num_workers():
    """One more than there are cores, because an editor's test spends some of its time waiting."""
    return min((os.cpu_count() or 1) + 1, MOST_WORKERS)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI, a skipped test is a failed one."""
    report = yield
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        report.outcome, report.longrepr = "failed", f"Nothing may be skipped: {report.longrepr}"
    return report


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


@pytest.fixture(scope="session")
def workbench(tmp_path_factory):
    """One VS Code window for all tests, as it is slow to start."""
    from vscode_editor import Workbench

    with Workbench(tmp_path_factory.mktemp("vscode")) as window:
        yield window


@pytest.fixture
def launch(request, tmp_path):
    """Start the editor named by the test's parameter, on a file."""
    from editors import EMACSES
    from emacs_editor import Emacs
    from neovim_editor import Neovim
    from vim_editor import Vim
    from vscode_editor import VSCode

    started = []

    def start(
        text="", name="note.txt", *, command=None, emacs=None, others=None, vscode=(), **every
    ):
        path, kind = tmp_path / name, request.param
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        options = every | ((emacs if kind in EMACSES else others) or {})
        if kind == "vim":
            started.append(Vim(path, command, **options))
        elif kind == "vscode":
            workbench = request.getfixturevalue("workbench")
            started.append(VSCode(workbench, path, command, more=vscode, **options))
        else:
            editor = Emacs if kind in EMACSES else Neovim
            started.append(editor(path, command, version=kind, **options))
        started[-1].path = path
        return started[-1]

    yield start
    for editor in started:
        messages = editor.messages()
        editor.close()
        assert "error" not in messages.lower()
