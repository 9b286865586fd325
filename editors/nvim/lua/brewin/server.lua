-- Turns on what Neovim's client leaves off, and sends the server's commands.
local brewin = require("brewin")
local M = {}

---@param buffer integer
local function show_code_lenses(buffer)
  -- From 0.12 on, Neovim refreshes them itself.
  if vim.lsp.codelens.enable then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  local function refresh()
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
  vim.api.nvim_create_autocmd({ "BufEnter", "InsertLeave", "TextChanged" }, {
    group = vim.api.nvim_create_augroup("brewin.lenses." .. buffer, {}),
    buffer = buffer,
    callback = refresh,
  })
  refresh()
end

---@param buffer integer
function M.on_attach(buffer)
  if brewin.options().inlay_hints ~= false then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  show_code_lenses(buffer)
  if vim.fn.maparg("grx", "n") == "" then
    vim.keymap.set("n", "grx", vim.lsp.codelens.run, { buffer = buffer, desc = "Run a code lens" })
  end
end

--- Sends a command about the current buffer.
---@param name string
---@param argument? string
function M.execute(name, argument)
  local client = vim.lsp.get_clients({ bufnr = 0, name = "brewin" })[1]
  if not client then
    return brewin.complain("no server is attached to this buffer; see :checkhealth brewin")
  end
  local command = { title = name, command = name, arguments = { vim.uri_from_bufnr(0), argument } }
  client:exec_cmd(command, { bufnr = vim.api.nvim_get_current_buf() }, function(failure)
    if failure then
      brewin.complain(failure.message)
    end
  end)
end

return M
