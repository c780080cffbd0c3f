"""Neovim, behind the interface of `editors`."""

import contextlib
import os
import shutil

import pynvim

from editors import Editor
from support import ROOT, require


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
