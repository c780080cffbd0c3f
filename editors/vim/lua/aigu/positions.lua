-- Keeping cursors, marks, the selection and other plugins' extmarks on their letters.
local api = vim.api

local M = {
  ---Whether the change being made is taken back at once, and so is no news.
  rehearsing = false,
}

---@alias aigu.RowEdits table<integer, aigu.Edit[]> By row, counted from 1

local CTRL_G, WHOLE_LINE = "\7", 2 ^ 30
local START_INSERT = api.nvim_replace_termcodes("<Cmd>startinsert%s<CR>", true, false, true)

---@param by_row aigu.RowEdits
---@param row integer From 1
---@param column integer From 0
---@return integer
local function shifted(by_row, row, column)
  local result = column
  for _, edit in ipairs(by_row[row] or {}) do
    if edit["end"].character <= column then
      result = result + #edit.text - (edit["end"].character - edit.start.character)
    end
  end
  return result
end

---Call `action` with no mark dropped, and nothing added to the change list.
---@param action fun()
local function unnoticed(action)
  M.action = action
  vim.cmd("keepjumps lockmarks lua require('aigu.positions').action()")
end

---@return boolean
local function is_selecting()
  return api.nvim_get_mode().mode:match("^[vVsS\19\22]") ~= nil
end

---Set the '^ mark, which only leaving Insert mode can. Entered so, that mode records nothing.
---@param row integer
---@param column integer
local function set_last_insert(row, column)
  if api.nvim_get_mode().mode == "n" then
    api.nvim_win_set_cursor(0, { row, column })
    local bang = column >= #vim.fn.getline(row) and "!" or ""
    vim.cmd("silent noautocmd normal! " .. START_INSERT:gsub("%%s", bang))
  end
end

---Set the '. mark and the change list's last entry, which only a change at that place can.
---@param row integer
---@param column integer
local function set_last_change(row, column)
  if is_selecting() then
    return
  end
  column = math.min(column, #vim.fn.getline(row))
  api.nvim_win_set_cursor(0, { row, column })
  M.rehearsing = true
  pcall(function()
    api.nvim_put({ " " }, "c", api.nvim_win_get_cursor(0)[2] < column, false)
    unnoticed(function()
      api.nvim_buf_set_text(0, row - 1, column, row - 1, column + 1, { "" })
    end)
  end)
  M.rehearsing = false
end

---@param by_row aigu.RowEdits
---@return fun() restore
local function hold_marks(by_row)
  local buf = api.nvim_get_current_buf()
  local marks = vim.tbl_filter(function(mark)
    return mark.pos[1] == buf and by_row[mark.pos[2]] ~= nil and mark.pos[3] < WHOLE_LINE
  end, vim.list_extend(vim.fn.getmarklist(buf), vim.fn.getmarklist()))
  local brackets = { ["'["] = vim.fn.getpos("'["), ["']"] = vim.fn.getpos("']") }
  return function()
    local view = vim.fn.winsaveview()
    for _, mark in ipairs(marks) do
      local row, old = mark.pos[2], mark.pos[3] - 1
      local column = shifted(by_row, row, old)
      local special = ({ ["'^"] = set_last_insert, ["'."] = set_last_change })[mark.mark]
      if special and column ~= old then
        special(row, column)
      elseif not special then
        pcall(vim.fn.setpos, mark.mark, { buf, row, column + 1, 0 })
      end
    end
    for name, place in pairs(brackets) do
      vim.fn.setpos(name, { 0, place[2], shifted(by_row, place[2], place[3] - 1) + 1, 0 })
    end
    vim.fn.winrestview(view)
  end
end

---@param by_row aigu.RowEdits
---@return fun() restore
local function hold_cursors(by_row)
  local cursors = {}
  for _, window in ipairs(vim.fn.win_findbuf(api.nvim_get_current_buf())) do
    cursors[window] = api.nvim_win_get_cursor(window)
  end
  return function()
    for window, cursor in pairs(cursors) do
      local wanted = { cursor[1], shifted(by_row, cursor[1], cursor[2]) }
      if not vim.deep_equal(wanted, api.nvim_win_get_cursor(window)) then
        api.nvim_win_set_cursor(window, wanted)
      end
    end
  end
end

---@param by_row aigu.RowEdits
---@return fun() restore
local function hold_selection(by_row)
  local anchor = is_selecting() and vim.fn.getpos("v")
  return function()
    local column = anchor and shifted(by_row, anchor[2], anchor[3] - 1)
    if column and column + 1 ~= vim.fn.getpos("v")[3] then
      -- In Select mode, "o" would be typed.
      local switch = api.nvim_get_mode().mode:match("^[sS\19]") and CTRL_G or ""
      vim.cmd("silent noautocmd normal! " .. switch .. "o")
      api.nvim_win_set_cursor(0, { anchor[2], column })
      vim.cmd("silent noautocmd normal! o" .. switch)
    end
  end
end

---Return the extmarks of every namespace on a row, each with `ns_id` among its details.
---@param row integer From 0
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

---Gravity would push a snippet's field off a respelled first or last letter.
---@param by_row aigu.RowEdits
---@return fun() restore
local function hold_extmarks(by_row)
  local marks = {}
  for row in pairs(by_row) do
    vim.list_extend(marks, extmarks_on(row - 1))
  end
  return function()
    for _, mark in ipairs(marks) do
      local id, row, details = mark[1], mark[2], mark[4]
      local namespace, column = details.ns_id, shifted(by_row, row + 1, mark[3])
      local end_column = details.end_col and shifted(by_row, details.end_row + 1, details.end_col)
      local now = api.nvim_buf_get_extmark_by_id(0, namespace, id, { details = true })
      if now[3] and (now[2] ~= column or now[3].end_col ~= end_column) then
        details.id, details.end_col, details.ns_id, details.invalid = id, end_column, nil, nil
        pcall(api.nvim_buf_set_extmark, 0, namespace, row, column, details)
      end
    end
  end
end

---Call `edit`, which makes these edits in the current buffer, and put every position right.
---@param by_row aigu.RowEdits
---@param edit fun()
---@param has_focus boolean Whether the user is in this buffer, so that a selection is here
function M.keep(by_row, edit, has_focus)
  local restorers = { hold_marks(by_row), hold_extmarks(by_row), hold_cursors(by_row) }
  table.insert(restorers, has_focus and hold_selection(by_row) or nil)
  unnoticed(edit)
  for _, restore in ipairs(restorers) do
    restore()
  end
end

return M
