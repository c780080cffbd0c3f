local M = {}

---@param kind "start"|"ok"|"info"|"error"
---@param text string
local function report(kind, text)
  local health = vim.health or require("health")
  local write = health[kind] or health["report_" .. kind]
  write(text)
end

function M.check()
  report("start", "aigu")
  local obstacle, command = vim.fn["aigu#server#obstacle"](), vim.fn["aigu#config#get"]("cmd")
  if obstacle ~= "" then
    return report("error", obstacle)
  end
  report("ok", "Found " .. vim.fn.exepath(command[1]))
  -- With nothing to read, a server that can load its model exits at once, and well.
  local output = vim.fn.system(command, "\n")
  if vim.v.shell_error ~= 0 then
    report("error", "The server does not start: " .. vim.trim(output))
  elseif vim.fn["aigu#server#status"]() == "down" then
    report("error", "The server stopped or hung, and will be restarted")
  else
    report("ok", "The server starts and loads its model")
  end
  for _, buffer in ipairs(vim.fn.getbufinfo({ buflisted = 1, bufloaded = 1 })) do
    local name = buffer.name == "" and "[No Name]" or vim.fn.fnamemodify(buffer.name, ":t")
    report("info", name .. ": " .. vim.fn["aigu#switch#state"](buffer.bufnr))
  end
end

return M
