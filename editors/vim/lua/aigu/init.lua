-- Neovim's public interface. The other modules are internal: they do for the Vim script in
-- autoload/ what Neovim does in its own way.
local api = vim.api
local home = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h")

---@class aigu.Config
---@field cmd? string[] The server's program and its arguments
---@field filetypes? string[] Where Aigu turns itself on, if the server is not to decide
---@field flash? boolean Whether a word flashes when it changes
---@field underline? boolean Whether doubtful words are underlined
---@field keys? boolean Whether free keys are mapped, to cycle and to complete without accents
---@field search? boolean Whether a search without accents finds accented words
---@field pause? number Milliseconds without typing after which the last word is accented; 0 for never
---@field timeout? number Milliseconds of silence after which the server is restarted
---@field settings? table<string, any> Settings for the server

local M = {}

---The repository's root may be what was installed, and lazy.nvim resets the runtime path.
local function stay_on_runtime_path()
  if not api.nvim_get_runtime_file("autoload/aigu/sync.vim", false)[1] then
    vim.o.runtimepath = vim.o.runtimepath .. "," .. vim.fn.escape(home, ",")
  end
end

stay_on_runtime_path()
for _, file in ipairs({ "aigu.vim", "aigu.lua" }) do
  vim.cmd("source " .. vim.fn.fnameescape(home .. "/plugin/" .. file))
end

---Set options, and let Aigu turn itself on.
---@param options? aigu.Config
function M.setup(options)
  stay_on_runtime_path()
  local defaults = vim.fn["aigu#config#defaults"]()
  for name, value in pairs(options or {}) do
    if defaults[name] == nil then
      error(("aigu: there is no option '%s'"):format(name), 0)
    elseif type(value) ~= type(defaults[name]) then
      error(("aigu: the option '%s' must be a %s"):format(name, type(defaults[name])), 0)
    elseif name == "settings" and not next(value) then
      value = vim.empty_dict()
    end
    vim.g["aigu_" .. name] = type(value) == "number" and math.floor(value) or value
  end
  if vim.v.vim_did_enter == 0 then
    local events = { "FileType", "BufEnter", "VimEnter" }
    api.nvim_create_autocmd(events, { once = true, callback = stay_on_runtime_path })
  end
  vim.fn["aigu#switch#watch"]()
end

---@param name string
---@return fun(buf?: integer) switch For the current buffer, unless it is given another
local function switch(name)
  return function(buf)
    api.nvim_buf_call(buf or 0, vim.fn["aigu#" .. name])
  end
end

M.enable, M.disable, M.toggle = switch("enable"), switch("disable"), switch("toggle")

---Return "Aigu" with the server's state, or "" where Aigu is off.
---@return string
function M.statusline()
  return vim.fn["aigu#statusline"]()
end

return M
