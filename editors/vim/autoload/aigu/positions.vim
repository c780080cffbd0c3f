" Keeping cursors, marks and other plugins' text properties on their letters.

let s:WHOLE_LINE = 1073741824

" Return where a byte column from 0 is after the edits of its row. `by_row` counts rows from 1.
function! aigu#positions#shifted(by_row, row, column) abort
  let l:result = a:column
  for l:edit in get(a:by_row, a:row, [])
    if l:edit.end.character <= a:column
      let l:result += len(l:edit.text) - (l:edit.end.character - l:edit.start.character)
    endif
  endfor
  return l:result
endfunction

" The same for a position of getpos().
function! s:moved(by_row, position) abort
  let [l:buf, l:row, l:column] = a:position[:2]
  let l:column = l:column < s:WHOLE_LINE ? aigu#positions#shifted(a:by_row, l:row, l:column - 1) + 1 : l:column
  return [l:buf, l:row, l:column, a:position[3]]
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
  " Setting '^ moves '[ and '].
  for l:mark in sort(a:marks, {first, second -> (second.mark ==# "'^") - (first.mark ==# "'^")})
    let l:position = s:moved(a:by_row, l:mark.pos)
    if l:mark.mark ==# "'^" && l:position != l:mark.pos
      call s:set_last_insert(l:position)
    elseif l:mark.mark !~# "'[.^]"
      call setpos(l:mark.mark, l:position)
    endif
  endfor
endfunction

function! s:restore_properties(by_row, row, properties) abort
  for l:old in a:properties
    let l:start = aigu#positions#shifted(a:by_row, a:row, l:old.col - 1)
    let l:stop = aigu#positions#shifted(a:by_row, a:row, l:old.col - 1 + get(l:old, 'length'))
    let l:new = filter(copy(l:old), {name, _ -> name =~# '^\%(type\|text.*\)$'})
    if get(l:old, 'id', -1) >= 0
      call extend(l:new, {'id': l:old.id, 'length': l:stop - l:start})
    endif
    " Before 9.1, Vim does not tell a virtual text; its plugin draws it again after a change.
    if has_key(l:new, 'id') || has_key(l:new, 'text')
      silent! call prop_add(a:row, l:old.col ? l:start + 1 : 0, l:new)
    endif
  endfor
endfunction

" Call `edit`, which makes these edits in the current buffer, and put every position right.
function! aigu#positions#keep(by_row, edit) abort
  let l:buf = bufnr('')
  let l:marks = filter(getmarklist(l:buf) + getmarklist(), {_, mark -> mark.pos[0] == l:buf})
  call filter(l:marks, {_, mark -> has_key(a:by_row, mark.pos[1]) || mark.mark =~# "'[][]"})
  let l:properties = map(copy(a:by_row), {row, _ -> prop_list(str2nr(row))})
  let l:view = winsaveview()
  let l:cursors = map(win_findbuf(l:buf), {_, window -> [window, getcurpos(window)]})
  call a:edit()
  for [l:row, l:old] in items(l:properties)
    call prop_clear(str2nr(l:row))
    call s:restore_properties(a:by_row, str2nr(l:row), l:old)
  endfor
  call s:restore_marks(a:by_row, l:marks)
  call winrestview(l:view)
  for [l:window, l:cursor] in l:cursors
    let l:position = s:moved(a:by_row, l:cursor)
    if l:position[2] != getcurpos(l:window)[2]
      call win_execute(l:window, printf('call winrestview({"col": %d})', l:position[2] - 1))
    endif
  endfor
endfunction
