-- The plugin with nvim-dap: a stand-in, or the checkout that BREWIN_NVIM_DAP names.
local here = vim.fs.dirname(vim.fs.abspath(debug.getinfo(1, "S").source:sub(2)))
local NVIM_DAP = vim.env.BREWIN_NVIM_DAP or here .. "/stand_in"

local PROGRAM = [[
func double(number) {
  return number * 2;
}

func main() {
  total = double(21);
  print(total);
}
]]

local HELPERS = [[
  function _G.console()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      local buffer = vim.api.nvim_win_get_buf(window)
      if vim.bo[buffer].filetype == "dap-repl" then
        return vim.api.nvim_buf_get_lines(buffer, 0, -1, false)
      end
    end
  end
  function _G.signs(name)
    local placed = vim.fn.sign_getplaced(vim.fn.winbufnr(1), { group = "*" })[1].signs
    return vim.iter(placed):map(function(sign) return sign.name == name and sign.lnum or nil end)
      :totable()
  end
  function _G.values()
    local namespace = vim.api.nvim_create_namespace("brewin.values")
    local marks =
      vim.api.nvim_buf_get_extmarks(vim.fn.winbufnr(1), namespace, 0, -1, { details = true })
    return vim.tbl_map(function(mark) return mark[2] + 1 .. mark[4].virt_text[1][1] end, marks)
  end
]]
local STOPPED = "signs('DapStopped')"
local HAS_ENDED = "require('dap').session() == nil"
local FOCUS = "{ vim.bo.filetype, vim.fn.mode() }"

local function start(editor, init)
  local path = ("vim.opt.runtimepath:append(%q)\n"):format(NVIM_DAP)
  editor:start_with_plugin(path .. HELPERS .. (init or ""))
end

