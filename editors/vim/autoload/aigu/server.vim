" The one server process: starting it, talking to it, and replacing it when it fails.

" The version of the request aigu/sync that this plugin speaks.
let s:PROTOCOL = 2
let s:INFORMATION = 3

" One of stopped, starting, ready, down and missing.
let s:status = 'stopped'
let s:process = {}
let s:letters = ''
let s:failures = 0
let s:complaint = ''

function! aigu#server#status() abort
  return s:status
endfunction

" Return the running server, or {}. Each is another dictionary, to be compared with `is`.
function! aigu#server#process() abort
  return s:process
endfunction

" Return the letters that the server may write.
function! aigu#server#letters() abort
  return s:letters
endfunction

" Show `text` on one line: a longer one would stop typing with a prompt.
function! aigu#server#tell(text, ...) abort
  let l:line = strtrans(a:text)
  while strdisplaywidth(l:line) >= max([v:echospace, 20])
    let l:line = strcharpart(l:line, 0, min([strchars(l:line) - 1, &columns]))
  endwhile
  " Otherwise a second message would scroll the first, and prompt.
  redraw
  execute 'echohl' get(a:, 1, 'WarningMsg')
  echomsg l:line
  echohl None
endfunction

function! s:complain(text) abort
  if a:text !=# s:complaint
    let s:complaint = a:text
    " A message given while a file opens would prompt, or be drawn over.
    call timer_start(0, {_ -> aigu#server#tell(a:text)})
  endif
endfunction

function! s:set_status(status) abort
  let s:status = a:status
  redrawstatus!
endfunction

" The server may exit by itself within `grace` milliseconds.
function! s:dismiss(process, grace) abort
  let s:process = {}
  if ch_status(a:process.job) ==# 'open'
    " Only ch_close() drops what is still to be written, but it also drops a failure's last words.
    call call(s:status ==# 'starting' || !a:process.owed ? 'ch_close_in' : 'ch_close', [a:process.job])
  endif
  call timer_start(a:grace, {_ -> job_status(a:process.job) ==# 'run' && job_stop(a:process.job, 'kill')})
endfunction

function! s:end_wait(...) abort
  if s:status ==# 'down'
    let s:status = 'stopped'
    call aigu#buffers#pump()
  endif
endfunction

function! s:lose(process, ...) abort
  if s:process isnot# a:process
    return
  endif
  call s:dismiss(a:process, 0)
  let s:failures = localtime() - a:process.started < 60 ? s:failures + 1 : 1
  if s:status ==# 'starting' || s:failures == 3
    let l:trouble = s:status ==# 'starting' ? 'Aigu does not start: ' : 'Aigu keeps stopping: '
    " Its last words may still be on their way.
    call timer_start(100, {_ -> s:complain(l:trouble . a:process.last_words)})
  endif
  call s:set_status('down')
  call timer_start(min([60000, 250 * float2nr(pow(2, min([s:failures, 8])))]), function('s:end_wait'))
endfunction

function! s:heard(process, channel, line) abort
  let a:process.last_words = a:line =~# '\S' ? a:line : a:process.last_words
endfunction

function! s:received(process, channel, message) abort
  if s:process isnot# a:process
    return
  elseif get(a:message, 'method', '') ==# 'window/showMessage'
    let l:params = a:message.params
    call aigu#server#tell(l:params.message, l:params.type == s:INFORMATION ? 'None' : 'WarningMsg')
  endif
endfunction

function! s:answered(process, request, channel, message) abort
  call timer_stop(a:request.timer)
  let a:request.is_answered = 1
  let a:process.owed -= 1
  if s:process is# a:process
    call a:request.callback(get(a:message, 'result', {}), get(get(a:message, 'error', {}), 'message', ''))
  endif
endfunction

" Vim itself may have been held up, with the reply waiting to be read.
function! s:overdue(process, request, timer) abort
  call timer_start(100, {_ -> a:request.is_answered || s:lose(a:process)})
endfunction

function! s:send(message, options) abort
  try
    call ch_sendexpr(s:process.job, a:message, a:options)
  catch /:E\%(63[01]\|906\):/
    call s:lose(s:process)
  endtry
endfunction

" Send a request. `callback` gets the result and the problem, unless the server is lost first.
function! aigu#server#request(method, params, timeout, callback) abort
  let l:settings = aigu#config#get('settings')
  if l:settings != s:process.settings
    " A null restores the default of a setting that is gone.
    let l:sent = extend(map(s:process.settings, 'v:null'), l:settings)
    let s:process.settings = deepcopy(l:settings)
    call s:send({'method': 'workspace/didChangeConfiguration', 'params': {'settings': l:sent}}, {})
  endif
  if !empty(s:process)
    let l:request = {'callback': a:callback, 'is_answered': 0}
    let l:request.timer = timer_start(a:timeout, function('s:overdue', [s:process, l:request]))
    let s:process.owed += 1
    let l:options = {'callback': function('s:answered', [s:process, l:request])}
    call s:send({'method': a:method, 'params': a:params}, l:options)
  endif
endfunction

function! s:greeted(result, problem) abort
  let l:offered = type(a:result) == v:t_dict ? get(get(a:result, 'capabilities', {}), 'experimental', {}) : {}
  let s:letters = get(l:offered, 'aiguLetters', '')
  if get(l:offered, 'aiguSync') != s:PROTOCOL
    call s:complain('Aigu: plugin and server differ; run `aigu setup vim` again')
  endif
  call s:set_status('ready')
  call aigu#buffers#pump()
endfunction

" Start the server unless it runs or is waiting out a failure.
function! aigu#server#start() abort
  if !empty(s:process) || s:status ==# 'down'
    return
  endif
  let l:command = aigu#config#get('cmd')
  let l:program = get(l:command, 0, '')
  if executable(l:program) != 1
    let s:status = 'missing'
    return s:complain(l:program =~# '/' && getftype(l:program) !=# ''
          \ ? 'Aigu cannot be run: not an executable file: ' . l:program
          \ : 'Aigu not found: install it with `pipx install .` in its folder')
  endif
  let l:settings = deepcopy(aigu#config#get('settings'))
  let s:process = {'started': localtime(), 'owed': 0, 'settings': l:settings, 'last_words': 'run `aigu doctor`'}
  " Left to the end of its input, rather than stopped, it saves what it learned.
  let s:process.job = job_start(l:command, {
        \ 'in_mode': 'lsp', 'out_mode': 'lsp', 'err_mode': 'nl', 'noblock': 1, 'stoponexit': '',
        \ 'out_cb': function('s:received', [s:process]),
        \ 'err_cb': function('s:heard', [s:process]),
        \ 'exit_cb': function('s:lose', [s:process]),
        \ })
  let s:status = 'starting'
  let l:capabilities = {'general': {'positionEncodings': ['utf-8']}, 'experimental': {'aiguSync': s:PROTOCOL}}
  let l:params = {'processId': getpid(), 'capabilities': l:capabilities, 'initializationOptions': l:settings}
  call aigu#server#request('initialize', l:params, 4 * aigu#config#get('timeout'), function('s:greeted'))
endfunction

function! aigu#server#stop() abort
  if !empty(s:process)
    call s:dismiss(s:process, 3000)
  endif
  let s:failures = 0
  let s:status = 'stopped'
endfunction
