-- :checkhealth brewin
local brewin = require("brewin")
local M = {}

---@param name "brewin"|"brewin-ls"
local function check_program(name)
  local program, problem = brewin.program(name)
  if not program then
    return vim.health.error(problem)
  end
  local has_run, result = pcall(function()
    return vim.system({ program, "--version" }, { text = true }):wait(30000)
  end)
  if has_run and result.code == 0 then
    vim.health.ok(("%s (%s)"):format(vim.trim(result.stdout), program))
  else
    vim.health.error(program .. " does not run", has_run and result.stderr or tostring(result))
  end
end

local function check_options()
  local types = { path = "string", inlay_hints = "boolean", inline_values = "boolean" }
  if vim.g.brewin ~= nil and type(vim.g.brewin) ~= "table" then
    vim.health.error("vim.g.brewin must be a table")
  end
  for key, value in pairs(brewin.options()) do
    if not types[key] then
      vim.health.warn(("vim.g.brewin has no option `%s`"):format(key), "See :help brewin-options")
    elseif type(value) ~= types[key] then
      vim.health.error(("vim.g.brewin.%s must be a %s"):format(key, types[key]))
    end
  end
end

--- By default Neovim marks a line with `E`, and keeps the message to itself.
local function check_messages()
  local config = vim.diagnostic.config() or {}
  if config.virtual_text or config.virtual_lines then
    vim.health.ok("Error messages are shown in the text")
  else
    vim.health.warn("An error shows only as a sign and an underline, without its message", {
      "Add to init.lua: vim.diagnostic.config({ virtual_text = true })",
      "Or press CTRL-W d on the line to read it",
    })
  end
end

function M.check()
  vim.health.start("brewin")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("the plugin needs Neovim 0.11 or later")
  end
  check_options()
  check_messages()
  check_program("brewin-ls")
  check_program("brewin")
  local clients = vim.lsp.get_clients({ name = "brewin" })
  vim.health.info(#clients > 0 and "The server is running." or "No server runs at the moment.")
  if require("brewin.dap").is_present() then
    vim.health.ok("nvim-dap is installed")
  else
    vim.health.info("Install nvim-dap to debug programs.")
  end
end

return M