return function(test)
  test("the Debug lens runs the unsaved text; the user's configurations stay", function(editor)
    start(editor, [[require("dap").configurations.minila = { "the user's own" }]])
    editor:open("sum.br", PROGRAM)
    editor:expect("require('dap').configurations.minila", { "the user's own" })
    editor:expect("require('dap').configurations.oospy[1].type", "brewin")
    editor:expect("#vim.lsp.codelens.get(0)", 2)
    editor:lua("function vim.ui.select(lenses, _, choose) choose(lenses[2]) end")
    editor:type("2G0f2r3:5<CR>grx")
    editor:expect_text("console()", "63")
  end)

  test("the current values stand beside the code while the run is paused", function(editor)
    start(editor)
    editor:open("sum.br", PROGRAM)
    editor:type("3G:DapToggleBreakpoint<CR>:DapContinue<CR>")
    editor:expect("values()", { "1 number = 21", "2 number = 21", "3 returns 42" })
    editor:type(":DapStepOver<CR>")
    editor:expect("values()", { "6 total = 42", "7 total = 42" })
    editor:type(":DapTerminate<CR>")
    editor:expect("values()", {})
  end)

  test("a restart runs the text as it is now, and leaves it as text", function(editor)
    start(editor)
    editor:open("${file}.bee", 'var a = "old ${file}"\nprint a\n')
    editor:type("2G:DapToggleBreakpoint<CR>:DapContinue<CR>")
    editor:expect("values()[1]", '1 a = "old ${file}"')
    for _, edit in ipairs({ "1Gf\"lcwsaved<Esc>:w<CR>", "1G0f\"lcwunsaved<Esc>" }) do
      editor:type("0" .. edit .. ":lua require('dap').restart()<CR>")
      editor:expect("values()[1]", ('1 a = "%s ${file}"'):format(edit:match("cw(%a+)")))
    end
    editor:type(":DapContinue<CR>")
    editor:expect_text("console()", "unsaved ${file}")
  end)

  test("a configuration of the user's runs the buffer too, also from the console", function(editor)
    start(editor, [[require("dap").configurations.minilang = {
      { type = "brewin", request = "launch", name = "Mine", program = "${file}", input = { "6" } },
    }]])
    editor:open("a.minilang", "readint() * 2;\n")
    editor:type("f2r7:DapContinue<CR>")
    editor:expect_text("console()", "Result: 42")
    editor:expect(HAS_ENDED, true)
    editor:type("r8<C-w>j:lua require('dap').run_last()<CR>")
    editor:expect_text("console()", "Result: 48")
  end)

  test("a launch error keeps its percent sign", function(editor)
    start(editor)
    editor:open("100%.br", "func main() {\n  x = 5 % 2;\n}\n")
    editor:type(":DapContinue<CR>")
    editor:expect_text("notes", "100%.br:2:9: ")
    editor:expect_text("notes", "`%`")
  end)

  test("input is typed into the console, whatever the line is", function(editor)
    start(editor)
    local text = 'func main() {\n  while (true) {\n    print("<", inputs("Next?"), ">");\n  }\n}'
    editor:open("echo.br", text)
    editor:type(":DapContinue<CR>")
    for turn, line in ipairs({ "dd", "exit", "" }) do
      editor:expect("select(2, table.concat(console() or {}):gsub('waiting', ''))", turn)
      editor:expect("vim.fn.maparg('<CR>', 'i') ~= ''", true)
      editor:expect(FOCUS, { "dap-repl", "i" })
      editor:type(line .. "<CR>")
      editor:expect_text("console()", ("dap> %s\n<%s>\n"):format(line, line))
    end
    editor:type("<Esc>:DapPause<CR>")
    editor:expect(STOPPED, { 3 })
    editor:type("A6 * 7<CR>")
    editor:expect_text("console()", "42")
    editor:expect("vim.bo[vim.fn.winbufnr(1)].modified", false)
  end)

  test("an error starts on a line of its own", function(editor)
    start(editor)
    editor:open("a.bee", 'print "half a line"\nprint 1\n')
    editor:type(":DapContinue<CR>")
    editor:expect_text("console()", "half a line\nBeelineRuntimeError")
  end)

  test(":DapPause stops a loop that prints without end", function(editor)
    start(editor)
    editor:open("spin.minilang", "while (1) { println(0); }\n")
    editor:type(":DapContinue<CR>")
    editor:expect_text("vim.fn.match(console() or {}, 'held back') >= 0", "true")
    editor:type(":DapPause<CR>")
    editor:expect(STOPPED, { 1 })
  end)

  for kind, opening in pairs({
    ["an unnamed buffer"] = ":set ft=minila<CR>",
    ["a file not yet written"] = ":edit new.minila<CR>",
  }) do
    test("breakpoints work in " .. kind, function(editor)
      start(editor)
      editor:type(opening .. "ix := 1;<CR>y := x + 1;<CR>z := y;<CR>x := 0;<Esc>")
      editor:type("2G:DapToggleBreakpoint<CR>")
      -- Another buffer without a name has a breakpoint too.
      editor:type(":new<CR>ia<CR>b<CR>c<Esc>:DapToggleBreakpoint<CR>:hide<CR>:DapContinue<CR>")
      editor:expect(STOPPED, { 2 })
      editor:expect("{ vim.fn.bufnr(), values() }", { 1, { "1 x = 1", "2 x = 1" } })
      editor:type("4G:DapToggleBreakpoint<CR>:DapContinue<CR>")
      editor:expect(STOPPED, { 4 })
      editor:expect("{ vim.fn.bufnr(), signs('DapBreakpoint') }", { 1, { 2, 4 } })
    end)
  end

  test("the last run is repeated from the console", function(editor)
    start(editor)
    editor:open("a.spy", "(* 6 7)\n")
    editor:type(":DapContinue<CR>")
    editor:expect_text("console()", "42")
    editor:expect(HAS_ENDED, true)
    editor:type("f7r9<C-w>j")
    editor:expect(FOCUS, { "dap-repl", "n" })
    editor:type(":lua require('dap').run_last()<CR>")
    editor:expect_text("console()", "54")
  end)
end
