" What differs between Vim and Neovim.

let s:LEVELS = {'None': 2, 'WarningMsg': 3}
let s:MORE = '... :messages'
let s:READING_MILLISECONDS = 4000
let s:mode_timer = 0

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

function! s:show_mode(timer) abort
  set showmode
  if mode() =~# '[iR]'
    echo ''
  endif
endfunction

" '-- INSERT --' would be drawn over a message at once, so it goes away for a while.
function! s:hide_mode() abort
  if (&showmode && aigu#editor#inserting()) || !empty(timer_info(s:mode_timer))
    set noshowmode
    call timer_stop(s:mode_timer)
    let s:mode_timer = timer_start(s:READING_MILLISECONDS, function('s:show_mode'))
  endif
endfunction

" Show `text`, as a warning unless a second argument is 'None'. :messages keeps all of it, but the
" screen only one line: more would stop typing with a prompt.
function! aigu#editor#tell(text, ...) abort
  let l:highlight = get(a:, 1, 'WarningMsg')
  let [l:line, l:room] = [strtrans(a:text), max([v:echospace, 30]) - 1]
  let l:fits = strdisplaywidth(l:line) <= l:room
  call s:hide_mode()
  " Otherwise a second message would scroll the first, and prompt.
  redraw
  execute 'echohl' l:highlight
  if has('nvim') && l:fits
    call luaeval('vim.notify(_A[1], _A[2]) and nil', [l:line, s:LEVELS[l:highlight]])
  else
    echomsg l:line
  endif
  if !l:fits
    redraw
    execute 'echohl' l:highlight
    echo printf('%.*S%s', l:room - len(s:MORE), l:line, s:MORE)
  endif
  echohl None
endfunction
