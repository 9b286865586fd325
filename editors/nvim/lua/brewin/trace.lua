-- :BrewinTrace
local brewin = require("brewin")
local M = {}

--- Beside the file if it can be, since a sandboxed browser may not read the temporary folder.
---@param buffer integer
---@return string
local function page_of(buffer)
  local path = vim.api.nvim_buf_get_name(buffer)
  -- The course's graders take every file in these folders for a test.
  path = path:gsub("([/\\]v%d)[/\\]tests([/\\][^/\\]*)$", "%1%2")
  path = path:gsub("([/\\]v%d)[/\\]fails([/\\][^/\\]*)$", "%1%2")
  local has_folder = path ~= "" and vim.fn.filewritable(vim.fs.dirname(path)) == 2
  return (has_folder and vim.fn.fnamemodify(path, ":r") or vim.fn.tempname()) .. ".trace.html"
end

---@param program string
---@param buffer integer
---@param page string
---@param input string? a file with the run's input
---@return string[]
local function command_line(program, buffer, page, input)
  local path = vim.api.nvim_buf_get_name(buffer)
  local words = { program, "trace", "-", "--lang=" .. vim.bo[buffer].filetype }
  for flag, value in pairs({
    ["--display-name="] = path == "" and "[No Name]" or vim.fn.fnamemodify(path, ":."),
    ["--output="] = page,
    ["--input="] = input,
    ["--default-dialect="] = brewin.setting("dialect"),
    ["--default-edition="] = brewin.setting("edition"),
    ["--max-call-depth="] = brewin.setting("run", "maxCallDepth"),
  }) do
    table.insert(words, flag .. value)
  end
  return words
end

--- A run that fails has a page too. Only a program that cannot start has none.
---@param page string
---@param result vim.SystemCompleted
local function show(page, result)
  if result.stdout == "" then
    return brewin.complain(vim.trim(result.stderr))
  end
  local _, problem = vim.ui.open(page)
  if problem then
    return brewin.complain(("cannot open %s: %s"):format(page, problem))
  end
  vim.notify("brewin: " .. vim.trim(result.stdout))
end

--- Draws the run of the buffer as it stands, saved or not, and opens that in the browser.
---@param buffer integer
---@param lines string[] the run's input; without any, its *IN* block
function M.open(buffer, lines)
  if not vim.list_contains(brewin.filetypes, vim.bo[buffer].filetype) then
    return brewin.complain("the file type must be one of " .. table.concat(brewin.filetypes, ", "))
  end
  local program, problem = brewin.program("brewin")
  if not program then
    return brewin.complain(problem)
  end
  local page = page_of(buffer)
  local input = #lines > 0 and vim.fn.tempname() or nil
  if input then
    vim.fn.writefile(lines, input)
  end
  local options = { stdin = brewin.lines(buffer), text = true }
  vim.system(command_line(program, buffer, page, input), options, vim.schedule_wrap(function(result)
    if input then
      vim.fn.delete(input)
    end
    show(page, result)
  end))
end

return M
