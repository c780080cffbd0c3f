" Vim's way to change a line and to draw on it. A place is [row from 1, start, stop], in bytes from 0.

let s:TYPES = ['AiguFlash', 'AiguDoubtful']
let s:last_id = 0

for s:name in filter(copy(s:TYPES), 'empty(prop_type_get(v:val))')
  call prop_type_add(s:name, {'highlight': s:name, 'combine': 1})
endfor

" Call a function with `buf` as the current buffer, unless that is hidden.
function! aigu#vim#text#visit(buf, name) abort
  if a:buf == bufnr('')
    call call(a:name, [])
  elseif !empty(win_findbuf(a:buf))
    call win_execute(win_findbuf(a:buf)[0], 'call call(a:name, [])', '')
  endif
endfunction

function! s:restore_property(row, edits, old) abort
  let l:start = aigu#edits#shifted(a:edits, a:old.col - 1)
  let l:stop = aigu#edits#shifted(a:edits, a:old.col - 1 + get(a:old, 'length'))
  let l:new = filter(copy(a:old), {name, _ -> name =~# '^\%(type\|text.*\)$'})
  if get(a:old, 'id', -1) >= 0
    call extend(l:new, {'id': a:old.id, 'length': l:stop - l:start})
  endif
  " Before 9.1, Vim does not tell a virtual text; its plugin draws it again after a change.
  if has_key(l:new, 'id') || has_key(l:new, 'text')
    try
      call prop_add(a:row, a:old.col ? l:start + 1 : 0, l:new)
    catch /:E\d\+:/
      " Vim leaves properties beyond the end of a line that was emptied.
    endtry
  endif
endfunction

" Make a row's edits, and keep every plugin's text properties on their letters.
function! aigu#vim#text#replace(row, edits) abort
  let [l:line, l:properties, l:pieces, l:done] = [getline(a:row), prop_list(a:row), [], 0]
  for l:edit in reverse(copy(a:edits))
    let l:pieces += [strpart(l:line, l:done, l:edit.start.character - l:done), l:edit.text]
    let l:done = l:edit.end.character
  endfor
  keepjumps call setline(a:row, join(l:pieces, '') . strpart(l:line, l:done))
  call prop_clear(a:row)
  call map(l:properties, 's:restore_property(a:row, a:edits, v:val)')
endfunction

function! s:add(type, place) abort
  let s:last_id += 1
  call prop_add(a:place[0], a:place[1] + 1, {'type': a:type, 'id': s:last_id, 'end_col': a:place[2] + 1})
  return {'type': a:type, 'id': s:last_id, 'both': 1, 'bufnr': bufnr('')}
endfunction

function! aigu#vim#text#underline(place) abort
  call s:add('AiguDoubtful', a:place)
endfunction

function! aigu#vim#text#remove_underlines(place) abort
  let [l:row, l:start, l:stop] = a:place
  for l:doubt in l:row <= line('$') ? prop_list(l:row, {'types': ['AiguDoubtful']}) : []
    if l:doubt.col - 1 <= l:stop && l:start < l:doubt.col + l:doubt.length
      call prop_remove({'type': 'AiguDoubtful', 'id': l:doubt.id, 'both': 1}, l:row)
    endif
  endfor
endfunction

function! s:end_flash(flash, row, timer) abort
  " Searching the whole buffer is slow, and needed only if the line has moved.
  if bufloaded(a:flash.bufnr) && (empty(getbufline(a:flash.bufnr, a:row)) || !prop_remove(a:flash, a:row))
    call prop_remove(a:flash)
  endif
endfunction

function! aigu#vim#text#flash(place, milliseconds) abort
  call timer_start(a:milliseconds, function('s:end_flash', [s:add('AiguFlash', a:place), a:place[0]]))
endfunction

function! aigu#vim#text#clear(buf) abort
  call map(copy(s:TYPES), {_, type -> prop_remove({'type': type, 'bufnr': a:buf, 'all': 1})})
endfunction
