-- Hides a buffer's live results while it is being debugged: they are those of a finished run.
local M = {}

---@type table<table, integer> each session's buffer
local debugged = {}

local function tell_servers()
  local documents = vim.iter(vim.tbl_values(debugged))
    :filter(vim.api.nvim_buf_is_valid)
    :map(function(buffer)
      return { uri = vim.uri_from_bufnr(buffer) }
    end)
    :totable()
  for _, client in ipairs(vim.lsp.get_clients({ name = "brewin" })) do
    client:notify("brewin/debugging", { textDocuments = documents })
  end
end

---@param dap table nvim-dap
function M.follow(dap)
  dap.listeners.after.event_initialized["brewin.live"] = function(session)
    if session.config.type == "brewin" then
      debugged[session] = session.config.buffer
      session.on_close["brewin.live"] = vim.schedule_wrap(function()
        debugged[session] = nil
        tell_servers()
      end)
      tell_servers()
    end
  end
end

return M
