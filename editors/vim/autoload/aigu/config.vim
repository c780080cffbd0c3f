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

" `aigu setup` leaves its own path here: an editor started from a menu may not have the shell's PATH.
let s:program_file = expand('<sfile>:p:h:h:h') . '/program.txt'
if filereadable(s:program_file) && executable(get(readfile(s:program_file), 0, ''))
  let s:DEFAULTS.cmd[0] = readfile(s:program_file)[0]
endif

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
