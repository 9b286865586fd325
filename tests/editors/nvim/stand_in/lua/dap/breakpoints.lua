-- Breakpoints are signs.
local M = {}

local GROUP = "dap_breakpoints"

local function signs(buffer, line)
  return vim.fn.sign_getplaced(buffer, { group = GROUP, lnum = line })[1].signs
end

function M.toggle(buffer, line)
  local sign = signs(buffer, line)[1]
  if sign then
    vim.fn.sign_unplace(GROUP, { buffer = buffer, id = sign.id })
  else
    vim.fn.sign_place(0, GROUP, "DapBreakpoint", buffer, { lnum = line })
  end
end

function M.reject(buffer, line)
  for _, sign in ipairs(signs(buffer, line)) do
    vim.fn.sign_place(sign.id, GROUP, "DapBreakpointRejected", buffer)
  end
end

--- By buffer, for one or for all that have any.
function M.get(only)
  local found = {}
  for _, buffer in ipairs(only and { only } or vim.api.nvim_list_bufs()) do
    for _, sign in ipairs(signs(buffer)) do
      found[buffer] = vim.list_extend(found[buffer] or {}, { { line = sign.lnum } })
    end
  end
  return found
end

return M
