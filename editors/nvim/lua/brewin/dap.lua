-- Registers the debug adapter with nvim-dap, if that is installed.
local brewin = require("brewin")
local M = {}

--- Does not load it, since a plugin manager may be putting that off.
---@return boolean
function M.is_present()
  return package.loaded.dap ~= nil or #vim.api.nvim_get_runtime_file("lua/dap.lua", false) > 0
end

--- Calls `action` for our sessions only. A listener that returned a value would be removed.
---@param listeners table
---@param names string[] requests, and events as `event_NAME`
---@param key string
---@param action fun(session: table, ...: any)
local function listen(listeners, names, key, action)
  for _, name in ipairs(names) do
    listeners[name]["brewin." .. key] = function(session, ...)
      if session.config.type == "brewin" then
        action(session, ...)
      end
    end
  end
end

---@param dap table
local function add_listeners(dap)
  local before, after = dap.listeners.before, dap.listeners.after
  local console, unsaved = require("brewin.dap.console"), require("brewin.dap.unsaved")
  local values = require("brewin.dap.values")
  local moves = { "continue", "next", "stepIn", "stepOut", "stepBack", "reverseContinue" }
  listen(before, { "event_output" }, "console", console.set_apart)
  listen(after, { "event_output" }, "console", console.show_once)
  listen(after, { "event_brewin/waitingForInput" }, "console", console.ask)
  listen(before, { "event_stopped" }, "console", console.stop_asking)
  listen(before, { "setExceptionBreakpoints" }, "unsaved", unsaved.send_breakpoints)
  listen(before, { "stackTrace" }, "unsaved", unsaved.point_at_buffer)
  listen(before, { "scopes" }, "unsaved", unsaved.leave_copy)
  listen(after, { "scopes" }, "values", values.show)
  listen(before, moves, "values", values.clear)
end

--- Keeps what the user has registered.
---@return table? dap
function M.register()
  local is_loaded, dap = pcall(require, "dap")
  local program = is_loaded and brewin.program("brewin")
  if not program then
    return nil
  end
  local launch = require("brewin.dap.launch")
  local adapter = dap.adapters.brewin
    or { type = "executable", command = program, args = { "dap" } }
  if type(adapter) == "table" then
    adapter.enrich_config = adapter.enrich_config or launch.complete
  end
  dap.adapters.brewin = adapter
  for _, filetype in ipairs(brewin.filetypes) do
    dap.configurations[filetype] = dap.configurations[filetype] or { launch.configuration() }
  end
  add_listeners(dap)
  return dap
end

---@param buffer integer
function M.debug(buffer)
  local dap = M.register()
  if not dap then
    return brewin.complain("debugging needs nvim-dap and `brewin`; see :checkhealth brewin")
  end
  dap.run(require("brewin.dap.launch").configuration(buffer))
end

return M
