-- Keeping the server up to date with a buffer, one request at a time, and using its replies.
local Log = require("aigu.changes")
local about = require("aigu.about")
local config = require("aigu.config")
local edits = require("aigu.edits")
local keys = require("aigu.keys")
local server = require("aigu.server")

local api = vim.api

---@alias aigu.Round "round"|"pause"|"settle"

---@class aigu.Sync
---@field buf integer
---@field name string What the server calls the buffer
---@field log? aigu.Log Nil when it must start again from the text as it is
---@field opened_on? aigu.Process The server that has the text
---@field awaiting? aigu.Process The server that owes a reply
---@field commands table[] The user's requests, oldest first
---@field described? aigu.About What the server was last told of the buffer
---@field round? aigu.Round What typing calls for
---@field asked? aigu.Round The round that awaits its reply
---@field closed? boolean
local Sync = {}
Sync.__index = Sync

local count = 0
local places = api.nvim_create_namespace("aigu_places")

---@param buf integer
---@return aigu.Sync
function Sync.new(buf)
  count = count + 1
  return setmetatable({ buf = buf, name = "nvim-" .. count, log = Log.new(buf), commands = {} }, Sync)
end

---Return the position just after the cursor's character, or in Insert mode the cursor's own.
---@param buf integer
---@return table
local function cursor_in(buf)
  if buf ~= api.nvim_get_current_buf() then
    return { line = 0, character = 0 }
  end
  local row, column = unpack(api.nvim_win_get_cursor(0))
  if not keys.inserting() then
    column = column + #(api.nvim_get_current_line():match("^.[\128-\191]*", column + 1) or "")
  end
  return { line = row - 1, character = column }
end

---Start again from the text as it is, at the next request.
function Sync:restart()
  self.log, self.opened_on = nil, nil
end

---@return boolean
function Sync:is_busy()
  return self.awaiting ~= nil and self.awaiting == server.process
end

---While completing or inserting a block, Neovim remembers byte columns that an accent would shift.
---@param buf integer
---@return boolean
local function must_wait(buf)
  return buf == api.nvim_get_current_buf() and (keys.inserting_block() or keys.completion_mode() ~= "")
end

---Replace mode keeps one old character for each new one, so there a ligature waits.
---@param word aigu.Word
---@return boolean
local function upsets_replacing(word)
  return api.nvim_get_mode().mode:find("R") ~= nil and vim.fn.strchars(word.old) ~= vim.fn.strchars(word.new)
end

---Return the next thing to ask for, if any.
---@return table?
function Sync:next_action()
  if must_wait(self.buf) then
    return nil
  elseif self.round then
    local is_typing = keys.inserting() and self.buf == api.nvim_get_current_buf()
    local action = (is_typing or self.round == "pause") and self.round or "settle"
    return { action = action, cursor = cursor_in(self.buf) }
  end
  local command = self.commands[1]
  if command and not command.cursor then
    local place = api.nvim_buf_get_extmark_by_id(self.buf, places, command.mark, {})
    api.nvim_buf_del_extmark(self.buf, places, command.mark)
    command.cursor, command.mark = { line = place[1] or 0, character = place[2] or 0 }, nil
  end
  return command
end

---Queue a request of the user's. A mark keeps its place, since accents may land first.
---@param params table
function Sync:command(params)
  local cursor = cursor_in(self.buf)
  params.mark = api.nvim_buf_set_extmark(self.buf, places, cursor.line, cursor.character, { right_gravity = false })
  table.insert(self.commands, params)
end

---Send what there is to send, if the server is free to take it.
function Sync:pump()
  if self.closed or self:is_busy() then
    return
  end
  if not self.log or self.log.line_count ~= api.nvim_buf_line_count(self.buf) then
    self.log, self.opened_on = Log.new(self.buf), nil
  end
  -- A round that a lost server never answered is asked for again.
  self.round, self.asked = self.round or self.asked, nil
  local log, action = self.log, self:next_action()
  if not (action or (self.opened_on and #log.changes > 0)) then
    return
  elseif server.status ~= "ready" then
    return server.start()
  end
  local params = vim.tbl_extend("force", { buffer = self.name }, action or {})
  local described = about.describe(self.buf)
  if self.opened_on ~= server.process then
    params.open = described
  elseif not vim.deep_equal(described, self.described) then
    params.about = described
  end
  self.described = described
  params.changes = log:send(params.open ~= nil)
  self.opened_on, self.awaiting = server.process, server.process
  if action and self.round then
    self.asked, self.round = self.round, nil
  end
  local is_long = params.action == "accent" or params.action == "strip"
  local allowance = is_long and 24 * config.timeout or math.floor(#log.acknowledged / 10)
  server.request("aigu/sync", params, config.timeout + allowance, function(result, problem)
    local round = self.asked
    self.awaiting, self.asked = nil, nil
    if action and not round then
      table.remove(self.commands, 1)
    end
    if problem then
      self:fail(problem, params.open ~= nil and not is_long)
    elseif not self.closed and log == self.log then
      log:acknowledge()
      self:receive(result, round)
    end
    self:pump()
  end)
end

---@param problem string
---@param is_fatal boolean Whether the server cannot take the buffer at all
function Sync:fail(problem, is_fatal)
  server.tell("Aigu: " .. problem)
  self:restart()
  if is_fatal and not self.closed then
    require("aigu").disable(self.buf)
  end
end

---@param result {words: aigu.Word[], message: string?}
---@param round? aigu.Round
function Sync:receive(result, round)
  local fresh, is_waiting = {}, #result.words > 0 and must_wait(self.buf)
  for _, word in ipairs(result.words) do
    local row, start, stop = word.start.line, word.start.character, word["end"].character
    if not is_waiting and self.log:is_intact(row, stop) then
      local line = api.nvim_buf_get_lines(self.buf, row, row + 1, false)[1] or ""
      if line:sub(start + 1, stop) ~= word.old then
        return self:restart()
      end
      table.insert(fresh, word)
    end
  end
  local safe = vim.tbl_filter(function(word)
    return not upsets_replacing(word)
  end, fresh)
  edits.apply(self.buf, safe, round ~= nil)
  if #fresh < #result.words and round then
    self.round = self.round or "round"
  elseif #fresh < #result.words then
    server.tell("Aigu: the text changed meanwhile; try again")
  elseif result.message then
    server.tell(result.message, vim.log.levels.INFO)
  end
end

function Sync:close()
  self.closed = true
  if self.opened_on and self.opened_on == server.process then
    server.request("aigu/sync", { buffer = self.name, close = true }, 24 * config.timeout, function() end)
  end
end

return Sync
