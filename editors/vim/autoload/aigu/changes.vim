" What changed in a buffer since the server last acknowledged its text.
"
" Vim tells its listeners late, and at times with the text half changed. So the listener only counts
" the lines that are untouched at each end, and commit() reads the rest at a safe moment.

let s:MOST_CHANGES = 5000
let s:LINE_BREAK = "[\r\n]"

" `acknowledged` has the lines before all of `changes`, of which `sent` are on their way.
" In a change, the rows from `first` up to `last` became `lines`.
function! aigu#changes#new(buf) abort
  call listener_flush(a:buf)
  let l:lines = getbufline(a:buf, 1, '$')
  return {'buf': a:buf, 'acknowledged': l:lines, 'changes': [], 'sent': 0, 'count': len(l:lines), 'untouched': {}}
endfunction

function! aigu#changes#note(log, changes) abort
  let l:untouched = a:log.untouched
  call extend(l:untouched, {'head': a:log.count, 'tail': a:log.count, 'count': a:log.count}, 'keep')
  for l:change in a:changes
    let l:untouched.head = min([l:untouched.head, l:change.lnum - 1])
    let l:untouched.tail = min([l:untouched.tail, l:untouched.count - l:change.end + 1])
    let l:untouched.count += l:change.added
  endfor
endfunction

" Make one change of all that was noted. Return how many lines it adds, or v:none if there is none.
function! aigu#changes#commit(log, typed) abort
  call listener_flush(a:log.buf)
  if empty(a:log.untouched)
    return v:none
  endif
  let [l:before, l:count] = [a:log.count, getbufinfo(a:log.buf)[0].linecount]
  " The counts differ when a buffer is emptied, since it keeps one line.
  let l:head = a:log.untouched.count == l:count ? min([a:log.untouched.head, l:count]) : 0
  let l:tail = a:log.untouched.count == l:count ? max([a:log.untouched.tail, 0]) : 0
  let l:tail = min([l:tail, l:before - l:head, l:count - l:head])
  let l:lines = l:head + l:tail < l:count ? getbufline(a:log.buf, l:head + 1, l:count - l:tail) : []
  let l:change = {'first': l:head, 'last': l:before - l:tail, 'lines': l:lines, 'typed': a:typed}
  let l:previous = len(a:log.changes) > a:log.sent ? a:log.changes[-1] : {'typed': 0}
  if a:typed && l:previous.typed && [l:head, l:change.last] == [l:previous.first, l:head + len(l:previous.lines)]
    let l:previous.lines = l:lines
  else
    call add(a:log.changes, l:change)
  endif
  let [a:log.count, a:log.untouched] = [l:count, {}]
  return l:count - l:before
endfunction

function! aigu#changes#is_overgrown(log) abort
  return len(a:log.changes) >= s:MOST_CHANGES
endfunction

" Join lines. The server must count as many lines and bytes as Vim does.
function! s:as_text(lines) abort
  let l:is_clean = match(a:lines, s:LINE_BREAK) < 0
  return join((l:is_clean ? a:lines : map(copy(a:lines), {_, line -> tr(line, "\r\n", '  ')})) + [''], "\n")
endfunction

function! s:encode(change) abort
  return {
        \ 'start': {'line': a:change.first, 'character': 0},
        \ 'end': {'line': a:change.last, 'character': 0},
        \ 'text': s:as_text(a:change.lines),
        \ 'typed': a:change.typed ? v:true : v:false,
        \ }
endfunction

" Return the changes as the server reads them, after the whole text if it is `opening`.
function! aigu#changes#send(log, opening) abort
  let l:whole = a:opening ? [{'first': 0, 'last': 0, 'lines': a:log.acknowledged, 'typed': 0}] : []
  let a:log.sent = len(a:log.changes)
  return map(l:whole + a:log.changes, {_, change -> s:encode(change)})
endfunction

" Note that the server has what was sent.
function! aigu#changes#acknowledge(log) abort
  for l:change in a:log.sent ? remove(a:log.changes, 0, a:log.sent - 1) : []
    if l:change.last > l:change.first
      call remove(a:log.acknowledged, l:change.first, l:change.last - 1)
    endif
    call extend(a:log.acknowledged, l:change.lines, l:change.first)
  endfor
  let a:log.sent = 0
endfunction

" Tell whether the text up to a word's end, and the byte after it, are as the server saw them.
function! aigu#changes#is_intact(log, end) abort
  let l:seen = strpart(get(a:log.acknowledged, a:end.line, ''), 0, a:end.character + 1)
  for l:change in a:log.changes
    if l:change.first < a:end.line || (l:change.first == a:end.line
          \ && (empty(l:change.lines) || strpart(l:change.lines[0], 0, a:end.character + 1) !=# l:seen))
      return 0
    endif
  endfor
  return 1
endfunction
