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
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ bufnr = buffer, name = "brewin" })[1]
end

--- The server learns a document's name and language only when it is opened.
---@param buffer integer
function M.reopen(buffer)
  local client = M.client(buffer)
  if client then
    vim.lsp.buf_detach_client(buffer, client.id)
    vim.lsp.buf_attach_client(buffer, client.id)
  end
end

--- Completing `val|ue` inserts `value`, and Neovim leaves the `ue` that the item replaces.
local function drop_rest_of_word()
  local chosen = vim.v.completed_item.user_data
  local data = type(chosen) == "table" and vim.tbl_get(chosen, "nvim", "lsp") or {}
  local client = M.client(0)
  if client and data.client_id == client.id then
    local row, column = unpack(vim.api.nvim_win_get_cursor(0))
    local range = vim.tbl_get(data.completion_item, "textEdit", "range")
    local rest = vim.fn.matchstr(vim.api.nvim_get_current_line():sub(column + 1), [[^\k*]])
    if range and range["end"].character > range.start.character then
      vim.api.nvim_buf_set_text(0, row - 1, column, row - 1, column + #rest, {})
    end
  end
end

---@param buffer integer
function M.on_attach(buffer)
  local group = vim.api.nvim_create_augroup("brewin.attached." .. buffer, {})
  local opened_as = vim.bo[buffer].filetype
  vim.api.nvim_create_autocmd("FileType", {
    group = group,
    buffer = buffer,
    callback = function(event)
      if event.match ~= opened_as and vim.list_contains(brewin.filetypes, event.match) then
        M.reopen(buffer)
      end
    end,
  })
  vim.api.nvim_create_autocmd(
    "CompleteDonePre",
    { group = group, buffer = buffer, callback = drop_rest_of_word }
  )
  if brewin.options().inlay_hints ~= false then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  show_code_lenses(buffer)
  if vim.fn.maparg("grx", "n") == "" then
    vim.keymap.set("n", "grx", vim.lsp.codelens.run, { buffer = buffer, desc = "Run a code lens" })
  end
end

--- Sends a command about the buffer. By default a failure is shown.
---@param buffer integer
---@param name string
---@param argument? any
---@param on_failure? fun(failure: lsp.ResponseError)
function M.execute(buffer, name, argument, on_failure)
  local client = M.client(buffer)
  if not client then
    return brewin.complain("no server is attached to this buffer; see :checkhealth brewin")
  end
  local arguments = { vim.uri_from_bufnr(buffer), argument }
  local command = { title = name, command = name, arguments = arguments }
  client:exec_cmd(command, { bufnr = buffer }, function(failure)
    if failure and on_failure then
      on_failure(failure)
    elseif failure then
      brewin.complain(failure.message)
    end
  end)
end

return M
