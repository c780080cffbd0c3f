---@class aigu.Config
---@field cmd string[] The server's program and its arguments
---@field filetypes string[] Where Aigu turns itself on
---@field flash boolean Whether a word flashes when it changes
---@field underline boolean Whether doubtful words are underlined
---@field pause number Milliseconds without typing after which the last word is accented; 0 for never
---@field timeout number Milliseconds of silence after which the server is restarted
---@field settings table<string, any> Settings for the server

---@type aigu.Config
return {
  cmd = { "aigu", "serve" },
  filetypes = { "text", "markdown", "gitcommit", "mail", "org", "tex", "plaintex", "rst", "typst" },
  flash = true,
  underline = true,
  pause = 1500,
  timeout = 5000,
  settings = {},
}
