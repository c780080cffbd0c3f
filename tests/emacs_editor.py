"""Emacs, behind the interface of `editors`."""

import glob
import json
import shutil

from editors import OnTerminal
from support import ROOT, eventually, require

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


def emacs_program(version):
    if version == "emacs":
        return require(shutil.which("emacs"), "Emacs")
    return require(shutil.which("emacs", path=ROOT / ".venv" / "emacs-30"), "Emacs 30")


def with_packages(*names):
    """Return the Lisp that puts Debian's packages on the load path."""
    found = (glob.glob(f"/usr/share/emacs/site-lisp/elpa/{name}-[0-9]*") for name in names)
    folders = (require(folder, name)[0] for folder, name in zip(found, names, strict=True))
    return "".join(f'(add-to-list \'load-path "{folder}")' for folder in folders)


def evil():
    return with_packages("evil", "goto-chg") + "(setq evil-esc-delay 0) (require 'evil) (evil-mode)"


class Emacs(OnTerminal):
    """Emacs on a terminal."""

    CYCLE, CYCLE_SECOND, SAVE = '\x1b"', '\x1b2\x1b"', "\x18\x13"
    BACKSPACE, LINE_START, LINE_END, UNDO = "\x7f", "\x01", "\x05", "\x1f"
    KEYS = ("\x7f", "\x04", "\x1b\x7f", "\x02", "\x06", "\x01", "\x05")
    last_messages = None
    """What Emacs had said, once it has quit."""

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
        # A busy machine must not pass for a pause, nor for a server that is too slow to wait for.
        setup += f"(setq aigu-pause {pause or 'nil'} aigu--start-patience 20)"
        if command:
            setup += f"(setq aigu-command '({' '.join(map(json.dumps, command))}))"
        else:
            setup += "(setq aigu--patience 20)"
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

    def complete(self):
        self.type("\x1b/")

    def find(self, text):
        # C-r turns the search round, which puts the cursor before the same match.
        self.type(f"\x1b<\x13{text}\x12\n")

    def turn_off(self):
        self.run("aigu-mode")

    def quit(self):
        self.last_messages = self.messages()
        self.run("kill-emacs")
        self.process.wait(60)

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
        return self.eval(
            "(not (or (input-pending-p) aigu--busy (memq aigu--pause-timer timer-list)"
            " (and aigu--due (not (eq aigu--status 'missing)))))"
        )

    def rest(self):
        # Twice, as the terminal may still have held keys when Emacs first looked.
        for _ in range(2):
            eventually(self.is_idle, True)

    def server_id(self):
        return self.eval("(and aigu--connection (process-id (jsonrpc--process aigu--connection)))")

    def messages(self):
        return self.last_messages or self.eval(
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
            "(progn (setq replies nil) (advice-add 'aigu--apply :around (lambda (apply edits)"
            " (let ((before (buffer-string))) (prog1 (funcall apply edits)"
            " (push (vector before (buffer-string)) replies))))) t)"
        )

    def replies(self):
        return self.eval("(vconcat replies)")
