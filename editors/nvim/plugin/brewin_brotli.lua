-- Neovim's gzip plugin takes `.br` for Brotli: it would complain on opening a Brewin file, and
-- compress it on saving. It may be loaded before or after this file.
local function forget_brotli()
  if vim.fn.exists("#gzip") == 1 then
    vim.cmd("autocmd! gzip * *.br")
  end
end

forget_brotli()
vim.api.nvim_create_autocmd("SourcePost", {
  group = vim.api.nvim_create_augroup("brewin.brotli", {}),
  pattern = "*/plugin/gzip.*",
  callback = forget_brotli,
})
