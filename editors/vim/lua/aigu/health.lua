local config = require("aigu.config")
local server = require("aigu.server")

local M = {}

---@param kind "start"|"ok"|"error"
local function report(kind, ...)
  local health = vim.health or require("health")
  local write = health[kind] or health["report_" .. kind]
  write(...)
end

function M.check()
  report("start", "aigu")
  local program = vim.fn.exepath(config.cmd[1])
  if program == "" then
    return report("error", config.cmd[1] .. " is not on the PATH", {
      "Install it with `pipx install .` in Aigu's folder, or give its path as `cmd` to setup().",
    })
  end
  report("ok", "Found " .. program)
  -- With nothing to read, a server that can load its model exits at once, and well.
  local output = vim.fn.system(config.cmd, "\n")
  if vim.v.shell_error ~= 0 then
    report("error", "The server does not start: " .. vim.trim(output))
  elseif server.status == "down" then
    report("error", "The server stopped or hung, and will be restarted")
  else
    report("ok", "The server starts and loads its model")
  end
end

return M
