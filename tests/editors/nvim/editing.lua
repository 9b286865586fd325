-- Edits that must leave the file as the command line would, and buffers that change their kind.
local READER = 'func main() {\n  a = inputi("First?");\n  print(a + inputi());\n}\n'
local MIXED = "func main() {\n  print(1 + true);\n}\n"

--- Saves the buffer, and expects the formatter to have nothing to add.
local function expect_saved(editor, text)
  editor:lua("vim.cmd('silent write')")
  editor:expect("io.open(vim.api.nvim_buf_get_name(0)):read('*a')", text)
  editor:expect("vim.system({ 'brewin', 'fmt', '--check', vim.fn.expand('%') }):wait().code", 0)
end

local here = vim.fs.dirname(vim.fs.abspath(debug.getinfo(1, "S").source:sub(2)))
local NVIM_DAP = vim.env.BREWIN_NVIM_DAP or here .. "/stand_in"

local function new_unnamed(editor, text)
  editor:lua("vim.cmd.new() vim.fn.setline(1, vim.split(..., '\\n')) vim.bo.ft = 'brewin'", text)
end

return function(test)
  test("bless asks for the input, writes both blocks and no blank last line", function(editor)
    editor:start_with_plugin()
    editor:open("sum.br", READER)
    editor:expect(editor.LIVE_RESULTS, { "⇒ First?", "⋯ needs input: add an *IN* block" })
    editor:type(":BrewinBless<CR>")
    editor:expect_text("vim.fn.getcmdprompt()", 'It printed "First?". Input for line 2')
    editor:type("<Esc>")
    editor:expect_text("notes", "line 2 reads input, but the file has no *IN* block")
    editor:expect("vim.bo.modified", false)

    editor:type(":BrewinBless<CR>")
    for _, step in ipairs({ { "line 2", "4" }, { "line 3", "x" }, { "not an integer", "5" } }) do
      editor:expect_text("vim.fn.getcmdprompt()", step[1])
      editor:type(step[2] .. "<CR>")
    end
    editor:expect("vim.bo.modified", true)
    expect_saved(editor, READER .. "\n/*\n*IN*\n4\n5\n*IN*\n\n*OUT*\nFirst?\n9\n*OUT*\n*/\n")
    editor:expect(editor.LIVE_RESULTS, { "⇒ First?", "⇒ 9" })
  end)

  test("a failing input is found, and its fix writes the block", function(editor)
    local text = "func main() {\n  n = inputi();\n  print(100 / (n - 12));\n}\n"
    editor:start_with_plugin()
    editor:open("a.br", text)
    editor:expect_text("vim.inspect(vim.diagnostic.get(0))", "when the input is 12")
    editor:type("3G")
    editor:lua("vim.lsp.buf.code_action({ apply = true, context = { only = { 'quickfix' } } })")
    editor:expect(editor.ERRORS, { "3 division-by-zero" })
    expect_saved(editor, text .. "\n/*\n*IN*\n12\n*IN*\n*/\n")
  end)

  test("a file without a final newline is formatted and blessed", function(editor)
    editor:start_with_plugin()
    local formatted = "func main() {\n  print(1);\n}\n"
    editor:open("a.br", "func main(){print(1);}")
    editor:lua("vim.lsp.buf.format({ timeout_ms = 60000 })")
    editor:lua("vim.lsp.buf.format({ timeout_ms = 60000 })")
    expect_saved(editor, formatted)
    editor:open("b.br", vim.trim(formatted))
    editor:type(":BrewinBless<CR>")
    editor:expect("vim.bo.modified", true)
    expect_saved(editor, formatted .. "\n/*\n*OUT*\n1\n*OUT*\n*/\n")
    editor:type("2Gf1r2")
    editor:expect(editor.LIVE_RESULTS, { "⇒ 2" })
  end)

  test("diagnostics follow a change of settings, with or without the plugin", function(editor)
    editor:start([[
      vim.g.loaded_gzip = 1
      vim.filetype.add({ extension = { br = "brewin" } })
      vim.lsp.config("brewin", { cmd = { "brewin-ls" }, filetypes = { "brewin" } })
      vim.lsp.enable("brewin")
    ]])
    editor:open("a.br", MIXED)
    local change = [[
      local client = vim.lsp.get_clients()[1]
      client.settings = ...
      client:notify("workspace/didChangeConfiguration", { settings = client.settings })
    ]]
    editor:lua(change, { brewin = { dialect = "v2" } })
    editor:expect(editor.ERRORS, { "2 wrong-operand-type" })
    editor:lua(change, {})
    editor:expect(editor.ERRORS, {})
  end)

  test("a dotted setting reaches :BrewinRun too", function(editor)
    editor:start_with_plugin("vim.lsp.config('brewin', {settings = {['brewin.dialect'] = 'v2'}})")
    editor:open("a.br", "func main() {\n  print(1 == true);\n}\n")
    editor:expect(editor.LIVE_RESULTS, { "⇒ false" })
    editor:type(":BrewinRun<CR>")
    editor:expect("vim.fn.getline(1)", "false")
  end)

  test("a change of file type changes the language", function(editor)
    editor:start_with_plugin()
    editor:open("a.br", 'print "bee"\n')
    editor:expect("#" .. editor.ERRORS .. " > 0", true)
    editor:type(":set ft=beeline<CR>")
    editor:expect(editor.LIVE_RESULTS, { "⇒ bee" })
    editor:expect(editor.ERRORS, {})
    editor:type("gcc")
    editor:expect(editor.LINES, { '// print "bee"' })
  end)

  test("unnamed buffers are served, each apart, and after they get a name", function(editor)
    editor:start_with_plugin()
    new_unnamed(editor, "func main() {\n  print(7);\n}")
    editor:expect(editor.LIVE_RESULTS, { "⇒ 7" })
    new_unnamed(editor, "func main() {\n  total = 1;\n  print(totl);\n}")
    editor:expect(editor.ERRORS, { "3 undefined-variable" })
    editor:type("3Gflia<Esc>")
    editor:expect(editor.ERRORS, {})
    editor:type("<C-]>")
    editor:expect(editor.CURSOR, { 2, 2 })
    editor:lua("vim.lsp.buf.rename('sum')")
    editor:expect("vim.fn.getline(3)", "  print(sum);")
    editor:expect("#vim.api.nvim_list_bufs()", 3)

    editor:type(":write named.br<CR>3Gfsx")
    editor:expect(editor.ERRORS, { "3 undefined-variable" })
    editor:type("u")
    editor:expect(editor.ERRORS, {})
    editor:expect(editor.LIVE_RESULTS, { "⇒ 1" })
    editor:type("<C-w>pjf7r8")
    editor:expect(editor.LIVE_RESULTS, { "⇒ 8" })
  end)

  test("live results are hidden while their buffer is debugged", function(editor)
    editor:start_with_plugin(("vim.opt.runtimepath:append(%q)"):format(NVIM_DAP))
    local text = "func main() {\n  print(7);\n}"
    for _, open in ipairs({ editor.open, function() new_unnamed(editor, text) end }) do
      open(editor, "a.br", text)
      editor:expect(editor.LIVE_RESULTS, { "⇒ 7" })
      editor:lua("vim.fn.cursor(2, 1) require('dap').toggle_breakpoint() require('dap').continue()")
      editor:expect(editor.LIVE_RESULTS, {})
      editor:lua("require('dap').terminate()")
      editor:expect(editor.LIVE_RESULTS, { "⇒ 7" })
    end
  end)

  test("completing inside a word replaces the word", function(editor)
    editor:start_with_plugin("vim.o.completeopt = 'menu'")
    editor:open("a.br", "func main() {\n  value = 1;\n  print(vaue);\n}\n")
    editor:type("3Gfui<C-x><C-o>")
    editor:expect_text("vim.fn.getline(3)", "value")
    editor:type("<Esc>")
    editor:expect("vim.fn.getline(3)", "  print(value);")
  end)

  test("gc comments out lines that hold a comment, and brings them back", function(editor)
    local text = "func main() {\n  print(1); /* one */\n  print(2);\n  print(3);\n}"
    editor:start_with_plugin()
    editor:open("a.br", text .. "\n")
    editor:type("2Ggcj")
    editor:expect("vim.fn.getline(2, 3)", { [[  /* print(1); /* one *\/ */]], "  /* print(2); */" })
    editor:expect(editor.LIVE_RESULTS, { "⇒ 3" })
    editor:type("2Ggccj.")
    editor:expect(editor.LINES, vim.split(text, "\n"))
  end)
end
