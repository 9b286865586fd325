-- Stands in for nvim-dap, which no package registry holds. It has what the plugin and the tests use
-- of it, with the behaviour that matters to them, quirks included. After a change here, run the
-- same tests on a checkout of the real one, named by BREWIN_NVIM_DAP.
for name, action in pairs({
  DapContinue = "continue",
  DapPause = "pause",
  DapStepOver = "step_over",
  DapTerminate = "terminate",
  DapToggleBreakpoint = "toggle_breakpoint",
}) do
  vim.api.nvim_create_user_command(name, function()
    require("dap")[action]()
  end, {})
end
