-- The current values beside the code while the run is paused.
local brewin = require("brewin")
local launch = require("brewin.dap.launch")
local M = {}

local namespace = vim.api.nvim_create_namespace("brewin.values")

vim.api.nvim_set_hl(0, "BrewinValue", { link = "DiagnosticVirtualTextInfo", default = true })

---@param session table
function M.clear(session)
  local buffer = launch.buffer_of(session)
  if buffer then
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  end
end

--- Shows those of the selected frame.
---@param session table
function M.show(session)
  if brewin.options().inline_values == false or not session.current_frame then
    return
  end
  session.on_close["brewin.values"] = vim.schedule_wrap(M.clear)
  session:request("brewin/inlineValues", { frameId = session.current_frame.id }, function(_, answer)
    M.clear(session)
    if not answer or session.closed or not launch.is_current(session) then
      return
    end
    for _, value in ipairs(answer.values) do
      vim.api.nvim_buf_set_extmark(launch.buffer_of(session), namespace, value.line - 1, 0, {
        virt_text = { { " " .. value.text, "BrewinValue" } },
      })
    end
  end)
end

return M
