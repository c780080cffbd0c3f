-- The public interface. The other modules are internal.
local home = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h")

---The repository's root may be what was installed, and lazy.nvim resets the runtime path.
local function stay_on_runtime_path()
  if not vim.api.nvim_get_runtime_file("lua/aigu/buffers.lua", false)[1] then
    vim.o.runtimepath = vim.o.runtimepath .. "," .. vim.fn.escape(home, ",")
  end
end
stay_on_runtime_path()

local about = require("aigu.about")
local buffers = require("aigu.buffers")
local config = require("aigu.config")
local server = require("aigu.server")

local M = {}

---@param buf? integer
---@return integer
local function resolve(buf)
  return (buf == nil or buf == 0) and vim.api.nvim_get_current_buf() or buf
end

---Turn Aigu on or off by a buffer's language, unless the user has chosen.
---@param buf integer
local function follow_language(buf)
  local wanted = vim.tbl_contains(config.filetypes, about.language(buf))
  for part in about.language(buf):gmatch("[^.]+") do
    wanted = wanted or vim.tbl_contains(config.filetypes, part)
  end
  local disabled = vim.b[buf].aigu_disable
  if wanted and vim.bo[buf].buftype == "" and not disabled then
    buffers.attach(buf)
  elseif disabled == nil then
    buffers.detach(buf)
  end
end

local function watch_languages()
  local group, old_names = vim.api.nvim_create_augroup("aigu_setup", {}), {}
  for event, callback in pairs({
    VimEnter = stay_on_runtime_path,
    FileType = function(event)
      about.retyped(event.buf)
      follow_language(event.buf)
    end,
    BufFilePre = function(event)
      old_names[event.buf] = vim.api.nvim_buf_get_name(event.buf)
    end,
    BufFilePost = function(event)
      if vim.api.nvim_buf_is_loaded(event.buf) and vim.bo[event.buf].buftype == "" then
        about.renamed(event.buf, old_names[event.buf] or "")
        follow_language(event.buf)
      end
      old_names[event.buf] = nil
    end,
  }) do
    vim.api.nvim_create_autocmd(event, { group = group, callback = callback })
  end
end

---Set options, and turn Aigu on in the configured file types.
---@param options? table Any fields of aigu.Config
function M.setup(options)
  for name, value in pairs(options or {}) do
    if config[name] == nil then
      error(("aigu: there is no option '%s'"):format(name), 0)
    elseif type(value) ~= type(config[name]) then
      error(("aigu: the option '%s' must be a %s"):format(name, type(config[name])), 0)
    end
    config[name] = value
  end
  server.send_settings()
  stay_on_runtime_path()
  -- Loaded now, in case the runtime path is reset before VimEnter.
  require("aigu.commands")
  if vim.fn.exists(":Aigu") ~= 2 then
    dofile(home .. "/plugin/aigu.lua")
  end
  watch_languages()
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buf) then
      follow_language(buf)
    end
  end
end

---@param buf? integer By default, the current buffer
function M.enable(buf)
  vim.b[resolve(buf)].aigu_disable = false
  buffers.attach(resolve(buf))
end

---@param buf? integer By default, the current buffer
function M.disable(buf)
  vim.b[resolve(buf)].aigu_disable = true
  buffers.detach(resolve(buf))
end

---@param buf? integer By default, the current buffer
function M.toggle(buf)
  (buffers.is_attached(resolve(buf)) and M.disable or M.enable)(buf)
end

---Return "Aigu" with the server's state, or "" where Aigu is off.
---@return string
function M.statusline()
  if not buffers.is_attached(resolve()) then
    return ""
  end
  return ({ starting = "Aigu…", down = "Aigu[down]", missing = "Aigu[missing]" })[server.status] or "Aigu"
end

return M
