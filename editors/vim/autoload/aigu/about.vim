" What the server is told of a buffer: its language, its file, and how that is stored.

let s:lacking_by_encoding = {}

" Note the file type that the buffer's new name suggests. :saveas keeps the old one.
function! aigu#about#renamed() abort
  if exists('b:aigu_old_extension') && remove(b:, 'aigu_old_extension') !=# expand('%:e') && exists('#filetypedetect')
    let [l:filetype, l:ignored, &eventignore] = [&filetype, &eventignore, 'FileType']
    silent! doautocmd <nomodeline> filetypedetect BufNewFile
    let [b:aigu_renamed_to, &l:filetype, &eventignore] = [&filetype, l:filetype, l:ignored]
  endif
endfunction

function! aigu#about#filetype(buf) abort
  let l:by_name = getbufvar(a:buf, 'aigu_renamed_to')
  return l:by_name !=# '' ? l:by_name : getbufvar(a:buf, '&filetype')
endfunction

" Return the language and the path, from which the server tells the kind of file.
function! aigu#about#identity(buf) abort
  let l:filetype = aigu#about#filetype(a:buf)
  " The server takes 'text' for 'unknown', and would go by the file's name.
  return {'language': l:filetype ==# 'text' ? 'prose' : l:filetype, 'path': get(getbufinfo(a:buf), 0).name}
endfunction

" Return the server's letters that an encoding cannot hold.
function! s:lacking_letters(encoding) abort
  if a:encoding =~# '^$\|^utf\|^ucs'
    return ''
  elseif !has_key(s:lacking_by_encoding, a:encoding)
    let l:letters = split(aigu#server#offered('aiguLetters', ''), '\zs')
    let l:Is_lost = {_, letter -> iconv(iconv(letter, 'utf-8', a:encoding), a:encoding, 'utf-8') !=# letter}
    let s:lacking_by_encoding[a:encoding] = join(filter(l:letters, l:Is_lost), '')
  endif
  return s:lacking_by_encoding[a:encoding]
endfunction

function! aigu#about#describe(buf) abort
  " GPGEncrypted is vim-gnupg's flag.
  let l:is_encrypted = !empty(getbufvar(a:buf, '&key')) || getbufvar(a:buf, 'GPGEncrypted') is# 1
  return extend(aigu#about#identity(a:buf), {
        \ 'lacks': s:lacking_letters(getbufvar(a:buf, '&fileencoding')),
        \ 'encrypted': l:is_encrypted ? v:true : v:false,
        \ 'readOnly': getbufvar(a:buf, '&modifiable') ? v:false : v:true,
        \ })
endfunction
