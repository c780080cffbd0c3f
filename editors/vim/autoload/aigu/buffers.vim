" The buffers that Aigu follows, and what the user does there besides changing the text.

" What sync.vim keeps of each, by buffer number.
let s:attached = {}
let s:pause_timer = 0

function! aigu#buffers#current() abort
  return get(s:attached, bufnr(''), {})
endfunction

function! aigu#buffers#is_on() abort
  return get(aigu#buffers#current(), 'is_on')
endfunction

" Record that a buffer's `rows`, which are [first, last, new_last], have changed. It now has `count`.
function! aigu#buffers#changed(buf, rows, count, typed) abort
  let l:sync = get(s:attached, a:buf, {})
  if !empty(l:sync) && !l:sync.is_editing
    call aigu#changes#record(l:sync.log, a:rows, a:count, a:typed)
    let l:sync.is_edited = 1
    let l:sync.is_typed_in = l:sync.is_typed_in || a:typed || aigu#editor#inserting()
    call s:wait_for_pause()
  endif
endfunction

" Use the replies that have come, and send what there is to send. The editor must be free for an edit.
function! aigu#buffers#advance() abort
  let l:current = aigu#buffers#current()
  " A correction made elsewhere must reach the server first.
  for l:sync in filter(values(s:attached), 'v:val isnot# l:current') + (empty(l:current) ? [] : [l:current])
    if l:sync is# l:current ? l:sync.is_typed_in && !aigu#editor#inserting() : l:sync.is_edited
      call extend(l:sync, {'is_typed_in': 0, 'is_edited': 0})
      call aigu#sync#ask(l:sync, {'action': 'leave'})
    endif
    call aigu#sync#advance(l:sync)
  endfor
endfunction

function! s:paused(timer) abort
  call aigu#sync#settle(aigu#buffers#current(), 'pause')
  call aigu#editor#call('keys.resume')
endfunction

function! s:wait_for_pause() abort
  call timer_stop(s:pause_timer)
  if aigu#config#get('pause') > 0
    let s:pause_timer = timer_start(aigu#config#get('pause'), function('s:paused'))
  endif
endfunction

function! s:is_done(sync) abort
  call aigu#sync#advance(a:sync)
  return !aigu#sync#is_busy(a:sync)
endfunction

" Finish the current buffer's work, waiting a moment at most.
function! aigu#buffers#wait() abort
  call aigu#server#wait(function('s:is_done', [aigu#buffers#current()]))
endfunction

function! s:before_saving() abort
  if aigu#switch#may_be_on() && !aigu#editor#call('keys.holds_columns')
    call aigu#sync#settle(aigu#buffers#current(), 'settle')
    call aigu#buffers#wait()
  endif
endfunction

" Follow the current buffer. Until the server has decided, `state.is_on` is only a guess.
function! aigu#buffers#attach(state) abort
  if &encoding !=# 'utf-8'
    let b:aigu_disable = 1
    return a:state.is_on && aigu#server#complain('Aigu needs `set encoding=utf-8` in your vimrc')
  elseif empty(aigu#buffers#current())
    let s:attached[bufnr('')] = extend(aigu#sync#new(bufnr('')), {'is_edited': 0, 'is_typed_in': 0})
    call aigu#editor#call('keys.listen', bufnr(''))
    augroup aigu
      " A pause leaves a word alone while the cursor is in the middle of mending it.
      autocmd CursorMoved,CursorMovedI <buffer> call s:wait_for_pause()
      autocmd BufWritePre <buffer> call s:before_saving()
      autocmd BufReadPost <buffer> call aigu#sync#restart(aigu#buffers#current())
      autocmd BufUnload <buffer> call aigu#buffers#detach(str2nr(expand('<abuf>')))
    augroup END
    call aigu#server#start()
  endif
  call extend(aigu#buffers#current(), a:state)
  if a:state.is_on
    call aigu#mappings#define()
  endif
endfunction

function! aigu#buffers#detach(buf) abort
  if has_key(s:attached, a:buf)
    let l:sync = remove(s:attached, a:buf)
    call aigu#editor#call('keys.unlisten', a:buf)
    execute printf('autocmd! aigu * <buffer=%d>', a:buf)
    call aigu#sync#close(l:sync)
    " A server that only said that this is code stays, or each file of code would start another.
    " The timer is for :edit, which unloads one buffer to load another.
    if l:sync.is_on
      call timer_start(0, {_ -> empty(s:attached) && aigu#server#stop()})
    endif
  endif
endfunction
