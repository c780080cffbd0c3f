-- A source for nvim-cmp: the buffer's words that start like what is typed, whatever their accents.
local M = {}

-- nvim-cmp asks at each key, which must cost the same in a book.
local REACH_IN_LINES = 500
local MOST_WORDS = 100

---@return string
function M.get_keyword_pattern()
  return [[\k\+]]
end

---@param request {offset: integer, context: {cursor_before_line: string}}
---@param callback fun(response: table)
function M.complete(_, request, callback)
  local bare = vim.fn["aigu#search#bare"]
  local typed, items, seen = request.context.cursor_before_line:sub(request.offset), {}, {}
  local matched = #bare(typed)
  for _, word in ipairs(vim.fn["aigu#completion#words"](REACH_IN_LINES, {})) do
    if not seen[word] and #items < MOST_WORDS then
      seen[word] = true
      -- nvim-cmp compares `filterText` with what is typed, now and at the next keys, byte for byte.
      table.insert(items, { label = word, filterText = typed .. bare(word):sub(matched + 1) })
    end
  end
  callback({ items = items, isIncomplete = true })
end

return M
