" What the server is told of a buffer: its language, its file, and how that is stored.

let s:lacking_by_encoding = {}

" Note that the file type was set, for the file's present extension.
function! aigu#about#retyped() abort
  let b:aigu_extension = expand('%:e')
endfunction

" Return the server's letters that an encoding cannot hold.
function! s:lacking_letters(encoding) abort
  if a:encoding =~# '^$\|^utf\|^ucs'
    return ''
  endif
  let l:key = a:encoding . ' ' . aigu#server#letters()
  if !has_key(s:lacking_by_encoding, l:key)
    let l:Is_lost = {_, letter -> iconv(iconv(letter, 'utf-8', a:encoding), a:encoding, 'utf-8') !=# letter}
    let s:lacking_by_encoding[l:key] = join(filter(split(aigu#server#letters(), '\zs'), l:Is_lost), '')
  endif
  return s:lacking_by_encoding[l:key]
endfunction

function! aigu#about#describe(buf) abort
  let l:path = get(get(getbufinfo(a:buf), 0, {}), 'name', '')
  let l:extension = fnamemodify(l:path, ':e')
  " :saveas keeps the file type, even when the extension says otherwise.
  let l:is_renamed = l:extension !=# '' && l:extension !=# getbufvar(a:buf, 'aigu_extension', l:extension)
  let l:language = l:is_renamed ? '' : getbufvar(a:buf, '&filetype')
  " GPGEncrypted is vim-gnupg's flag.
  let l:is_encrypted = !empty(getbufvar(a:buf, '&key')) || getbufvar(a:buf, 'GPGEncrypted') is# 1
  " The server takes 'text' for 'unknown', and would go by the file's name.
  return {
        \ 'language': l:language ==# 'text' ? 'prose' : l:language,
        \ 'path': l:path,
        \ 'lacks': s:lacking_letters(getbufvar(a:buf, '&fileencoding')),
        \ 'encrypted': l:is_encrypted ? v:true : v:false,
        \ }
endfunction
