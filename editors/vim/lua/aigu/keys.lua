-- Telling typed text from pasted text. TextChangedI cannot: it is silent in macros and menus.
local api = vim.api

local M = {
  ---Whether the changes being made now come from a typed key.
  typing = false,
}

local namespace = api.nvim_create_namespace("aigu_keys")
local CTRL_C, CTRL_R, CTRL_V, ESCAPE = "\3", "\18", "\22", "\27"
local REGISTER_PREFIXES = { [CTRL_R] = true, ["\15"] = true, ["\16"] = true }
local BLOCK_INSERTS = { I = true, A = true, c = true, s = true, C = true }
local END_OF_REGISTER = api.nvim_replace_termcodes("<Ignore>", true, false, true)

---How far a CTRL-R has come.
---@type nil|"name"|"expression"|"text"
local register = nil
local in_block, was_block = false, false

---@return boolean
function M.inserting()
  return api.nvim_get_mode().mode:match("^[iR]") ~= nil
end

---Tell whether the text being inserted will be copied down a block, by its length in bytes.
---@return boolean
function M.inserting_block()
  return in_block and M.inserting()
end

---@return string
function M.completion_mode()
  return M.inserting() and vim.fn.complete_info({ "mode" }).mode or ""
end

---Tell whether the change being made is typed, or finishes a typed word.
---@return boolean
function M.is_typed_change()
  local mode = M.typing and "" or M.completion_mode()
  return M.typing or not (mode == "" or mode == "whole_line" or mode == "files")
end

local function stop_typing()
  M.typing = false
end

---Note that the last key puts in text, which is typed unless it replays a register.
function M.key_inserts()
  M.typing = register ~= "text"
  -- What comes before the next key is the work of a plugin, or a paste.
  vim.schedule(stop_typing)
end

---CTRL-R feeds a register back as if it were typed. A key put in line behind it shows its end.
local function expect_register_text()
  register = "text"
  api.nvim_feedkeys(END_OF_REGISTER, "in", false)
  vim.schedule(function()
    register = register ~= "text" and register or nil
  end)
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
      M.key_inserts()
    end
  end
end

---Watch every key, and call `on_newline` when one breaks a line and `on_interrupt` for CTRL-C.
---@param group integer For autocommands
---@param on_newline fun()
---@param on_interrupt fun()
function M.watch(group, on_newline, on_interrupt)
  api.nvim_create_autocmd("CmdlineLeave", {
    group = group,
    pattern = "=",
    callback = function()
      if register == "expression" then
        expect_register_text()
      end
    end,
  })
  vim.on_key(function(key)
    local mode = api.nvim_get_mode().mode
    M.typing = false
    follow_block(key, mode)
    if key == CTRL_C then
      register = nil
      on_interrupt()
    elseif M.inserting() then
      follow_register(key)
      if key == "\r" or key == "\n" then
        on_newline()
      end
    elseif mode ~= "c" then
      register = nil
    end
  end, namespace)
end

function M.unwatch()
  vim.on_key(nil, namespace)
end

return M
