-- What changed in a buffer since the server last acknowledged its text.

---@class aigu.Change Rows from `first` up to `last` became `lines`
---@field first integer
---@field last integer
---@field lines string[]
---@field typed boolean

---@class aigu.Log
---@field buf integer
---@field acknowledged string[] The lines before all of `changes`, from which a new server starts
---@field changes aigu.Change[]
---@field sent integer How many of `changes` are on their way
---@field line_count integer
local Log = {}
Log.__index = Log

local MOST_CHANGES = 5000
local BLOCK = 1024

---@param buf integer
---@return aigu.Log
function Log.new(buf)
  local lines = vim.api.nvim_buf_get_lines(buf, 0, -1, false)
  return setmetatable({ buf = buf, acknowledged = lines, changes = {}, sent = 0, line_count = #lines }, Log)
end

---Record an `on_lines` event. Return false if the log can no longer be trusted.
---@param first integer
---@param last integer
---@param new_last integer
---@param typed boolean
---@return boolean
function Log:record(first, last, new_last, typed)
  if self.line_count + new_last - last == 0 then
    new_last = 1 -- A buffer always keeps one line.
  end
  self.line_count = self.line_count + new_last - last
  local previous = #self.changes > self.sent and self.changes[#self.changes]
  -- Wrapping moves a word in two steps; merged, they show that it only moved.
  if previous and previous.typed and typed then
    local previous_end = previous.first + #previous.lines
    if first <= previous_end and last >= previous.first then
      local beyond = math.max(last - previous_end, 0)
      new_last = math.max(previous_end, last) + new_last - last
      first, last = math.min(first, previous.first), previous.last + beyond
      table.remove(self.changes)
    end
  end
  local lines = vim.api.nvim_buf_get_lines(self.buf, first, new_last, false)
  table.insert(self.changes, { first = first, last = last, lines = lines, typed = typed })
  return #self.changes < MOST_CHANGES and #lines == new_last - first
end

---Join lines. The server must count as many lines and bytes as Neovim does.
---@param lines string[]
---@return string
local function as_text(lines)
  local clean = {}
  for index, line in ipairs(lines) do
    local is_clean = not (line:find("\r", 1, true) or line:find("\n", 1, true))
    clean[index] = is_clean and line or line:gsub("[\r\n]", " ")
  end
  table.insert(clean, "")
  return table.concat(clean, "\n")
end

---@param row integer
---@param column integer
---@return table
local function position(row, column)
  return { line = row, character = column }
end

---Return how many bytes two versions of a long line certainly share at their start and end.
---@param old string
---@param new string
---@return integer, integer
local function shared_ends(old, new)
  local most, head, tail = math.min(#old, #new) - 2 * BLOCK, 0, 0
  while head < most and old:sub(head + 1, head + 2 * BLOCK) == new:sub(head + 1, head + 2 * BLOCK) do
    head = head + BLOCK
  end
  while head + tail < most and old:sub(-tail - 2 * BLOCK, -tail - 1) == new:sub(-tail - 2 * BLOCK, -tail - 1) do
    tail = tail + BLOCK
  end
  while head > 0 and new:find("^[\128-\191]", head + 1) do
    head = head - 1
  end
  while tail > 0 and new:find("^[\128-\191]", -tail) do
    tail = tail - 1
  end
  return head, tail
end

---Return the changes as the server reads them, after the whole text if it is `opening`.
---@param opening boolean
---@return table[]
function Log:send(opening)
  local encoded, edited = {}, {}
  if opening then
    encoded[1] = { start = 0, ["end"] = 0, text = as_text(self.acknowledged), typed = false }
  end
  for _, change in ipairs(self.changes) do
    local row, start, stop = change.first, position(change.first, 0), position(change.last, 0)
    local text
    if edited and #change.lines == 1 and change.last == row + 1 then
      local old, new = edited[row] or self.acknowledged[row + 1] or "", change.lines[1]
      local head, tail = shared_ends(old, new)
      start, stop = position(row, head), position(row, #old - tail)
      text = as_text({ new:sub(head + 1, #new - tail) }):sub(1, -2)
      edited[row] = new
    else
      text, edited = as_text(change.lines), nil
    end
    table.insert(encoded, { start = start, ["end"] = stop, text = text, typed = change.typed })
  end
  self.sent = #self.changes
  return encoded
end

---Note that the server has what was sent.
function Log:acknowledge()
  local lines = self.acknowledged
  for _, change in ipairs(vim.list_slice(self.changes, 1, self.sent)) do
    local count, shift = #lines, #change.lines - (change.last - change.first)
    if shift > 0 then
      for row = count, change.last + 1, -1 do
        lines[row + shift] = lines[row]
      end
    elseif shift < 0 then
      for row = change.last + 1, count - shift do
        lines[row + shift] = lines[row]
      end
    end
    for index, line in ipairs(change.lines) do
      lines[change.first + index] = line
    end
  end
  self.changes, self.sent = vim.list_slice(self.changes, self.sent + 1), 0
end

---Tell whether the text up to a word's end, and the byte after it, are as the server saw them.
---@param row integer
---@param column integer
---@return boolean
function Log:is_intact(row, column)
  local seen = self.acknowledged[row + 1] or ""
  for _, change in ipairs(self.changes) do
    if change.first < row or (change.first == row and #change.lines == 0) then
      return false
    elseif change.first == row and change.lines[1]:sub(1, column + 1) ~= seen:sub(1, column + 1) then
      return false
    end
  end
  return true
end

return Log
