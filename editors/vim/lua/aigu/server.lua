-- Neovim's pipes to a server. Each server has a number, by which autoload/aigu/server.vim knows it.
-- vim.lsp.rpc would do, but its interface differs in each release from 0.7 to 0.11.
local uv = vim.uv or vim.loop
local M = {}

---@type table<integer, {handle: userdata?, stdin: userdata}>
local processes = {}

---@param pipe userdata
---@param consume fun(data: string)
local function read(pipe, consume)
  pipe:read_start(function(_, data)
    if data then
      consume(data)
    else
      pipe:close()
    end
  end)
end

---@param number integer
---@param body string
local deliver = vim.schedule_wrap(function(number, body)
  local is_json, message = pcall(vim.json.decode, body)
  if is_json and type(message) == "table" then
    vim.fn["aigu#server#received"](number, message)
  end
end)

---@param number integer
---@param command string[]
function M.start(number, command)
  local process, stdout, stderr = { stdin = uv.new_pipe() }, uv.new_pipe(), uv.new_pipe()
  local unread, said, problem = "", ""
  local function report_end()
    -- Its last words may still be on their way.
    vim.defer_fn(function()
      vim.fn["aigu#server#lost"](number, said:match("([^\n]+)%s*$") or "")
    end, 100)
  end
  local options = { args = vim.list_slice(command, 2), stdio = { process.stdin, stdout, stderr } }
  -- On Windows, a graphical Neovim's child would otherwise get a console window.
  options.hide = true
  processes[number] = process
  process.handle, problem = uv.spawn(vim.fn.exepath(command[1]), options, function()
    process.handle:close()
    report_end()
  end)
  if not process.handle then
    said = problem
    stdout:close()
    stderr:close()
    return report_end()
  end
  read(stderr, function(data)
    said = (said .. data):sub(-1000)
  end)
  read(stdout, function(data)
    unread = unread .. data
    local length, first = unread:match("Content%-Length: (%d+).-\r\n\r\n()")
    while length and #unread >= first + length - 1 do
      deliver(number, unread:sub(first, first + length - 1))
      unread = unread:sub(first + length)
      length, first = unread:match("Content%-Length: (%d+).-\r\n\r\n()")
    end
  end)
end

---@param number integer
---@param message table
function M.send(number, message)
  local body = vim.json.encode(message)
  processes[number].stdin:write({ "Content-Length: " .. #body .. "\r\n\r\n", body })
end

---@param number integer
function M.kill(number)
  local process = processes[number]
  processes[number] = nil
  process.stdin:close()
  if process.handle and not process.handle:is_closing() then
    process.handle:kill("sigkill")
  end
end

return M
