" The options. Each is read when it is needed, so that a change applies at once.

let s:DEFAULTS = {
      \ 'cmd': ['aigu', 'serve'],
      \ 'filetypes': ['text', 'markdown', 'gitcommit', 'mail', 'org', 'tex', 'plaintex', 'rst', 'typst'],
      \ 'flash': 1,
      \ 'underline': 1,
      \ 'pause': 1500,
      \ 'timeout': 5000,
      \ 'settings': {},
      \ }
let s:TYPE_NAMES = {(v:t_number): 'number', (v:t_list): 'list', (v:t_dict): 'dictionary'}
let s:reported = {}

" `aigu setup` leaves its own path here: a Vim started from a menu may not have the shell's PATH.
let s:program_file = expand('<sfile>:p:h:h:h') . '/program.txt'
if filereadable(s:program_file) && executable(get(readfile(s:program_file), 0, ''))
  let s:DEFAULTS.cmd[0] = readfile(s:program_file)[0]
endif

function! aigu#config#get(name) abort
  let l:default = s:DEFAULTS[a:name]
  let l:value = get(g:, 'aigu_' . a:name, l:default)
  if type(l:value) == type(l:default) || (type(l:value) == v:t_bool && type(l:default) == v:t_number)
    return type(l:value) == v:t_bool ? l:value + 0 : l:value
  elseif !has_key(s:reported, a:name)
    let s:reported[a:name] = 1
    call aigu#server#tell(printf('Aigu: g:aigu_%s must be a %s', a:name, s:TYPE_NAMES[type(l:default)]))
  endif
  return l:default
endfunction
