-- :BrewinTest
local brewin = require("brewin")
local reports = require("brewin.report")
local M = {}

---@class brewin.TestResult
---@field file string
---@field status "passed"|"failed"|"no-expectation"|"blessed"|"error"
---@field message? string
---@field line? integer

---@class brewin.TestReport
---@field passed integer
---@field failed integer
---@field interpreter? string
---@field tests brewin.TestResult[]

---@type vim.SystemObj? only the newest run may fill the list
local running

---@param report brewin.TestReport
---@param folder string where relative paths start
local function show(report, folder)
  local items = {}
  for _, test in ipairs(report.tests) do
    if test.status ~= "passed" and test.status ~= "blessed" then
      table.insert(items, {
        filename = reports.path(folder, test.file),
        lnum = test.line or 1,
        type = test.status == "no-expectation" and "W" or "E",
        text = test.message or test.status,
      })
    end
  end
  local summary = ("%d passed, %d failed"):format(report.passed, report.failed)
  -- `--bless` may have changed open files.
  vim.cmd.checktime()
  local owner = report.interpreter and " on " .. report.interpreter or ""
  reports.show("test", summary .. owner, items)
end

---@param arguments string[] for `brewin test`; none stands for the current file
function M.run(arguments)
  local words = reports.command_line("test", arguments)
  if not words then
    return
  end
  reports.save_python()
  local path = vim.api.nvim_buf_get_name(0)
  if vim.bo.filetype == "brewin" and path ~= "" then
    vim.cmd("silent update")
    vim.list_extend(words, #arguments == 0 and { path } or {})
  elseif #arguments == 0 then
    return brewin.complain("name a file or a folder, or use :BrewinTest in a saved Brewin file")
  end

  if running then
    running:kill("sigterm")
  end
  local folder = vim.fn.getcwd()
  local own
  own = vim.system(words, { text = true }, vim.schedule_wrap(function(result)
    if running ~= own then
      return
    end
    running = nil
    local report = reports.read(result)
    if report then
      show(report, folder)
    end
  end))
  running = own
end

return M
