-- Keeping a snippet's mirror like its field. A snippet plugin copies a field only until the cursor
-- jumps away, and the field's last words get their accents after that.
local api = vim.api
local M = {}

local namespace = api.nvim_create_namespace("aigu_mirror")
local LONGEST_FIELD = 1000
-- Much later, the user no longer thinks of the two as one.
local LIFE_IN_SECONDS = 60

---@class aigu.Mirror
---@field buf integer
---@field field integer An extmark somewhere in the field: where the cursor was
---@field copy integer An extmark at the start of the copy
---@field length integer The copy's, in bytes
---@field born integer

---@type aigu.Mirror[]
local mirrors = {}

---@param id integer
---@return integer? row From 0
---@return integer? column
local function place_of(id)
  return unpack(api.nvim_buf_get_extmark_by_id(0, namespace, id, {}))
end

---Forget the mirrors that are old or in another buffer, and the one that starts at this place.
---@param row? integer
---@param column? integer
local function prune(row, column)
  mirrors = vim.tbl_filter(function(mirror)
    if mirror.buf == api.nvim_get_current_buf() and os.time() - mirror.born < LIFE_IN_SECONDS then
      local copy_row, copy_column = place_of(mirror.copy)
      if copy_row and (copy_row ~= row or copy_column ~= column) then
        return true
      end
    end
    pcall(api.nvim_buf_del_extmark, mirror.buf, namespace, mirror.field)
    pcall(api.nvim_buf_del_extmark, mirror.buf, namespace, mirror.copy)
    return false
  end, mirrors)
end

---Note that a plugin wrote `length` bytes in the place of `old_length`. If the cursor's line has
---them too, they may be a mirror. Neovim has yet to move the cursor and the extmarks.
---@param row integer From 0
---@param column integer
---@param old_length integer
---@param length integer
function M.written(row, column, old_length, length)
  local cursor_row, cursor = unpack(api.nvim_win_get_cursor(0))
  local is_pasted = row + 1 == cursor_row and column <= cursor + 1 and cursor <= column + old_length
  if length == 0 or length > LONGEST_FIELD or is_pasted then
    return
  end
  if vim.fn.getline(cursor_row):find(vim.fn.getline(row + 1):sub(column + 1, column + length), 1, true) then
    prune(row, column)
    local options = { right_gravity = false, strict = false }
    table.insert(mirrors, {
      buf = api.nvim_get_current_buf(),
      field = api.nvim_buf_set_extmark(0, namespace, cursor_row - 1, cursor, options),
      copy = api.nvim_buf_set_extmark(0, namespace, row, column, options),
      length = length,
      born = os.time(),
    })
  end
end

---Return the edits that a mirror needs to follow these, if it is still like its field.
---@param mirror aigu.Mirror
---@param edits aigu.Edit[]
---@return aigu.Edit[]
local function copies(mirror, edits)
  local row, inside = place_of(mirror.field)
  local copy_row, copy_column = place_of(mirror.copy)
  local text = vim.fn.getline(copy_row + 1):sub(copy_column + 1, copy_column + mirror.length)
  local first = vim.fn.getline(row + 1):find(text, math.max(inside - #text, 0) + 1, true)
  local found = {}
  for _, edit in ipairs(first and first - 1 <= inside and edits or {}) do
    local offset = edit.start.character - (first - 1)
    if edit.start.line == row and offset >= 0 and offset + #edit.old <= #text then
      local start = { line = copy_row, character = copy_column + offset }
      local stop = { line = copy_row, character = start.character + #edit.old }
      table.insert(found, { start = start, ["end"] = stop, old = edit.old, text = edit.text })
      mirror.length = mirror.length + #edit.text - #edit.old
    end
  end
  return found
end

---Return the edits, and the same again in each mirror of a field that they change; the last first.
---@param edits aigu.Edit[]
---@return aigu.Edit[]
function M.with_copies(edits)
  prune()
  local all = {}
  for _, mirror in ipairs(mirrors) do
    vim.list_extend(all, copies(mirror, edits))
  end
  -- A command may edit the mirror too.
  local by_place = {}
  for _, edit in ipairs(vim.list_extend(all, edits)) do
    by_place[edit.start.line .. ":" .. edit.start.character] = edit
  end
  all = vim.tbl_values(by_place)
  table.sort(all, function(first, second)
    return first.start.character > second.start.character
  end)
  return all
end

return M
