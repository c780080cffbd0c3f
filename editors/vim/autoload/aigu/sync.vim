" Keeping the server up to date with a buffer, one request at a time. See docs/dev/clients.md.

let s:MOST_EVENTS = 5000
let s:count = 0

" `request` is the one that is out, and keeps its `reply` until the editor is free to use it.
" `about` is what the `server` of that number was told of the buffer: {} until it has the text.
" `command` is the user's, until its edits are made. `change` and `newest` are undo numbers.
function! aigu#sync#new(buf) abort
  let s:count += 1
  let l:sync = {'buf': a:buf, 'name': 'vim-' . s:count, 'is_editing': 0, 'change': changenr(), 'newest': changenr()}
  let l:sync.cursor = {'line': 0, 'character': 0}
  call aigu#sync#restart(l:sync)
  return l:sync
endfunction

function! s:forget_server(sync) abort
  call extend(a:sync, {'server': aigu#server#number(), 'about': {}, 'request': {}, 'command': ''})
  call extend(a:sync, {'waiting': 0, 'again': 0, 'missed': v:false})
  let a:sync.log.sent = 0
endfunction

" Start again from the text as it is.
function! aigu#sync#restart(sync) abort
  call aigu#editor#call('keys.flush', a:sync.buf)
  let a:sync.log = aigu#changes#new(a:sync.buf)
  call s:forget_server(a:sync)
endfunction

" Return the position just after the cursor's character, or in Insert mode the cursor's own.
function! s:cursor(sync) abort
  if a:sync.buf != bufnr('')
    return a:sync.cursor
  endif
  let l:width = mode() =~# '[iR]' ? 0 : len(matchstr(getline('.'), '.', col('.') - 1))
  return {'line': line('.') - 1, 'character': col('.') - 1 + l:width}
endfunction

" Put an action in line, after the changes made so far.
function! aigu#sync#ask(sync, action) abort
  call aigu#editor#call('keys.flush', a:sync.buf)
  call add(a:sync.log.events, extend({'cursor': s:cursor(a:sync)}, a:action))
endfunction

" Ask for 'pause' or 'settle', if a word may still change.
function! aigu#sync#settle(sync, action) abort
  if !empty(a:sync)
    call aigu#editor#call('keys.flush', a:sync.buf)
    if a:sync.waiting || !empty(a:sync.log.events)
      call aigu#sync#ask(a:sync, {'action': a:action})
    endif
  endif
endfunction

function! s:has_news(sync) abort
  return len(a:sync.log.events) > a:sync.log.sent || a:sync.again || a:sync.is_undecided
        \ || (a:sync.waiting && a:sync.cursor != s:cursor(a:sync))
endfunction

function! aigu#sync#is_busy(sync) abort
  return !has_key(a:sync, 'is_closed') && (!empty(a:sync.request) || s:has_news(a:sync))
endfunction

function! s:answered(request, result, problem) abort
  call extend(a:request, {'reply': a:result, 'problem': a:problem})
  call aigu#editor#call('keys.resume')
endfunction

function! s:request(sync, method, params, timeout) abort
  let a:sync.request = {'method': a:method, 'params': a:params}
  call aigu#server#request(a:method, a:params, a:timeout, function('s:answered', [a:sync.request]))
endfunction

" A new change has a number of its own. Undo and redo go to one that has been seen.
function! s:note_undo(sync) abort
  if changenr() != a:sync.change && changenr() <= a:sync.newest
    call map(aigu#changes#unsent(a:sync.log), 'extend(v:val, {"undo": v:val.typed ? v:false : v:true})')
  endif
  call extend(a:sync, {'change': changenr(), 'newest': max([a:sync.newest, changenr()])})
endfunction

function! s:send(sync) abort
  if a:sync.buf == bufnr('')
    call s:note_undo(a:sync)
  endif
  let l:params = {'buffer': a:sync.name, 'cursor': s:cursor(a:sync), 'missed': a:sync.missed}
  let l:params.events = aigu#changes#send(a:sync.log, empty(a:sync.about))
  " Replace mode keeps one old character for each new one.
  let l:params.keepLength = mode() ==# 'R' ? v:true : v:false
  let l:about = aigu#about#describe(a:sync.buf)
  if empty(a:sync.about)
    let l:params.open = l:about
    call aigu#edits#clear(a:sync.buf)
  elseif l:about !=# a:sync.about
    let l:params.about = l:about
  endif
  for l:event in filter(copy(l:params.events), 'get(v:val, "action", "pause") !~# "pause\\|leave\\|settle"')
    let a:sync.command = l:event.action
  endfor
  call extend(a:sync, {'about': l:about, 'cursor': l:params.cursor, 'missed': v:false, 'again': 0})
  let l:timeout = aigu#config#get('timeout') * (a:sync.command =~# 'accent\|strip' ? 25 : 1) + a:sync.log.count / 10
  call s:request(a:sync, 'aigu/sync', l:params, l:timeout)
endfunction

" Draw the reply that has come for the current buffer, and make its edits.
function! aigu#sync#use_reply() abort
  let l:sync = aigu#buffers#current()
  let l:reply = remove(l:sync.request, 'reply')
  for l:edit in l:reply.edits
    if strpart(getline(l:edit.start.line + 1), l:edit.start.character, len(l:edit.old)) !=# l:edit.old
      return aigu#sync#restart(l:sync)
    endif
  endfor
  call aigu#edits#draw(l:reply.marks)
  if empty(l:reply.edits) || !&modifiable
    return
  endif
  try
    " Undo takes accents back with the typing. With `again`, the command's own edits are yet to come.
    if l:sync.command ==# '' || has_key(l:reply, 'again')
      undojoin
    endif
  catch /:E790:/
    " Just after an undo, a change would throw away the redo.
    if l:sync.command ==# ''
      return
    endif
  endtry
  let l:sync.is_editing = 1
  try
    for l:row in aigu#edits#apply(l:reply.edits)
      call aigu#changes#record(l:sync.log, [l:row - 1, l:row, l:row], line('$'), 0)
    endfor
  finally
    call aigu#editor#call('keys.flush', l:sync.buf)
    let l:sync.is_editing = 0
  endtry
  call aigu#edits#show_to_ultisnips()
endfunction

function! s:fail(sync, request) abort
  call aigu#editor#tell('Aigu: ' . a:request.problem)
  " The server cannot take this buffer at all.
  if has_key(a:request.params, 'open') && a:sync.command ==# ''
    call setbufvar(a:sync.buf, 'aigu_disable', v:true)
    call aigu#buffers#detach(a:sync.buf)
  endif
  call aigu#sync#restart(a:sync)
endfunction

" Deal with the reply that has come, unless it must wait.
function! s:conclude(sync, request) abort
  let l:reply = a:request.reply
  if a:request.method ==# 'aigu/kind'
    let a:sync.request = {}
    return aigu#switch#decide(a:sync, a:request.params, l:reply)
  elseif a:request.problem !=# ''
    return s:fail(a:sync, a:request)
  elseif !empty(aigu#changes#unsent(a:sync.log))
    let a:sync.missed = v:true
  elseif !empty(l:reply.edits + l:reply.marks)
    call aigu#editor#call('text.visit', a:sync.buf, 'aigu#sync#use_reply')
    if has_key(a:request, 'reply')
      return
    endif
  endif
  call aigu#changes#acknowledge(a:sync.log, has_key(l:reply, 'midWord'))
  call extend(a:sync, {'request': {}, 'waiting': l:reply.waiting, 'again': has_key(l:reply, 'again')})
  let a:sync.command = a:sync.again || a:sync.missed ? a:sync.command : ''
  if has_key(l:reply, 'message')
    call aigu#editor#tell(l:reply.message, 'None')
  endif
endfunction

function! aigu#sync#advance(sync) abort
  if len(a:sync.log.events) > s:MOST_EVENTS && aigu#server#status() !=# 'ready'
    call aigu#sync#restart(a:sync)
  elseif a:sync.server != aigu#server#number()
    call s:forget_server(a:sync)
  elseif has_key(a:sync.request, 'reply')
    call aigu#editor#call('keys.flush', a:sync.buf)
    call s:conclude(a:sync, a:sync.request)
  endif
  if has_key(a:sync, 'is_closed') || !empty(a:sync.request) || !s:has_news(a:sync)
    return
  elseif aigu#server#status() !=# 'ready'
    call aigu#server#start()
  elseif a:sync.is_undecided
    call s:request(a:sync, 'aigu/kind', aigu#switch#question(a:sync.buf), 4 * aigu#config#get('timeout'))
  else
    call s:send(a:sync)
  endif
endfunction

function! aigu#sync#close(sync) abort
  let a:sync.is_closed = 1
  call aigu#edits#clear(a:sync.buf)
  if !empty(a:sync.about) && a:sync.server == aigu#server#number()
    let l:params = {'buffer': a:sync.name, 'close': v:true}
    call aigu#server#request('aigu/sync', l:params, 25 * aigu#config#get('timeout'), {result, problem -> 0})
  endif
endfunction
