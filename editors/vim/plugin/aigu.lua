-- Offers nvim-cmp the source "aigu". A plugin manager may load nvim-cmp only at InsertEnter.
local is_registered = false
vim.api.nvim_create_autocmd("InsertEnter", {
  group = vim.api.nvim_create_augroup("aigu_cmp", {}),
  callback = vim.schedule_wrap(function()
    if package.loaded.cmp and not is_registered then
      is_registered = true
      require("cmp").register_source("aigu", require("aigu.cmp"))
    end
  end),
})
