" The default keys. They are mapped when Aigu first turns on, and only those that are still free.

let s:CYCLE_KEYS = ['<F2>', '<F3>', '<F4>', '<F5>', '<F6>', '<F7>', '<F8>', '<F9>']
let s:cycle_key = ''

function! s:is_free(keys, mode) abort
  return mapcheck(a:keys, a:mode) ==# '' && empty(maparg(a:keys, a:mode, 0, 1))
endfunction

function! aigu#mappings#define() abort
  if exists('s:are_defined') || !aigu#config#get('keys')
    return
  endif
  let s:are_defined = 1
  if !hasmapto('<Plug>(aigu-cycle)', 'ni')
    let s:cycle_key = get(filter(copy(s:CYCLE_KEYS), {_, key -> s:is_free(key, 'n') && s:is_free(key, 'i')}), 0, '')
  endif
  for l:mode in s:cycle_key ==# '' ? [] : ['n', 'i']
    execute l:mode . 'map' s:cycle_key '<Plug>(aigu-cycle)'
  endfor
  for l:keys in filter(['<C-N>', '<C-P>', '<C-X><C-N>', '<C-X><C-P>'], {_, keys -> s:is_free(keys, 'i')})
    execute printf('inoremap <expr> %s aigu#completion#keys("%s")', l:keys, escape(l:keys, '<'))
  endfor
endfunction

" Return the end of a sentence that names the default cycle key, or ''.
function! aigu#mappings#hint() abort
  return s:cycle_key ==# '' ? '' : '; ' . s:cycle_key . ' gives a word its next spelling'
endfunction
