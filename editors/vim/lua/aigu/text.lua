-- Neovim's way to change a line and to draw on it.
local api = vim.api

local M = {
  ---Whether the change being made is Aigu's own.
  is_editing = false,
}

---@class aigu.Edit
---@field start {line: integer, character: integer}
---@field end {line: integer, character: integer}
---@field old string
---@field text string

---@alias aigu.Place integer[] A row from 1, then a start and a stop in bytes from 0

local CTRL_G = "\7"
local flashes = api.nvim_create_namespace("aigu_flash")
local doubts = api.nvim_create_namespace("aigu_doubt")
local has_focus = true

---Call a function of Vim script with `buf` as the current buffer.
---@param buf integer
---@param name string
function M.visit(buf, name)
  has_focus = buf == api.nvim_get_current_buf()
  if has_focus then
    vim.fn[name]()
  else
    api.nvim_buf_call(buf, vim.fn[name])
  end
end

---@return boolean
local function is_selecting()
  return api.nvim_get_mode().mode:match("^[vVsS\19\22]") ~= nil
end

---Replace bytes with no mark dropped, and nothing added to the change list.
---@param place aigu.Place
---@param text string
local function set_text(place, text)
  function M.action()
    M.is_editing = true
    pcall(api.nvim_buf_set_text, 0, place[1] - 1, place[2], place[1] - 1, place[3], { text })
    M.is_editing = false
  end
  vim.cmd("keepjumps lockmarks lua require('aigu.text').action()")
end

---Set the '. mark and the change list's last entry, which only a change at that place can.
---@param row integer
---@param column integer
function M.set_last_change(row, column)
  if not is_selecting() then
    column = math.min(column, #vim.fn.getline(row))
    api.nvim_win_set_cursor(0, { row, column })
    api.nvim_put({ " " }, "c", api.nvim_win_get_cursor(0)[2] < column, false)
    set_text({ row, column, column + 1 }, "")
  end
end

---Return the extmarks of every namespace on a row from 0, each with `ns_id` among its details.
---@param row integer
---@return table[]
local function extmarks_on(row)
  if vim.fn.has("nvim-0.10") == 1 then
    return api.nvim_buf_get_extmarks(0, -1, { row, 0 }, { row, -1 }, { details = true, overlap = true })
  end
  local found = {}
  for _, namespace in pairs(api.nvim_get_namespaces()) do
    for _, mark in ipairs(api.nvim_buf_get_extmarks(0, namespace, { row, 0 }, { row, -1 }, { details = true })) do
      mark[4].ns_id = namespace
      table.insert(found, mark)
    end
  end
  return found
end

---@param row integer
---@param column integer
local function move_selection_anchor(row, column)
  -- In Select mode, "o" would be typed.
  local switch = api.nvim_get_mode().mode:match("^[sS\19]") and CTRL_G or ""
  vim.cmd("silent noautocmd normal! " .. switch .. "o")
  api.nvim_win_set_cursor(0, { row, column })
  vim.cmd("silent noautocmd normal! o" .. switch)
end

---Make a row's edits, and keep the selection and every plugin's extmarks on their letters.
---@param row integer
---@param edits aigu.Edit[] The last first
function M.replace(row, edits)
  local function shifted(mark_row, column)
    return mark_row == row and vim.fn["aigu#edits#shifted"](edits, column) or column
  end
  local extmarks, anchor = extmarks_on(row - 1), has_focus and is_selecting() and vim.fn.getpos("v")
  for _, edit in ipairs(edits) do
    set_text({ row, edit.start.character, edit["end"].character }, edit.text)
  end
  -- Gravity would push a snippet's field off a respelled first or last letter.
  for _, mark in ipairs(extmarks) do
    local id, details = mark[1], mark[4]
    local namespace, column = details.ns_id, shifted(mark[2] + 1, mark[3])
    local end_column = details.end_col and shifted(details.end_row + 1, details.end_col)
    local now = api.nvim_buf_get_extmark_by_id(0, namespace, id, { details = true })
    if now[3] and (now[2] ~= column or now[3].end_col ~= end_column) then
      details.id, details.end_col, details.ns_id, details.invalid = id, end_column, nil, nil
      pcall(api.nvim_buf_set_extmark, 0, namespace, mark[2], column, details)
    end
  end
  local column = anchor and shifted(anchor[2], anchor[3] - 1)
  if column and column + 1 ~= vim.fn.getpos("v")[3] then
    move_selection_anchor(anchor[2], column)
  end
end

---@param place aigu.Place
function M.underline(place)
  api.nvim_buf_set_extmark(0, doubts, place[1] - 1, place[2], { end_col = place[3], hl_group = "AiguDoubtful" })
end

---@param place aigu.Place
function M.remove_underlines(place)
  local row = place[1] - 1
  for _, mark in ipairs(api.nvim_buf_get_extmarks(0, doubts, { row, 0 }, { row, place[3] }, { details = true })) do
    if mark[4].end_row ~= row or place[2] <= mark[4].end_col then
      api.nvim_buf_del_extmark(0, doubts, mark[1])
    end
  end
end

---@param place aigu.Place
---@param milliseconds integer
function M.flash(place, milliseconds)
  local buf = api.nvim_get_current_buf()
  local id =
    api.nvim_buf_set_extmark(0, flashes, place[1] - 1, place[2], { end_col = place[3], hl_group = "AiguFlash" })
  vim.defer_fn(function()
    pcall(api.nvim_buf_del_extmark, buf, flashes, id)
  end, milliseconds)
end

---@param buf integer
function M.clear(buf)
  api.nvim_buf_clear_namespace(buf, doubts, 0, -1)
  api.nvim_buf_clear_namespace(buf, flashes, 0, -1)
end

return M
