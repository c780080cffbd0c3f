"""Real editors, behind one interface: keys go in as a user's would, and the text is read back."""

import json
import os
import pty
import re
import subprocess
import sys
import threading

from support import ROOT, eventually

SLOW_SERVER = [sys.executable, str(ROOT / "tests" / "slow_server.py")]
EMACSES, NEOVIMS = ["emacs", "emacs-30"], ["system", "0.11"]
EDITORS = [*EMACSES, *NEOVIMS, "vim", "vscode"]


class Editor:
    def expect(self, text):
        eventually(self.text, text)

    def rest(self):
        """Wait until every key is read and the server owes nothing. Each driver has its own way."""
        raise NotImplementedError

    def expect_still(self, text):
        self.expect(text)
        self.rest()
        assert self.text() == text

    def press(self, keys):
        """Type the keys of `stumbles`, seeing each reply before going back over the text."""
        named = dict(zip("⌫⌦⌧←→⇤⇥", self.KEYS, strict=True))
        for burst in re.findall("[⌫⌦⌧←→⇤⇥]+|[^⌫⌦⌧←→⇤⇥]+", keys):
            self.type("".join(named.get(key, key) for key in burst))
            self.rest()


def ask_probe(folder, question):
    """Leave a question for the probe that an editor runs, and return its answer."""
    draft, answer = folder / "question.new", folder / "answer"
    draft.write_text(question)
    draft.rename(folder / "question")
    eventually(answer.exists, True, patience=60)
    [value] = json.loads(answer.read_text(errors="surrogateescape"))
    answer.unlink()
    return value


class OnTerminal(Editor):
    """An editor whose keys come by a pseudo-terminal, and whose probe looks in `folder`."""

    def start(self, command, folder, terminal_type):
        self.folder = folder
        self.terminal, inner = pty.openpty()
        self.process = subprocess.Popen(
            ["setsid", "--ctty", *command],
            stdin=inner,
            stdout=inner,
            stderr=inner,
            env=os.environ | {"TERM": terminal_type, "LC_ALL": "C.UTF-8", "HOME": str(folder)},
        )
        os.close(inner)
        threading.Thread(target=self._drain, daemon=True).start()
        self.text()

    def _drain(self):
        try:
            while os.read(self.terminal, 1 << 16):
                pass
        except OSError:
            os.close(self.terminal)

    def eval(self, form):
        return ask_probe(self.folder, form)

    def type(self, keys):
        os.write(self.terminal, keys.replace("\n", "\r").encode())

    def close(self):
        self.process.kill()
        self.process.wait()
