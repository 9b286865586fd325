-- :BrewinHunt
local brewin = require("brewin")
local reports = require("brewin.report")
local M = {}

---@class brewin.Finding
---@field file string
---@field title string
---@field rule string
---@field expected string
---@field actual string
---@field disputed boolean
---@field dispute? string
---@field frames { file: string, line: integer, ["function"]: string }[] innermost last

---@type vim.SystemObj?
local running

---@param count integer
---@param noun string
---@return string
local function counted(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

---@param result string
---@return string
local function on_one_line(result)
  local line = result:gsub("\n$", ""):gsub("\n", " ⏎ ")
  return line ~= "" and line or result == "" and "(no output)" or "(an empty line)"
end

--- Only the test and the place in the student's code can be jumped to.
---@param finding brewin.Finding
---@param folder string
---@param name string
---@return vim.quickfix.entry[]
local function entries(finding, folder, name)
  local items = {
    {
      filename = reports.path(folder, finding.file),
      lnum = 1,
      type = finding.disputed and "W" or "E",
      text = (finding.disputed and "disputed: " or "") .. finding.title,
    },
    { text = "  rule: " .. finding.rule },
    { text = "  right: " .. on_one_line(finding.expected) },
    { text = ("  %s: %s"):format(name, on_one_line(finding.actual)) },
  }
  if finding.dispute then
    table.insert(items, { text = "  disputed: " .. finding.dispute })
  end
  local frame = finding.frames[#finding.frames]
  if frame then
    local text = "the run ended here, in " .. frame["function"]
    table.insert(items, { filename = frame.file, lnum = frame.line, type = "N", text = text })
  end
  return items
end

---@param report { programs: integer, interrupted: boolean, findings: brewin.Finding[] }
---@param folder string
---@param name string
local function show(report, folder, name)
  local sure, disputed, count = {}, {}, 0
  for _, finding in ipairs(report.findings) do
    vim.list_extend(finding.disputed and disputed or sure, entries(finding, folder, name))
    count = count + (finding.disputed and 0 or 1)
  end
  local summary = ("%s in %s%s; %s %s"):format(
    count > 0 and counted(count, "finding") or "nothing found",
    name,
    count < #report.findings and (", besides %d disputed"):format(#report.findings - count) or "",
    report.interrupted and "stopped after" or "tried",
    counted(report.programs, "program")
  )
  reports.show("hunt", summary, vim.list_extend(sure, disputed))
end

--- The buffer if it is an interpreter, else the latest project's in the working folder.
---@return string?
local function default_interpreter()
  local own = vim.api.nvim_buf_get_name(0)
  if vim.fs.basename(own):match("^interpreter.*%.py$") then
    return vim.fn.fnamemodify(own, ":.")
  end
  local found = vim.fn.glob("interpreterv[0-9].py", true, true)
  return found[#found]
end

--- The hunt then reports what it has found so far.
function M.stop()
  if not running then
    return brewin.complain("no hunt is running")
  end
  running:kill("sigint")
end

---@param arguments string[] for `brewin hunt`
function M.run(arguments)
  if running then
    return brewin.complain("a hunt is running already; :BrewinHunt! stops it")
  end
  local words = reports.command_line("hunt", arguments)
  if not words then
    return
  end
  local name = vim.iter(words):skip(1):find(function(word)
    return word:match("^[^-].*%.py$") ~= nil
  end)
  if not name then
    name = default_interpreter()
    if not name then
      return brewin.complain("name your interpreter, as in :BrewinHunt interpreterv4.py")
    end
    vim.list_extend(words, { "--", name })
  end
  reports.save_python()

  local folder = vim.fn.getcwd()
  vim.notify(("hunting for bugs in %s; :BrewinHunt! stops"):format(name))
  running = vim.system(words, { text = true }, vim.schedule_wrap(function(result)
    running = nil
    local report = reports.read(result)
    if report then
      show(report, folder, name)
    end
  end))
end

vim.api.nvim_create_autocmd("VimLeavePre", {
  callback = function()
    if running then
      running:kill("sigint")
    end
  end,
})

return M
