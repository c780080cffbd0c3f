" Searching without accents: /reunion also finds the word as Aigu wrote it.

" Letters mean something else after any other backslash, and between brackets.
let s:PLAIN_PATTERN = '^\%([^[\\]\|\\[<>|.cCs]\)\+$'
let s:LOOK_MILLISECONDS = 200

" Return the letters that a bare letter or pair stands for. The server writes 'Oe' as 'OE'.
function! s:letters(bare, folds, with_ligatures) abort
  let l:name = a:bare[0] ==# toupper(a:bare[0]) ? toupper(a:bare) : a:bare
  return join(values(filter(copy(a:folds), {key, _ -> key ==# l:name || (a:with_ligatures && key[0] ==# l:name)})), '')
endfunction

" Return the pattern for a bare letter or pair. Until a server has told, the editor's classes do.
function! s:fold(bare, folds, is_last) abort
  let l:letters = s:letters(a:bare, a:folds, a:is_last)
  if len(a:bare) == 2
    return printf('\%%(%s%s\|[%s]\)', s:fold(a:bare[0], a:folds, 0), s:fold(a:bare[1], a:folds, 0), l:letters)
  endif
  return empty(a:folds) ? '[[=' . a:bare . '=]]' : l:letters ==# '' ? a:bare : '[' . a:bare . l:letters . ']'
endfunction

" Return a plain pattern with each bare letter also matching its accented forms. The last letter
" may be half a ligature.
function! aigu#search#folded(pattern) abort
  let l:folds = aigu#server#offered('aiguFolds', {})
  let l:pairs = filter(keys(l:folds), 'len(v:val) == 2')
  call map(l:pairs, {_, pair -> printf('%s[%s]\*\@!', pair[0], pair[1] . tolower(pair[1]))})
  let l:Fold = {match -> match[0][0] ==# '\' ? match[0] : s:fold(match[0], l:folds, match[1] !=# '')}
  return substitute(a:pattern, '\C' . join(['\\.'] + l:pairs + ['\(\a$\)', '\a'], '\|'), l:Fold, 'g')
endfunction

" Return a text without its accents.
function! aigu#search#bare(text) abort
  let l:text = a:text
  for [l:bare, l:letters] in l:text =~# '[^ -~]' ? items(aigu#server#offered('aiguFolds', {})) : []
    let l:text = substitute(l:text, '\C[' . l:letters . ']', l:bare, 'g')
  endfor
  return l:text
endfunction

" Return the search that is being typed, folded if that finds more in this buffer.
function! aigu#search#command_line() abort
  let [l:pattern, l:offset] = matchlist(getcmdline(), '^\([^' . getcmdtype() . ']*\)\(.*\)')[1:2]
  if l:pattern !~# s:PLAIN_PATTERN || !&magic
    return getcmdline()
  endif
  let l:folded = aigu#search#folded(l:pattern)
  let l:only_folded = printf('\%%(%s\)\@!\%%(%s\)', l:pattern, l:folded)
  let l:start = reltime()
  silent! let l:is_found = search(l:only_folded, 'cnw', 0, s:LOOK_MILLISECONDS)
  " In a book, there may be no time to look.
  let l:is_useful = get(l:, 'is_found') || reltimefloat(reltime(l:start)) * 1000 >= s:LOOK_MILLISECONDS
  return l:is_useful ? l:folded . l:offset : getcmdline()
endfunction

function! s:fold_command_line() abort
  " After Esc, Vim has no command line left.
  if getcmdline() !=# ''
    call setcmdline(aigu#search#command_line())
  endif
endfunction

" Have the search that the user starts folded when they press Enter.
function! aigu#search#prepare() abort
  if !aigu#config#get('search') || !aigu#switch#may_be_on() || &encoding !=# 'utf-8'
    return
  elseif exists('*setcmdline')
    autocmd aigu_switch CmdlineLeave [/\?] ++once call s:fold_command_line()
  elseif empty(maparg('<CR>', 'c', 0, 1))
    " Neovim 0.7 cannot change the command line once it is left.
    cnoremap <silent> <CR> <C-\>eaigu#search#command_line()<CR><CR>
    autocmd aigu_switch CmdlineLeave [/\?] ++once silent! cunmap <CR>
  endif
endfunction
