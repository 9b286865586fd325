-- Debugging a buffer with no file behind it. nvim-dap would show a copy of the text that it asks
-- the adapter for, and the breakpoints are not in that copy.
local launch = require("brewin.dap.launch")
local M = {}

---@param session table
---@return integer?
local function unnamed_buffer(session)
  local buffer = launch.buffer_of(session)
  return buffer and vim.api.nvim_buf_get_name(buffer) == "" and buffer or nil
end

--- All unnamed buffers look alike to the adapter, so the program's breakpoints must come last.
---@param session table
function M.send_breakpoints(session)
  local buffer = unnamed_buffer(session)
  if buffer then
    session:set_breakpoints({ [buffer] = require("dap.breakpoints").get(buffer)[buffer] or {} })
  end
end

--- nvim-dap finds a buffer with a name by its path, unless the frame offers a copy.
---@param session table
---@param trace? table
function M.point_at_buffer(session, _, trace)
  if trace and launch.buffer_of(session) and not unnamed_buffer(session) then
    for _, frame in ipairs(trace.stackFrames) do
      frame.source.sourceReference = nil
    end
  end
end

--- No path leads to an unnamed buffer, so it takes the place of the copy once that is shown.
---@param session table
function M.leave_copy(session)
  local buffer, frame = unnamed_buffer(session), session.current_frame
  if not (buffer and frame and launch.is_current(session)) then
    return
  end
  local prefix = ("dap-src://%d/"):format(session.id)
  for _, copy in ipairs(vim.api.nvim_list_bufs()) do
    if vim.startswith(vim.api.nvim_buf_get_name(copy), prefix) then
      for _, window in ipairs(vim.fn.win_findbuf(copy)) do
        vim.api.nvim_win_set_buf(window, buffer)
        vim.api.nvim_win_set_cursor(window, { frame.line, frame.column - 1 })
      end
      vim.api.nvim_buf_delete(copy, { force = true })
      local sign = { lnum = frame.line, priority = 22 }
      vim.fn.sign_place(0, session.sign_group, "DapStopped", buffer, sign)
    end
  end
end

return M
