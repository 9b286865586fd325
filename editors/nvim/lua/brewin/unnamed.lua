-- Neovim's client gives every buffer without a name the URI `file://`, and cannot find its way
-- back from that. It has no option for this, so once such a buffer has one of our file types, the
-- conversions are wrapped. They change for those buffers alone.
local M = {}

local PREFIX = "untitled:brewin-"

---@type table<integer, true>
local adopted = {}
local is_wrapped = false

---@param uri string
---@return integer?
local function buffer_of(uri)
  return vim.startswith(uri, PREFIX) and tonumber(uri:sub(#PREFIX + 1)) or nil
end

local function wrap_conversions()
  local from_buffer, to_buffer = vim.uri_from_bufnr, vim.uri_to_bufnr
  local to_items = vim.lsp.util.locations_to_items
  function vim.uri_from_bufnr(buffer)
    buffer = buffer == 0 and vim.api.nvim_get_current_buf() or buffer
    return adopted[buffer] and PREFIX .. buffer or from_buffer(buffer)
  end
  function vim.uri_to_bufnr(uri)
    return buffer_of(uri) or to_buffer(uri)
  end
  function vim.lsp.util.locations_to_items(...)
    local items = to_items(...)
    for _, item in ipairs(items) do
      item.bufnr = item.bufnr or buffer_of(item.filename or "")
    end
    return items
  end
end

--- The buffer has got a name, or is going away.
---@param event { buf: integer, event: string }
local function release(event)
  local server, buffer = require("brewin.server"), event.buf
  local is_unloading = event.event == "BufUnload"
  if not adopted[buffer] or (vim.api.nvim_buf_get_name(buffer) == "" and not is_unloading) then
    return
  end
  local client = server.client(buffer)
  if client then
    client:notify("textDocument/didClose", { textDocument = { uri = PREFIX .. buffer } })
  end
  adopted[buffer] = nil
  pcall(vim.keymap.del, "n", "<C-]>", { buffer = buffer })
  if not is_unloading then
    server.reopen(buffer)
  end
end

--- Gives the buffer a URI of its own, if it has no name.
---@param buffer integer
function M.adopt(buffer)
  if vim.api.nvim_buf_get_name(buffer) ~= "" or adopted[buffer] then
    return
  end
  if not is_wrapped then
    is_wrapped = true
    wrap_conversions()
  end
  adopted[buffer] = true
  -- A tag can only name a file.
  vim.keymap.set("n", "<C-]>", vim.lsp.buf.definition, { buffer = buffer, desc = "Definition" })
  vim.api.nvim_create_autocmd({ "BufFilePost", "BufWritePost", "BufUnload" }, {
    group = vim.api.nvim_create_augroup("brewin.unnamed." .. buffer, {}),
    buffer = buffer,
    callback = release,
  })
end

--- Neovim's own handler finds the buffer by its file's name.
---@type lsp.Handler
function M.show_diagnostics(failure, params, context)
  local buffer = buffer_of(params.uri)
  if not buffer then
    return vim.lsp.handlers[context.method](failure, params, context)
  end
  local client = vim.lsp.get_client_by_id(context.client_id)
  if not client or not adopted[buffer] then
    return
  end
  local function column(position)
    local line = vim.api.nvim_buf_get_lines(buffer, position.line, position.line + 1, false)[1]
    return vim.str_byteindex(line or "", client.offset_encoding, position.character, false)
  end
  local function convert(found)
    return {
      lnum = found.range.start.line,
      col = column(found.range.start),
      end_lnum = found.range["end"].line,
      end_col = column(found.range["end"]),
      severity = found.severity,
      message = found.message,
      source = found.source,
      code = found.code,
      user_data = { lsp = found },
    }
  end
  local namespace = vim.lsp.diagnostic.get_namespace(client.id, false)
  vim.diagnostic.set(namespace, buffer, vim.tbl_map(convert, params.diagnostics))
end

return M
