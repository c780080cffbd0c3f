" Telling typed text from pasted text.
"
" InsertCharPre comes for a typed key, but also for each character of a register that CTRL-R feeds
" back. Those come ahead of any key put in line, so a marker key tells them apart: what arrives
" before the marker was not typed. The text of `.` and of a count arrives so too, but then leaves
" Insert mode.

let s:MARKER = "\<Cmd>call aigu#keys#marker()\<CR>"

" Whether the changes that are not yet committed come from a typed key.
let s:typing = 0
let s:awaits_marker = 0
let s:is_replaying = 0
let s:in_block = 0

function! aigu#keys#inserting() abort
  return mode() =~# '^[iR]'
endfunction

" While completing or inserting a block, Vim remembers byte columns that an accent would shift.
function! aigu#keys#holds_columns() abort
  return aigu#keys#inserting() && (s:in_block || complete_info(['mode']).mode !=# '')
endfunction

" Commit the current buffer's changes, as what they were.
function! aigu#keys#commit() abort
  let l:completion = aigu#keys#inserting() ? complete_info(['mode']).mode : ''
  let l:finishes_word = index(['', 'whole_line', 'files'], l:completion) < 0
  call aigu#buffers#commit((s:typing && !s:is_replaying) || l:finishes_word)
  let s:typing = 0
endfunction

function! s:await_marker() abort
  let s:awaits_marker = 1
  call feedkeys(s:MARKER, 'in')
endfunction

" Also called when no key is left: an error or CTRL-C may have thrown the marker away.
function! aigu#keys#marker() abort
  call aigu#keys#commit()
  let [s:awaits_marker, s:is_replaying] = [0, 0]
endfunction

function! aigu#keys#before_character() abort
  if s:awaits_marker
    let s:is_replaying = 1
    return
  endif
  call aigu#keys#commit()
  let s:typing = !&paste
  " With no key waiting there is no register. CTRL-D looks at the key before it for 0 or ^.
  if state('m') !=# '' && v:char !~# '[0^]'
    call s:await_marker()
  endif
endfunction

function! aigu#keys#entered_insert() abort
  call aigu#keys#commit()
  let s:in_block = state('o') !=# '' && visualmode() ==# "\<C-V>" && line('.') == line("'<")
endfunction

" The copies down a block are made after this, and before the marker.
function! aigu#keys#left_insert() abort
  let s:is_replaying = 0
  if s:in_block && !s:awaits_marker
    call aigu#keys#commit()
    let s:typing = 1
    call s:await_marker()
  endif
  let s:in_block = 0
endfunction
