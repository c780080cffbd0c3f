"""VS Code in a browser: code-server, Chromium, and the extension as `aigu setup` installs it."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from playwright.sync_api import sync_playwright

from editors import Editor, ask_probe
from support import ROOT, eventually, require

SETTINGS = {
    "chat.disableAIFeatures": True,
    "files.autoSave": "off",
    "security.workspace.trust.startupPrompt": "never",
    "workbench.startupEditor": "none",
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "git.openRepositoryInParentFolders": "never",
}
STATUS = '[id="aigu.aigu.status"]'
KEYBINDINGS = [{"key": "f2", "command": "aigu.cycle", "args": 2}]
SERVING = ["--auth", "none", "--disable-telemetry", "--disable-update-check", "--disable-proxy"]
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def code_server():
    folder = ROOT / ".venv" / "vscode" / "bin"
    return require(shutil.which("code-server", path=folder), "code-server")


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def _is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Workbench:
    """A window on the folder `project`, for a user whose home is `home` and has only the probe."""

    def __init__(self, home, *, aigu="aigu", is_trusted=True):
        self.home, self.project = home, home / "project"
        self._aigu, self._is_trusted = aigu, is_trusted
        self._cleanup = ExitStack()
        self._settings = {}

    def __enter__(self):
        try:
            self._open(self._serve())
        except BaseException:
            self._cleanup.close()
            raise
        return self

    def __exit__(self, *_):
        self._cleanup.close()

    def _serve(self):
        program, data = code_server(), self.home / "data" / "code-server"
        self.project.mkdir(exist_ok=True)
        shutil.copytree(ROOT / "tests" / "vscode_probe", data / "extensions" / "tests.probe-1.0.0")
        (data / "User").mkdir()
        (data / "User" / "settings.json").write_text(json.dumps(SETTINGS))
        (data / "User" / "keybindings.json").write_text(json.dumps(KEYBINDINGS))
        # With this PATH the extension can find the server only by what `aigu setup` told it.
        environment = os.environ | {
            "HOME": str(self.home),
            "XDG_DATA_HOME": str(data.parent),
            "XDG_CONFIG_HOME": str(self.home / "config"),
            "EXTENSIONS_GALLERY": "{}",
            "PATH": os.path.dirname(program) + os.pathsep + os.defpath,
        }
        subprocess.run([shutil.which(self._aigu), "setup", "vscode"], env=environment, check=True)
        port = _free_port()
        trust = ["--disable-workspace-trust"] if self._is_trusted else []
        server = subprocess.Popen(
            [program, "--bind-addr", f"127.0.0.1:{port}", *SERVING, *trust],
            env=environment,
            stdout=self._cleanup.enter_context((self.home / "code-server.log").open("wb")),
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
        self._cleanup.callback(server.wait)
        self._cleanup.callback(os.killpg, server.pid, signal.SIGKILL)
        eventually(lambda: _is_listening(port), True, patience=60)
        return f"http://127.0.0.1:{port}/?folder={self.project}"

    def _open(self, address):
        # Playwright's event loop and pynvim's cannot share a thread.
        self._thread = self._cleanup.enter_context(ThreadPoolExecutor(1))
        names = ("chromium", "chromium-browser", "google-chrome")
        browser = require(next(filter(None, map(shutil.which, names)), None), "Chromium")
        playwright = self._thread.submit(lambda: sync_playwright().start()).result()
        self._cleanup.callback(lambda: self._thread.submit(playwright.stop).result())

        def open_page():
            chromium = playwright.chromium.launch(executable_path=browser, args=OFFLINE)
            clipboard = ["clipboard-read", "clipboard-write"]
            page = chromium.new_page(viewport={"width": 1100, "height": 620}, permissions=clipboard)
            page.goto(address)
            page.wait_for_selector(".monaco-workbench", timeout=120_000)
            return page

        self._page = self._thread.submit(open_page).result()
        self.eval("""
            await vscode.extensions.getExtension("aigu.aigu").activate();
            const { window } = aigu().api, show = window.setStatusBarMessage;
            globalThis.told = [];
            window.setStatusBarMessage = (text, time) => (told.push(text), show(text, time));
        """)

    def on_page(self, action):
        return self._thread.submit(action, self._page).result()

    def texts(self, selector):
        return self.on_page(lambda page: page.locator(selector).all_inner_texts())

    def eval(self, body):
        value = ask_probe(self.home, body)
        assert not str(value).startswith("ERROR"), value
        return value

    def execute(self, command, *arguments):
        self.eval(f"await vscode.commands.executeCommand(...{json.dumps([command, *arguments])})")

    def configure(self, settings):
        """Change the user's settings. None takes one out."""
        changed = {k: value for k, value in settings.items() if self._settings.get(k) != value}
        self._settings |= changed
        self.eval(f"""
            for (const [name, value] of Object.entries({json.dumps(changed)}))
              await vscode.workspace.getConfiguration().update(name, value ?? undefined, true)
        """)

    def configure_only(self, settings):
        """The same, and take out what earlier tests have set."""
        self.configure(dict.fromkeys(self._settings) | settings)

    def type(self, keys):
        """Press keys. One with a name is written as in Playwright, between < and >."""

        def press(page):
            for named, plain in re.findall(r"<([\w+]+)>|(.[^<]*)", keys, re.S):
                page.keyboard.press(named) if named else page.keyboard.type(plain)

        self.on_page(press)


