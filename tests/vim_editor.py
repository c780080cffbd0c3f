"""Vim on a terminal, taking the same keys and options as Neovim's driver."""

import json
import re
import shutil
import socket

from editors import OnTerminal
from neovim_editor import IS_IDLE, PATIENT, PLUGIN, ViFamily
from support import require

PROBE = """
function! Probe(question) abort
  try
    return eval(a:question)
  catch
    return 'ERROR ' . v:exception
  endtry
endfunction
let g:probe = ch_open('127.0.0.1:' . g:probe_port, {'waittime': 5000})
let g:commands = []
noremap <F9> <Cmd>execute remove(g:commands, 0)<CR>
inoremap <F9> <Cmd>execute remove(g:commands, 0)<CR>
map <F3> <Plug>(aigu-cycle-2)
imap <F3> <Plug>(aigu-cycle-2)
"""
VIMRC = f"""
set nocompatible backspace=2 ttimeout ttimeoutlen=10 laststatus=2 statusline=%{{aigu#statusline()}}
set runtimepath^={PLUGIN}
filetype plugin on
"""
SEQUENCES = {
    **{"Esc": "\x1b", "CR": "\r", "Tab": "\t", "BS": "\x7f", "Del": "\x1b[3~"},
    **{"Left": "\x1bOD", "Right": "\x1bOC", "Home": "\x1bOH", "End": "\x1bOF"},
    **{"F2": "\x1bOQ", "F3": "\x1bOR", "F4": "\x1bOS", "F9": "\x1b[20~", "lt": "<"},
}


class Vim(ViFamily, OnTerminal):
    """Keys go in by the terminal. Questions go by a channel, which Vim answers between keys."""

    def __init__(self, path, command=None, *, pause=0, vimrc=VIMRC, first="GA", **options):
        program = require(shutil.which("vim"), "Vim")
        options |= {"pause": int(pause * 1000)} | ({"cmd": command} if command else {})
        lets = [
            f"let g:aigu_{name} = json_decode('{quoted(value)}')" for name, value in options.items()
        ]
        if vimrc is not None:
            path.with_name(".vimrc").write_text(vimrc)
        self.channel = None
        with socket.create_server(("127.0.0.1", 0)) as self.listener:
            self.listener.settimeout(60)
            lets.append(f"let g:probe_port = {self.listener.getsockname()[1]}")
            path.with_name("probe.vim").write_text("\n".join([*lets, PROBE, IS_IDLE]))
            arguments = ["-N", "-n", "-i", "NONE", *PATIENT, "--cmd", "source ~/probe.vim", path]
            self.start([program, *arguments], path.parent, "xterm")
        self.type(first)

    def eval(self, form):
        if self.channel is None:
            with self.listener.accept()[0] as connection:
                connection.settimeout(60)
                self.channel = connection.makefile("rw", encoding="utf-8", errors="surrogateescape")
        print(json.dumps(["call", "Probe", [form], -1]), file=self.channel, flush=True)
        return json.loads(self.channel.readline())[1]

    def is_idle(self):
        # An Esc is not read until `ttimeoutlen` has shown that it starts no other key.
        return self.eval("state('m') ==# '' && IsIdle()") == 1

    def type(self, keys):
        for command in re.findall("<Cmd>(.*?)<CR>", keys):
            self.eval(f"len(add(g:commands, {json.dumps(command)}))")
        keys = re.sub("<Cmd>.*?<CR>", "<F9>", keys)
        keys = re.sub("<C-([a-z])>", lambda key: chr(ord(key[1]) & 31), keys)
        super().type(re.sub(r"<(\w+)>", lambda key: SEQUENCES[key[1]], keys))

    def command(self, command):
        assert "ERROR" not in self.eval(f"execute({json.dumps(command)})")

    def paste(self, text):
        """Paste as a terminal does."""
        super().type(f"\x1b[200~{text}\x1b[201~")

    def text(self):
        return self.eval('join(getline(1, "$"), "\\n")')

    def status(self):
        return self.eval("aigu#statusline()")

    def messages(self):
        return self.eval("execute('messages') . (v:errmsg ==# '' ? '' : ' error: ' . v:errmsg)")

    def underlined(self):
        doubts = "prop_list(1, {'end_lnum': -1, 'types': ['AiguDoubtful']})"
        return self.eval(
            f"map({doubts}, {{_, p -> strpart(getline(p.lnum), p.col - 1, p.length)}})"
        )

    def close(self):
        super().close()
        self.channel.close()


def quoted(value):
    return json.dumps(value).replace("'", "''")
