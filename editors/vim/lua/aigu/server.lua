-- The one server process: starting it, talking to it, and replacing it when it fails.
-- vim.lsp.rpc would do, but its interface differs in each release from 0.7 to 0.11.
local config = require("aigu.config")

local uv = vim.uv or vim.loop

---@class aigu.Process
---@field handle userdata
---@field stdin userdata
---@field started number
---@field last_words? string
---@field callbacks table<integer, fun(result: any, problem: string?)>

local M = {
  ---@type "stopped"|"starting"|"ready"|"down"|"missing"
  status = "stopped",
  ---@type aigu.Process?
  process = nil,
  ---The letters that the server may write.
  letters = "",
  ---Called when a request could be sent, after a time when none could.
  ---@type fun()
  on_available = function() end,
}

-- The version of the request "aigu/sync" that this plugin speaks.
local PROTOCOL = 2

local failures, last_id, complaint = 0, 0, nil

---Show `text` on one line: a longer one would stop typing with a prompt.
---@param text string
---@param level? integer
function M.tell(text, level)
  vim.notify(vim.fn.strcharpart(text, 0, math.max(vim.v.echospace, 20)), level or vim.log.levels.WARN)
end

---@param text string
local function complain(text)
  if text ~= complaint then
    complaint = text
    M.tell(text)
  end
end

---@param status string
local function set_status(status)
  M.status = status
  vim.cmd("silent! redrawstatus!")
end

---@param process aigu.Process
---@param message table
local function send(process, message)
  message.jsonrpc = "2.0"
  local body = vim.json.encode(message)
  process.stdin:write({ "Content-Length: " .. #body .. "\r\n\r\n", body })
end

---@param process aigu.Process
---@param grace integer Milliseconds in which it may exit by itself
local function dismiss(process, grace)
  M.process = nil
  process.stdin:close()
  vim.defer_fn(function()
    if not process.handle:is_closing() then
      process.handle:kill("sigkill")
    end
  end, grace)
end

---@param process aigu.Process
local function lose(process)
  if M.process ~= process then
    return
  end
  dismiss(process, 0)
  failures = uv.now() - process.started < 60000 and failures + 1 or 1
  if M.status == "starting" or failures == 3 then
    local trouble = M.status == "starting" and "Aigu does not start: " or "Aigu keeps stopping: "
    -- Its last words may still be on their way.
    vim.defer_fn(function()
      complain(trouble .. (process.last_words or "see :checkhealth aigu"))
    end, 100)
  end
  set_status("down")
  vim.defer_fn(function()
    if M.status == "down" then
      M.status = "stopped"
      M.on_available()
    end
  end, math.min(60000, 250 * 2 ^ failures))
end

---@param process aigu.Process
---@param body string
local function receive(process, body)
  if M.process ~= process then
    return
  end
  local ok, message = pcall(vim.json.decode, body)
  if not ok or type(message) ~= "table" then
    lose(process)
  elseif message.method == "window/showMessage" then
    M.tell(message.params.message, message.params.type == 3 and vim.log.levels.INFO or nil)
  elseif not message.method and process.callbacks[message.id] then
    local callback = process.callbacks[message.id]
    process.callbacks[message.id] = nil
    callback(message.result, message.error and message.error.message)
  end
end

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

---Return a function that takes the server's output in any pieces, and delivers whole messages.
---@param process aigu.Process
---@return fun(data: string)
local function unframer(process)
  local unread = ""
  return function(data)
    unread = unread .. data
    while true do
      local length, first = unread:match("Content%-Length: (%d+).-\r\n\r\n()")
      if not length or #unread < first + length - 1 then
        return
      end
      local body = unread:sub(first, first + length - 1)
      unread = unread:sub(first + length)
      vim.schedule(function()
        receive(process, body)
      end)
    end
  end
end

---@return table
local function settings()
  return next(config.settings) and config.settings or vim.empty_dict()
end

---Send a request. If the server is lost first, `callback` is never called.
---@param method string
---@param params table
---@param timeout number
---@param callback fun(result: any, problem: string?)
function M.request(method, params, timeout, callback)
  local process = M.process
  last_id = last_id + 1
  local id = last_id
  process.callbacks[id] = callback
  send(process, { id = id, method = method, params = params })
  vim.defer_fn(function()
    -- Neovim itself may have been held up, with the reply waiting to be read.
    if process.callbacks[id] then
      vim.defer_fn(function()
        if process.callbacks[id] then
          lose(process)
        end
      end, 100)
    end
  end, timeout)
end

---@param problem string What the system said
---@return string
local function why_not_started(problem)
  local name = config.cmd[1]
  if vim.fn.executable(name) == 1 then
    return "Aigu cannot be run: " .. problem
  elseif name:find("/") and uv.fs_stat(name) then
    return "Aigu cannot be run: not an executable file: " .. name
  end
  return "Aigu not found: install it with `pipx install .` in its folder"
end

---Start the server unless it runs or is waiting out a failure.
function M.start()
  if M.process or M.status == "down" then
    return
  end
  local stdout, stderr = uv.new_pipe(), uv.new_pipe()
  local process = { stdin = uv.new_pipe(), started = uv.now(), callbacks = {} }
  local options = { args = vim.list_slice(config.cmd, 2), stdio = { process.stdin, stdout, stderr } }
  local problem
  process.handle, problem = uv.spawn(vim.fn.exepath(config.cmd[1]), options, function()
    process.handle:close()
    vim.schedule(function()
      lose(process)
    end)
  end)
  if not process.handle then
    for _, pipe in ipairs(options.stdio) do
      pipe:close()
    end
    set_status("missing")
    return complain(why_not_started(problem))
  end
  read(stdout, unframer(process))
  local said = ""
  read(stderr, function(data)
    said = (said .. data):sub(-1000)
    process.last_words = said:match("([^\n]+)%s*$")
  end)
  M.process = process
  set_status("starting")
  local params = {
    processId = vim.fn.getpid(),
    capabilities = { general = { positionEncodings = { "utf-8" } }, experimental = { aiguSync = PROTOCOL } },
    initializationOptions = settings(),
  }
  M.request("initialize", params, 4 * config.timeout, function(result)
    local offered = (type(result) == "table" and result.capabilities or {}).experimental or {}
    M.letters = offered.aiguLetters or ""
    if offered.aiguSync ~= PROTOCOL then
      complain("Aigu: plugin and server differ; run `aigu setup neovim` again")
    end
    set_status("ready")
    M.on_available()
  end)
end

---Let the server go. At the end of its input it saves what it learned.
function M.stop()
  if M.process then
    dismiss(M.process, 3000)
  end
  failures = 0
  set_status("stopped")
end

function M.send_settings()
  if M.process then
    send(M.process, { method = "workspace/didChangeConfiguration", params = { settings = settings() } })
  end
end

return M
