-- The public interface. The other modules are internal.
local buffers = require("aigu.buffers")
local config = require("aigu.config")
local server = require("aigu.server")

local M = {}

---@param buf? integer
---@return integer
local function resolve(buf)
  return (buf == nil or buf == 0) and vim.api.nvim_get_current_buf() or buf
end

---@param buf integer
local function enable_if_wanted(buf)
  local options = vim.bo[buf]
  local wanted = vim.tbl_contains(config.filetypes, options.filetype)
  if wanted and options.buftype == "" and not vim.b[buf].aigu_disable then
    buffers.attach(buf)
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
  if vim.fn.exists(":Aigu") ~= 2 then
    vim.cmd("runtime plugin/aigu.lua")
  end
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("aigu_setup", {}),
    callback = function(event)
      enable_if_wanted(event.buf)
    end,
  })
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buf) then
      enable_if_wanted(buf)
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
