" A buffer's log: its `lines` as they once were, and the `events` since, of which the server has been
" `sent` the first few. A new server starts from those lines, and so learns what was typed.
"
" An event is an action, or a change in which the rows from `first` up to `last` became `lines`.

function! aigu#changes#new(buf) abort
  let l:lines = getbufline(a:buf, 1, '$')
  return {'buf': a:buf, 'lines': l:lines, 'events': [], 'sent': 0, 'count': len(l:lines)}
endfunction

" Return the rows [first, last, new_last] of one change that does the work of two.
function! aigu#changes#merged(earlier, later) abort
  let [l:first, l:last, l:new_last] = a:later
  let l:beyond = max([l:last - a:earlier[2], 0])
  return [min([a:earlier[0], l:first]), a:earlier[1] + l:beyond, a:earlier[2] + l:beyond + l:new_last - l:last]
endfunction

function! aigu#changes#record(log, rows, count, typed) abort
  let [l:first, l:last, l:new_last] = a:rows
  " The editor miscounts at times, as when a buffer is emptied and keeps one line.
  if a:log.count + l:new_last - l:last != a:count || l:last > a:log.count || l:first > l:new_last
    let [l:first, l:last, l:new_last] = [0, a:log.count, a:count]
  endif
  let a:log.count = a:count
  " Wrapping moves a word in two steps; merged, they show that it only moved.
  let l:previous = len(a:log.events) > a:log.sent ? a:log.events[-1] : {}
  if a:typed && get(l:previous, 'typed')
    let l:rows = [l:previous.first, l:previous.last, l:previous.first + len(l:previous.lines)]
    if l:first <= l:rows[2] && l:last >= l:rows[0]
      let [l:first, l:last, l:new_last] = aigu#changes#merged(l:rows, [l:first, l:last, l:new_last])
      call remove(a:log.events, -1)
    endif
  endif
  let l:lines = l:first < l:new_last ? getbufline(a:log.buf, l:first + 1, l:new_last) : []
  call add(a:log.events, {'first': l:first, 'last': l:last, 'lines': l:lines, 'typed': a:typed})
endfunction

" Return the changes that the server has not been sent.
function! aigu#changes#unsent(log) abort
  return filter(a:log.events[a:log.sent :], 'has_key(v:val, "lines")')
endfunction

function! s:encode(event) abort
  if !has_key(a:event, 'lines')
    return a:event
  endif
  " The server must count as many lines and bytes as the editor does.
  let l:is_clean = match(a:event.lines, "[\r\n]") < 0
  let l:lines = l:is_clean ? a:event.lines : map(copy(a:event.lines), {_, line -> tr(line, "\r\n", '  ')})
  return {
        \ 'start': {'line': a:event.first, 'character': 0},
        \ 'end': {'line': a:event.last, 'character': 0},
        \ 'text': join(l:lines + [''], "\n"),
        \ 'typed': a:event.typed ? v:true : v:false,
        \ 'undo': get(a:event, 'undo', v:false),
        \ }
endfunction

" Return the events to send, as the server reads them. If it `is_opening`, that is everything.
function! aigu#changes#send(log, is_opening) abort
  let l:whole = {'first': 0, 'last': 0, 'lines': a:log.lines, 'typed': 0}
  let l:events = a:is_opening ? [l:whole] + a:log.events : a:log.events[a:log.sent :]
  let a:log.sent = len(a:log.events)
  return map(l:events, {_, event -> s:encode(event)})
endfunction

" Forget the events that the server has answered, but not the keys of a half-typed word.
function! aigu#changes#acknowledge(log, is_mid_word) abort
  if a:log.sent == 0 || (a:is_mid_word && empty(filter(a:log.events[: a:log.sent - 1], '!get(v:val, "typed")')))
    return
  endif
  for l:change in filter(remove(a:log.events, 0, a:log.sent - 1), 'has_key(v:val, "lines")')
    " A list finds the same item again at once, but only until its length changes.
    if l:change.last - l:change.first == 1 && len(l:change.lines) == 1
      let a:log.lines[l:change.first] = l:change.lines[0]
      continue
    elseif l:change.last > l:change.first
      call remove(a:log.lines, l:change.first, l:change.last - 1)
    endif
    call extend(a:log.lines, l:change.lines, l:change.first)
  endfor
  let a:log.sent = 0
endfunction
