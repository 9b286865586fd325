-- A child Neovim, driven over RPC as a user's keys would drive it.

---@class Editor
---@field folder string its working folder
---@field plugin string
---@field programs string
---@field channel? integer
local Editor = {}
Editor.__index = Editor

--- Only a failing test waits this long.
local PATIENCE_MS = 1000 * (tonumber(vim.env.BREWIN_PATIENCE) or 60)

---@param plugin string
---@return Editor
function Editor.new(plugin)
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder, "p")
  local programs = assert(vim.env.BREWIN_BIN_DIR, "BREWIN_BIN_DIR must name the programs' folder")
  return setmetatable({ folder = folder, plugin = plugin, programs = programs }, Editor)
end

--- Starts it with the programs on PATH, and `init` as its whole configuration.
---@param init string
function Editor:start(init)
  local file = self:write("init.lua", [[
    _G.notes = {}
    function vim.notify(message) table.insert(_G.notes, message) end
    vim.o.more, vim.o.swapfile = false, false
  ]] .. init)
  local separator = vim.fn.has("win32") == 1 and ";" or ":"
  local words = { vim.v.progpath, "--clean", "--embed", "--headless", "-u", file }
  local env = { PATH = self.programs .. separator .. vim.env.PATH }
  self.channel = vim.fn.jobstart(words, { rpc = true, cwd = self.folder, env = env })
end

---@param init? string
function Editor:start_with_plugin(init)
  self:start(("vim.opt.runtimepath:append(%q)\n"):format(self.plugin) .. (init or ""))
end

---@param name string
---@param text string
---@return string path
function Editor:write(name, text)
  local path = vim.fs.joinpath(self.folder, name)
  vim.fn.mkdir(vim.fs.dirname(path), "p")
  vim.fn.writefile(vim.split(text, "\n"), path, "b")
  return path
end

--- Runs `code` in the child, with the other arguments as `...`.
---@param code string
---@return any
function Editor:lua(code, ...)
  -- A child that waits for a key would never answer.
  if vim.rpcrequest(self.channel, "nvim_get_mode").blocking then
    self:type("<CR>")
  end
  return vim.rpcrequest(self.channel, "nvim_exec_lua", code, { ... })
end

---@param keys string
function Editor:type(keys)
  vim.rpcrequest(self.channel, "nvim_input", keys)
end

--- Opens a new file and waits for the server.
---@param name string
---@param text string
function Editor:open(name, text)
  self:lua("vim.cmd.edit({ ..., magic = { file = false } })", self:write(name, text))
  self:expect("#vim.lsp.get_clients({ bufnr = 0 })", 1)
end

---@param expression string
---@param is_wanted fun(value: any): boolean
---@param wanted any
function Editor:wait(expression, is_wanted, wanted)
  local deadline = vim.uv.hrtime() + PATIENCE_MS * 1e6
  local value
  repeat
    value = self:lua("return " .. expression)
    if is_wanted(value) then
      return
    end
    vim.wait(20)
  until vim.uv.hrtime() > deadline
  local messages = self:lua("return { notes, vim.fn.execute('messages') }")
  local details = { expression = expression, wanted = wanted, got = value, messages = messages }
  error(vim.inspect(details), 3)
end

--- Waits until the expression has this value.
---@param expression string
---@param wanted any
function Editor:expect(expression, wanted)
  self:wait(expression, function(value)
    return vim.deep_equal(value, wanted)
  end, wanted)
end

--- Waits until the expression, a string or a list of lines, contains the text.
---@param expression string
---@param wanted string
function Editor:expect_text(expression, wanted)
  self:wait(expression, function(value)
    local text = type(value) == "table" and table.concat(value, "\n") or tostring(value)
    return text:find(wanted, 1, true) ~= nil
  end, wanted)
end

function Editor:close()
  if self.channel then
    pcall(vim.rpcnotify, self.channel, "nvim_input", "<C-\\><C-n>:qall!<CR>")
    if vim.fn.jobwait({ self.channel }, 5000)[1] == -1 then
      vim.fn.jobstop(self.channel)
    end
  end
  vim.fn.delete(self.folder, "rf")
end

-- Expressions for what the user sees.
Editor.LINES = "vim.api.nvim_buf_get_lines(0, 0, -1, false)"
Editor.CURSOR = "vim.api.nvim_win_get_cursor(0)"
Editor.ERRORS = [[vim.tbl_map(
  function(found) return ("%d %s"):format(found.lnum + 1, found.code) end,
  vim.diagnostic.get(0, { severity = "ERROR" }))]]
Editor.LIVE_RESULTS = [[vim.iter(vim.lsp.inlay_hint.get({ bufnr = 0 }))
  :map(function(hint) return hint.inlay_hint.label end)
  :filter(function(label) return label:find("^⇒") or label:find("^⋯") end):totable()]]
Editor.POPUP = [[vim.b.lsp_floating_preview and vim.api.nvim_buf_get_lines(
  vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview), 0, -1, false)]]

return Editor
