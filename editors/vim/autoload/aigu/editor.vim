" What differs between Vim and Neovim.

let s:LEVELS = {'None': 2, 'WarningMsg': 3}

" Call a function that each editor has in its own way, such as 'text.replace'. Vim's is in
" autoload/aigu/vim/text.vim, and Neovim's in lua/aigu/text.lua.
function! aigu#editor#call(name, ...) abort
  let [l:file, l:function] = split(a:name, '\.')
  let l:format = has('nvim') ? "v:lua.require'aigu.%s'.%s(%s)" : 'aigu#vim#%s#%s(%s)'
  return eval(printf(l:format, l:file, l:function, join(map(range(1, a:0), '"a:" . v:val'), ',')))
endfunction

function! aigu#editor#inserting() abort
  return mode(1) =~# '^[iR]\|^ni'
endfunction

" Show `text`, as a warning unless a second argument is 'None'. :messages keeps all of it, but the
" screen only one line: more would stop typing with a prompt.
function! aigu#editor#tell(text, ...) abort
  let l:highlight = get(a:, 1, 'WarningMsg')
  let l:line = strtrans(a:text)
  " Otherwise a second message would scroll the first, and prompt.
  redraw
  execute 'echohl' l:highlight
  if has('nvim')
    call luaeval('vim.notify(_A[1], _A[2]) and nil', [l:line, s:LEVELS[l:highlight]])
  else
    echomsg l:line
  endif
  let l:room = max([v:echospace, 20]) - 1
  if strdisplaywidth(l:line) > l:room
    redraw
    execute 'echohl' l:highlight
    echo printf('%.*S...', l:room - 3, l:line)
  endif
  echohl None
endfunction
