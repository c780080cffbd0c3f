" The buffers where Aigu is on, and the events that call for a request.

" By buffer number. Besides what sync.vim keeps, `unsettled` tells that the last word may still be
" bare, and `edited` that the words beside a change in Normal mode may want other accents.
let s:attached = {}
let s:previous_character = ''
let s:pause_timer = 0
let s:is_saving = 0

function! s:current() abort
  return get(s:attached, bufnr(''), {})
endfunction

function! aigu#buffers#is_attached() abort
  return !empty(s:current())
endfunction

function! s:settle(sync) abort
  call extend(a:sync, {'unsettled': 0, 'edited': 0, 'round': 'settle'})
endfunction

function! s:pump_all() abort
  let l:current = bufnr('')
  " A correction made elsewhere must reach the server first.
  for l:sync in sort(values(s:attached), {first, second -> (first.buf == l:current) - (second.buf == l:current)})
    let l:is_left = l:sync.buf != l:current
    if (l:sync.unsettled && (l:is_left || mode(1) !~# '^[iR]\|^ni')) || (l:sync.edited && l:is_left)
      call s:settle(l:sync)
    endif
    call aigu#sync#pump(l:sync)
  endfor
endfunction

function! s:at_rest() abort
  call aigu#keys#marker()
  if s:is_saving || (mode(1) =~# '^\%(n\|ni.\|i\|Rv\=\)$' && !aigu#keys#holds_columns())
    call s:pump_all()
  endif
endfunction

" Go on with the work, unless Vim is in the middle of something. SafeState then comes back to it.
function! aigu#buffers#pump() abort
  if s:is_saving || state('mS') ==# ''
    call s:at_rest()
  endif
endfunction

function! s:paused(timer) abort
  let l:sync = s:current()
  if !empty(l:sync) && (l:sync.unsettled || l:sync.edited) && l:sync.round !=# 'settle'
    let l:sync.round = 'pause'
    call aigu#buffers#pump()
  endif
endfunction

function! s:wait_for_pause() abort
  call timer_stop(s:pause_timer)
  if aigu#config#get('pause') > 0
    let s:pause_timer = timer_start(aigu#config#get('pause'), function('s:paused'))
  endif
endfunction

" Record the current buffer's changes.
function! aigu#buffers#commit(typed) abort
  let l:sync = s:current()
  let l:added = empty(l:sync) ? v:none : aigu#changes#commit(l:sync.log, a:typed)
  if l:added is# v:none
    return
  elseif a:typed || aigu#keys#inserting()
    let l:sync.unsettled = 1
    " Enter has no InsertCharPre.
    let l:sync.round = l:added > 0 || l:sync.round ==# 'pause' ? 'round' : l:sync.round
  else
    let l:sync.edited = !empty(l:sync.opened_on)
  endif
  call aigu#edits#clear_doubt_at_cursor()
  call s:wait_for_pause()
endfunction

function! s:before_character() abort
  call aigu#keys#before_character()
  let l:sync = s:current()
  " Just after a stop, a letter turns the word before into an address.
  if l:sync.round ==# '' && (v:char =~# '[^a-zA-Z0-9]' || s:previous_character =~# '[.:]')
    let l:sync.round = 'round'
  endif
  let s:previous_character = v:char
endfunction

" Have the last word accented, waiting a moment at most.
function! s:settle_before_saving() abort
  call aigu#keys#marker()
  let l:sync = s:current()
  if l:sync.unsettled || l:sync.edited || l:sync.round !=# ''
    call s:settle(l:sync)
  endif
  let s:is_saving = 1
  try
    call s:pump_all()
    let [l:start, l:patience] = [reltime(), aigu#server#status() ==# 'starting' ? 3.0 : 0.5]
    while !empty(aigu#server#process()) && aigu#sync#is_busy(l:sync) && reltimefloat(reltime(l:start)) < l:patience
      sleep 5m
    endwhile
  finally
    let s:is_saving = 0
  endtry
endfunction

function! s:watch_editor() abort
  augroup aigu
    autocmd SafeState * call s:at_rest()
    autocmd ColorScheme * call aigu#edits#define_highlights()
  augroup END
  call aigu#edits#define_highlights()
endfunction

function! s:watch_buffer() abort
  augroup aigu
    autocmd InsertCharPre <buffer> call s:before_character()
    autocmd InsertEnter <buffer> call aigu#keys#entered_insert()
    autocmd InsertLeave <buffer> call aigu#keys#left_insert()
    autocmd CompleteDonePre,BufLeave <buffer> call aigu#keys#commit()
    " A pause leaves a word alone while the cursor is in the middle of mending it.
    autocmd CursorMoved,CursorMovedI <buffer> call s:wait_for_pause()
    autocmd BufWritePre <buffer> call s:settle_before_saving()
    autocmd BufReadPost <buffer> call aigu#sync#restart(s:current())
    autocmd BufUnload <buffer> call aigu#buffers#detach(str2nr(expand('<abuf>')), 'later')
  augroup END
endfunction

function! aigu#buffers#attach() abort
  if aigu#buffers#is_attached()
    return
  elseif &encoding !=# 'utf-8'
    let b:aigu_disable = 1
    return timer_start(0, {_ -> aigu#server#tell('Aigu needs `set encoding=utf-8` in your vimrc')})
  elseif !exists('#aigu#SafeState')
    call s:watch_editor()
  endif
  let s:attached[bufnr('')] = extend(aigu#sync#new(bufnr('')), {'unsettled': 0, 'edited': 0})
  call s:watch_buffer()
  call aigu#server#start()
endfunction

" Stop the server and the watching, if no buffer needs them.
function! s:rest_if_unused(...) abort
  if empty(s:attached)
    autocmd! aigu
    call aigu#server#stop()
  endif
endfunction

" With a second argument the server stays a moment: :edit unloads one buffer to load another.
function! aigu#buffers#detach(buf, ...) abort
  if has_key(s:attached, a:buf)
    call aigu#sync#close(remove(s:attached, a:buf))
    execute printf('autocmd! aigu * <buffer=%d>', a:buf)
    call aigu#edits#clear(a:buf)
    return a:0 ? timer_start(0, function('s:rest_if_unused')) : s:rest_if_unused()
  endif
endfunction

" Turn Aigu on or off by the current buffer's file type, unless the user has chosen.
function! aigu#buffers#follow_language() abort
  let l:Is_listed = {_, filetype -> index(aigu#config#get('filetypes'), filetype) >= 0}
  let l:is_wanted = &buftype ==# '' && !empty(filter([&filetype] + split(&filetype, '\.'), l:Is_listed))
  if get(b:, 'aigu_disable', !l:is_wanted)
    call aigu#buffers#detach(bufnr(''))
  else
    call aigu#buffers#attach()
  endif
endfunction

" Ask the server to do something for the user at the cursor.
function! aigu#buffers#command(params) abort
  if !aigu#buffers#is_attached()
    return aigu#server#tell('Aigu is off here; :Aigu enable turns it on')
  endif
  call aigu#server#start()
  if aigu#server#status() ==# 'missing'
    return aigu#server#tell('Aigu not found; run `aigu doctor`')
  endif
  call add(s:current().commands, extend({'cursor': aigu#sync#cursor(bufnr(''))}, a:params))
endfunction
