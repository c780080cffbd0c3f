"""Neovim, behind the interface of `editors`, and what its driver shares with Vim's."""

import contextlib
import os
import shutil
from pathlib import Path

import pynvim

from editors import Editor
from support import ROOT, eventually, require

PLUGIN = ROOT / "editors" / "vim"
PATIENT = ["--cmd", "let g:aigu#server#start_patience = 15"]
IS_IDLE = """
function! IsIdle() abort
  let l:sync = aigu#buffers#current()
  if aigu#server#status() ==# 'starting' || getchar(1) isnot# 0
    return 0
  endif
  return empty(l:sync) || !aigu#sync#is_busy(l:sync) || aigu#server#status() =~# 'down\\|missing'
        \\ || aigu#editor#call('keys.holds_columns') || (!has('nvim') && mode() !~# '[niR]')
endfunction
"""
SPY = """
let g:replies = []
function! aigu#edits#apply(...) abort
  let l:before = join(getline(1, '$'), "\\n")
  let l:result = call('s:apply', a:000)
  call add(g:replies, [l:before, join(getline(1, '$'), "\\n")])
  return l:result
endfunction
"""


def neovim_program(version):
    if version == "system":
        return require(shutil.which("nvim", path=os.defpath), "Neovim")
    return require(shutil.which("nvim", path=ROOT / ".venv" / "neovim" / "bin"), "Neovim 0.11")


class ViFamily(Editor):
    """Vim or Neovim, starting in Insert mode. Keys are written as in a mapping."""

    CYCLE, CYCLE_SECOND, SAVE = "<F2>", "<F3>", "<Cmd>write<CR>"
    BACKSPACE, LINE_START, LINE_END, UNDO = "<BS>", "<Home>", "<End>", "<Esc>ua"
    KEYS = ("<BS>", "<Del>", "<C-w>", "<Left>", "<Right>", "<Home>", "<End>")

    def rest(self):
        # Twice, because the plugin starts on a key's work just after that key.
        eventually(lambda: self.is_idle() and self.is_idle(), True)

    def is_idle(self):
        return self.eval("IsIdle()") == 1

    def keys(self, *bursts):
        for burst in bursts:
            self.type(burst)
            self.rest()

    def run(self, command):
        self.type(f"<Cmd>{command}<CR>")

    def aigu(self, *words):
        self.run(" ".join(["Aigu", *words]))

    def turn_off(self):
        self.run("Aigu disable")

    def undo_all(self):
        self.keys("<Esc>")
        while self.text():
            self.keys("u")
        self.type("A")

    def reload(self):
        self.type("<Esc>:edit!\nA")

    def quit(self):
        """Quit as a user does. The messages can still be read."""
        messages = self.messages()
        self.messages = lambda: messages
        with contextlib.suppress(EOFError, OSError):
            self.type("<Esc>:qall!\n")

    def server_id(self):
        if not self.eval("aigu#server#number()"):
            return None
        editor = self.eval("getpid()")
        return int(Path(f"/proc/{editor}/task/{editor}/children").read_text().split()[-1])

    def watch_replies(self):
        """Wrap the function that edits, by loading its file again under another name."""
        source = (PLUGIN / "autoload" / "aigu" / "edits.vim").read_text()
        spy = self.folder / "aigu" / "edits.vim"
        spy.parent.mkdir()
        spy.write_text(source.replace("aigu#edits#apply(", "s:apply(") + SPY)
        self.command(f"source {spy}")

    def replies(self):
        return self.eval("g:replies")


class Neovim(ViFamily):
    """Neovim through its own input queue."""

    def __init__(self, path, command=None, *, version, pause=0, init=None, first="GA", **options):
        self.folder = path.parent
        loading = ["--clean", "--cmd", f"set runtimepath+={PLUGIN}"]
        if init is not None:
            path.with_name("init.lua").write_text(init)
            loading = ["-i", "NONE", "-u", str(path.with_name("init.lua"))]
        program = [neovim_program(version), "--embed", "--headless", "-n", *PATIENT]
        self.vim = pynvim.attach("child", argv=[*program, *loading, str(path)])
        self.vim.exec_lua("told = {}; vim.notify = function(text) table.insert(told, text) end")
        self.vim.api.exec(IS_IDLE, False)
        if init is None:
            options |= {"pause": pause * 1000} | ({"cmd": command} if command else {})
            self.vim.exec_lua('require("aigu").setup(...)', options)
        self.vim.exec_lua('vim.keymap.set({"i", "n"}, "<F3>", "<Plug>(aigu-cycle-2)")')
        self.type(first)

    def type(self, keys):
        self.vim.input(keys.replace("\n", "<CR>"))

    def paste(self, text):
        self.vim.api.paste(text, False, -1)

    def eval(self, expression):
        return self.vim.eval(expression)

    def command(self, command):
        self.vim.command(command)

    def text(self):
        return "\n".join(self.vim.current.buffer[:])

    def status(self):
        return self.vim.exec_lua('return require("aigu").statusline()')

    def messages(self):
        return "\n".join([*self.vim.exec_lua("return told"), self.eval("execute('messages')")])

    def underlined(self):
        # In one call, so that no reply lands between the marks and the text.
        return self.vim.exec_lua("""
            local namespace = vim.api.nvim_get_namespaces().aigu_doubt
            return vim.tbl_map(function(mark)
              return vim.fn.getline(mark[2] + 1):sub(mark[3] + 1, mark[4].end_col)
            end, vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true }))
        """)

    def close(self):
        with contextlib.suppress(EOFError, OSError):
            self.vim.quit()
        self.vim.close()