class VSCode(Editor):
    """One file in a workbench, with a server and a personal dictionary of its own."""

    CYCLE, CYCLE_SECOND, SAVE = "<Alt+a>", "<F2>", "<Control+s>"
    BACKSPACE, LINE_START, LINE_END, UNDO = "<Backspace>", "<Home>", "<End>", "<Control+z>"
    KEYS = (
        *("<Backspace>", "<Delete>", "<Control+Backspace>"),
        *("<ArrowLeft>", "<ArrowRight>", "<Home>", "<End>"),
    )

    def __init__(self, workbench, path, command=None, *, pause=0, settings=(), more=(), **options):
        self.workbench, self.eval, self.type = workbench, workbench.eval, workbench.type
        self.run = workbench.execute
        command = ["aigu", "serve"] if command is None else command
        if command and shutil.which(command[0]):
            shell = (f"{name}={os.environ[name]}" for name in ("PATH", "XDG_DATA_HOME"))
            command = ["env", *shell, *command]
        options |= dict(settings) | {"pause": int(pause * 1000), "command": command}
        workbench.configure_only({f"aigu.{k}": value for k, value in options.items()} | dict(more))
        self.open(path)

    def open(self, path):
        self.eval(f"""
            told.length = 0;
            const uri = vscode.Uri.file({json.dumps(str(path))});
            await vscode.commands.executeCommand("vscode.open", uri);
            await vscode.commands.executeCommand("workbench.action.focusActiveEditorGroup");
            await vscode.commands.executeCommand("cursorBottom");
        """)

    def aigu(self, action, scope=""):
        self.run(f"aigu.{action}{'Document' if scope == 'buffer' else ''}")

    def paste(self, text):
        self.workbench.on_page(
            lambda page: page.evaluate("text => navigator.clipboard.writeText(text)", text)
        )
        before = self.text()
        self.type("<Control+v>")
        # A paste takes a moment, and the next key would cancel it.
        eventually(lambda: self.text() != before, True)

    def turn_off(self):
        self.click(STATUS)
        self.expect_keyboard(".editor-instance")

    def click(self, selector):
        self.workbench.on_page(lambda page: page.locator(selector).first.click())

    def expect_keyboard(self, selector):
        is_there = "selector => !!document.activeElement.closest(selector)"
        eventually(lambda: self.workbench.on_page(lambda p: p.evaluate(is_there, selector)), True)

    def undo_all(self):
        while self.text():
            self.type(self.UNDO)
            self.rest()

    def reload(self):
        self.run("workbench.action.files.revert")

    def text(self):
        text = self.eval("return vscode.window.activeTextEditor?.document.getText() ?? ''")
        return text.replace("\r\n", "\n")

    def status(self):
        shown = "".join(self.workbench.texts(STATUS)).strip()
        return "" if shown == "Aigu[off]" else shown

    def rest(self):
        eventually(self.is_idle, True)

    def is_idle(self):
        """The probe answers only when every key has reached the extension."""
        return self.eval("""
            const { server, typists } = aigu();
            const isBusy = ({ sync, pause }) => sync.sending || (pause && sync.isWaiting);
            return server.status === "missing" || ![...typists.values()].some(isBusy)
        """)

    def server_id(self):
        return self.eval("return aigu().server.process?.child.pid")

    def messages(self):
        warnings = self.workbench.texts(".notification-list-item-message")
        return "\n".join([*self.eval("return told"), *warnings])

    def underlined(self):
        return self.eval("""
            const { document } = vscode.window.activeTextEditor;
            const hints = vscode.languages.getDiagnostics(document.uri);
            return hints.map((hint) => document.getText(hint.range))
        """)

    def watch_replies(self):
        self.eval("""
            const { document } = vscode.window.activeTextEditor;
            const { sync } = aigu().typists.get(document), isOwn = sync.isOwn.bind(sync);
            let before = document.getText();
            globalThis.replies = [];
            sync.isOwn = (event) => {
              const isAigus = isOwn(event);
              if (isAigus) replies.push([before, document.getText()]);
              before = document.getText();
              return isAigus;
            }
        """)

    def replies(self):
        return self.eval("return replies")

    def close(self):
        self.type("<Escape>")
        self.eval("""
            const run = vscode.commands.executeCommand;
            while (vscode.window.tabGroups.all.some((group) => group.tabs.length))
              await run("workbench.action.revertAndCloseActiveEditor");
            await run("notifications.clearAll");
        """)
