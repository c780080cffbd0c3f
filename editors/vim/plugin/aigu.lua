vim.api.nvim_create_user_command("Aigu", function(call)
  require("aigu.commands").run(call)
end, {
  nargs = "*",
  range = true,
  desc = "French accents as you type",
  complete = function(lead, line)
    return require("aigu.commands").complete(lead, line)
  end,
})

for name, command in pairs({
  cycle = "cycle",
  ["cycle-2"] = "cycle 2",
  ["cycle-3"] = "cycle 3",
  toggle = "toggle",
  accent = "accent",
  strip = "strip",
  always = "always",
  never = "never",
}) do
  vim.keymap.set({ "n", "i" }, "<Plug>(aigu-" .. name .. ")", "<Cmd>Aigu " .. command .. "<CR>")
end
vim.keymap.set("x", "<Plug>(aigu-accent)", ":Aigu accent selection<CR>", { silent = true })
vim.keymap.set("x", "<Plug>(aigu-strip)", ":Aigu strip selection<CR>", { silent = true })
