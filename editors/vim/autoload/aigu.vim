scriptencoding utf-8
" The public interface. The files in aigu/ are internal.

let s:LABELS = {'starting': 'Aigu…', 'down': 'Aigu[down]', 'missing': 'Aigu[missing]'}

function! aigu#enable() abort
  let b:aigu_disable = 0
  call aigu#buffers#attach()
endfunction

function! aigu#disable() abort
  let b:aigu_disable = 1
  call aigu#buffers#detach(bufnr(''))
endfunction

function! aigu#toggle() abort
  return aigu#buffers#is_attached() ? aigu#disable() : aigu#enable()
endfunction

function! aigu#statusline() abort
  return aigu#buffers#is_attached() ? get(s:LABELS, aigu#server#status(), 'Aigu') : ''
endfunction
