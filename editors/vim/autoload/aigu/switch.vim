" Where Aigu is on. Unless the user has chosen, the server tells by the kind of file.

" Such a buffer starts the server when it is shown, to be ready for the first word. Any other waits
" until the user types in it, so that reading code starts nothing.
let s:LIKELY_PROSE = split('text markdown gitcommit mail org tex plaintex rst typst asciidoc quarto rmd mdx')

function! aigu#switch#watch() abort
  augroup aigu_switch
    autocmd!
    autocmd FileType * unlet! b:aigu_renamed_to
    autocmd BufFilePre * let b:aigu_old_extension = expand('%:e')
    autocmd BufFilePost * call aigu#about#renamed()
    autocmd VimEnter,FileType,BufEnter,BufFilePost,BufWritePost * call aigu#switch#review(0)
    autocmd InsertEnter * call aigu#switch#review(1)
    autocmd CmdlineEnter [/\?] call aigu#search#prepare()
  augroup END
  " A plugin manager may load this late.
  if v:vim_did_enter
    call aigu#switch#review(0)
  endif
endfunction

function! s:is_among(filetypes, buf) abort
  let l:filetype = aigu#about#filetype(a:buf)
  return !empty(filter([l:filetype] + split(l:filetype, '\.'), {_, part -> index(a:filetypes, part) >= 0}))
endfunction

" Return why Aigu is off in a buffer: '' if it is on, and v:null if the server has yet to tell.
function! aigu#switch#reason(buf) abort
  let l:disable = getbufvar(a:buf, 'aigu_disable', v:null)
  if l:disable isnot# v:null
    return empty(l:disable) ? '' : 'it was turned off in this buffer'
  elseif getbufvar(a:buf, '&buftype') !=# ''
    return 'this buffer is not a file'
  elseif !exists('#aigu_switch')
    return 'setup() has not been called'
  elseif exists('g:aigu_filetypes')
    let l:is_listed = s:is_among(aigu#config#get('filetypes'), a:buf)
    return l:is_listed ? '' : 'its file type is not among ' . aigu#config#name('filetypes')
  endif
  let l:verdict = getbufvar(a:buf, 'aigu_verdict', {'identity': {}})
  return l:verdict.identity ==# aigu#about#identity(a:buf) ? l:verdict.reason : v:null
endfunction

" Tell whether Aigu is on in the current buffer, or may be: the server need not have been asked.
function! aigu#switch#may_be_on() abort
  let l:reason = aigu#switch#reason(bufnr(''))
  return l:reason is# '' || (l:reason is# v:null && (&filetype ==# '' || aigu#buffers#is_on()))
endfunction

" Turn Aigu on or off in the current buffer. With `is_needed`, the user is about to write there.
function! aigu#switch#review(is_needed) abort
  let l:reason = aigu#switch#reason(bufnr(''))
  if !empty(l:reason)
    return aigu#buffers#detach(bufnr(''))
  endif
  let l:is_on = l:reason is# '' || aigu#buffers#is_on() || s:is_among(s:LIKELY_PROSE, bufnr(''))
  if l:is_on || a:is_needed || !empty(aigu#buffers#current())
    call aigu#buffers#attach({'is_on': l:is_on, 'is_undecided': l:reason is# v:null})
  endif
endfunction

" Return the parameters of the request aigu/kind.
function! aigu#switch#question(buf) abort
  let l:opening = strcharpart(join(getbufline(a:buf, 1, 200), "\n"), 0, 4000)
  return extend(aigu#about#identity(a:buf), {'opening': l:opening})
endfunction

" Act on the server's answer. What was typed meanwhile is in the buffer's log.
function! aigu#switch#decide(sync, question, answer) abort
  let l:identity = {'language': a:question.language, 'path': a:question.path}
  call setbufvar(a:sync.buf, 'aigu_verdict', {'identity': l:identity, 'reason': get(a:answer, 'reason', '')})
  let l:reason = aigu#switch#reason(a:sync.buf)
  if l:reason is# ''
    call extend(a:sync, {'is_on': 1, 'is_undecided': 0})
    call aigu#mappings#define()
    redrawstatus!
  elseif l:reason isnot# v:null
    call aigu#buffers#detach(a:sync.buf)
    if get(a:sync, 'was_commanded')
      call aigu#editor#tell(aigu#switch#state(a:sync.buf))
    endif
  endif
endfunction

" Return a line that tells whether Aigu is on in a buffer, and why not.
function! aigu#switch#state(buf) abort
  let l:reason = aigu#switch#reason(a:buf)
  if !empty(l:reason)
    return 'Aigu is off here: ' . l:reason . '. :Aigu enable turns it on'
  elseif aigu#server#problem() !=# ''
    return aigu#server#problem()
  endif
  return l:reason is# '' ? 'Aigu is on here' : 'Aigu will tell whether this is prose when you type here'
endfunction
