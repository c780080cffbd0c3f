" The options. Each is read when it is needed, so that a change applies at once.

" `filetypes` has no default: unless it is set, the server decides.
let s:DEFAULTS = {
      \ 'cmd': ['aigu', 'serve'],
      \ 'filetypes': [],
      \ 'flash': v:true,
      \ 'underline': v:true,
      \ 'keys': v:true,
      \ 'search': v:true,
      \ 'pause': 1500,
      \ 'timeout': 5000,
      \ 'settings': {},
      \ }
let s:TYPE_NAMES = {(v:t_bool): 'number', (v:t_number): 'number', (v:t_list): 'list', (v:t_dict): 'dictionary'}
let s:reported = {}

" An editor started from a menu or from the Dock may not have the shell's PATH. So `aigu setup`
" leaves its own path here, and the folders where installers put programs are the last resort.
let s:RECORD = expand('<sfile>:p:h:h:h') . '/program.txt'
let s:USUAL_PLACES = has('win32') ? [$USERPROFILE . '\.local\bin\aigu.exe']
      \ : [$HOME . '/.local/bin/aigu', '/opt/homebrew/bin/aigu', '/usr/local/bin/aigu']

function! s:default_program() abort
  let l:recorded = filereadable(s:RECORD) ? readfile(s:RECORD, '', 1) : []
  for l:program in l:recorded + ['aigu'] + s:USUAL_PLACES
    if executable(l:program) == 1
      return l:program
    endif
  endfor
  return 'aigu'
endfunction

let s:DEFAULTS.cmd[0] = s:default_program()

function! aigu#config#defaults() abort
  return s:DEFAULTS
endfunction

function! aigu#config#get(name) abort
  let l:value = get(g:, 'aigu_' . a:name, s:DEFAULTS[a:name])
  let l:wanted = s:TYPE_NAMES[type(s:DEFAULTS[a:name])]
  if get(s:TYPE_NAMES, type(l:value), '') ==# l:wanted
    return type(l:value) == v:t_bool ? l:value + 0 : l:value
  elseif !has_key(s:reported, a:name)
    let s:reported[a:name] = 1
    call aigu#editor#tell(printf('Aigu: g:aigu_%s must be a %s', a:name, l:wanted))
  endif
  return s:DEFAULTS[a:name]
endfunction

" Return what the user calls an option.
function! aigu#config#name(name) abort
  return printf(has('nvim') ? '`%s` in setup()' : 'g:aigu_%s', a:name)
endfunction
