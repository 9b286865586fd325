-- :BrewinBless, asking for the input that the run lacks.
local brewin = require("brewin")
local M = {}

---@class brewin.NeedsInput
---@field line integer
---@field input string[] the lines that the run has taken so far
---@field printed? string the last line of output, which is often a prompt
---@field problem? string what was wrong with the line that was typed last

---@param needed brewin.NeedsInput
---@return string
local function prompt(needed)
  local lead = ""
  if type(needed.problem) == "string" then
    lead = ("Try again: %s. "):format(needed.problem)
  elseif type(needed.printed) == "string" then
    lead = ('It printed "%s". '):format(vim.fn.strcharpart(needed.printed, 0, 40))
  end
  return ("%sInput for line %d (Esc cancels): "):format(lead, needed.line)
end

---@param buffer integer
---@param input? string[] instead of the buffer's IN block
function M.run(buffer, input)
  local options = input and { input = input }
  require("brewin.server").execute(buffer, "brewin.bless", options, function(failure)
    local needed = type(failure.data) == "table" and failure.data.needsInput
    if not needed then
      return brewin.complain(failure.message)
    end
    vim.ui.input({ prompt = prompt(needed) }, function(answer)
      if answer then
        M.run(buffer, vim.list_extend(needed.input, { answer }))
      else
        brewin.complain(failure.message)
      end
    end)
  end)
end

return M
