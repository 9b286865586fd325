-- The server with nothing of ours in the editor.
local INIT = [[
  vim.g.loaded_gzip = 1
  vim.filetype.add({ extension = { br = "brewin" } })
  vim.lsp.config("brewin", { cmd = { "brewin-ls", "--stdio" }, filetypes = { "brewin" } })
  vim.lsp.enable("brewin")
]]

local PROGRAM = [[
func double(n) {
  return n * 2;
}

func main() {
  total = double(21);
  print("🐝 ", totl);
}
]]

return function(test)
  test("sees an error, hovers, jumps, mends it and runs the unsaved buffer", function(editor)
    editor:start(INIT)
    editor:open("sum.br", PROGRAM)
    editor:expect(editor.ERRORS, { "7 undefined-variable" })
    editor:expect("vim.diagnostic.get(0, { severity = 'ERROR' })[1].col", #'  print("🐝 ", ')

    editor:type("6GfdK")
    editor:expect_text(editor.POPUP, "double(n")
    editor:type("<C-]>")
    editor:expect(editor.CURSOR, { 1, 5 })

    editor:type("7Gflia<Esc>")
    editor:expect(editor.ERRORS, {})

    editor:lua("vim.lsp.codelens.refresh({ bufnr = 0 })")
    editor:expect("#vim.lsp.codelens.get(0)", 1)
    editor:type("5G:lua vim.lsp.codelens.run()<CR>")
    editor:expect_text("{ vim.fn.execute('messages'), unpack(notes) }", "🐝 42")
    editor:expect("vim.bo.modified", true)
  end)

  test("shows a run-time error that only the live run finds", function(editor)
    editor:start(INIT)
    editor:open("live.br", "func main() {\n  print(1 / inputi());\n}\n/*\n*IN*\n0\n*IN*\n*/\n")
    editor:expect(editor.ERRORS, { "2 division-by-zero" })
    editor:type("6Gr5")
    editor:expect(editor.ERRORS, {})
  end)
end
