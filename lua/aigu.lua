-- Makes the repository itself a plugin, for managers that take a git URL. The code is in editors/vim.
local root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
return dofile(root .. "/editors/vim/lua/aigu/init.lua")
