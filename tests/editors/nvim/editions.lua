-- Files of several years of the course.
local STATUS = "vim.b.brewin_status"

local function group_at(place)
  return ("vim.fn.synIDattr(vim.fn.synID(%d, %d, 1), 'name')"):format(place[1], place[2])
end

return function(test)
  test("the status follows the text and :BrewinDialect", function(editor)
    editor:start_with_plugin()
    editor:open("a.br", "func main() { print(1); }")
    editor:expect(STATUS, "Fall 2023 v4")
    editor:type("cc[func main [] [print 1]]<Esc>")
    editor:expect(STATUS, "Fall 2026 v3 (assumed)")
    editor:type(":BrewinDialect 2026 v1<CR>")
    editor:expect("vim.fn.getline(1)", "/* dialect: 2026 v1 */")
    editor:expect(STATUS, "Fall 2026 v1")
    editor:lua("vim.ui.select = function(choices, _, take) take(choices[#choices]) end")
    editor:type(":BrewinDialect<CR>")
    editor:expect("vim.fn.getline(1)", "/* dialect: 2026 v3 */")
  end)

  test("gcc comments out a line in brackets", function(editor)
    editor:start_with_plugin()
    editor:open("a.br", "[func main []\n  [print 1]\n]")
    editor:expect_text(STATUS, "Fall 2026")
    editor:type("2Ggcc")
    editor:expect("vim.fn.getline(2)", "  /* [print 1] */")
  end)

  test("a Fall 2024 file is typed, indented, coloured and run", function(editor)
    editor:start_with_plugin()
    editor:open("a.br", "")
    editor:type("istruct box {<CR>n: int;<CR>}<CR>func main(): void {<CR>var b: box;<CR>")
    editor:type("b = new box;<CR>for (b.n = 0; b.n != 42; b.n = b.n + 1) {<CR>b = b;<CR>}<CR>")
    editor:type("print(b.n);<CR>}<Esc>")
    editor:expect(STATUS, "Fall 2024 v3")
    local indents = { 0, 2, 0, 0, 2, 2, 2, 4, 2, 2, 0 }
    editor:expect("vim.tbl_map(vim.fn.indent, vim.fn.range(1, 11))", indents)
    for _, place in ipairs({ { 1, 1 }, { 5, 3 }, { 6, 7 }, { 7, 3 } }) do
      editor:expect(group_at(place), "brewinKeyword")
    end
    for _, place in ipairs({ { 1, 8 }, { 2, 6 }, { 4, 14 }, { 6, 11 } }) do
      editor:expect(group_at(place), "brewinType")
    end
    editor:type(":BrewinRun<CR>")
    editor:expect_text("table.concat(vim.fn.getline(1, '$'))", "42")
  end)

  test("the words of later years are coloured only where they are no names", function(editor)
    editor:start_with_plugin()
    editor:open("a.br", "def f(&ai) {\nbvar xf;\nxf = lambdaA() { return int(ai && ai); };\n}")
    editor:expect(STATUS, "Fall 2025 v4")
    for _, place in ipairs({ { 1, 1 }, { 1, 7 }, { 2, 1 }, { 3, 12 }, { 3, 25 } }) do
      editor:expect(group_at(place), "brewinKeyword")
    end
    editor:expect(group_at({ 3, 32 }), "")
    editor:open("b.br", "func main() {\nvar = 1;\ntry = var;\n}")
    editor:expect(STATUS, "Fall 2023 v4")
    editor:expect(group_at({ 2, 1 }), "")
    editor:expect(group_at({ 3, 1 }), "")
  end)

  test("the setting reaches the server and a run", function(editor)
    editor:start_with_plugin('vim.lsp.config("brewin", { settings = { edition = 2025 } })')
    editor:open("a.br", "func main() { print(1); }")
    editor:expect(STATUS, "Fall 2025 v4")
    editor:expect("vim.tbl_map(function(it) return it.code end, vim.diagnostic.get(0))", {
      "other-edition",
    })
    editor:type(":BrewinRun<CR>")
    editor:expect_text("table.concat(vim.fn.getline(1, '$'))", "Fall 2025")
  end)
end
