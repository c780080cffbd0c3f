scriptencoding utf-8
" The public interface. The files in aigu/ are internal.

let s:LABELS = {'starting': 'Aigu…', 'down': 'Aigu[down]', 'missing': 'Aigu[missing]'}

function! aigu#enable() abort
  let b:aigu_disable = v:false
  call aigu#switch#review(1)
endfunction

function! aigu#disable() abort
  let b:aigu_disable = v:true
  call aigu#switch#review(1)
endfunction

function! aigu#toggle() abort
  return aigu#buffers#is_on() ? aigu#disable() : aigu#enable()
endfunction

function! aigu#statusline() abort
  return aigu#buffers#is_on() ? get(s:LABELS, aigu#server#status(), 'Aigu') : ''
endfunction
