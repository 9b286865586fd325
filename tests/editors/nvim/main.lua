-- Runs each test in a Neovim of its own: `nvim --clean --headless -l main.lua [PATTERN]`.
local folder = vim.fs.dirname(vim.fs.abspath(arg[0]))
package.path = folder .. "/?.lua;" .. package.path
local Editor = require("editor")
local plugin = vim.env.BREWIN_PLUGIN or vim.fs.normalize(folder .. "/../../../editors/nvim")

local passed, failed = 0, 0
local suites = {
  "no_plugin", "plugin", "editing", "languages", "editions", "declared", "debugging", "trace",
  "hunting",
}
for _, suite in ipairs(suites) do
  require(suite)(function(name, test)
    name = suite .. ": " .. name
    if not name:find(arg[1] or "") then
      return
    end
    local editor = Editor.new(plugin)
    local has_passed, failure = xpcall(test, debug.traceback, editor)
    io.stdout:write(has_passed and "ok      " or "FAILED  ", name, "\n")
    if has_passed then
      passed = passed + 1
    else
      failed = failed + 1
      io.stdout:write(tostring(failure), "\n")
    end
    editor:close()
  end)
end
io.stdout:write(("%d passed, %d failed\n"):format(passed, failed))
vim.cmd.cquit({ count = (failed == 0 and passed > 0) and 0 or 1 })
