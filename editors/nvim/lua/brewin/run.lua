-- :BrewinRun
local brewin = require("brewin")
local M = {}

---@type integer? the terminal of the last run
local terminal

---@param program string
---@param buffer integer
---@param name string
---@param copy string
---@return string[]
local function command_line(program, buffer, name, copy)
  local words = { program, "run", "--lang=" .. vim.bo[buffer].filetype, "--display-name=" .. name }
  for flag, value in pairs({
    ["--default-dialect="] = brewin.setting("dialect"),
    ["--default-edition="] = brewin.setting("edition"),
    ["--max-heap="] = brewin.setting("run", "maxHeap"),
    ["--max-call-depth="] = brewin.setting("run", "maxCallDepth"),
  }) do
    table.insert(words, flag .. value)
  end
  table.insert(words, copy)
  return words
end

--- Shows a new, empty buffer in the last run's window, or else in a split.
---@param modifiers? string
local function open_window(modifiers)
  local last = terminal and vim.api.nvim_buf_is_valid(terminal) and terminal
  local window = last and vim.fn.bufwinid(last) or -1
  if window == -1 then
    vim.cmd((modifiers and modifiers ~= "") and modifiers .. " new" or "botright 12new")
  else
    vim.api.nvim_set_current_win(window)
    vim.cmd.enew({ bang = true })
  end
  if last and vim.api.nvim_buf_is_valid(last) then
    vim.api.nvim_buf_delete(last, { force = true })
  end
  terminal = vim.api.nvim_get_current_buf()
end

--- Goes to the `FILE:LINE:COLUMN` on the cursor's line.
---@param source integer
local function follow_location(source)
  local line, column = vim.api.nvim_get_current_line():match(".*:(%d+):(%d+)")
  if not line or not vim.api.nvim_buf_is_valid(source) then
    return
  end
  if vim.fn.win_gotoid(vim.fn.bufwinid(source)) == 0 then
    vim.cmd.sbuffer(source)
  end
  vim.fn.setcursorcharpos(tonumber(line), tonumber(column))
end

--- Runs the buffer as it stands, saved or not.
---@param buffer integer
---@param modifiers? string such as "vertical"
function M.run(buffer, modifiers)
  if not vim.list_contains(brewin.filetypes, vim.bo[buffer].filetype) then
    return brewin.complain("the file type must be one of " .. table.concat(brewin.filetypes, ", "))
  end
  local program, problem = brewin.program("brewin")
  if not program then
    return brewin.complain(problem)
  end
  local path, copy = vim.api.nvim_buf_get_name(buffer), vim.fn.tempname()
  local name = path == "" and "[No Name]" or vim.fn.fnamemodify(path, ":.")
  vim.fn.writefile(brewin.lines(buffer), copy, "S")

  open_window(modifiers)
  local own = terminal
  vim.fn.jobstart(command_line(program, buffer, name, copy), {
    term = true,
    on_exit = function()
      vim.fn.delete(copy)
      -- Otherwise the next key would close the output.
      if vim.api.nvim_get_current_buf() == own then
        vim.cmd.stopinsert()
      end
    end,
  })
  vim.keymap.set("n", "<CR>", function()
    follow_location(buffer)
  end, { buffer = own, desc = "Go to the location on this line" })
  vim.keymap.set("n", "q", "<Cmd>bdelete!<CR>", { buffer = own, desc = "Close the output" })
  vim.cmd.startinsert()
end

return M
