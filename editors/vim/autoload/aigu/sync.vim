" Keeping the server up to date with a buffer, one request at a time, and using its replies.

let s:count = 0

" `round` is what typing calls for, and `commands` are the user's requests, oldest first.
" `asked` is the request that is out, and keeps its reply until Vim is free to use it.
" `opened_on` is the server that has the text, and `described` what it was told of the buffer.
function! aigu#sync#new(buf) abort
  let s:count += 1
  let l:sync = {'buf': a:buf, 'name': 'vim-' . s:count, 'round': '', 'commands': [], 'asked': {}, 'described': {}}
  call aigu#sync#restart(l:sync)
  let l:sync.listener = listener_add({_, start, end, added, changes -> aigu#changes#note(l:sync.log, changes)}, a:buf)
  return l:sync
endfunction

" Start again from the text as it is.
function! aigu#sync#restart(sync) abort
  let a:sync.log = aigu#changes#new(a:sync.buf)
  let a:sync.opened_on = {}
endfunction

function! aigu#sync#is_open(sync) abort
  return !empty(a:sync.opened_on) && a:sync.opened_on is# aigu#server#process()
endfunction

function! aigu#sync#is_busy(sync) abort
  return a:sync.round !=# '' || !empty(a:sync.commands) || !empty(a:sync.asked)
endfunction

" Return the position just after the cursor's character, or in Insert mode the cursor's own.
function! aigu#sync#cursor(buf) abort
  if a:buf != bufnr('')
    return {'line': 0, 'character': 0}
  endif
  let l:width = aigu#keys#inserting() ? 0 : len(matchstr(getline('.'), '.', col('.') - 1))
  return {'line': line('.') - 1, 'character': col('.') - 1 + l:width}
endfunction

function! s:next_action(sync) abort
  if a:sync.round ==# ''
    return get(a:sync.commands, 0, {})
  endif
  let l:is_typing = aigu#keys#inserting() && a:sync.buf == bufnr('')
  let l:action = l:is_typing || a:sync.round ==# 'pause' ? a:sync.round : 'settle'
  return {'action': l:action, 'cursor': aigu#sync#cursor(a:sync.buf)}
endfunction

function! s:answered(asked, result, problem) abort
  call extend(a:asked, {'result': a:result, 'problem': a:problem})
  if a:problem ==# ''
    call aigu#changes#acknowledge(a:asked.log)
  endif
  call aigu#buffers#pump()
endfunction

function! s:send(sync) abort
  let l:action = s:next_action(a:sync)
  if empty(l:action) && (empty(a:sync.opened_on) || empty(a:sync.log.changes))
    return
  elseif aigu#server#status() !=# 'ready'
    return aigu#server#start()
  endif
  let l:params = extend({'buffer': a:sync.name}, l:action)
  let l:about = aigu#about#describe(a:sync.buf)
  let l:is_opening = !aigu#sync#is_open(a:sync)
  if l:is_opening || l:about !=# a:sync.described
    let l:params[l:is_opening ? 'open' : 'about'] = l:about
  endif
  let l:params.changes = aigu#changes#send(a:sync.log, l:is_opening)
  let l:is_long = get(l:action, 'action', '') =~# 'accent\|strip'
  let a:sync.asked = {'process': aigu#server#process(), 'log': a:sync.log, 'round': a:sync.round}
  let a:sync.asked.is_command = a:sync.round ==# '' && !empty(l:action)
  let a:sync.asked.is_vital = l:is_opening && !l:is_long
  call extend(a:sync, {'opened_on': aigu#server#process(), 'described': l:about, 'round': ''})
  let l:timeout = aigu#config#get('timeout') * (l:is_long ? 25 : 1) + a:sync.log.count / 10
  call aigu#server#request('aigu/sync', l:params, l:timeout, function('s:answered', [a:sync.asked]))
endfunction

" Replace mode keeps one old character for each new one, so there a ligature waits.
function! s:upsets_replacing(word) abort
  return mode() ==# 'R' && strchars(a:word.old) != strchars(a:word.new)
endfunction

" Use a reply in the current buffer.
function! s:use(sync, asked) abort
  let l:words = a:asked.result.words
  let l:fresh = filter(copy(l:words), {_, word -> aigu#changes#is_intact(a:sync.log, word.end)})
  for l:word in l:fresh
    if strpart(getline(l:word.start.line + 1), l:word.start.character, len(l:word.old)) !=# l:word.old
      return aigu#sync#restart(a:sync)
    endif
  endfor
  let l:by_row = aigu#edits#apply(filter(copy(l:fresh), {_, word -> !s:upsets_replacing(word)}), !a:asked.is_command)
  call aigu#changes#commit(a:sync.log, 0)
  for l:command in a:sync.commands
    for l:place in [l:command.cursor] + values(get(l:command, 'range', {}))
      let l:place.character = aigu#positions#shifted(l:by_row, l:place.line + 1, l:place.character)
    endfor
  endfor
  if len(l:fresh) == len(l:words)
    return has_key(a:asked.result, 'message') && aigu#server#tell(a:asked.result.message, 'None')
  elseif a:asked.is_command
    call aigu#server#tell('Aigu: the text changed meanwhile; try again')
  elseif a:sync.round ==# ''
    let a:sync.round = 'round'
  endif
endfunction

" Deal with the answer to the request that is out. Return 0 if that must wait.
function! s:conclude(sync) abort
  let l:asked = a:sync.asked
  if !has_key(l:asked, 'result')
    if l:asked.process is# aigu#server#process()
      return 0
    endif
    " What a lost server never answered is asked for again.
    let a:sync.round = a:sync.round ==# '' ? l:asked.round : a:sync.round
    let a:sync.asked = {}
    return 1
  endif
  let l:window = a:sync.buf == bufnr('') ? win_getid() : get(win_findbuf(a:sync.buf), 0)
  " A hidden buffer gets its accents when it is shown or written.
  if l:asked.problem ==# '' && !l:window && !empty(l:asked.result.words)
    return 0
  endif
  let a:sync.asked = {}
  if l:asked.is_command
    call remove(a:sync.commands, 0)
  endif
  if l:asked.problem !=# ''
    call aigu#server#tell('Aigu: ' . l:asked.problem)
    call aigu#sync#restart(a:sync)
    if l:asked.is_vital
      call setbufvar(a:sync.buf, 'aigu_disable', 1)
      call aigu#buffers#detach(a:sync.buf)
      return 0
    endif
  elseif l:asked.log is# a:sync.log && a:sync.buf == bufnr('')
    call s:use(a:sync, l:asked)
  elseif l:asked.log is# a:sync.log && l:window
    call win_execute(l:window, 'call s:use(a:sync, l:asked)')
  endif
  return 1
endfunction

" Use the reply that has come, and send what there is to send. Vim must be free for an edit.
function! aigu#sync#pump(sync) abort
  call aigu#changes#commit(a:sync.log, 0)
  if aigu#changes#is_overgrown(a:sync.log)
    call aigu#sync#restart(a:sync)
  endif
  if empty(a:sync.asked) || s:conclude(a:sync)
    call s:send(a:sync)
  endif
endfunction

function! aigu#sync#close(sync) abort
  call listener_remove(a:sync.listener)
  if aigu#sync#is_open(a:sync)
    let l:params = {'buffer': a:sync.name, 'close': v:true}
    call aigu#server#request('aigu/sync', l:params, 25 * aigu#config#get('timeout'), {result, problem -> 0})
  endif
endfunction
