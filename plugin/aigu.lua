-- See lua/aigu.lua, which also puts editors/vim on the runtime path.
require("aigu")
local root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
dofile(root .. "/editors/vim/plugin/aigu.lua")
