"""Real editors, behind one interface: keys go in as a user's would, and the text is read back."""

import contextlib
import glob
import json
import os
import pty
import re
import shutil
import subprocess
import sys
import threading
import time

import pynvim

from support import ROOT, eventually, require

SLOW_SERVER = [sys.executable, str(ROOT / "tests" / "slow_server.py")]
EMACSES, NEOVIMS = ["emacs", "emacs-30"], ["system", "0.11"]
EDITORS = [*EMACSES, *NEOVIMS, "vim", "vscode"]

# Each test has a new home folder, so Emacs would compile its libraries again and again.
NO_NATIVE_COMPILING = """
(setq native-comp-jit-compilation nil native-comp-enable-subr-trampolines nil
      native-comp-deferred-compilation nil comp-enable-subr-trampolines nil)
"""

# Evaluates what a test asks for from a timer, so that no key or command is disturbed.
EMACS_PROBE = """
(let ((question %s) (answer %s))
  (run-at-time 0 0.02 (lambda ()
    (when (file-exists-p question)
      (let* ((coding-system-for-read 'utf-8) (coding-system-for-write 'utf-8-unix)
             (form (with-temp-buffer (insert-file-contents question) (read (current-buffer)))))
        (delete-file question)
        (write-region
         (json-serialize
          (vector (with-current-buffer (window-buffer)
                    (condition-case problem (let ((value (eval form t))) (or value :null))
                      (error (format "ERROR %%S" problem))))))
         nil (concat answer "~") nil 'quiet)
        (rename-file (concat answer "~") answer))))))
"""


class Editor:
    def expect(self, text):
        eventually(self.text, text)

    def rest(self):
        """Wait until every key is read and the server owes nothing."""
        for _ in range(2):
            time.sleep(0.1)
            eventually(self.is_idle, True)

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


def emacs_program(version):
    if version == "emacs":
        return require(shutil.which("emacs"), "Emacs")
    return require(shutil.which("emacs", path=ROOT / ".venv" / "emacs-30"), "Emacs 30")


def with_packages(*names):
    """Return the Lisp that puts Debian's packages on the load path."""
    found = (glob.glob(f"/usr/share/emacs/site-lisp/elpa/{name}-[0-9]*") for name in names)
    folders = (require(folder, name)[0] for folder, name in zip(found, names, strict=True))
    return "".join(f'(add-to-list \'load-path "{folder}")' for folder in folders)


class Emacs(OnTerminal):
    """Emacs on a terminal."""

    CYCLE, CYCLE_SECOND, SAVE = '\x1b"', '\x1b2\x1b"', "\x18\x13"
    BACKSPACE, LINE_START, LINE_END, UNDO = "\x7f", "\x01", "\x05", "\x1f"
    KEYS = ("\x7f", "\x04", "\x1b\x7f", "\x02", "\x06", "\x01", "\x05")

    def __init__(
        self,
        path,
        command=None,
        setup="",
        turn_on="(aigu-mode)",
        *,
        version="emacs",
        pause=None,
        init=None,
        as_installed=False,
    ):
        question, answer = path.with_name("question"), path.with_name("answer")
        setup += EMACS_PROBE % (json.dumps(str(question)), json.dumps(str(answer)))
        # A busy machine must not pass for a pause.
        setup += f"(setq aigu-pause {pause or 'nil'})"
        if command:
            setup += f"(setq aigu-command '({' '.join(map(json.dumps, command))}))"
        program = emacs_program(version)
        checkout = ["-L", ROOT / "editors" / "emacs", "-l", "aigu"]
        loading = ["--eval", f"(progn {init})"] if init else checkout
        arguments = ["-nw", "-Q", "--eval", NO_NATIVE_COMPILING, *loading, path]
        if as_installed:
            arguments = ["-nw", "--no-site-file", "--no-splash", path]
        last = f"(progn {setup} (goto-char (point-max)) {turn_on})"
        self.start([program, *arguments, "--eval", last], path.parent, "vt100")

    def run(self, command):
        self.type(f"\x1bx{command}\n")

    def aigu(self, *words):
        self.run("-".join(["aigu", *words]))

    def paste(self, text):
        self.eval(f"(progn (kill-new {json.dumps(text)}) t)")
        self.type("\x19")

    def turn_off(self):
        self.run("aigu-mode")

    def undo_all(self):
        while self.text():
            self.type(self.UNDO)
            self.rest()

    def reload(self):
        self.eval("(progn (revert-buffer t t t) t)")

    def text(self):
        return self.eval("(buffer-substring-no-properties (point-min) (point-max))")

    def status(self):
        return self.eval('(if aigu-mode (string-trim (aigu--lighter)) "")')

    def is_idle(self):
        return self.eval("(not (or (input-pending-p) aigu--busy aigu--actions))")

    def server_id(self):
        return self.eval("(and aigu--connection (process-id (jsonrpc--process aigu--connection)))")

    def messages(self):
        return self.eval(
            '(with-current-buffer "*Messages*" (buffer-substring-no-properties 1 (point-max)))'
        )

    def underlined(self):
        return self.eval(
            "(vconcat (cl-loop for o in (overlays-in 1 (point-max))"
            " if (eq (overlay-get o 'face) 'aigu-doubtful)"
            " collect (buffer-substring-no-properties (overlay-start o) (overlay-end o))))"
        )

    def watch_replies(self):
        self.eval(
            "(progn (setq replies nil) (advice-add 'aigu--apply :around (lambda (apply words)"
            " (let ((before (buffer-string))) (prog1 (funcall apply words)"
            " (push (vector before (buffer-string)) replies))))) t)"
        )

    def replies(self):
        return self.eval("(vconcat replies)")


