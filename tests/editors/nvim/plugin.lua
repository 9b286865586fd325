-- The plugin, with nothing configured but the runtime path.
local PROGRAM = [[
func double(number) {
  return number * 2;
}

func main() {
  total = double(21);
  print(total);
}
]]
local GREETER = 'func main() {\n  name = inputs("Name?");\n  print("Hello, ", name);\n}\n'
local TEST = "func main() {\n  print(1 + 1);\n}\n\n/*\n*OUT*\n3\n*OUT*\n*/\n"

local LIVE_RESULTS = require("editor").LIVE_RESULTS
local QUICKFIX = [[vim.tbl_map(
  function(item) return vim.fs.basename(vim.fn.bufname(item.bufnr)) .. ":" .. item.lnum end,
  vim.fn.getqflist())]]
local HEALTH = "vim.bo.filetype == 'checkhealth' and vim.api.nvim_buf_get_lines(0, 0, -1, false)"

return function(test)
  test("a diagnostic comes and goes; hover, jump, complete, rename, format", function(editor)
    editor:start_with_plugin("vim.o.completeopt = 'menu'")
    editor:open("sum.br", PROGRAM)
    editor:type("7Gfax")
    editor:expect(editor.ERRORS, { "7 undefined-variable" })
    editor:type("u")
    editor:expect(editor.ERRORS, {})

    editor:type("6G0fdK")
    editor:expect_text(editor.POPUP, "double(number")
    editor:type("<C-]>")
    editor:expect(editor.CURSOR, { 1, 5 })

    editor:type("7Gototal=tot<C-x><C-o>")
    editor:expect("vim.fn.getline(8)", "  total=total")
    editor:type("+1;<Esc>6G^")
    editor:expect(editor.CURSOR, { 6, 2 })
    editor:lua("vim.lsp.buf.rename('sum')")
    editor:expect("vim.fn.getline(7, 8)", { "  print(sum);", "  sum=sum+1;" })
    editor:lua("vim.lsp.buf.format({ async = true })")
    editor:expect("vim.fn.getline(8)", "  sum = sum + 1;")
  end)

  test("a live result follows an edit", function(editor)
    editor:start_with_plugin()
    editor:open("sum.br", PROGRAM)
    editor:expect(LIVE_RESULTS, { "⇒ 42" })
    editor:type("2G0f2r3")
    editor:expect(LIVE_RESULTS, { "⇒ 63" })
  end)

  test("the server's settings arrive", function(editor)
    editor:start_with_plugin("vim.lsp.config('brewin', { settings = { brewin = {dialect='v2'} } })")
    editor:open("old.br", "func main() {\n  print(1 == true);\n}\n")
    editor:expect(LIVE_RESULTS, { "⇒ false" })
    editor:type(":BrewinRun<CR>")
    editor:expect("vim.fn.getline(1)", "false")
    editor:lua("vim.cmd.wincmd('p') vim.cmd('BrewinDialect v4')")
    editor:expect(LIVE_RESULTS, { "⇒ true" })
  end)

  test(":BrewinRun runs an unsaved buffer with an odd name, and reads input", function(editor)
    editor:start_with_plugin()
    editor:open("it's a $(name) %.br", GREETER)
    editor:type(":%s/Hello/Welcome/<CR>:BrewinRun<CR>")
    editor:expect("vim.fn.getline(1)", "Name?")
    editor:type("Ada<CR>")
    editor:expect_text(editor.LINES, "Welcome, Ada")
    editor:expect_text("vim.fn.readfile(vim.fn.bufname(1))", "Hello")
  end)

  test("the Run lens opens a terminal; Ctrl-C stops it; locations lead back", function(editor)
    editor:start_with_plugin()
    editor:open("spin.br", 'func main() {\n  print("go");\n  while (true) {\n    x = 1;\n  }\n}\n')
    editor:expect("#vim.lsp.codelens.get(0)", 1)
    editor:type("1Ggrx")
    editor:expect("{ vim.fn.getline(1), vim.fn.mode() }", { "go", "t" })
    editor:type("<C-c>")
    editor:expect("vim.fn.mode()", "n")
    editor:type("<C-w>p:3s/true/nil<CR>:BrewinRun<CR>")
    editor:expect_text(editor.LINES, "spin.br:3:10")
    editor:expect("{ vim.fn.mode(), vim.fn.winnr('$') }", { "n", 2 })
    editor:type("gg/spin.br:3<CR><CR>")
    editor:expect("{ vim.bo.filetype, " .. editor.CURSOR .. " }", { "brewin", { 3, 9 } })
  end)

  test(":BrewinTest goes from red to green", function(editor)
    editor:start_with_plugin()
    editor:open("sum.br", TEST)
    editor:type(":BrewinTest<CR>")
    editor:expect(QUICKFIX, { "sum.br:7" })
    editor:type("2G0f1r2:BrewinTest<CR>")
    editor:expect("notes[#notes]", "1 passed, 0 failed")
    editor:expect("{ #vim.fn.getqflist(), vim.fn.winnr('$') }", { 0, 1 })
  end)

  test(":BrewinTest takes a folder, and :BrewinBless mends a test", function(editor)
    editor:start_with_plugin()
    editor:write("my tests/b.br", TEST)
    editor:open("my tests/a.br", TEST)
    editor:type(":BrewinBless<CR>")
    editor:expect("vim.fn.getline(7)", "2")
    editor:type(":BrewinTest my\\ tests<CR>")
    editor:expect(QUICKFIX, { "b.br:7" })
    editor:type(":BrewinTest --no-such-flag %<CR>")
    editor:expect_text("notes", "--no-such-flag")
  end)

  for _, place in ipairs({ "append", "prepend" }) do
    test("a .br file is not taken for Brotli, with " .. place, function(editor)
      editor:start(("vim.opt.runtimepath:%s(%q)"):format(place, editor.plugin))
      editor:open("dos.br", (PROGRAM:gsub("\n", "\r\n")))
      editor:expect("{ vim.bo.binary, vim.bo.fileformat }", { false, "dos" })
      editor:expect("vim.fn.exists('#gzip#BufWritePost#*.br')", 0)
      editor:expect("vim.fn.exists('#gzip#BufWritePost#*.gz')", 1)
    end)
  end

  test(":checkhealth and :help work", function(editor)
    editor:start_with_plugin()
    editor:type(":checkhealth brewin<CR>")
    editor:expect_text(HEALTH, "OK brewin-ls ")
    editor:type(":help :BrewinTest<CR>")
    editor:expect_text("vim.fn.getline('.')", "*:BrewinTest*")
  end)

  test(":checkhealth notices that messages are hidden", function(editor)
    editor:start_with_plugin("vim.g.brewin = { inline_values = false }")
    editor:type(":checkhealth brewin<CR>")
    editor:expect_text(HEALTH, "vim.diagnostic.config({ virtual_text = true })")
    editor:type(":bwipeout | lua vim.diagnostic.config({ virtual_text = true })<CR>")
    editor:type(":checkhealth brewin<CR>")
    editor:expect_text(HEALTH, "OK Error messages are shown")
    editor:expect("vim.fn.search('WARNING', 'nw')", 0)
  end)

  test("an empty file's fix writes a main that runs, in every dialect", function(editor)
    editor:start_with_plugin()
    for edition, last in pairs({ [2023] = 4, [2024] = 4, [2025] = 4, [2026] = 3 }) do
      for dialect = 1, last do
        local comment = ("/* dialect: %d v%d */"):format(edition, dialect)
        editor:open(("%d-%d.br"):format(edition, dialect), comment)
        editor:lua("vim.lsp.buf.code_action({ apply = true, context = { only = { 'quickfix' } } })")
        editor:expect_text(editor.LINES, "Hello, world!")
        local words = { vim.fs.joinpath(editor.programs, "brewin"), "run", "-" }
        local ran = vim.system(words, { stdin = editor:lua("return " .. editor.LINES) }):wait()
        assert(ran.code == 0 and ran.stdout == "Hello, world!\n", comment .. ran.stderr)
      end
    end
  end)

  test("a missing server is explained", function(editor)
    editor:start_with_plugin("vim.g.brewin = { path = 'nowhere' }")
    editor:type(":edit new.br<CR>")
    editor:expect_text("notes", "brewin-ls; correct `path` in vim.g.brewin")
    editor:type(":checkhealth brewin<CR>")
    editor:expect_text(HEALTH, "ERROR there is no")
  end)
end
