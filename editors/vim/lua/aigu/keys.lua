-- Telling typed text from pasted text. TextChangedI cannot: it is silent in macros and menus.
local M = {
  ---Whether the changes being made now come from a typed key.
  typing = false,
}

local namespace = vim.api.nvim_create_namespace("aigu_keys")
local CTRL_C, CTRL_R = "\3", "\18"
local REGISTER_PREFIXES = { [CTRL_R] = true, ["\15"] = true, ["\16"] = true }

local awaiting_register, pasting = false, false
local keys_to_paste = 0

---@return boolean
function M.inserting()
  return vim.api.nvim_get_mode().mode:match("^[iR]") ~= nil
end

local function reset()
  M.typing = false
  if keys_to_paste == math.huge then
    keys_to_paste = 0
  end
end

---Note that the last key puts in text. Return false if it only replays a register.
---@return boolean
function M.key_inserts()
  M.typing = not pasting
  -- What comes before the next key is the work of a plugin, or a paste.
  vim.schedule(reset)
  return M.typing
end

---Watch every key, and call `on_newline` when one breaks a line and `on_interrupt` for CTRL-C.
---@param on_newline fun()
---@param on_interrupt fun()
function M.watch(on_newline, on_interrupt)
  vim.on_key(function(key)
    M.typing, pasting = false, keys_to_paste > 0
    if key == CTRL_C then
      on_interrupt()
    elseif not M.inserting() then
      awaiting_register = false
      keys_to_paste = vim.api.nvim_get_mode().mode == "c" and keys_to_paste or 0
    elseif pasting then
      keys_to_paste = keys_to_paste - 1
    elseif awaiting_register and not REGISTER_PREFIXES[key] then
      -- CTRL-R feeds a register back as if it were typed.
      awaiting_register = false
      keys_to_paste = key == "=" and math.huge or vim.fn.strchars(vim.fn.getreg(key))
    elseif key == CTRL_R then
      awaiting_register = true
    elseif key == "\r" or key == "\n" then
      on_newline()
    end
  end, namespace)
end

function M.unwatch()
  vim.on_key(nil, namespace)
end

return M