def neovim_program(version):
    if version == "system":
        return require(shutil.which("nvim", path=os.defpath), "Neovim")
    return require(shutil.which("nvim", path=ROOT / ".venv" / "neovim" / "bin"), "Neovim 0.11")


class Neovim(Editor):
    """Neovim through its own input queue, starting in Insert mode."""

    CYCLE, CYCLE_SECOND, SAVE = "<F2>", "<F3>", "<Cmd>write<CR>"
    BACKSPACE, LINE_START, LINE_END, UNDO = "<BS>", "<Home>", "<End>", "<Esc>ua"
    KEYS = ("<BS>", "<Del>", "<C-w>", "<Left>", "<Right>", "<Home>", "<End>")

    def __init__(self, path, command=None, *, version, pause=0, init=None, **options):
        loading = ["--clean", "--cmd", f"set runtimepath+={ROOT / 'editors' / 'vim'}"]
        if init is not None:
            path.with_name("init.lua").write_text(init)
            loading = ["-i", "NONE", "-u", str(path.with_name("init.lua"))]
        arguments = [neovim_program(version), "--embed", "--headless", "-n", *loading, str(path)]
        self.vim = pynvim.attach("child", argv=arguments)
        self.vim.exec_lua("told = {}; vim.notify = function(text) table.insert(told, text) end")
        if init is None:
            options |= {"pause": pause * 1000} | ({"cmd": command} if command else {})
            self.vim.exec_lua('require("aigu").setup(...)', options)
        for key, plug in (("<F2>", "cycle"), ("<F3>", "cycle-2")):
            self.vim.exec_lua(f'vim.keymap.set({{"i", "n"}}, "{key}", "<Plug>(aigu-{plug})")')
        self.type("GA")

    def type(self, keys):
        self.vim.input(keys.replace("\n", "<CR>"))

    def run(self, command):
        self.type(f"<Cmd>{command}<CR>")

    def aigu(self, *words):
        self.run(" ".join(["Aigu", *words]))

    def paste(self, text):
        self.vim.api.paste(text, False, -1)

    def turn_off(self):
        self.run("Aigu disable")

    def undo_all(self):
        self.type("<Esc>")
        while self.text():
            self.type("u")
            self.rest()
        self.type("A")

    def reload(self):
        self.type("<Esc>:edit!\nA")

    def eval(self, expression):
        return self.vim.eval(expression)

    def command(self, command):
        self.vim.command(command)

    def text(self):
        return "\n".join(self.vim.current.buffer[:])

    def status(self):
        return self.vim.exec_lua('return require("aigu").statusline()')

    def is_idle(self):
        return self.vim.exec_lua(
            'local s = require("aigu.server");'
            'return s.status ~= "starting" and not (s.process and next(s.process.callbacks))'
        )

    def server_id(self):
        return self.vim.exec_lua(
            'local p = require("aigu.server").process; return p and p.handle:get_pid()'
        )

    def messages(self):
        return "\n".join([*self.vim.exec_lua("return told"), self.vim.vvars["errmsg"]])

    def underlined(self):
        # In one call, so that no reply lands between the marks and the text.
        return self.vim.exec_lua("""
            local namespace = vim.api.nvim_get_namespaces().aigu_doubt
            return vim.tbl_map(function(mark)
              return vim.fn.getline(mark[2] + 1):sub(mark[3] + 1, mark[4].end_col)
            end, vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true }))
        """)

    def watch_replies(self):
        self.vim.exec_lua("""
            local edits = require("aigu.edits")
            local apply = edits.apply
            local function text() return table.concat(vim.fn.getline(1, "$"), "\\n") end
            replies = {}
            edits.apply = function(...)
              local before = text()
              apply(...)
              table.insert(replies, { before, text() })
            end
        """)

    def replies(self):
        return self.vim.exec_lua("return replies")

    def close(self):
        with contextlib.suppress(EOFError):
            self.vim.quit()
        self.vim.close()
