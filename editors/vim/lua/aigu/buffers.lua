-- The buffers where Aigu is on, and the events that call for a request.
local Sync = require("aigu.sync")
local config = require("aigu.config")
local edits = require("aigu.edits")
local keys = require("aigu.keys")
local positions = require("aigu.positions")
local server = require("aigu.server")

local api = vim.api
local M = {}

---@type table<integer, aigu.Sync>
local attached = {}
---Buffers whose last word may still be bare.
---@type table<integer, boolean>
local unsettled = {}
---Buffers changed in Normal mode, whose words beside the change may want other accents.
---@type table<integer, boolean>
local edited = {}
local previous_character, pump_scheduled = "", false
local pause_timer = (vim.uv or vim.loop).new_timer()

local function pump_all()
  pump_scheduled = false
  local current = api.nvim_get_current_buf()
  for buf, sync in pairs(attached) do
    if (unsettled[buf] and not (buf == current and keys.inserting())) or (edited[buf] and buf ~= current) then
      unsettled[buf], edited[buf], sync.round = nil, nil, "settle"
    end
    -- A correction made elsewhere must reach the server first.
    if buf ~= current then
      sync:pump()
    end
  end
  if attached[current] then
    attached[current]:pump()
  end
end
server.on_available = pump_all

local function pump_soon()
  if not pump_scheduled then
    pump_scheduled = true
    vim.schedule(pump_all)
  end
end

local function on_pause()
  local buf = api.nvim_get_current_buf()
  if attached[buf] and (unsettled[buf] or edited[buf]) then
    attached[buf].round = attached[buf].round or "pause"
    pump_all()
  end
end

local function wait_for_pause()
  if config.pause > 0 then
    pause_timer:start(config.pause, 0, vim.schedule_wrap(on_pause))
  end
end

---@param character string
local function on_character(character)
  local buf = api.nvim_get_current_buf()
  if attached[buf] then
    keys.key_inserts()
    if attached[buf].round == "pause" then
      attached[buf].round = "round"
    end
    unsettled[buf] = true
    -- Just after a stop, a letter turns the word before into an address.
    if character:match("%W") or previous_character:match("[.:]") or vim.fn.reg_executing() ~= "" then
      attached[buf].round = attached[buf].round or "round"
      pump_soon()
    end
    previous_character = character
  end
end

---Have the last word accented, waiting a moment at most.
---@param sync aigu.Sync
local function settle_before_saving(sync)
  if unsettled[sync.buf] or edited[sync.buf] or sync.round then
    unsettled[sync.buf], edited[sync.buf], sync.round = nil, nil, "settle"
  end
  sync:pump()
  vim.wait(server.status == "starting" and 3000 or 500, function()
    return not (server.process and (sync.round or sync.asked or sync.commands[1]))
  end, 5)
end

local function watch_editor()
  local group = api.nvim_create_augroup("aigu", {})
  ---@param events string|string[]
  ---@param callback fun(sync: aigu.Sync)
  local function on(events, callback)
    api.nvim_create_autocmd(events, {
      group = group,
      callback = function(event)
        if attached[event.buf] then
          callback(attached[event.buf])
        end
      end,
    })
  end
  on("InsertCharPre", function()
    on_character(vim.v.char)
  end)
  on({ "InsertLeave", "ModeChanged", "CompleteDone", "BufLeave" }, pump_soon)
  on({ "TextChanged", "TextChangedI" }, function(sync)
    edits.clear_doubt_at_cursor(sync.buf)
  end)
  on("TextChanged", function(sync)
    edited[sync.buf] = sync.opened_on ~= nil
  end)
  -- A pause leaves a word alone while the cursor is in the middle of mending it.
  on({ "CursorMoved", "CursorMovedI" }, wait_for_pause)
  on("BufWritePre", settle_before_saving)
  api.nvim_create_autocmd("ColorScheme", { group = group, callback = edits.define_highlights })
  edits.define_highlights()
  -- CTRL-C leaves Insert mode with no InsertLeave, and in 0.7 with no event at all.
  keys.watch(group, function()
    on_character("\n")
  end, pump_soon)
end

---@param buf integer
---@return boolean
function M.is_attached(buf)
  return attached[buf] ~= nil
end

---@param buf integer
function M.attach(buf)
  if attached[buf] then
    return
  elseif not next(attached) then
    watch_editor()
  end
  local sync = Sync.new(buf)
  attached[buf] = sync
  api.nvim_buf_attach(buf, false, {
    on_lines = function(_, _, _, first, last, new_last)
      if sync.closed then
        return true
      elseif positions.rehearsing then
        return
      end
      if not (sync.log and sync.log:record(first, last, new_last, keys.is_typed_change())) then
        sync:restart()
      end
      wait_for_pause()
      if not keys.typing then
        -- Erasing in Insert mode leaves words to settle, as typing does.
        unsettled[buf] = unsettled[buf] or (buf == api.nvim_get_current_buf() and keys.inserting())
        pump_soon()
      end
    end,
    on_reload = function()
      sync:restart()
      pump_soon()
    end,
    on_detach = function()
      if attached[buf] == sync then
        attached[buf], unsettled[buf] = nil, nil
        sync:close()
        vim.schedule(function()
          -- :edit unloads a buffer only to read it again.
          if api.nvim_buf_is_loaded(buf) and not vim.b[buf].aigu_disable then
            M.attach(buf)
          end
          M.rest_if_unused()
        end)
      end
    end,
  })
  server.start()
end

---Stop the server and the watching, if no buffer needs them.
function M.rest_if_unused()
  if not next(attached) then
    api.nvim_create_augroup("aigu", {})
    keys.unwatch()
    server.stop()
  end
end

---@param buf integer
function M.detach(buf)
  if attached[buf] then
    attached[buf]:close()
    attached[buf], unsettled[buf] = nil, nil
    edits.clear(buf)
    M.rest_if_unused()
  end
end

---Ask the server to do something for the user at the cursor.
---@param params {action: string, count: integer?, counted: boolean?, range: table?}
function M.command(params)
  local sync = attached[api.nvim_get_current_buf()]
  if not sync then
    return server.tell("Aigu is off here; :Aigu enable turns it on")
  end
  server.start()
  if server.status == "missing" then
    return server.tell("Aigu not found; see :checkhealth aigu")
  end
  sync:command(params)
  pump_all()
end

return M
