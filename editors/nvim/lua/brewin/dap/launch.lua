-- What is launched. nvim-dap replaces `${…}` in a configuration's strings, and restarts with the
-- strings that it had, so a configuration names only the buffer. The text is added last, each time.
local brewin = require("brewin")
local M = {}

---@type integer? the buffer of the last launch
local last

---@param buffer? integer
---@return boolean
local function is_program(buffer)
  return buffer ~= nil
    and vim.api.nvim_buf_is_loaded(buffer)
    and vim.list_contains(brewin.filetypes, vim.bo[buffer].filetype)
end

--- From the console or any other window without a program, the last one is meant.
---@return integer
local function current()
  local buffer = vim.api.nvim_get_current_buf()
  return not is_program(buffer) and last and vim.api.nvim_buf_is_valid(last) and last or buffer
end

---@param buffer integer
---@return string
local function name_of(buffer)
  local path = vim.api.nvim_buf_get_name(buffer)
  return path == "" and "[No Name]" or path
end

---@param buffer integer
---@return string
local function text_of(buffer)
  return table.concat(brewin.lines(buffer), "\n") .. "\n"
end

--- The buffer that a user's own configuration means by its `program`.
---@param program any
---@return integer?
local function buffer_named(program)
  if type(program) ~= "string" or program == "" then
    return current()
  end
  local path = vim.fs.abspath(program)
  local buffer = vim.iter(vim.api.nvim_list_bufs()):find(function(candidate)
    return vim.api.nvim_buf_get_name(candidate) == path
  end)
  -- In the console, `${file}` is the console.
  return buffer and vim.bo[buffer].filetype == "dap-repl" and current() or buffer
end

--- nvim-dap calls the functions in a configuration when it starts a session.
---@param buffer? integer the default is the one that is current then
---@return table
function M.configuration(buffer)
  local function chosen()
    return buffer or current()
  end
  return {
    type = "brewin",
    request = "launch",
    name = "Debug this file",
    buffer = chosen,
    program = function()
      return vim.api.nvim_buf_is_valid(chosen()) and name_of(chosen()) or nil
    end,
  }
end

--- The adapter's `enrich_config`, which nvim-dap calls after it has replaced variables.
---@param given table
---@param start fun(launch: table)
function M.complete(given, start)
  local launch = vim.tbl_extend("keep", given, {
    defaultDialect = brewin.setting("dialect"),
    defaultEdition = brewin.setting("edition"),
    maxHeap = brewin.setting("run", "maxHeap"),
    maxCallDepth = brewin.setting("run", "maxCallDepth"),
  })
  local buffer = not given.source and (given.buffer or buffer_named(given.program)) or nil
  if is_program(buffer) then
    last = buffer
    launch.buffer, launch.program, launch.source = buffer, name_of(buffer), text_of(buffer)
    launch.language = given.language or vim.bo[buffer].filetype
  end
  local again = vim.tbl_extend("force", given, { buffer = launch.buffer, program = launch.program })
  -- To restart, nvim-dap calls this launch and goes on with what that returns.
  start(setmetatable(launch, {
    __call = function()
      return again
    end,
  }))
end

--- The buffer that the session was launched from, if it is still open.
---@param session table
---@return integer?
function M.buffer_of(session)
  return is_program(session.config.buffer) and session.config.buffer or nil
end

--- Whether that buffer still has the text that the session runs.
---@param session table
---@return boolean
function M.is_current(session)
  local buffer = M.buffer_of(session)
  return buffer ~= nil and text_of(buffer) == session.config.source
end

return M
