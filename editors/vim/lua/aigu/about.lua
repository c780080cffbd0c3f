-- What the server is told of a buffer: its language, its file, and how that is stored.
local server = require("aigu.server")

local api = vim.api
local M = {}

---@type table<string, string>
local lacking_by_encoding = {}

---Return the file type that Neovim would give a file of this name.
---@param name string
---@return string
local function detect(name)
  local scratch, ignored = api.nvim_create_buf(false, true), vim.o.eventignore
  vim.o.eventignore = "FileType,BufWipeout,BufUnload,BufDelete"
  pcall(api.nvim_buf_call, scratch, function()
    vim.cmd("silent! doautocmd <nomodeline> filetypedetect BufNewFile " .. vim.fn.fnameescape(name))
  end)
  local filetype = vim.bo[scratch].filetype
  api.nvim_buf_delete(scratch, { force = true })
  vim.o.eventignore = ignored
  return filetype
end

---Note a buffer's new name. :saveas keeps the file type, even when the extension says otherwise.
---@param buf integer
---@param old_name string
function M.renamed(buf, old_name)
  local name = api.nvim_buf_get_name(buf)
  if vim.fn.fnamemodify(name, ":e") ~= vim.fn.fnamemodify(old_name, ":e") then
    vim.b[buf].aigu_renamed_to = detect(name)
  end
end

---Note that a buffer's file type was set, which outweighs its name.
---@param buf integer
function M.retyped(buf)
  vim.b[buf].aigu_renamed_to = ""
end

---@param buf integer
---@return string
function M.language(buf)
  local by_name = vim.b[buf].aigu_renamed_to or ""
  return by_name ~= "" and by_name or vim.bo[buf].filetype
end

---Return the server's letters that an encoding cannot hold.
---@param encoding string
---@return string
local function lacking_letters(encoding)
  if encoding == "" or encoding:match("^utf") or encoding:match("^ucs") then
    return ""
  end
  local key = encoding .. " " .. server.letters
  lacking_by_encoding[key] = lacking_by_encoding[key]
    or server.letters:gsub(".[\128-\191]*", function(letter)
      local stored = vim.fn.iconv(letter, "utf-8", encoding)
      return vim.fn.iconv(stored, encoding, "utf-8") == letter and "" or letter
    end)
  return lacking_by_encoding[key]
end

---@class aigu.About
---@field language string
---@field path string
---@field lacks string
---@field encrypted boolean The server also knows encrypted files by their names

---@param buf integer
---@return aigu.About
function M.describe(buf)
  local language = M.language(buf)
  return {
    -- The server takes "text" for "unknown", and would go by the file's name.
    language = language == "text" and "prose" or language,
    path = api.nvim_buf_get_name(buf),
    lacks = lacking_letters(vim.bo[buf].fileencoding),
    -- vim-gnupg's flag.
    encrypted = vim.b[buf].GPGEncrypted == 1,
  }
end

return M
