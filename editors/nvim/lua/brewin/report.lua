-- What :BrewinTest and :BrewinHunt share: starting `brewin`, and showing its report.
local brewin = require("brewin")
local M = {}

---@param subcommand "test"|"hunt"
---@param arguments string[]
---@return string[]? words
function M.command_line(subcommand, arguments)
  local program, problem = brewin.program("brewin")
  if not program then
    return brewin.complain(problem)
  end
  local words = { program, subcommand, "--format=json" }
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
  return words
end

--- Saves the buffer if it may be part of an interpreter.
function M.save_python()
  if vim.bo.filetype == "python" and vim.api.nvim_buf_get_name(0) ~= "" then
    vim.cmd("silent update")
  end
end

---@param result vim.SystemCompleted
---@return table? report
function M.read(result)
  local is_read, report = pcall(vim.json.decode, result.stdout, { luanil = { object = true } })
  if is_read then
    return report
  end
  local said = vim.trim(result.stderr .. result.stdout)
  brewin.complain(said ~= "" and said or "it was stopped before it could report")
end

---@param folder string where relative paths start
---@param file string
---@return string
function M.path(folder, file)
  return vim.fn.isabsolutepath(file) == 1 and file or vim.fs.joinpath(folder, file)
end

--- Fills the quickfix list, and leaves the cursor where it is.
---@param subcommand "test"|"hunt"
---@param summary string
---@param items vim.quickfix.entry[]
function M.show(subcommand, summary, items)
  local title = ("brewin %s: %s"):format(subcommand, summary)
  vim.fn.setqflist({}, " ", { title = title, items = items })
  local window = vim.api.nvim_get_current_win()
  vim.cmd("botright cwindow")
  vim.fn.win_gotoid(window)
  vim.notify(summary, #items > 0 and vim.log.levels.WARN or vim.log.levels.INFO)
end

return M
