" The one server process: starting it, talking to it, and replacing it when it fails.

" The version of the request aigu/sync that this plugin speaks.
let s:PROTOCOL = 3
let s:INFORMATION = 3
let s:DOCTOR = has('nvim') ? 'see :checkhealth aigu' : 'run `aigu doctor`'

" One of stopped, starting, ready, down and missing.
let s:status = 'stopped'
" The server in use, or {}. Those that are saving before they end are among the living too.
let s:process = {}
let s:living = {}
let s:last_number = 0
let s:offered = {}
let s:failures = 0
let s:problem = ''
" Seconds that a save waits for a server that is still starting. The tests allow a busy machine more.
let s:START_PATIENCE = get(g:, 'aigu#server#start_patience', 3)

augroup aigu_server
  autocmd! VimLeavePre * call s:before_quitting()
augroup END

function! aigu#server#status() abort
  return s:status
endfunction

" Return a number that tells the server in use from all others, or 0 if there is none.
function! aigu#server#number() abort
  return get(s:process, 'number')
endfunction

" Return one of the last server's experimental capabilities.
function! aigu#server#offered(name, default) abort
  return get(s:offered, a:name, a:default)
endfunction

" Return why no server runs, or ''.
function! aigu#server#problem() abort
  return s:status =~# 'down\|missing' ? s:problem : ''
endfunction

