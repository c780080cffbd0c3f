-- See lua/aigu.lua, which puts editors/vim on the runtime path and loads what is in its plugin/.
require("aigu")
