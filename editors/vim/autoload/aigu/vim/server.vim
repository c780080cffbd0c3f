" Vim's pipes to a server. Each server has a number, by which ../server.vim knows it.

let s:jobs = {}

function! s:heard(said, channel, line) abort
  let a:said.last = a:line =~# '\S' ? a:line : a:said.last
endfunction

function! aigu#vim#server#start(number, command) abort
  let l:said = {'last': ''}
  " Its last words may still be on their way.
  let l:Ended = {... -> timer_start(100, {_ -> aigu#server#lost(a:number, l:said.last)})}
  let s:jobs[a:number] = job_start(a:command, {
        \ 'in_mode': 'lsp', 'out_mode': 'lsp', 'err_mode': 'nl', 'noblock': 1, 'stoponexit': '',
        \ 'out_cb': {_, message -> aigu#server#received(a:number, message)},
        \ 'err_cb': function('s:heard', [l:said]),
        \ 'exit_cb': l:Ended,
        \ })
endfunction

function! aigu#vim#server#send(number, message) abort
  try
    call ch_sendexpr(s:jobs[a:number], a:message)
  catch /:E\%(63[01]\|906\):/
    " It has ended, and `exit_cb` is about to say so.
  endtry
endfunction

function! aigu#vim#server#kill(number) abort
  let l:job = remove(s:jobs, a:number)
  " This drops what is still to be written.
  if ch_status(l:job) =~# 'open\|buffered'
    call ch_close(l:job)
  endif
  if job_status(l:job) ==# 'run'
    call job_stop(l:job, 'kill')
  endif
endfunction
