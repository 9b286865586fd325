local M = { adapters = {}, configurations = {} }

M.listeners = { before = vim.defaulttable(), after = vim.defaulttable() }

local session, last_configuration

for _, sign in ipairs({ "DapBreakpoint", "DapBreakpointRejected", "DapStopped" }) do
  vim.fn.sign_define(sign, { text = "*" })
end

--- Functions are called, and `${file}` is replaced in every string, whatever it is for.
local function expand(value)
  if type(value) == "function" then
    return expand(value())
  elseif type(value) == "table" then
    return vim.tbl_map(expand, value)
  elseif type(value) == "string" then
    return (value:gsub("${file}", { ["${file}"] = vim.fn.expand("%:p") }))
  end
  return value
end

function M.session()
  return session and not session.closed and session or nil
end

function M.run(configuration)
  if M.session() then
    return M.restart(configuration)
  end
  last_configuration = configuration
  configuration = expand(vim.is_callable(configuration) and configuration() or configuration)
  local adapter = M.adapters[configuration.type]
  local function start(launch)
    session = require("dap.session").start(adapter, launch)
  end
  if adapter.enrich_config then
    adapter.enrich_config(configuration, start)
  else
    start(configuration)
  end
end

function M.run_last()
  M.run(last_configuration)
end

--- With no configuration it uses the last launch, whose functions have long been called.
function M.restart(configuration)
  local again = configuration or session.config
  session.on_close.restart = vim.schedule_wrap(function()
    M.run(again)
  end)
  M.terminate()
end

function M.terminate()
  session:request("terminate", vim.empty_dict())
end

function M.continue()
  if M.session() then
    session:move("continue")
  else
    M.run(M.configurations[vim.b["dap-srcft"] or vim.bo.filetype][1])
  end
end

function M.step_over()
  session:move("next")
end

function M.step_back()
  session:move("stepBack")
end

--- It never asks for the threads of a running program.
function M.pause()
  if session.thread then
    session:request("pause", { threadId = session.thread })
  else
    vim.notify("there is no thread to pause")
  end
end

function M.toggle_breakpoint()
  local breakpoints, buffer = require("dap.breakpoints"), vim.api.nvim_get_current_buf()
  breakpoints.toggle(buffer, vim.fn.line("."))
  if M.session() then
    session:set_breakpoints({ [buffer] = breakpoints.get(buffer)[buffer] or {} })
  end
end

return M
