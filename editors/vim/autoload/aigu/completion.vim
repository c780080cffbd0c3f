" Completing without accents: `reu` also offers the word as Aigu wrote it.

" The words to offer, between a key and the call of complete(), which a mapping may not make itself.
let s:words = []

function! s:prefix() abort
  return matchstr(strpart(getline('.'), 0, col('.') - 1), '\k*$')
endfunction

" Return the words that start like the one at the cursor, whatever their accents: those up to
" `reach` lines after it, then those before it, then those in the `others` buffers.
function! aigu#completion#words(reach, others) abort
  let l:prefix = s:prefix()
  let l:lines = [strpart(getline('.'), col('.') - 1)] + getline(line('.') + 1, line('.') + a:reach)
  for l:buf in a:others
    let l:lines += getbufline(l:buf, 1, '$')
  endfor
  let l:lines += getline(max([line('.') - a:reach, 1]), line('.') - 1)
  let l:lines += [strpart(getline('.'), 0, col('.') - 1 - len(l:prefix))]
  let l:case = &ignorecase && !(&smartcase && l:prefix !=# tolower(l:prefix)) ? '\c' : '\C'
  " An accent in the prefix may be Aigu's own, written during a pause.
  let l:pattern = l:case . '\<' . aigu#search#folded(escape(aigu#search#bare(l:prefix), '\.*[~^$')) . '\k*'
  let l:found = []
  call map(l:prefix ==# '' ? [] : l:lines, {_, line -> substitute(line, l:pattern, '\=add(l:found, submatch(0))[-1]', 'g')})
  return filter(l:found, {_, word -> word !=# l:prefix})
endfunction

" Return what to type for CTRL-N or CTRL-P, with or without CTRL-X: those very keys, unless accents
" would hide a word from the editor's own completion.
function! aigu#completion#keys(keys) abort
  let l:is_local = a:keys[0] ==# "\<C-X>"
  " Only the editor can complete from a dictionary.
  if !aigu#buffers#is_on() || complete_info(['mode']).mode !=# '' || (!l:is_local && &complete =~# '\%(^\|,\)[ksoF]')
    return a:keys
  endif
  let l:others = l:is_local || &complete !~# '[wb]' ? [] : map(getbufinfo({'buflisted': 1}), 'v:val.bufnr')
  let l:words = aigu#completion#words(line('$'), filter(l:others, 'v:val != bufnr("")'))
  let l:prefix = tolower(s:prefix())
  " With `equal`, the menu does not drop a word for starting otherwise than what was typed.
  let s:words = map(l:words, {_, word -> {'word': word, 'equal': stridx(tolower(word), l:prefix) != 0}})
  if empty(filter(copy(s:words), 'v:val.equal'))
    return a:keys
  endif
  " The menu opens on its first word, and CTRL-P wants the last.
  let l:is_backward = a:keys[-1:] ==# "\<C-P>"
  let l:to_last = l:is_backward && &completeopt !~# 'noselect' ? "\<C-P>\<C-P>" : ''
  return printf("\<Cmd>call aigu#completion#show(%d)\<CR>", l:is_backward) . l:to_last
endfunction

function! aigu#completion#show(is_backward) abort
  " Of a word that comes twice, the place that is nearest in the direction of the search counts.
  let [l:seen, l:items] = [{}, []]
  for l:item in a:is_backward ? reverse(s:words) : s:words
    if !has_key(l:seen, l:item.word)
      let l:seen[l:item.word] = 1
      call add(l:items, l:item)
    endif
  endfor
  call complete(col('.') - len(s:prefix()), a:is_backward ? reverse(l:items) : l:items)
endfunction
