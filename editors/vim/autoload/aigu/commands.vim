" The :Aigu command.

let s:NAMES = ['accent', 'always', 'cycle', 'disable', 'enable', 'never', 'strip', 'toggle']
let s:SCOPES = ['buffer', 'paragraph', 'selection']

" Each place is a row from 1 and a byte column from 0.
function! s:range(first, last) abort
  return {'range': {
        \ 'start': {'line': a:first[0] - 1, 'character': a:first[1]},
        \ 'end': {'line': a:last[0] - 1, 'character': a:last[1]},
        \ }}
endfunction

" Return the range to accent or strip; none leaves the server to find the paragraph.
function! s:passage(scope, rows) abort
  if a:scope ==# 'buffer'
    return s:range([1, 0], [line('$') + 1, 0])
  elseif a:scope ==# 'selection' && visualmode() ==# 'v'
    let l:width = len(matchstr(getline("'>"), '.', col("'>") - 1))
    return s:range([line("'<"), col("'<") - 1], [line("'>"), col("'>") - 1 + l:width])
  endif
  return empty(a:rows) ? {} : s:range([a:rows[0], 0], [a:rows[1] + 1, 0])
endfunction

" Ask the server to do something for the user at the cursor.
function! s:ask(action) abort
  call aigu#switch#review(1)
  let l:sync = aigu#buffers#current()
  if !empty(l:sync)
    call aigu#server#start()
  endif
  if empty(l:sync) || aigu#server#status() ==# 'missing'
    return aigu#editor#tell(aigu#switch#state(bufnr('')))
  endif
  let l:sync.was_commanded = l:sync.is_undecided
  call aigu#sync#ask(l:sync, a:action)
  call aigu#editor#call('keys.resume')
endfunction

function! s:tell_state() abort
  call aigu#switch#review(1)
  if !empty(aigu#buffers#current())
    call aigu#buffers#wait()
  endif
  let l:state = aigu#switch#state(bufnr(''))
  " The user has asked, so all of it is shown, even if that prompts.
  redraw
  echomsg l:state . (l:state =~# 'is on here' ? aigu#mappings#hint() : '')
endfunction

function! aigu#commands#run(words, rows) abort
  let [l:name, l:argument] = [get(a:words, 0, ''), get(a:words, 1, '')]
  if l:name ==# ''
    call s:tell_state()
  elseif l:name =~# '^\%(enable\|disable\|toggle\)$'
    call call('aigu#' . l:name, [])
  elseif l:name ==# 'cycle' && l:argument =~# '^\d*$'
    call s:ask({'action': l:name, 'count': l:argument ==# '' ? v:count : str2nr(l:argument)})
  elseif l:name =~# '^\%(always\|never\)$'
    call s:ask({'action': l:name})
  elseif l:name =~# '^\%(accent\|strip\)$' && index(s:SCOPES + [''], l:argument) >= 0
    call s:ask(extend({'action': l:name}, s:passage(l:argument, a:rows)))
  else
    call aigu#editor#tell(printf("Aigu cannot '%s'; see :help :Aigu", join(a:words)))
  endif
endfunction

function! aigu#commands#complete(lead, line, cursor) abort
  let l:name = matchstr(a:line, 'Aigu\s\+\zs\a\+\ze\s')
  let l:choices = l:name ==# '' ? s:NAMES : l:name =~# '^\%(accent\|strip\)$' ? s:SCOPES : []
  return filter(copy(l:choices), {_, choice -> stridx(choice, a:lead) == 0})
endfunction
