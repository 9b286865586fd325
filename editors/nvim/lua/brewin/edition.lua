-- The edition and the dialect of a buffer: for a status line, and :BrewinDialect.
local brewin = require("brewin")
local server = require("brewin.server")
local M = {}

---@class brewin.FileInfo
---@field edition? string
---@field dialect? string
---@field assumption? string
---@field editions? { edition: string, dialects: string[] }[]

---@param info brewin.FileInfo
---@return string
local function status_of(info)
  if not info.edition then
    return ""
  end
  return ("Fall %s %s%s"):format(info.edition, info.dialect, info.assumption and " (assumed)" or "")
end

---@param buffer integer
---@param on_answer? fun(info: brewin.FileInfo)
local function refresh(buffer, on_answer)
  local client = server.client(buffer)
  if not client then
    return
  end
  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) } }
  client:request("brewin/fileInfo", params, function(_, answer)
    if type(answer) ~= "table" or not vim.api.nvim_buf_is_valid(buffer) then
      return
    end
    local info = {}
    for key, value in pairs(answer) do
      info[key] = value ~= vim.NIL and value or nil
    end
    vim.b[buffer].brewin_editions = info.editions
    if vim.b[buffer].brewin_status ~= status_of(info) then
      vim.b[buffer].brewin_status = status_of(info)
      vim.cmd.redrawstatus({ bang = true })
    end
    if on_answer then
      on_answer(info)
    end
  end, buffer)
end

--- Keeps `b:brewin_status` up to date.
---@param buffer integer
function M.follow(buffer)
  vim.api.nvim_create_autocmd({ "BufEnter", "InsertLeave", "TextChanged" }, {
    group = vim.api.nvim_create_augroup("brewin.edition." .. buffer, {}),
    buffer = buffer,
    callback = function()
      refresh(buffer)
    end,
  })
  refresh(buffer)
end

---@param start string
---@return string[]
function M.complete(start)
  local words = { "v1", "v2", "v3", "v4" }
  for _, known in ipairs(vim.b.brewin_editions or {}) do
    table.insert(words, known.edition)
  end
  return vim.tbl_filter(function(word)
    return vim.startswith(word, start)
  end, words)
end

--- Names `words`, such as "2026 v2", in the buffer's comment. Without any, it asks.
---@param buffer integer
---@param words string
function M.choose(buffer, words)
  if words ~= "" or not server.client(buffer) then
    return server.execute(buffer, "brewin.setDialect", words)
  end
  refresh(buffer, function(info)
    if not info.editions then
      return brewin.complain("only Brewin has editions and dialects")
    end
    local choices = {}
    for _, known in ipairs(info.editions) do
      for _, dialect in ipairs(known.dialects) do
        table.insert(choices, known.edition .. " " .. dialect)
      end
    end
    vim.ui.select(choices, { prompt = status_of(info) .. ". Change to:" }, function(choice)
      if choice then
        server.execute(buffer, "brewin.setDialect", choice)
      end
    end)
  end)
end

return M
