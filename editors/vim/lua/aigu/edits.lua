-- Respelling words in a buffer, and showing that.
local config = require("aigu.config")
local positions = require("aigu.positions")

local api = vim.api
local M = {}

---@class aigu.Edit
---@field start {line: integer, character: integer}
---@field end {line: integer, character: integer}
---@field text string

---@class aigu.Word
---@field start {line: integer, character: integer}
---@field end {line: integer, character: integer}
---@field old string
---@field new string
---@field doubtful boolean
---@field edits aigu.Edit[]

local flashes = api.nvim_create_namespace("aigu_flash")
local doubts = api.nvim_create_namespace("aigu_doubt")
local MOST_FLASHES = 50

function M.define_highlights()
  vim.cmd("highlight default link AiguFlash Visual")
  vim.cmd("highlight default AiguDoubtful cterm=underline gui=undercurl guisp=Gray")
end

---Make the edits in the current buffer.
---@param words aigu.Word[]
---@param has_focus boolean
local function respell(words, has_focus)
  local by_row = {}
  for _, word in ipairs(words) do
    by_row[word.start.line + 1] = vim.list_extend(by_row[word.start.line + 1] or {}, word.edits)
  end
  positions.keep(by_row, function()
    for row, edits in pairs(by_row) do
      for index = #edits, 1, -1 do
        local edit = edits[index]
        api.nvim_buf_set_text(0, row - 1, edit.start.character, row - 1, edit["end"].character, { edit.text })
      end
    end
  end, has_focus)
end

---@param buf integer
---@param words aigu.Word[]
local function decorate(buf, words)
  local row, shift = nil, 0
  for _, word in ipairs(words) do
    shift = word.start.line == row and shift or 0
    row = word.start.line
    local start = word.start.character + shift
    local stop = start + #word.new
    shift = shift + #word.new - #word.old
    for _, mark in ipairs(api.nvim_buf_get_extmarks(buf, doubts, { row, start }, { row, stop }, {})) do
      api.nvim_buf_del_extmark(buf, doubts, mark[1])
    end
    if word.doubtful and config.underline then
      api.nvim_buf_set_extmark(buf, doubts, row, start, { end_col = stop, hl_group = "AiguDoubtful" })
    end
    if word.old ~= word.new and config.flash and #words < MOST_FLASHES then
      local id = api.nvim_buf_set_extmark(buf, flashes, row, start, { end_col = stop, hl_group = "AiguFlash" })
      vim.defer_fn(function()
        pcall(api.nvim_buf_del_extmark, buf, flashes, id)
      end, 300)
    end
  end
end

---Respell `words`, which are in order. With `join`, undo takes them back with the last change.
---@param buf integer
---@param words aigu.Word[]
---@param join boolean
function M.apply(buf, words, join)
  if #words == 0 or not vim.bo[buf].modifiable then
    return
  end
  local changed = vim.tbl_filter(function(word)
    return word.old ~= word.new
  end, words)
  local allowed, has_focus = true, buf == api.nvim_get_current_buf()
  local function change()
    -- This fails just after an undo, when a change would also throw away the redo.
    allowed = not join or pcall(vim.cmd, "undojoin")
    allowed = allowed and pcall(respell, changed, has_focus)
  end
  if #changed > 0 and has_focus then
    change()
  elseif #changed > 0 then
    api.nvim_buf_call(buf, change)
  end
  if allowed then
    decorate(buf, words)
  end
end

---Take the underline off the word under the cursor, which the user has just edited.
---@param buf integer
function M.clear_doubt_at_cursor(buf)
  local row, column = unpack(api.nvim_win_get_cursor(0))
  local near = { row - 1, math.max(column - 64, 0) }
  for _, mark in ipairs(api.nvim_buf_get_extmarks(buf, doubts, near, { row - 1, column }, { details = true })) do
    if column <= (mark[4].end_col or column) then
      api.nvim_buf_del_extmark(buf, doubts, mark[1])
    end
  end
end

---@param buf integer
function M.clear(buf)
  api.nvim_buf_clear_namespace(buf, doubts, 0, -1)
  api.nvim_buf_clear_namespace(buf, flashes, 0, -1)
end

return M
