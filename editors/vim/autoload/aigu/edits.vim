" Making the server's edits in the current buffer, with every cursor and mark kept on its letter.

let s:WHOLE_LINE = 1073741824
let s:FLASH_MILLISECONDS = 300

function! s:define_highlights() abort
  highlight default link AiguFlash Visual
  highlight default AiguDoubtful term=underline cterm=underline gui=undercurl guisp=Gray
endfunction

call s:define_highlights()
augroup aigu_highlights
  autocmd! ColorScheme * call s:define_highlights()
augroup END

function! aigu#edits#draw(marks) abort
  for l:mark in a:marks
    let l:place = [l:mark.start.line + 1, l:mark.start.character, l:mark.end.character]
    call aigu#editor#call('text.remove_underlines', l:place)
    if l:place[1] < l:place[2] && l:mark.doubtful && aigu#config#get('underline')
      call aigu#editor#call('text.underline', l:place)
    endif
    if l:place[1] < l:place[2] && l:mark.flash && aigu#config#get('flash')
      call aigu#editor#call('text.flash', l:place, s:FLASH_MILLISECONDS)
    endif
  endfor
endfunction

function! aigu#edits#clear(buf) abort
  if bufloaded(a:buf)
    call aigu#editor#call('text.clear', a:buf)
  endif
endfunction

" Return where a byte column from 0 is after the edits of its row.
function! aigu#edits#shifted(edits, column) abort
  let l:result = a:column
  for l:edit in a:edits
    if l:edit.end.character <= a:column
      let l:result += len(l:edit.text) - len(l:edit.old)
    endif
  endfor
  return l:result
endfunction

" The same for a position of getpos().
function! s:moved(by_row, position) abort
  let [l:buf, l:row, l:column, l:offset] = a:position[:3]
  let l:edits = l:column < s:WHOLE_LINE ? get(a:by_row, l:row, []) : []
  return [l:buf, l:row, aigu#edits#shifted(l:edits, l:column - 1) + 1, l:offset]
endfunction

" Set the '^ mark, which only leaving Insert mode can. Entered so, that mode records nothing.
function! s:set_last_insert(position) abort
  if mode(1) ==# 'n'
    call setpos('.', a:position)
    let l:bang = a:position[2] > len(getline('.')) ? '!' : ''
    execute "silent noautocmd normal! \<Cmd>startinsert" . l:bang . "\<CR>"
  endif
endfunction

function! s:restore_marks(by_row, marks) abort
  " Setting '^ and '. moves '[ and '].
  for l:mark in sort(a:marks, {first, second -> (second.mark =~# '[.^]') - (first.mark =~# '[.^]')})
    let l:position = s:moved(a:by_row, l:mark.pos)
    if l:mark.mark !~# '[.^]'
      call setpos(l:mark.mark, l:position)
    elseif l:position != l:mark.pos && l:mark.mark ==# "'^"
      call s:set_last_insert(l:position)
    elseif l:position != l:mark.pos && has('nvim')
      call aigu#editor#call('text.set_last_change', l:position[1], l:position[2] - 1)
    endif
  endfor
endfunction

" Make edits, of which the last in a row comes first. Return the rows that they change, from 1.
function! aigu#edits#apply(edits) abort
  let l:by_row = {}
  for l:edit in has('nvim') ? aigu#editor#call('mirrors.with_copies', a:edits) : a:edits
    let l:by_row[l:edit.start.line + 1] = add(get(l:by_row, l:edit.start.line + 1, []), l:edit)
  endfor
  let l:buf = bufnr('')
  let l:marks = filter(getmarklist(l:buf) + getmarklist(), {_, mark -> mark.pos[0] == l:buf})
  call filter(l:marks, {_, mark -> has_key(l:by_row, mark.pos[1]) || mark.mark =~# '[][]'})
  let l:view = winsaveview()
  let l:cursors = map(win_findbuf(l:buf), {_, window -> [window, s:moved(l:by_row, getcurpos(window))]})
  for [l:row, l:edits] in items(l:by_row)
    call aigu#editor#call('text.replace', str2nr(l:row), l:edits)
  endfor
  call s:restore_marks(l:by_row, l:marks)
  call winrestview(l:view)
  for [l:window, l:position] in l:cursors
    if l:position[2] != getcurpos(l:window)[2]
      let l:command = printf('call winrestview({"col": %d})', l:position[2] - 1)
      call call(l:window == win_getid() ? 'execute' : function('win_execute', [l:window]), [l:command])
    endif
  endfor
  return map(keys(l:by_row), 'str2nr(v:val)')
endfunction

" Have UltiSnips read the edits now, as if no field were current. Otherwise it takes a respelled last
" letter out of a field that the cursor has left, and the field's mirrors lose that letter.
function! aigu#edits#show_to_ultisnips() abort
  " Its keys are mapped only in the buffer where a snippet is being filled in.
  let l:is_here = exists('#UltiSnips#CursorMovedI') && get(maparg(g:UltiSnipsJumpBackwardTrigger, 'i', 0, 1), 'buffer')
  if l:is_here && py3eval('hasattr(UltiSnips_Manager, "_ctab")')
    python3 aigu_field, UltiSnips_Manager._ctab = UltiSnips_Manager._ctab, None
    try
      call UltiSnips#CursorMoved()
    finally
      python3 UltiSnips_Manager._ctab = aigu_field
    endtry
  endif
endfunction
