" Makes the repository itself a Vim plugin, for managers that take a git URL. The code is in editors/vim.
if !has('nvim')
  let s:home = expand('<sfile>:p:h:h') . '/editors/vim'
  let &runtimepath .= ',' . escape(s:home, ',')
  execute 'source' fnameescape(s:home . '/plugin/aigu.vim')
endif