function! aigu#server#complain(text) abort
  if a:text !=# s:problem
    let s:problem = a:text
    " A message given while a file opens would prompt, or be drawn over.
    call timer_start(0, {_ -> aigu#editor#tell(a:text)})
  endif
endfunction

function! s:set_status(status) abort
  let s:status = a:status
  silent! redrawstatus!
endfunction

function! s:kill(process, ...) abort
  if has_key(s:living, a:process.number)
    unlet s:living[a:process.number]
    call aigu#editor#call('server.kill', a:process.number)
  endif
endfunction

function! s:end_delay(timer) abort
  if s:status ==# 'down'
    let s:status = 'stopped'
    call aigu#editor#call('keys.resume')
  endif
endfunction

function! s:named_program() abort
  let l:source = (exists('g:aigu_cmd') ? 'from ' : 'the default of ') . aigu#config#name('cmd')
  return printf('%s (%s)', get(aigu#config#get('cmd'), 0, '""'), l:source)
endfunction

" Give up on a server that has ended, or does not answer. Another may start after a delay.
function! aigu#server#lost(number, last_words) abort
  let l:process = get(s:living, a:number, {'number': 0})
  call s:kill(l:process)
  if l:process isnot# s:process
    return
  endif
  let s:process = {}
  let s:failures = localtime() - l:process.started < 60 ? s:failures + 1 : 1
  if s:status ==# 'starting' || s:failures == 3
    let l:trouble = s:status ==# 'starting' ? 'does not start' : 'keeps stopping'
    let l:cause = a:last_words ==# '' ? s:DOCTOR : a:last_words
    call aigu#server#complain(printf('Aigu %s: %s. It ran %s', l:trouble, l:cause, s:named_program()))
  endif
  call s:set_status('down')
  call timer_start(min([60000, 250 * float2nr(pow(2, min([s:failures, 8])))]), function('s:end_delay'))
endfunction

function! aigu#server#received(number, message) abort
  let l:process = get(s:living, a:number, {})
  if empty(l:process)
    return
  elseif get(a:message, 'method', '') ==# 'window/showMessage'
    let l:params = a:message.params
    call aigu#editor#tell(l:params.message, l:params.type == s:INFORMATION ? 'None' : 'WarningMsg')
  elseif !has_key(a:message, 'method') && has_key(l:process.owed, string(get(a:message, 'id')))
    let l:request = remove(l:process.owed, a:message.id)
    call timer_stop(l:request.timer)
    let l:process.is_late = 0
    let l:result = get(a:message, 'result')
    let l:problem = get(get(a:message, 'error', {}), 'message', '')
    call l:request.callback(type(l:result) == v:t_dict ? l:result : {}, l:problem)
  endif
endfunction

" The editor itself may have been held up, with the reply waiting to be read.
function! s:overdue(process, id, timer) abort
  call timer_start(100, {_ -> has_key(a:process.owed, a:id) && aigu#server#lost(a:process.number, '')})
endfunction

function! s:send(message) abort
  call aigu#editor#call('server.send', s:process.number, extend({'jsonrpc': '2.0'}, a:message))
endfunction

" Send a request. `callback` gets the result and the problem, unless the server is lost first.
function! aigu#server#request(method, params, timeout, callback) abort
  let l:settings = aigu#config#get('settings')
  if l:settings != s:process.settings
    " A null restores the default of a setting that is gone.
    let l:sent = extend(map(s:process.settings, 'v:null'), l:settings)
    let s:process.settings = deepcopy(l:settings)
    call s:send({'method': 'workspace/didChangeConfiguration', 'params': {'settings': l:sent}})
  endif
  let s:process.last_id += 1
  let l:timer = timer_start(a:timeout, function('s:overdue', [s:process, s:process.last_id]))
  let s:process.owed[s:process.last_id] = {'callback': a:callback, 'timer': l:timer}
  call s:send({'id': s:process.last_id, 'method': a:method, 'params': a:params})
endfunction

" Let replies in until `Is_done()`, for `seconds` at most. Return whether it is.
function! s:wait(Is_done, seconds) abort
  let l:start = reltime()
  while !a:Is_done()
    if reltimefloat(reltime(l:start)) > a:seconds
      return 0
    endif
    sleep 2m
  endwhile
  return 1
endfunction

" Wait a moment for `Is_done()`. A server that was too late gets no other until it has answered.
function! aigu#server#wait(Is_done) abort
  if !a:Is_done() && !get(s:process, 'is_late', 1)
    let l:process = s:process
    let l:process.is_late = !s:wait({-> a:Is_done() || s:process isnot# l:process}, s:status ==# 'ready' ? 0.5 : s:START_PATIENCE)
  endif
endfunction

function! s:greeted(result, problem) abort
  let s:offered = get(get(a:result, 'capabilities', {}), 'experimental', {})
  if aigu#server#offered('aiguSync', 0) != s:PROTOCOL
    call aigu#server#complain(printf('Aigu: plugin and server differ; run `aigu setup %s` again', has('nvim') ? 'neovim' : 'vim'))
  endif
  call s:set_status('ready')
  call aigu#editor#call('keys.resume')
endfunction

" Return why the server's program cannot be run, or ''.
function! aigu#server#obstacle() abort
  let l:program = get(aigu#config#get('cmd'), 0, '')
  if executable(l:program) == 1
    return ''
  elseif l:program =~# '[/\\]' && getftype(l:program) !=# ''
    return 'Aigu cannot be run: not an executable file: ' . s:named_program()
  endif
  let l:advice = exists('g:aigu_cmd') ? 'correct that setting' : 'install it with `uv tool install .` or `pipx install .` in its folder'
  return printf('Aigu not found: %s; %s', s:named_program(), l:advice)
endfunction

" Start the server unless it runs or is waiting out a failure.
function! aigu#server#start() abort
  if !empty(s:process) || s:status ==# 'down'
    return
  elseif aigu#server#obstacle() !=# ''
    let s:status = 'missing'
    return aigu#server#complain(aigu#server#obstacle())
  endif
  let s:last_number += 1
  let l:settings = deepcopy(aigu#config#get('settings'))
  let s:process = {'number': s:last_number, 'started': localtime(), 'settings': l:settings}
  let s:living[s:last_number] = extend(s:process, {'owed': {}, 'last_id': 0, 'is_late': 0})
  let s:status = 'starting'
  call aigu#editor#call('server.start', s:last_number, aigu#config#get('cmd'))
  let l:capabilities = {'general': {'positionEncodings': ['utf-8']}, 'experimental': {'aiguSync': s:PROTOCOL}}
  let l:params = {'processId': getpid(), 'capabilities': l:capabilities, 'initializationOptions': l:settings}
  call aigu#server#request('initialize', l:params, 4 * aigu#config#get('timeout'), function('s:greeted'))
endfunction

" End the server, once it has saved what it learned. One that is starting has learned nothing.
function! aigu#server#stop() abort
  if s:status ==# 'ready'
    call aigu#server#request('shutdown', v:null, 3000, function('s:kill', [s:process]))
  elseif !empty(s:process)
    call s:kill(s:process)
  endif
  let [s:process, s:failures, s:status] = [{}, 0, 'stopped']
endfunction

" Give even a slow server two seconds to save. Then kill it: a stopped or hung one would never
" notice that the editor has gone.
function! s:before_quitting() abort
  call aigu#server#stop()
  let s:status = 'down'
  call s:wait({-> empty(s:living)}, 2)
  call map(values(s:living), 's:kill(v:val)')
endfunction
