-- Neovim's way to hear changes, and to tell typed text from pasted text. TextChangedI cannot: it is
-- silent in macros and menus.
local mirrors = require("aigu.mirrors")
local text = require("aigu.text")

local api = vim.api
local M = {}

local namespace = api.nvim_create_namespace("aigu_keys")
local CTRL_C, CTRL_R, CTRL_V, ESCAPE = "\3", "\18", "\22", "\27"
local REGISTER_PREFIXES = { [CTRL_R] = true, ["\15"] = true, ["\16"] = true }
local BLOCK_INSERTS = { I = true, A = true, c = true, s = true, C = true }
local END_OF_REGISTER = api.nvim_replace_termcodes("<Ignore>", true, false, true)

---The callbacks of each buffer that is heard.
---@type table<integer, table>
local listeners = {}
---Whether the changes being made now come from a typed key.
local typing = false
---How far a CTRL-R has come.
---@type nil|"name"|"expression"|"text"
local register = nil
local in_block, was_block, is_resuming = false, false, false

---@return boolean
local function inserting()
  return api.nvim_get_mode().mode:match("^[iR]") ~= nil
end

---@return string
local function completion_mode()
  return inserting() and vim.fn.complete_info({ "mode" }).mode or ""
end

---While completing or inserting a block, Neovim remembers byte columns that an accent would shift.
---@return boolean
function M.holds_columns()
  return (in_block and inserting()) or completion_mode() ~= ""
end

---Go on with the work, as soon as Neovim is free.
function M.resume()
  if not is_resuming then
    is_resuming = true
    vim.schedule(function()
      -- What comes before the next key is the work of a plugin, or a paste.
      is_resuming, typing = false, false
      register = register ~= "text" and register or nil
      if not M.holds_columns() then
        vim.fn["aigu#buffers#advance"]()
      end
    end)
  end
end

---Neovim tells each change at once, so none is ever left to report.
function M.flush() end

---@return boolean
local function is_in_autocommand()
  return vim.fn.expand("<abuf>") ~= ""
end

---Tell whether the change being made is typed, or finishes a typed word.
---@return boolean
local function is_typed_change()
  -- An autocommand that follows a key, as for a snippet's mirror, is not that key.
  return not is_in_autocommand() and (typing or not vim.tbl_contains({ "", "whole_line", "files" }, completion_mode()))
end

---Note that the last key puts in text, which is typed unless it replays a register.
local function key_inserts()
  typing = register ~= "text"
  M.resume()
end

---CTRL-R feeds a register back as if it were typed. A key put in line behind it shows its end.
local function expect_register_text()
  register = "text"
  api.nvim_feedkeys(END_OF_REGISTER, "in", false)
end

---@param key string
local function follow_register(key)
  if register == "text" then
    register = key ~= END_OF_REGISTER and "text" or nil
  elseif register == "name" and key == "=" then
    register = "expression"
  elseif register == "name" and not REGISTER_PREFIXES[key] then
    expect_register_text()
  else
    register = (register == "name" or key == CTRL_R) and "name" or nil
  end
end

---@param key string
---@param mode string
local function follow_block(key, mode)
  if mode == CTRL_V or mode == "n" then
    in_block = (mode == CTRL_V and BLOCK_INSERTS[key] == true) or (key == "." and was_block)
  elseif mode == "i" and key == ESCAPE then
    was_block = in_block
    if in_block then
      key_inserts()
    end
  end
end

---@param key string
local function on_key(key)
  local mode = api.nvim_get_mode().mode
  typing = false
  follow_block(key, mode)
  if key ~= CTRL_C and inserting() then
    follow_register(key)
    if key == "\r" or key == "\n" then
      key_inserts()
    end
  elseif mode ~= "c" or key == CTRL_C then
    register = nil
  end
  -- CTRL-C leaves Insert mode with no InsertLeave, and in 0.7 with no event at all.
  M.resume()
end

local function watch_editor()
  local group = api.nvim_create_augroup("aigu_keys", {})
  api.nvim_create_autocmd("InsertCharPre", { group = group, callback = key_inserts })
  api.nvim_create_autocmd(
    { "ModeChanged", "CompleteDone", "BufLeave", "CursorMovedI" },
    { group = group, callback = M.resume }
  )
  api.nvim_create_autocmd("CmdlineLeave", {
    group = group,
    pattern = "=",
    callback = function()
      if register == "expression" then
        expect_register_text()
        M.resume()
      end
    end,
  })
  vim.on_key(on_key, namespace)
  -- This may be at the InsertEnter of a block insert, whose keys have gone unheard.
  in_block = vim.fn.visualmode() == CTRL_V and vim.fn.line(".") == vim.fn.line("'<")
end

---@param buf integer
function M.listen(buf)
  if not next(listeners) then
    watch_editor()
  end
  local listener = { on_reload = M.resume }
  function listener.on_lines(_, _, _, first, last, new_last)
    if listeners[buf] ~= listener then
      return true
    end
    local typed = buf == api.nvim_get_current_buf() and is_typed_change()
    vim.fn["aigu#buffers#changed"](buf, { first, last, new_last }, api.nvim_buf_line_count(buf), typed and 1 or 0)
    M.resume()
  end
  function listener.on_bytes(_, _, _, row, column, _, old_rows, _, old_length, rows, _, length)
    local is_by_plugin = not text.is_editing and (is_in_autocommand() or (inserting() and not typing))
    if is_by_plugin and old_rows + rows == 0 and buf == api.nvim_get_current_buf() then
      mirrors.written(row, column, old_length, length)
    end
  end
  listeners[buf] = listener
  api.nvim_buf_attach(buf, false, listener)
  M.resume()
end

---@param buf integer
function M.unlisten(buf)
  listeners[buf] = nil
  if not next(listeners) then
    api.nvim_create_augroup("aigu_keys", {})
    vim.on_key(nil, namespace)
  end
end

return M
