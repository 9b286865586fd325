-- Files of several years of the course.
local STATUS = "vim.b.brewin_status"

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

  test("the setting reaches the server and a run", function(editor)
    editor:start_with_plugin('vim.lsp.config("brewin", { settings = { edition = 2025 } })')
    editor:open("a.br", "func main() { print(1); }")
    editor:expect(STATUS, "Fall 2025: not supported")
    editor:expect("vim.tbl_map(function(it) return it.code end, vim.diagnostic.get(0))", {
      "other-edition",
    })
    editor:type(":BrewinRun<CR>")
    editor:expect_text("table.concat(vim.fn.getline(1, '$'))", "Fall 2025")
  end)
end
