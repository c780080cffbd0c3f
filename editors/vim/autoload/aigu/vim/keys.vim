" Vim's way to hear changes, and to tell typed text from pasted text.
"
" Vim tells its listeners late, and at times with the text half changed. So the listener only notes
" the rows, and flush() has them read at a safe moment.
"
" InsertCharPre comes for a typed key, but also for each character of a register that CTRL-R feeds
" back. Those come ahead of any key put in line, so a marker key tells them apart: what arrives
" before the marker was not typed. The text of `.` and of a count arrives so too, but then leaves
" Insert mode. The marker also comes before TextChangedI, when a snippet's mirror is written.

let s:MARKER = "\<Cmd>call aigu#vim#keys#marker()\<CR>"

" By buffer number: its listener, and the rows that have changed since the last flush.
let s:listeners = {}
let s:changed = {}
" Whether those changes come from a typed key.
let s:typing = 0
let s:awaits_marker = 0
let s:is_replaying = 0
let s:in_block = 0

augroup aigu_keys
  autocmd! SafeState * call s:at_rest()
augroup END

function! s:note(buf, start, end, added, changes) abort
  " A paste comes as one change for each character. Of those that only edit one row, one is enough.
  let l:changes = map(copy(a:changes), '[v:val.lnum - 1, v:val.end - 1, v:val.added, v:val.added ? v:key : -1]')
  for [l:first, l:last, l:added, l:_] in uniq(l:changes)
    let l:rows = [l:first, l:last, l:last + l:added]
    let s:changed[a:buf] = has_key(s:changed, a:buf) ? aigu#changes#merged(s:changed[a:buf], l:rows) : l:rows
  endfor
endfunction

" Report a buffer's changes, as what they were.
function! aigu#vim#keys#flush(buf) abort
  call listener_flush(a:buf)
  if has_key(s:changed, a:buf)
    let l:completion = mode() =~# '[iR]' ? complete_info(['mode']).mode : ''
    let l:finishes_word = index(['', 'whole_line', 'files'], l:completion) < 0
    let l:typed = a:buf == bufnr('') && ((s:typing && !s:is_replaying) || l:finishes_word)
    call aigu#buffers#changed(a:buf, remove(s:changed, a:buf), getbufinfo(a:buf)[0].linecount, l:typed)
  endif
  let s:typing = s:typing && a:buf != bufnr('')
endfunction

" While completing or inserting a block, Vim remembers byte columns that an accent would shift.
function! aigu#vim#keys#holds_columns() abort
  return mode() =~# '[iR]' && (s:in_block || complete_info(['mode']).mode !=# '')
endfunction

function! s:await_marker() abort
  let s:awaits_marker = 1
  call feedkeys(s:MARKER, 'in')
endfunction

" Also called when no key is left: an error or CTRL-C may have thrown the marker away.
function! aigu#vim#keys#marker() abort
  call aigu#vim#keys#flush(bufnr(''))
  let [s:awaits_marker, s:is_replaying] = [0, 0]
endfunction

function! s:at_rest() abort
  if !empty(s:listeners)
    call aigu#vim#keys#marker()
    call map(keys(s:listeners), 'aigu#vim#keys#flush(str2nr(v:val))')
    if mode(1) =~# '^\%(n\|ni.\|i\|Rv\=\)$' && !aigu#vim#keys#holds_columns()
      call aigu#buffers#advance()
    endif
  endif
endfunction

" Go on with the work, unless Vim is in the middle of something. SafeState then comes back to it.
function! aigu#vim#keys#resume() abort
  if state('mS') ==# ''
    call s:at_rest()
  else
    " If that was only a callback's :normal, this event comes instead. A timer has the screen redrawn.
    autocmd! aigu_keys SafeStateAgain * ++once call timer_start(0, {_ -> aigu#vim#keys#resume()})
  endif
endfunction

function! s:before_character() abort
  if s:awaits_marker
    let s:is_replaying = 1
    return
  endif
  call aigu#vim#keys#flush(bufnr(''))
  let s:typing = !&paste
  " A lone key that ends a word may expand an abbreviation, whose text is typed too.
  " CTRL-D looks at the key before it for 0 or ^.
  if (state('m') !=# '' || v:char =~# '\k') && v:char !~# '[0^]'
    call s:await_marker()
  endif
endfunction

function! s:entered_insert() abort
  call aigu#vim#keys#flush(bufnr(''))
  let s:in_block = state('o') !=# '' && visualmode() ==# "\<C-V>" && line('.') == line("'<")
endfunction

" The copies down a block are made after this, and before the marker.
function! s:left_insert() abort
  let s:is_replaying = 0
  if s:in_block && !s:awaits_marker
    call aigu#vim#keys#flush(bufnr(''))
    let s:typing = 1
    call s:await_marker()
  endif
  let s:in_block = 0
endfunction

" Start to hear the current buffer. That may be at its InsertEnter.
function! aigu#vim#keys#listen(buf) abort
  let s:listeners[a:buf] = listener_add(function('s:note'), a:buf)
  call s:entered_insert()
  augroup aigu
    autocmd InsertCharPre <buffer> call s:before_character()
    autocmd InsertEnter <buffer> call s:entered_insert()
    autocmd InsertLeave <buffer> call s:left_insert()
    autocmd CompleteDonePre,BufLeave <buffer> call aigu#vim#keys#flush(bufnr(''))
  augroup END
endfunction

function! aigu#vim#keys#unlisten(buf) abort
  call listener_remove(remove(s:listeners, a:buf))
  call filter(s:changed, 'v:key != a:buf')
endfunction
