if vim.g.loaded_brewin then
  return
end
vim.g.loaded_brewin = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("brewin: the plugin needs Neovim 0.11 or later", vim.log.levels.WARN)
  return
end

local command = vim.api.nvim_create_user_command

command("BrewinRun", function(call)
  require("brewin.run").run(vim.api.nvim_get_current_buf(), call.mods)
end, { desc = "Run the buffer in a terminal split" })

command("BrewinTrace", function(call)
  require("brewin.trace").open(vim.api.nvim_get_current_buf(), call.fargs)
end, { nargs = "*", desc = "Draw the buffer's run in the browser; arguments are its input" })

command("BrewinTest", function(call)
  require("brewin.test").run(call.fargs)
end, { nargs = "*", complete = "file", desc = "Run test files into the quickfix list" })

command("BrewinHunt", function(call)
  local hunt = require("brewin.hunt")
  if call.bang then
    hunt.stop()
  else
    hunt.run(call.fargs)
  end
end, { nargs = "*", bang = true, complete = "file", desc = "Hunt for bugs in your interpreter" })

command("BrewinBless", function()
  require("brewin.bless").run(vim.api.nvim_get_current_buf())
end, { desc = "Write the *OUT* block from a run" })

command("BrewinDialect", function(call)
  require("brewin.edition").choose(vim.api.nvim_get_current_buf(), call.args)
end, {
  nargs = "*",
  complete = function(start)
    return require("brewin.edition").complete(start)
  end,
  desc = "Name the file's edition or dialect in a comment",
})

vim.api.nvim_create_autocmd("LspAttach", {
  group = vim.api.nvim_create_augroup("brewin", {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "brewin" then
      require("brewin.server").on_attach(event.buf)
      require("brewin.edition").follow(event.buf)
    end
  end,
})

vim.api.nvim_set_hl(0, "@lsp.mod.caller", { italic = true, default = true })
vim.api.nvim_set_hl(0, "@lsp.mod.reference", { underline = true, default = true })

vim.lsp.enable("brewin")
