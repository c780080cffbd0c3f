" Respelling words in the current buffer, and showing that.

let s:MOST_FLASHES = 50
let s:last_id = 0

function! aigu#edits#define_highlights() abort
  highlight default link AiguFlash Visual
  highlight default AiguDoubtful term=underline cterm=underline gui=undercurl guisp=Gray
  for l:name in ['AiguFlash', 'AiguDoubtful']
    if empty(prop_type_get(l:name))
      call prop_type_add(l:name, {'highlight': l:name, 'combine': 1})
    endif
  endfor
endfunction

" Return the edits of `words` by row, counted from 1.
function! s:by_row(words) abort
  let l:by_row = {}
  for l:word in filter(copy(a:words), {_, word -> !empty(word.edits)})
    let l:row = l:word.start.line + 1
    let l:by_row[l:row] = extend(get(l:by_row, l:row, []), l:word.edits)
  endfor
  return l:by_row
endfunction

function! s:respell(by_row) abort
  for [l:row, l:edits] in items(a:by_row)
    let [l:line, l:pieces, l:done] = [getline(str2nr(l:row)), [], 0]
    for l:edit in l:edits
      let l:pieces += [strpart(l:line, l:done, l:edit.start.character - l:done), l:edit.text]
      let l:done = l:edit.end.character
    endfor
    keepjumps call setline(str2nr(l:row), join(l:pieces, '') . strpart(l:line, l:done))
  endfor
endfunction

" Take the underline off what touches the columns from `start` to `stop`, counted from 1.
function! s:clear_doubts(row, start, stop) abort
  for l:doubt in prop_list(a:row, {'types': ['AiguDoubtful']})
    if l:doubt.col <= a:stop && a:start <= l:doubt.col + l:doubt.length
      call prop_remove({'type': 'AiguDoubtful', 'id': l:doubt.id, 'both': 1}, a:row)
    endif
  endfor
endfunction

function! s:end_flash(buf, id, row, timer) abort
  let l:flash = {'type': 'AiguFlash', 'id': a:id, 'both': 1, 'bufnr': a:buf}
  " Searching the whole buffer is slow, and needed only if the line has moved.
  if bufloaded(a:buf) && (empty(getbufline(a:buf, a:row)) || !prop_remove(l:flash, a:row))
    call prop_remove(l:flash)
  endif
endfunction

function! s:decorate(words, by_row) abort
  for l:word in a:words
    let l:row = l:word.start.line + 1
    let l:column = aigu#positions#shifted(a:by_row, l:row, l:word.start.character) + 1
    let s:last_id += 1
    let l:extent = {'id': s:last_id, 'length': len(l:word.new)}
    call s:clear_doubts(l:row, l:column + 1, l:column + len(l:word.new) - 1)
    if l:word.doubtful && aigu#config#get('underline')
      call prop_add(l:row, l:column, extend({'type': 'AiguDoubtful'}, l:extent))
    endif
    if l:word.old !=# l:word.new && len(a:words) < s:MOST_FLASHES && aigu#config#get('flash')
      call prop_add(l:row, l:column, extend({'type': 'AiguFlash'}, l:extent))
      call timer_start(300, function('s:end_flash', [bufnr(''), s:last_id, l:row]))
    endif
  endfor
endfunction

" Respell `words`, which are in order. With `join`, undo takes them back with the last change.
" Return the edits made, by row.
function! aigu#edits#apply(words, join) abort
  let l:by_row = s:by_row(a:words)
  if !&modifiable
    return {}
  elseif !empty(l:by_row)
    try
      if a:join
        undojoin
      endif
    catch /:E790:/
      " Just after an undo, a change would throw away the redo.
      return {}
    endtry
    call aigu#positions#keep(l:by_row, function('s:respell', [l:by_row]))
  endif
  call s:decorate(a:words, l:by_row)
  return l:by_row
endfunction

" Take the underline off the word under the cursor, which the user has just edited.
function! aigu#edits#clear_doubt_at_cursor() abort
  call s:clear_doubts(line('.'), col('.'), col('.'))
endfunction

function! aigu#edits#clear(buf) abort
  for l:name in bufloaded(a:buf) ? ['AiguFlash', 'AiguDoubtful'] : []
    call prop_remove({'type': l:name, 'bufnr': a:buf, 'all': 1})
  endfor
endfunction
