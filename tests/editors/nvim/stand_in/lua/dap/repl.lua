-- The console: a prompt buffer that only `open` shows.
local M = {}

local buffer, last_line

--- `exit` ends the session and an empty line repeats the last, whatever the program waits for.
local function enter(line)
  last_line = line ~= "" and line or last_line
  local session = require("dap").session()
  if line == "exit" then
    require("dap").terminate()
  elseif last_line then
    local frame = session.current_frame or {}
    local asked = { expression = last_line, context = "repl", frameId = frame.id }
    session:request("evaluate", asked, function(failure, answer)
      M.append((failure or answer.result) .. "\n")
    end)
  end
end

local function console()
  if not buffer then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, "[dap-repl]")
    vim.b[buffer]["dap-srcft"] = vim.bo.filetype
    vim.bo[buffer].buftype, vim.bo[buffer].filetype = "prompt", "dap-repl"
    vim.fn.prompt_setprompt(buffer, "dap> ")
    vim.fn.prompt_setcallback(buffer, enter)
  end
  return buffer
end

--- The text goes on from the line above the prompt.
function M.append(text)
  local above = vim.api.nvim_buf_line_count(console()) - 1
  local start = math.max(above - 1, 0)
  local begun = vim.api.nvim_buf_get_lines(buffer, start, above, true)[1] or ""
  vim.api.nvim_buf_set_lines(buffer, start, above, true, vim.split(begun .. text, "\n"))
end

function M.clear()
  if buffer then
    vim.api.nvim_buf_set_lines(buffer, 0, -1, true, {})
  end
end

--- The cursor stays where it is.
function M.open(options)
  vim.api.nvim_open_win(console(), false, { split = "below", height = options.height })
end

return M
