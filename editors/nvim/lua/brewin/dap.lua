-- Registers the debug adapter with nvim-dap, if that is installed.
local brewin = require("brewin")
local M = {}

--- Does not load it, since a plugin manager may be putting that off.
---@return boolean
function M.is_present()
  return package.loaded.dap ~= nil or #vim.api.nvim_get_runtime_file("lua/dap.lua", false) > 0
end

--- nvim-dap calls the functions in a configuration when it starts a session.
---@param buffer integer 0 for the one that is current then
---@return table
local function configuration(buffer)
  return {
    type = "brewin",
    request = "launch",
    name = "Debug this file",
    program = function()
      local path = vim.api.nvim_buf_get_name(buffer)
      return path == "" and "[No Name]" or path
    end,
    source = function()
      return table.concat(brewin.lines(buffer), "\n") .. "\n"
    end,
    language = function()
      return vim.bo[buffer].filetype
    end,
    defaultDialect = brewin.setting("dialect"),
    maxHeap = brewin.setting("run", "maxHeap"),
    maxCallDepth = brewin.setting("run", "maxCallDepth"),
  }
end

--- Leaves alone what the user has registered.
---@return table? dap
function M.register()
  local is_loaded, dap = pcall(require, "dap")
  local program = is_loaded and brewin.program("brewin")
  if not program then
    return nil
  end
  dap.adapters.brewin = dap.adapters.brewin
    or { type = "executable", command = program, args = { "dap" } }
  for _, filetype in ipairs(brewin.filetypes) do
    dap.configurations[filetype] = dap.configurations[filetype] or { configuration(0) }
  end
  return dap
end

---@param buffer integer
function M.debug(buffer)
  local dap = M.register()
  if not dap then
    return brewin.complain("debugging needs nvim-dap and `brewin`; see :checkhealth brewin")
  end
  dap.run(configuration(buffer))
end

return M
