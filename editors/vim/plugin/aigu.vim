" Neovim loads this file too, and has aigu.lua instead.
if exists('g:loaded_aigu') || has('nvim') || &compatible
  finish
endif
let g:loaded_aigu = 1

if v:version < 900 || !has('job') || !has('textprop') || !has('timers')
  command! -nargs=* -range Aigu echoerr 'Aigu needs Vim 9 with +job, +textprop and +timers'
  finish
endif

command! -nargs=* -range -complete=customlist,aigu#commands#complete
      \ Aigu call aigu#commands#run([<f-args>], <range> ? [<line1>, <line2>] : [])

for s:command in ['cycle', 'cycle 2', 'cycle 3', 'toggle', 'accent', 'strip', 'always', 'never']
  for s:mode in ['n', 'i']
    execute printf('%snoremap <Plug>(aigu-%s) <Cmd>Aigu %s<CR>', s:mode, tr(s:command, ' ', '-'), s:command)
  endfor
endfor
xnoremap <silent> <Plug>(aigu-accent) :Aigu accent selection<CR>
xnoremap <silent> <Plug>(aigu-strip) :Aigu strip selection<CR>

augroup aigu_setup
  autocmd!
  autocmd FileType * call aigu#about#retyped() | call aigu#buffers#follow_language()
  autocmd BufEnter * call aigu#buffers#follow_language()
augroup END

" A plugin manager may load this late.
if v:vim_did_enter
  call aigu#buffers#follow_language()
endif
