-- nvim-dap's console, which it never opens itself: the program's output, and typing its input.
local M = {}

---@type table<table, boolean> the sessions that have had it opened
local has_shown = setmetatable({}, { __mode = "k" })

---@type table<table, boolean> the sessions whose last output did not end its line
local is_mid_line = setmetatable({}, { __mode = "k" })

---@type fun()? gives Enter its usual meaning again
local restore_enter

---@return integer? window
local function find_window()
  return vim.iter(vim.api.nvim_tabpage_list_wins(0)):find(function(window)
    return vim.bo[vim.api.nvim_win_get_buf(window)].filetype == "dap-repl"
  end)
end

--- A window that another plugin has opened for it will do.
---@return integer? window
local function open()
  if not find_window() then
    require("dap.repl").open({ height = math.min(12, math.floor(vim.o.lines / 3)) })
    local window = find_window()
    if window then
      local last_line = vim.api.nvim_buf_line_count(vim.api.nvim_win_get_buf(window))
      vim.api.nvim_win_set_cursor(window, { last_line, 0 })
    end
  end
  return find_window()
end

--- Opens it at a session's first output. If the user closes it then, it stays closed.
---@param session table
function M.show_once(session)
  if not has_shown[session] then
    has_shown[session] = true
    open()
  end
end

--- The console has no colours, so the debugger's words must not go on from the program's line.
---@param session table
---@param event { category: string, output: string }
function M.set_apart(session, event)
  if event.output == "" then
    return
  end
  if event.category ~= "stdout" and is_mid_line[session] then
    event.output = "\n" .. event.output
  end
  is_mid_line[session] = not vim.endswith(event.output, "\n")
end

function M.stop_asking()
  if restore_enter then
    restore_enter()
    restore_enter = nil
  end
end

--- Sends the typed line as it is. The console would take `exit` and `help` for its own commands,
--- and an empty line for the last one again.
---@param session table
---@param buffer integer
local function answer(session, buffer)
  local prompt = vim.fn.prompt_getprompt(buffer)
  local typed = vim.api.nvim_buf_get_lines(buffer, -2, -1, true)[1]
  local start = vim.startswith(typed, prompt) and #prompt or 0
  local line = typed:sub(start + 1)
  M.stop_asking()
  -- Neovim marks the prompt's line, so that line stays, and the answer is shown above it.
  vim.api.nvim_buf_set_text(buffer, -1, start, -1, #typed, {})
  require("dap.repl").append(prompt .. line .. "\n", "$", { newline = false })
  session:request("evaluate", { expression = line, context = "repl" }, function() end)
end

--- Puts the cursor in the console, so that the answer is not typed into the program.
---@param session table
function M.ask(session)
  M.stop_asking()
  local window = open()
  if not window then
    return
  end
  local buffer = vim.api.nvim_win_get_buf(window)
  vim.api.nvim_set_current_win(window)
  local usual = vim.fn.maparg("<CR>", "i", false, true)
  vim.keymap.set("i", "<CR>", function()
    answer(session, buffer)
  end, { buffer = buffer, desc = "Give this line to the program" })
  function restore_enter()
    if vim.api.nvim_buf_is_loaded(buffer) then
      pcall(vim.keymap.del, "i", "<CR>", { buffer = buffer })
      if usual.buffer == 1 then
        vim.api.nvim_buf_call(buffer, function()
          vim.fn.mapset(usual)
        end)
      end
    end
  end
  session.on_close["brewin.console"] = vim.schedule_wrap(M.stop_asking)
  vim.api.nvim_win_set_cursor(window, { vim.api.nvim_buf_line_count(buffer), 0 })
  vim.cmd.startinsert({ bang = true })
end

return M
