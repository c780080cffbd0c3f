-- The :Aigu command.
local aigu = require("aigu")
local buffers = require("aigu.buffers")
local server = require("aigu.server")

local M = {}

local SWITCHES = { enable = aigu.enable, disable = aigu.disable, toggle = aigu.toggle }
local NAMES = { "accent", "always", "cycle", "disable", "enable", "never", "strip", "toggle" }
local SCOPES = { "buffer", "paragraph", "selection" }

---@param first integer[] Row from 1, and byte column from 0
---@param last integer[]
---@return table
local function range(first, last)
  return {
    start = { line = first[1] - 1, character = first[2] },
    ["end"] = { line = last[1] - 1, character = last[2] },
  }
end

---Return the range to accent or strip; nil leaves the server to find the paragraph.
---@param call {range: integer, line1: integer, line2: integer}
---@param scope? string
---@return table?
local function passage(call, scope)
  if scope == "buffer" then
    return range({ 1, 0 }, { vim.api.nvim_buf_line_count(0) + 1, 0 })
  elseif scope == "selection" and vim.fn.visualmode() == "v" then
    local last = vim.api.nvim_buf_get_mark(0, ">")
    local character = vim.fn.getline(last[1]):match("^.[\128-\191]*", math.min(last[2] + 1, 2 ^ 30))
    return range(vim.api.nvim_buf_get_mark(0, "<"), { last[1], last[2] + #(character or "") })
  elseif call.range > 0 then
    return range({ call.line1, 0 }, { call.line2 + 1, 0 })
  end
end

---@param call {fargs: string[], range: integer, line1: integer, line2: integer}
function M.run(call)
  local name, argument = unpack(call.fargs)
  if name == nil or name == "" then
    local state = aigu.statusline()
    server.tell(state == "" and "Aigu is off here" or state .. " is on here", vim.log.levels.INFO)
  elseif SWITCHES[name] then
    SWITCHES[name]()
  elseif name == "cycle" and (argument or "1"):match("^%d+$") then
    local count = tonumber(argument) or vim.v.count
    buffers.command({ action = name, count = count, counted = count > 0 })
  elseif name == "always" or name == "never" then
    buffers.command({ action = name })
  elseif (name == "accent" or name == "strip") and vim.tbl_contains(SCOPES, argument or "paragraph") then
    buffers.command({ action = name, range = passage(call, argument) })
  else
    server.tell(("Aigu cannot '%s'; see :help :Aigu"):format(table.concat(call.fargs, " ")))
  end
end

---@param lead string
---@param line string
---@return string[]
function M.complete(lead, line)
  local name = line:match("Aigu%s+(%a+)%s")
  local choices = not name and NAMES or (name == "accent" or name == "strip") and SCOPES or {}
  return vim.tbl_filter(function(choice)
    return vim.startswith(choice, lead)
  end, choices)
end

return M
