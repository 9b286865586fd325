local brewin = require("brewin")

---@type vim.lsp.Config
return {
  -- A function, so that a program built or chosen after start-up is found.
  cmd = function(dispatchers)
    return vim.lsp.rpc.start({ assert(brewin.program("brewin-ls")), "--stdio" }, dispatchers)
  end,
  -- Not calling back keeps the client from starting.
  root_dir = function(buffer, start_in)
    local program, problem = brewin.program("brewin-ls")
    if program then
      require("brewin.unnamed").adopt(buffer)
      start_in(vim.fs.root(buffer, ".git"))
    else
      vim.notify_once("brewin: " .. problem, vim.log.levels.WARN)
    end
  end,
  filetypes = brewin.filetypes,
  init_options = {
    clientCommands = {
      "brewin.runFile",
      "brewin.blessFile",
      require("brewin.dap").is_present() and "brewin.debugFile" or nil,
    },
  },
  handlers = {
    ["textDocument/publishDiagnostics"] = require("brewin.unnamed").show_diagnostics,
  },
  commands = {
    ["brewin.blessFile"] = function(_, context)
      require("brewin.bless").run(context.bufnr)
    end,
    ["brewin.runFile"] = function(_, context)
      require("brewin.run").run(context.bufnr)
    end,
    ["brewin.debugFile"] = function(_, context)
      require("brewin.dap").debug(context.bufnr)
    end,
  },
}
