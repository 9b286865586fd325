-- :BrewinTest
local brewin = require("brewin")
local M = {}

---@class brewin.TestResult
---@field file string
---@field status "passed"|"failed"|"no-expectation"|"blessed"|"error"
---@field message? string
---@field line? integer

---@type vim.SystemObj? only the newest run may fill the list
local running

---@param report { passed: integer, failed: integer, tests: brewin.TestResult[] }
---@param folder string where relative paths start
local function show(report, folder)
  local items = {}
  for _, test in ipairs(report.tests) do
    if test.status ~= "passed" and test.status ~= "blessed" then
      local is_absolute = vim.fn.isabsolutepath(test.file) == 1
      table.insert(items, {
        filename = is_absolute and test.file or vim.fs.joinpath(folder, test.file),
        lnum = test.line or 1,
        type = test.status == "no-expectation" and "W" or "E",
        text = test.message or test.status,
      })
    end
  end
  local summary = ("%d passed, %d failed"):format(report.passed, report.failed)
  vim.fn.setqflist({}, " ", { title = "brewin test: " .. summary, items = items })
  local window = vim.api.nvim_get_current_win()
  vim.cmd("botright cwindow")
  vim.fn.win_gotoid(window)
  -- `--bless` may have changed open files.
  vim.cmd.checktime()
  vim.notify(summary, #items > 0 and vim.log.levels.WARN or vim.log.levels.INFO)
end

---@param arguments string[] for `brewin test`; none stands for the current file
function M.run(arguments)
  local program, problem = brewin.program("brewin")
  if not program then
    return brewin.complain(problem)
  end
  local words = { program, "test", "--format=json" }
  for _, name in ipairs({ "dialect", "edition" }) do
    local value = brewin.setting(name)
    if value then
      table.insert(words, ("--default-%s=%s"):format(name, value))
    end
  end
  for _, argument in ipairs(arguments) do
    -- No shell sees the words, so `%`, `~` and wildcards are expanded here.
    local matches = vim.uv.fs_stat(argument) and {} or vim.fn.glob(argument, true, true)
    vim.list_extend(words, #matches > 0 and matches or { argument })
  end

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
    local is_read, report = pcall(vim.json.decode, result.stdout, { luanil = { object = true } })
    if is_read then
      show(report, folder)
    else
      brewin.complain(vim.trim(result.stderr .. result.stdout))
    end
  end))
  running = own
end

return M
