"""Vim on a terminal, taking the same keys and options as `editors.Neovim`."""

import json
import re
import shutil
import time

from editors import OnTerminal
from neovim_editor import Neovim
from support import ROOT, eventually, require

PROBE = """
function! Probe(timer) abort
  if filereadable($HOME . '/question')
    let l:question = join(readfile($HOME . '/question'))
    call delete($HOME . '/question')
    try
      let l:value = eval(l:question)
    catch
      let l:value = 'ERROR ' . v:exception
    endtry
    call writefile([json_encode([l:value])], $HOME . '/answer~')
    call rename($HOME . '/answer~', $HOME . '/answer')
  endif
endfunction
call timer_start(20, 'Probe', {'repeat': -1})
let g:commands = []
noremap <F9> <Cmd>execute remove(g:commands, 0)<CR>
inoremap <F9> <Cmd>execute remove(g:commands, 0)<CR>
map <F2> <Plug>(aigu-cycle)
imap <F2> <Plug>(aigu-cycle)
map <F3> <Plug>(aigu-cycle-2)
imap <F3> <Plug>(aigu-cycle-2)
"""
VIMRC = f"""
set nocompatible backspace=2 ttimeout ttimeoutlen=10 laststatus=2 statusline=%{{aigu#statusline()}}
set runtimepath^={ROOT / "editors" / "vim"}
filetype plugin on
"""
SEQUENCES = {
    **{"Esc": "\x1b", "CR": "\r", "Tab": "\t", "BS": "\x7f", "Del": "\x1b[3~"},
    **{"Left": "\x1bOD", "Right": "\x1bOC", "Home": "\x1bOH", "End": "\x1bOF"},
    **{"F2": "\x1bOQ", "F3": "\x1bOR", "F4": "\x1bOS", "F9": "\x1b[20~"},
}


class Vim(OnTerminal):
    CYCLE, CYCLE_SECOND, SAVE = Neovim.CYCLE, Neovim.CYCLE_SECOND, Neovim.SAVE
    BACKSPACE, LINE_START, LINE_END = Neovim.BACKSPACE, Neovim.LINE_START, Neovim.LINE_END
    UNDO, KEYS = Neovim.UNDO, Neovim.KEYS
    run, aigu, turn_off = Neovim.run, Neovim.aigu, Neovim.turn_off
    undo_all, reload = Neovim.undo_all, Neovim.reload

    def __init__(self, path, command=None, *, pause=0, vimrc=VIMRC, **options):
        options |= {"pause": int(pause * 1000)} | ({"cmd": command} if command else {})
        lets = (f"let g:aigu_{name} = {json.dumps(value)}\n" for name, value in options.items())
        path.with_name("probe.vim").write_text("".join(lets) + PROBE)
        if vimrc is not None:
            path.with_name(".vimrc").write_text(vimrc)
        program = require(shutil.which("vim"), "Vim")
        arguments = ["-N", "-n", "-i", "NONE", "--cmd", "source ~/probe.vim", path]
        self.start([program, *arguments], path.parent, "xterm")
        self.type("GA")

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

    def is_idle(self):
        owes = "aigu#server#status() ==# 'starting' || get(aigu#server#process(), 'owed')"
        return self.eval(f"!({owes})") == 1

    def server_id(self):
        process = "aigu#server#process()"
        return self.eval(f"empty({process}) ? v:null : job_info({process}.job).process")

    def messages(self):
        time.sleep(0.05)
        return self.eval("execute('messages') . (v:errmsg ==# '' ? '' : ' error: ' . v:errmsg)")

    def underlined(self):
        doubts = "prop_list(1, {'end_lnum': -1, 'types': ['AiguDoubtful']})"
        return self.eval(
            f"map({doubts}, {{_, p -> strpart(getline(p.lnum), p.col - 1, p.length)}})"
        )

    def watch_replies(self):
        """Wrap the function that edits, by loading its file again under another name."""
        source = (ROOT / "editors" / "vim" / "autoload" / "aigu" / "edits.vim").read_text()
        spy = self.folder / "aigu" / "edits.vim"
        spy.parent.mkdir()
        spy.write_text(
            source.replace("aigu#edits#apply(", "s:apply(")
            + """
            let g:replies = []
            function! aigu#edits#apply(...) abort
              let l:before = join(getline(1, '$'), "\\n")
              let l:result = call('s:apply', a:000)
              call add(g:replies, [l:before, join(getline(1, '$'), "\\n")])
              return l:result
            endfunction
            """
        )
        self.command(f"source {spy}")
        eventually(self.replies, [])

    def replies(self):
        return self.eval("g:replies")
