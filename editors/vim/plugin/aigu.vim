" Vim and Neovim both run this, and the Vim script in autoload/.
if exists('g:loaded_aigu') || &compatible
  finish
endif
let g:loaded_aigu = 1

if !has('nvim-0.7') && (v:version < 900 || !has('job') || !has('textprop') || !has('timers'))
  command! -nargs=* -range Aigu echoerr 'Aigu needs Neovim 0.7, or Vim 9 with +job, +textprop and +timers'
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

" Neovim waits for setup().
if !has('nvim')
  call aigu#switch#watch()
endif
